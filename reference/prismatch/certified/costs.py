"""The costs of many pairs at once. The points are numbered 0..n-1, the reds first."""

import math
import sys
from collections.abc import Callable, Iterator
from functools import cached_property
from itertools import chain, repeat
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.spatial.distance import cdist

from prismatch.certified.events import Meter
from prismatch.problem import axioms
from prismatch.problem.costs import HUGE, CostList, CostTable, Powered
from prismatch.problem.instance import Instance
from prismatch.problem.metrics import DEGREES_PER_KM, EARTH_RADIUS_KM
from prismatch.problem.surplus import longest_bound

Floats = NDArray[np.float64]
Indices = NDArray[np.intp]
Rows = Callable[[Indices], Floats]
"""A function from some points to a matrix of costs, with a row for each point."""

EPSILON = sys.float_info.epsilon

TINY = 1e-130
"""The least nonzero coordinate given to SciPy. Squares of smaller differences may underflow."""

MOST_ERROR = 1e-10
"""The largest relative error in a cost. A power multiplies a distance's error by its order."""

FEW_AXES = 8
"""The highest dimension for pricing by a k-d tree. Above it, the tree rules out few pairs."""

MOST_STORED, MOST_CALLS = 2**26, 2**23
"""The most costs that are computed in advance: in high dimensions, and for a callable metric."""

CHUNK = 32
"""The number of rows computed at a time when no k-d tree groups them."""

PIVOTS = 4
"""If a metric has no coordinates, the distances to this many points serve as coordinates."""


class Costs:
    """The costs under any metric, computed by one call for each pair."""

    error = 0.0
    """A bound on the relative difference between a cost computed here and `instance.distance`."""
    slack = 8 * axioms.TOLERANCE
    """The relative error allowed in a chain of two triangle inequalities."""
    work = 100
    """The time to compute one cost, relative to a Euclidean distance in the plane."""
    has_geometry = True
    """Whether the costs increase with `distances`, and a k-d tree is worth building."""

    def __init__(self, instance: Instance) -> None:
        self.instance, self.reds = instance, len(instance.red)
        self.points = instance.red + instance.blue

    def to(self, columns: Indices) -> Rows:
        """A function that gives the costs to these points. A caller's metric gets the red first."""
        distance, places = self.instance.distance, [self.points[v] for v in columns.tolist()]

        def row(u: int) -> Iterator[float]:
            place = repeat(self.points[u])
            return map(distance, place, places) if u < self.reds else map(distance, places, place)

        def rows(us: Indices) -> Floats:
            values = np.fromiter(chain.from_iterable(map(row, us.tolist())), float)
            return values.reshape(len(us), len(places))

        return rows

    def of_pairs(self, reds: Indices, blues: Indices) -> Floats:
        """The cost of each red with the blue at the same position."""
        chunks = (slice(start, start + CHUNK) for start in range(0, len(reds), CHUNK))
        return np.concatenate([[], *(self.to(blues[c])(reds[c]).diagonal().copy() for c in chunks)])

    def distances(self, rows: Indices, columns: Indices) -> Floats:
        return self.to(columns)(rows)

    def of_lengths(self, lengths: Floats) -> Floats:
        """The costs of pairs at these distances."""
        return lengths

    def spread(self) -> float:
        """A bound on the size of the finite costs, and on their differences."""
        return longest_bound(self.instance)

    def forbids(self) -> bool:
        return False

    @cached_property
    def coordinates(self) -> Floats:
        """The coordinates on which the k-d tree is built, with a row for each point."""
        everyone = np.arange(len(self.points))
        axes = [self.distances(everyone[:1], everyone)[0]]
        for _ in range(PIVOTS):
            axes.append(self.distances(np.min(axes, axis=0).argmax(keepdims=True), everyone)[0])
        return np.column_stack(axes[1:])

    @cached_property
    def sites(self) -> Indices:
        """For each point, the first point that is equal to it."""
        first: dict[Any, int] = {}
        points, distance = self.points, self.instance.as_power.distance
        try:
            sites = [first.setdefault(point, u) for u, point in enumerate(points)]
        except (TypeError, ValueError):  # the caller's objects need not hash or compare
            return np.arange(len(points))
        if not self.instance.costs.has_coordinates:  # equal objects may be apart
            sites = [
                u if s == u or distance(points[s], points[u]) else s for u, s in enumerate(sites)
            ]
        return np.array(sites)


