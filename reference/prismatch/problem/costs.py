"""The three kinds of cost: a table, a list of allowed pairs, and a power of a distance."""

import math
from abc import ABC, abstractmethod
from array import array
from bisect import bisect_left
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import repeat
from typing import Any

from prismatch.problem import decimals, values
from prismatch.problem.errors import InputError
from prismatch.problem.metrics import Metric

HUGE = 1e300
"""The cap on a power of a distance. It exceeds the sum of any two finite penalties."""

COST_ADVICE = f"give a number within ±{values.MAX_MAGNITUDE:g}, or inf to forbid the pair"

Ids = tuple[tuple[Hashable, ...], tuple[Hashable, ...]]
"""The caller's id of each red point, and of each blue one."""


Row = tuple[Sequence[int], Sequence[float]]
"""Indices of blue points, and the cost of each with one red point."""


class PairCosts(ABC):
    """The type of `Instance.costs`, and the interface of all three kinds of cost."""

    is_sparse = False
    """Whether only the allowed pairs are stored."""

    @abstractmethod
    def __call__(self, red: Any, blue: Any) -> float:
        """The cost of a pair of points, which is infinite if the pair is forbidden."""

    @abstractmethod
    def row(self, red: Any, blues: Sequence[Any]) -> Row:
        """The costs of one red point with the instance's `blues`. It omits no allowed pair."""

    @property
    def stored(self) -> Sequence[float]:
        """The stored costs, row by row. There are none if costs are computed from points."""
        return ()

    @property
    def has_coordinates(self) -> bool:
        """Whether the points are coordinates under a named metric, such as `"euclidean"`."""
        return False


@dataclass(frozen=True)
class CostTable(PairCosts):
    """A cost for each red and blue, row by row. A point is its row or column number."""

    values: "array[float]"
    width: int

    def __call__(self, red: int, blue: int) -> float:
        return self.values[red * self.width + blue]

    def row(self, red: int, blues: Sequence[int]) -> Row:
        return range(len(blues)), self.values[red * self.width : (red + 1) * self.width]

    @property
    def stored(self) -> Sequence[float]:
        return self.values

    def __hash__(self) -> int:
        return hash((self.values.tobytes(), self.width))

    def __repr__(self) -> str:
        return "costs"


@dataclass(frozen=True)
class CostList(PairCosts):
    """The allowed pairs alone, in compressed sparse rows. The points are numbered as in a table.

    The entries of red r run from `starts[r]` up to `starts[r + 1]`. For each entry, `columns` has
    the blue, in rising order, and `values` has the cost. All `values` are finite. A list from
    `Instance.from_pairs` has `ids`.
    """

    starts: "array[int]"
    columns: "array[int]"
    values: "array[float]"
    ids: Ids | None = None
    is_sparse = True

    def __call__(self, red: int, blue: int) -> float:
        end = self.starts[red + 1]
        entry = bisect_left(self.columns, blue, self.starts[red], end)
        return self.values[entry] if entry < end and self.columns[entry] == blue else math.inf

    def row(self, red: int, blues: Sequence[int]) -> Row:
        entries = slice(self.starts[red], self.starts[red + 1])
        return self.columns[entries], self.values[entries]

    @property
    def stored(self) -> Sequence[float]:
        return self.values

    def __hash__(self) -> int:
        return hash((self.starts.tobytes(), self.columns.tobytes(), self.values.tobytes()))

    def __repr__(self) -> str:
        return "pairs"


