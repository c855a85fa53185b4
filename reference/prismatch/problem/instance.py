"""An instance of min-cost bipartite matching with penalties (§1)."""

import math
from collections.abc import Hashable, Iterable, Mapping, Sequence, Sized
from dataclasses import dataclass
from functools import partial
from numbers import Integral
from typing import Any, cast

from prismatch.problem import axioms, decimals, values
from prismatch.problem.costs import (
    CostList,
    CostTable,
    Ids,
    PairCosts,
    Powered,
    Row,
    read_order,
    read_table,
)
from prismatch.problem.errors import InfeasibleError, InputError, MetricError
from prismatch.problem.metrics import METRICS, Metric
from prismatch.problem.names import coordinate_columns
from prismatch.problem.pairs import read_pairs
from prismatch.problem.sparse import read_sparse

Penalty = float | Iterable[float]

MAX_BIG_M = 1e200
"""The largest big-M penalty. It is above every sum of costs, and far from overflow."""


@dataclass(frozen=True, init=False, repr=False)
class Instance:
    """Red and blue points, a metric, and the penalty that each point pays if it stays unmatched.

    - `red`, `blue`: sequences of coordinates, all of one dimension; bare numbers, which are points
      on a line; or any objects under a callable metric. NumPy arrays and data frames work too.
      Either side may be empty, and points may coincide.
    - `red_penalty`, `blue_penalty`: one number, or one for each point, at least 0. `math.inf` means
      that the point must be matched.
    - `metric`: `"euclidean"`, `"manhattan"`, `"chebyshev"`, `"haversine"` (latitude and longitude
      in degrees, giving kilometres), `"sky"` (right ascension and declination in degrees, giving
      degrees of arc), or a function of two points.

    The fields have the same names, and hold tuples with one item for each point. Coordinates,
    distances and finite penalties are doubles of magnitude at most 1e150.

    Raises `InputError` for bad input, and `MetricError` if a function is not symmetric or breaks
    the triangle inequality by more than a relative 1e-9. With up to 128 points every triple is
    tested, and with more only a sample. A violation that the sample misses voids the guarantees of
    both methods.

    >>> instance = Instance([(0, 0)], [(3, 4), (9, 9)], red_penalty=math.inf, blue_penalty=2)
    >>> instance.distance(instance.red[0], instance.blue[0]), instance.blue_penalty
    (5.0, (2.0, 2.0))
    """

    red: tuple[Any, ...]
    blue: tuple[Any, ...]
    red_penalty: tuple[float, ...]
    blue_penalty: tuple[float, ...]
    metric: str | Metric

    def __init__(
        self,
        red: Iterable[Any],
        blue: Iterable[Any],
        red_penalty: Penalty,
        blue_penalty: Penalty,
        metric: str | Metric = "euclidean",
    ) -> None:
        if not callable(metric) and not (isinstance(metric, str) and metric in METRICS):
            known = ", ".join(METRICS)
            raise InputError(f"unknown metric {values.show(metric)}: use {known} or a callable")
        object.__setattr__(self, "metric", metric)
        red, blue = coordinate_columns(red, blue, metric)
        for colour, given, penalty in ("red", red, red_penalty), ("blue", blue, blue_penalty):
            points = _read_points(given, colour, metric)
            penalties = values.read_penalties(penalty, colour, len(points))
            object.__setattr__(self, colour, points)
            object.__setattr__(self, f"{colour}_penalty", penalties)
        if isinstance(metric, str):
            self._require_one_dimension()
        elif not isinstance(metric, _MatrixMetric | PairCosts):
            everyone, distance = self.red + self.blue, self.distance
            axioms.check_function(
                lambda u, v: distance(everyone[u], everyone[v]), len(everyone), len(self.red)
            )

    @classmethod
    def from_matrix(
        cls,
        distances: Iterable[Iterable[float]],
        red_penalty: Penalty,
        blue_penalty: Penalty,
        red_count: int | None = None,
    ) -> "Instance":
        """An instance from the square matrix of distances among all points, reds first.

        The penalties are as in `Instance`. `red_count` is the number of red points, and is needed
        only when both penalties are single numbers. Raises `MetricError` if the matrix is not a
        metric, and `InputError` for other bad input.

        >>> Instance.from_matrix([[0, 1, 2], [1, 0, 1], [2, 1, 0]], [5], [1, 1])
        Instance(1 red, 2 blue, metric=matrix)
        """
        rows = values.as_list(distances, "the distance matrix")
        if red_count is None and values.is_sequence(red_penalty):
            red_penalty = values.as_list(red_penalty, "red_penalty", len(rows))
            red_count = len(red_penalty)
        elif red_count is None and values.is_sequence(blue_penalty):
            blue_penalty = values.as_list(blue_penalty, "blue_penalty", len(rows))
            red_count = len(rows) - len(blue_penalty)
        if not isinstance(red_count, (int, Integral)) or not 0 <= red_count <= len(rows):
            raise InputError(
                f"cannot tell which of the {len(rows)} rows are red: give one penalty for each "
                f"point, or red_count between 0 and {len(rows)}"
            )
        labels = [axioms.label(u, red_count) for u in range(len(rows))]
        matrix = tuple(_read_row(row, u, labels) for u, row in zip(labels, rows, strict=True))
        axioms.check_matrix(matrix, labels)
        red, blue = range(red_count), range(red_count, len(rows))
        return cls(red, blue, red_penalty, blue_penalty, _MatrixMetric(matrix))

    @classmethod
    def from_costs(cls, costs: Any, red_penalty: Penalty, blue_penalty: Penalty) -> "Instance":
        """An instance from a matrix of costs, with a row for each red and a column for each blue.

        Costs may have any sign, and `math.inf` forbids a pair. In a SciPy sparse array of any
        format, the stored entries are the allowed pairs, including stored zeros. The penalties are
        as in `Instance`. Only the certified method solves such an instance.

        Raises `InputError` for a NaN, rows of different lengths, a repeated sparse entry or an
        index out of range.

        >>> Instance.from_costs([[4, math.inf, -1], [0, 7, 2]], math.inf, 0)
        Instance(2 red, 3 blue, metric=costs)
        """
        table: CostTable | CostList
        if hasattr(costs, "tocoo"):
            table, (reds, blues) = read_sparse(costs), costs.shape
        else:
            sized = values.is_sequence(blue_penalty) and isinstance(blue_penalty, Sized)
            reds, table = read_table(costs, len(cast(Sized, blue_penalty)) if sized else 0)
            blues = table.width
        red = values.read_penalties(red_penalty, "red", reds)
        return cls.of_table(table, red, values.read_penalties(blue_penalty, "blue", blues))

    @classmethod
    def from_pairs(
        cls,
        pairs: Iterable[Iterable[Any]],
        red_penalty: Penalty | Mapping[Any, float],
        blue_penalty: Penalty | Mapping[Any, float],
    ) -> "Instance":
        """An instance from the allowed pairs, each as (red, blue, cost) with any hashable ids.

        `pairs` may also be a frame or an array of three columns. A red and a blue with the same id
        are different points. The points of a colour depend on the form of its penalty argument:

        - one number: the ids that occur in the pairs;
        - a mapping or a pandas Series: its keys;
        - a sequence: the numbers from 0 to its length − 1.

        `red_ids` and `blue_ids` list the points: whole numbers in rising order, and other ids in
        the order of their first pair. Raises `InputError` for a repeated pair, a NaN or an id that
        has no penalty.

        >>> jobs = Instance.from_pairs([("Ada", 7, 2.5), ("Ben", 3, 0)], {"Ada": 1, "Ben": 9}, 0)
        >>> jobs.red_ids, jobs.blue_ids
        (('Ada', 'Ben'), (3, 7))
        """
        return cls.of_table(*read_pairs(pairs, red_penalty, blue_penalty))

    @classmethod
    def of_table(
        cls,
        table: CostTable | CostList,
        red_penalty: tuple[float, ...],
        blue_penalty: tuple[float, ...],
    ) -> "Instance":
        """An instance from costs and penalties that a file reader has already validated."""
        return cls([], [], 0, 0)._altered(
            red=tuple(range(len(red_penalty))),
            blue=tuple(range(len(blue_penalty))),
            red_penalty=red_penalty,
            blue_penalty=blue_penalty,
            metric=table,
        )

    @property
    def ids(self) -> Ids | None:
        """The ids of the reds and of the blues, if the instance is from `from_pairs`."""
        return self.metric.ids if isinstance(self.metric, CostList) else None

    @property
    def red_ids(self) -> Sequence[Hashable]:
        """The id of the red point at each position. Without ids, the position itself."""
        return self.ids[0] if self.ids else range(len(self.red))

    @property
    def blue_ids(self) -> Sequence[Hashable]:
        """The id of the blue point at each position. Without ids, the position itself."""
        return self.ids[1] if self.ids else range(len(self.blue))

    def with_costs(self, order: float = 1, within: float = math.inf) -> "Instance":
        """A copy in which a pair costs d**`order`, and is forbidden if its distance d > `within`.

        `order` is finite and at least 1, and `within` is at least 0. The penalties stay as they
        are. Raises `InputError` for other values, or if the costs are not distances.

        >>> squared = Instance([0], [3, 9], 5, 5).with_costs(order=2, within=8)
        >>> [squared.distance(squared.red[0], blue) for blue in squared.blue]
        [9.0, inf]
        """
        if not self.is_metric:
            raise InputError("with_costs needs an instance whose costs are still distances")
        if not (limit := values.as_float(within)) >= 0:
            raise InputError(f"the radius must be a number, at least 0, not {values.show(within)}")
        if (power := read_order(order)) == 1 and limit == math.inf:
            return self
        rounding = decimals.rounding_at(self.metric, self.red + self.blue, limit)
        return self._altered(metric=Powered(self.metric, self.distance, power, limit, rounding))

    def with_penalties(
        self, red_penalty: Penalty | None = None, blue_penalty: Penalty | None = None
    ) -> "Instance":
        """A copy with other penalties, given as in `Instance`. `None` keeps those of a colour.

        >>> Instance([0], [3, 9], 5, 5).with_penalties(blue_penalty=2).blue_penalty
        (2.0, 2.0)
        """
        red, blue = self.red_penalty, self.blue_penalty
        if red_penalty is not None:
            red = values.read_penalties(red_penalty, "red", len(red))
        if blue_penalty is not None:
            blue = values.read_penalties(blue_penalty, "blue", len(blue))
        return self._altered(red_penalty=red, blue_penalty=blue)

    def with_uniform_penalty(self, penalty: float) -> "Instance":
        """A copy with the same finite penalty on every point.

        The penalty may be as large as 1e200, so that it can act as a big-M.
        """
        if not 0 <= (big_m := values.as_float(penalty)) <= MAX_BIG_M:
            raise InputError(
                f"the penalty must be a number from 0 to {MAX_BIG_M:g}, not {values.show(penalty)}"
            )
        red, blue = (big_m,) * len(self.red), (big_m,) * len(self.blue)
        return self._altered(red_penalty=red, blue_penalty=blue)

    def with_distances(self) -> "Instance":
        """A copy that undoes `with_costs`, so that each pair is allowed and costs its distance."""
        return self._altered(metric=self.as_power.metric)

    def _altered(self, **fields: Any) -> "Instance":
        """A copy with other fields, which are not checked again."""
        other = object.__new__(type(self))
        vars(other).update(vars(self), **fields)
        return other

    @property
    def costs(self) -> PairCosts:
        """The costs of the pairs, through one interface for metrics, matrices and lists."""
        return self.metric if isinstance(self.metric, PairCosts) else self.as_power

    @property
    def as_power(self) -> Powered:
        """The costs as a power of a metric. For plain distances, the order is 1."""
        if isinstance(self.metric, Powered):
            return self.metric
        return Powered(self.metric, self.distance)

    altered, gauge = _altered, as_power  # older names, which still work

    def row(self, red: int) -> Row:
        """The indices of blue points, and their costs with the red point of this index.

        Every allowed pair is among them. For sparse costs, no other pair is.
        """
        return self.costs.row(self.red[red], self.blue)

    @property
    def is_metric(self) -> bool:
        """Whether the costs are distances in a metric, as the paper's method requires."""
        return not isinstance(self.metric, PairCosts)

    @property
    def is_table(self) -> bool:
        """Whether the costs are from `from_costs` or `from_pairs`, and not from points."""
        return isinstance(self.metric, CostTable | CostList)

    @property
    def distance(self) -> Metric:
        """The cost as a function of two points. A caller's metric is checked at every call."""
        if isinstance(self.metric, str):
            return METRICS[self.metric]
        if isinstance(self.metric, _MatrixMetric | PairCosts):
            return self.metric
        return partial(self._checked, self.metric)

    def require_feasible(self) -> None:
        """Raise `InfeasibleError` if the points of infinite penalty outnumber the other colour."""
        for colour, penalties, other, partners in (
            ("red", self.red_penalty, "blue", len(self.blue)),
            ("blue", self.blue_penalty, "red", len(self.red)),
        ):
            must = [index for index, penalty in enumerate(penalties) if penalty == math.inf]
            if len(must) > partners:
                name = values.show(getattr(self, f"{colour}_ids")[must[partners]])
                raise InfeasibleError(
                    f"infeasible: {_count(len(must), colour)} must be matched (infinite penalty) "
                    f"and the instance has {_count(partners, other)}, so none is left for "
                    f"{colour} point {name}",
                    (colour, must[partners]),
                )

    def __repr__(self) -> str:
        metric = getattr(self.metric, "__name__", self.metric)
        return f"Instance({len(self.red)} red, {len(self.blue)} blue, metric={metric})"

    def _require_one_dimension(self) -> None:
        everyone = self.red + self.blue
        if len(set(map(len, everyone))) <= 1:
            return
        for u, point in enumerate(everyone):
            if len(point) != len(everyone[0]):
                first = axioms.name(axioms.label(0, len(self.red)))
                raise values.point_error(
                    *axioms.label(u, len(self.red)),
                    f"has dimension {len(point)}, but {first} has dimension {len(everyone[0])}",
                )

    def _checked(self, metric: Metric, u: Any, v: Any) -> float:
        try:
            given = metric(u, v)
        except Exception as error:
            raise self._metric_error(u, v, f"raised {error!r}") from error
        if not 0 <= (value := values.as_float(given)) <= values.MAX_MAGNITUDE:
            raise self._metric_error(u, v, _not_a_distance(given))
        return value

    def _metric_error(self, u: Any, v: Any, complaint: str) -> MetricError:
        number = {id(point): index for index, point in enumerate(self.red + self.blue)}
        found = [axioms.label(number[id(w)], len(self.red)) for w in (u, v) if id(w) in number]
        where = " and ".join(map(axioms.name, found) if found[1:] else map(values.show, (u, v)))
        return MetricError(f"between {where} the metric {complaint}", found[0] if found else None)