class Table(Costs):
    """A stored cost for each red and blue: the user's, or those of a metric that is slow."""

    has_geometry = False

    def __init__(self, instance: Instance, values: Floats, source: Costs | None = None) -> None:
        super().__init__(instance)
        self.values, self.error = values, source.error if source else 0.0
        self.sites = source.sites if source else np.arange(len(self.points))

    def to(self, columns: Indices) -> Rows:
        if columns[0] >= self.reds:
            return lambda us: self.values[us].take(columns - self.reds, axis=1)
        return lambda us: self.values.take(us - self.reds, axis=1)[columns].T.copy()

    def spread(self) -> float:
        largest = self.values.max(where=self.values < math.inf, initial=0.0)
        return float(largest - self.values.min(initial=0.0))

    def forbids(self) -> bool:
        return bool(self.values.max() == math.inf)


class List(Table):
    """The costs of the allowed pairs alone."""

    def __init__(self, instance: Instance, entries: CostList) -> None:
        super().__init__(instance, np.array(entries.values))
        self.entries = entries

    def pairs(self) -> tuple[Indices, Indices, Floats]:
        reds = np.arange(self.reds).repeat(np.diff(self.entries.starts))
        return reds, self.reds + np.array(self.entries.columns, np.intp), self.values

    def forbids(self) -> bool:
        return True


class Norm(Costs):
    """SciPy's distances between coordinates."""

    def __init__(self, instance: Instance, coordinates: Floats) -> None:
        super().__init__(instance)
        self.coordinates, self.name = (
            coordinates,
            str(instance.metric).replace("manhattan", "cityblock"),
        )
        self.error = (coordinates.shape[1] + 8) * EPSILON
        self.slack, self.work = 8 * self.error, 1
        self.has_geometry = coordinates.shape[1] <= FEW_AXES

    def to(self, columns: Indices) -> Rows:
        there = self.coordinates.take(columns, axis=0)
        return lambda us: cdist(self.coordinates.take(us, axis=0), there, self.name)


class Product(Norm):
    """Euclidean distances by a matrix product, |u|² + |v|² - 2u·v, unless that loses digits."""

    def __init__(self, instance: Instance, coordinates: Floats) -> None:
        super().__init__(instance, coordinates)
        centred = coordinates - coordinates.mean(axis=0)
        squares, ones = np.square(centred).sum(axis=1), np.ones(len(centred))
        self.left = np.column_stack([-2 * centred, squares, ones])
        self.right = np.column_stack([centred, ones, squares])
        self.cancelled, self.error = squares * (self.error / 1e-11) + TINY**2, 3e-11

    def to(self, columns: Indices) -> Rows:
        right, points = self.right.take(columns, axis=0).T, self.coordinates

        def rows(us: Indices) -> Floats:
            squares: Floats = self.left[us] @ right
            for i in np.flatnonzero(squares.min(axis=1) < self.cancelled[us]).tolist():
                close = np.flatnonzero(squares[i] < self.cancelled[us[i]])
                squares[i, close] = np.square(points[columns[close]] - points[us[i]]).sum(axis=1)
            return np.sqrt(squares, out=squares)

        return rows


class Sphere(Costs):
    """Great-circle distances, by a haversine formula accurate at the date line and at antipodes."""

    error, slack, work = 64 * EPSILON, 1e-12, 8

    def __init__(self, instance: Instance, degrees: Floats, radius: float) -> None:
        super().__init__(instance)
        self.radius = radius
        self.north, self.east = degrees[0], degrees[1] - 360 * np.round(degrees[1] / 360)
        self.cosine, turn = np.sin(np.radians(90 - abs(self.north))), np.radians(self.east)
        axes = (
            self.cosine * np.cos(turn),
            self.cosine * np.sin(turn),
            np.sin(np.radians(self.north)),
        )
        self.coordinates = np.column_stack(axes)

    def to(self, columns: Indices) -> Rows:
        north, east, cosine = self.north[columns], self.east[columns], self.cosine[columns]
        half_degree = math.pi / 360

        def rows(us: Indices) -> Floats:
            up, along = self.north[us, None], self.east[us, None]
            turn, half = along - east, np.copysign(180.0, along)
            turn = np.where(abs(turn) > 180, (along - half) - (east + half), turn) * half_degree
            across = self.cosine[us, None] * cosine
            near = np.sin((up - north) * half_degree) ** 2 + across * np.sin(turn) ** 2
            if near.max(initial=0) < 0.9:
                angles: Floats = np.arcsin(np.sqrt(near))
            else:
                far = np.sin((up + north) * half_degree) ** 2 + across * np.cos(turn) ** 2
                angles = np.arctan2(np.sqrt(near), np.sqrt(far))
            return angles * (2 * self.radius)

        return rows