@dataclass(frozen=True)
class Powered(PairCosts):
    """`distance` to the power `order`. A pair farther apart than `limit` is forbidden.

    If the computed distance exceeds the limit by at most `rounding`, the pair is tested again in
    exact decimal arithmetic.
    """

    metric: str | Metric
    distance: Metric
    order: float = 1.0
    limit: float = math.inf
    rounding: float = 0.0

    def __call__(self, u: Any, v: Any) -> float:
        length = self.distance(u, v)
        if length > self.limit and (
            length > self.reach or not decimals.is_within(self.metric, u, v, self.limit)
        ):
            return math.inf
        return length**self.order if length < self.longest else HUGE

    def row(self, red: Any, blues: Sequence[Any]) -> Row:
        cost = self.distance if self.order == 1 and self.limit == math.inf else self
        return range(len(blues)), list(map(cost, repeat(red), blues))

    @property
    def has_coordinates(self) -> bool:
        return isinstance(self.metric, str)

    @cached_property
    def reach(self) -> float:
        """A bound on the computed distance of an allowed pair."""
        return self.limit + self.rounding

    @cached_property
    def longest(self) -> float:
        """The distance whose power is `HUGE`."""
        return float(HUGE ** (1 / self.order))

    def length(self, cost: float) -> float:
        """The distance at which a pair has this cost, up to rounding, and at most `reach`."""
        return min(self.reach, float(max(cost, 0.0) ** (1 / self.order)))

    def __repr__(self) -> str:
        name = str(getattr(self.metric, "__name__", self.metric))
        name += f" ** {self.order:g}" * (self.order != 1)
        return name + f" within {self.limit:g}" * (self.limit < math.inf)


def read_order(order: object) -> float:
    if (value := values.as_float(order)) == math.inf:
        raise InputError("order inf, the bottleneck distance, is not a sum: GUDHI computes it")
    if not 1 <= value <= values.MAX_MAGNITUDE:
        raise InputError(f"order must be a number, at least 1, not {values.show(order)}")
    return value


def read_table(costs: Any, empty_width: int) -> tuple[int, CostTable]:
    """Read a cost matrix as (row count, table). With no rows, it has `empty_width` columns."""
    shape: Any = getattr(costs, "shape", ())
    if len(shape) == 2:
        whole = costs.to_numpy() if hasattr(costs, "to_numpy") else costs
        if holds_numbers(whole) and are_costs(doubles := whole.astype(float, copy=False)).all():
            decimals.warn_if_rounded(costs if hasattr(costs, "items") else whole)
            return shape[0], CostTable(as_array("d", doubles), shape[1])
    rows = values.as_list(costs, "the costs")
    width = shape[1] if len(shape) == 2 else empty_width
    table = array("d")
    for red, given in enumerate(rows):
        row = _read_row(given, red)
        if red and len(row) != width:
            raise values.point_error("red", red, f"has {len(row)} costs, and red point 0 {width}")
        width = len(row)
        table += row
    return len(rows), CostTable(table, width)


def _read_row(given: Any, red: int) -> "array[float]":
    if holds_numbers(given) and given.ndim == 1:
        row = as_array("d", given)
    else:
        given = values.as_list(given, f"the costs of red point {red}")
        row = array("d", given if set(map(type, given)) <= {float} else map(values.as_float, given))
    if (blue := first_fault(row)) is not None:
        raise cost_error(red, blue, list(given)[blue])
    return row


def holds_numbers(given: Any) -> bool:
    """Whether this is an array of integers or floats, none of them masked."""
    kind = getattr(getattr(given, "dtype", None), "char", "")
    return kind in tuple("dfebBhHiIlLqQ") and not hasattr(given, "mask")


def as_array(kind: str, numbers: Any) -> "array[Any]":
    """Copy a NumPy array, row by row, into an `array.array` with the type code `kind`."""
    if kind == "d":
        decimals.warn_if_rounded(numbers)
    result = array(kind)
    result.frombytes(
        numbers.astype(kind, copy=False).ravel().data.cast("B") if numbers.size else b""
    )
    return result


def are_costs(doubles: Any) -> Any:
    """Which entries of a NumPy array are valid costs: within ±1e150, or `inf`."""
    most = values.MAX_MAGNITUDE
    return (doubles >= -most) & (doubles <= most) | (doubles == math.inf)


def first_fault(costs: "array[float]") -> int | None:
    """The index of the first cost that is neither within ±1e150 nor `inf`, or None."""
    most = values.MAX_MAGNITUDE
    # The norm bounds every term, and a NaN or an infinity makes this test fail.
    if math.hypot(*costs) <= most:
        return None
    return next((k for k, c in enumerate(costs) if not abs(c) <= most and c != math.inf), None)


def cost_error(red: int, blue: int, given: object) -> InputError:
    complaint = f"has the cost {values.show(given)} with blue point {blue}: {COST_ADVICE}"
    return values.point_error("red", red, complaint)
