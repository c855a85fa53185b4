"""The problem as the stages of the paper see it: the points are the numbers 0..n-1."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Generic, TypeVar

Length = TypeVar("Length", int, float)
"""Distances and penalties are floats until §6.1 scales them, and integers from then on."""

Pair = tuple[int, int]


@dataclass(frozen=True)
class IndexedProblem(Generic[Length]):
    """The paper's instance (X, d, p): points 0..n-1 with the reds first, and finite penalties.

    Distinct points may be at distance 0. A pair is (red, blue), in this numbering.

    >>> problem = IndexedProblem(1, (5, 1, 1), lambda u, v: abs(u - v))
    >>> problem.cost([]), problem.cost([(0, 1)])
    (7, 2)
    """

    red_count: int
    penalties: tuple[Length, ...]
    distance: Callable[[int, int], Length]

    @property
    def size(self) -> int:
        """The number of points, n."""
        return len(self.penalties)

    @property
    def reds(self) -> range:
        return range(self.red_count)

    @property
    def blues(self) -> range:
        return range(self.red_count, self.size)

    def cost(self, pairs: Iterable[Pair]) -> Length:
        """The cost w(M): the lengths of the pairs plus the penalties of all other points."""
        pairs = list(pairs)
        matched = {point for pair in pairs for point in pair}
        unmatched = (p for point, p in enumerate(self.penalties) if point not in matched)
        return sum(self.distance(r, b) for r, b in pairs) + sum(unmatched)

    def restricted_to(self, points: Sequence[int]) -> "IndexedProblem[Length]":
        """The problem on some points, given in increasing order. Its point i is `points[i]`."""
        if len(points) == self.size:
            return self
        return IndexedProblem(
            sum(point < self.red_count for point in points),
            tuple(self.penalties[point] for point in points),
            lambda u, v: self.distance(points[u], points[v]),
        )