class Power(Costs):
    """A power of a metric. Near its radius or underflow, the instance computes each cost."""

    def __init__(self, instance: Instance, powered: Powered, base: Costs) -> None:
        super().__init__(instance)
        self.powered, self.base, self.slack = powered, base, 1e-8
        self.error = powered.order * base.error + 4 * EPSILON
        self.work, self.has_geometry = base.work + 1, base.has_geometry
        self.coordinates = base.coordinates

    def to(self, columns: Indices) -> Rows:
        lengths_to, limit = self.base.to(columns), self.powered.limit
        vanishing = 2 ** (-1076 / self.powered.order) * (1 - 1e-9)  # shorter pairs cost 0

        def rows(us: Indices) -> Floats:
            costs = self.of_lengths(lengths := lengths_to(us))
            is_unsure = (costs < sys.float_info.min) & (lengths > vanishing)
            if limit < math.inf:
                is_unsure |= abs(lengths - limit) <= 1e-9 * limit + self.powered.rounding
            for i, j in zip(*np.divmod(np.flatnonzero(is_unsure), len(columns)), strict=True):
                red, blue = sorted((us[i], columns[j]))
                costs[i, j] = self.powered(self.points[red], self.points[blue])
            return costs

        return rows

    def distances(self, rows: Indices, columns: Indices) -> Floats:
        return self.base.distances(rows, columns)

    def of_lengths(self, lengths: Floats) -> Floats:
        costs: Floats = lengths.clip(0, self.powered.longest) ** self.powered.order
        costs[lengths >= self.powered.longest] = HUGE
        costs[lengths > self.powered.reach] = math.inf
        return costs

    def spread(self) -> float:
        longest = np.array([min(self.base.spread(), self.powered.reach)])
        return float(self.of_lengths(longest)[0]) * (1 + self.error)

    def forbids(self) -> bool:
        return self.powered.limit < math.inf


def costs_of(instance: Instance, meter: Meter) -> Costs:
    """The NumPy form of `instance.costs`."""
    if isinstance(table := instance.costs, CostList):
        return List(instance, table)
    if isinstance(table, CostTable):
        return Table(instance, np.frombuffer(table.values).reshape(-1, table.width))
    power = instance.as_power
    costs = _distances_of(instance.with_distances(), power.order)
    if not instance.is_metric:
        if power.order * costs.error > MOST_ERROR:
            costs = Costs(costs.instance)
        costs = Power(instance, power, costs)
    reds, blues = len(instance.red), len(instance.blue)
    most = MOST_CALLS if costs.work >= Costs.work else 0 if costs.has_geometry else MOST_STORED
    if reds * blues > most:
        return costs
    values, rows = np.empty((reds, blues)), costs.to(reds + np.arange(blues))
    for chunk in np.array_split(np.arange(reds), reds // CHUNK + 1):
        meter.report()
        values[chunk] = rows(chunk)
    return Table(instance, values, costs)


def _distances_of(instance: Instance, order: float) -> Costs:
    if not instance.costs.has_coordinates:
        return Costs(instance)
    points = instance.red + instance.blue
    coordinates = np.fromiter(chain.from_iterable(points), float).reshape(len(points), -1)
    if np.count_nonzero(abs(coordinates) >= TINY) < np.count_nonzero(coordinates):
        return Costs(instance)
    if instance.metric == "haversine":
        return Sphere(instance, coordinates.T.copy(), EARTH_RADIUS_KM)
    if instance.metric == "sky":
        return Sphere(instance, coordinates.T[::-1].copy(), EARTH_RADIUS_KM * DEGREES_PER_KM)
    # A high power would magnify the product's rounding.
    is_product = instance.metric == "euclidean" and coordinates.shape[1] > FEW_AXES and order <= 2
    return (Product if is_product else Norm)(instance, coordinates)