@dataclass(frozen=True)
class _MatrixMetric:
    """Distances by table look-up: the points are row numbers."""

    rows: tuple[tuple[float, ...], ...]

    def __call__(self, u: int, v: int) -> float:
        # One triangle serves both directions, so that rounding cannot make them differ.
        return self.rows[u][v] if u < v else self.rows[v][u]

    def __repr__(self) -> str:
        return "matrix"


def _read_points(given: Iterable[Any], colour: str, metric: str | Metric) -> tuple[Any, ...]:
    points = values.as_list(given, f"the {colour} points")
    if callable(metric):
        return tuple(points)
    points = values.read_points(points, colour)
    if metric == "haversine":
        for index, point in enumerate(points):
            values.require_on_earth(point, colour, index)
    if metric == "sky":
        for index, point in enumerate(points):
            if len(point) != 2 or abs(point[0]) > 360 or abs(point[1]) > 90:
                complaint = "give degrees of right ascension within ±360 and declination within ±90"
                raise values.point_error(colour, index, f"is {values.show(point)}: {complaint}")
    return tuple(points)


def _read_row(row: Any, u: axioms.Label, labels: list[axioms.Label]) -> tuple[float, ...]:
    given = values.as_list(row, f"the row of {axioms.name(u)}")
    if len(given) != len(labels):
        raise values.point_error(
            *u,
            f"has {len(given)} distances in a matrix of {len(labels)} rows: the matrix must be "
            "square and hold the distances among all points, reds first",
        )
    distances = tuple(map(values.as_float, given))
    for v, raw, value in zip(labels, given, distances, strict=True):
        if not 0 <= value <= values.MAX_MAGNITUDE:
            where = f"between {axioms.name(u)} and {axioms.name(v)}"
            raise MetricError(f"{where} the matrix {_not_a_distance(raw)}", u)
    return distances


def _not_a_distance(given: object) -> str:
    return f"gives {values.show(given)}: not a number between 0 and {values.MAX_MAGNITUDE:g}"


def _count(number: int, colour: str) -> str:
    return f"{number} {colour} point{'' if number == 1 else 's'}"
