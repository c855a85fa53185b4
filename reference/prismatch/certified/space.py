"""The points of an instance as the numbers 0..n-1, reds first."""

import copy
from collections.abc import Iterable, Iterator, Sequence
from itertools import repeat
from typing import Any

from prismatch.problem.indexed import Pair
from prismatch.problem.instance import Instance
from prismatch.problem.metrics import NORMS
from prismatch.problem.result import Result

RED, BLUE = 0, 1
"""The colours, as indices. The colour opposite to c is 1 - c."""


class Space:
    """Points, their true penalties and their distances, and which points are copies of others."""

    def __init__(self, instance: Instance) -> None:
        self._instance = instance
        self.points = instance.red + instance.blue
        self.penalties = instance.red_penalty + instance.blue_penalty
        self.metric = instance.distance
        self.is_normed = instance.metric in NORMS
        self.size = len(self.points)
        self.red_count = len(instance.red)
        self.sides = range(self.red_count), range(self.red_count, self.size)
        self.site = self._find_sites()
        """For each point, a label that it shares with the points that are equal to it."""
        self.origin: Sequence[int] = range(self.size)
        """For each point, its number in the instance, reds first."""

    def renumber(self, order: list[int]) -> None:
        """Point `order[i]` becomes point i. The reds must stay first."""
        self.points = tuple(map(self.points.__getitem__, order))
        self.penalties = tuple(map(self.penalties.__getitem__, order))
        self.site = list(map(self.site.__getitem__, order))
        self.origin = list(map(self.origin.__getitem__, order))

    def part(self, members: list[int]) -> "Space":
        """A space of these points alone, which come reds first."""
        part = copy.copy(self)
        part.renumber(members)
        part.size, part.red_count = len(members), sum(u < self.red_count for u in members)
        part.sides = range(part.red_count), range(part.red_count, part.size)
        return part

    def length(self, u: int, v: int) -> float:
        """d(u, v), always asked red first: a supplied metric may round the two ways apart."""
        if u > v:
            u, v = v, u
        return self.metric(self.points[u], self.points[v])

    def locate(self, members: Iterable[int]) -> list[Any]:
        return list(map(self.points.__getitem__, members))

    def distances(self, u: int, places: Sequence[Any]) -> Iterator[float]:
        """From u to each of `places`; red first if they are of the other colour."""
        if u < self.red_count:
            return map(self.metric, repeat(self.points[u]), places)
        return map(self.metric, places, repeat(self.points[u]))

    def by_site(self, members: Iterable[int]) -> dict[int, list[int]]:
        groups: dict[int, list[int]] = {}
        for u in members:
            groups.setdefault(self.site[u], []).append(u)
        return groups

    def result(self, pairs: Iterable[Pair], duals: list[float]) -> Result:
        """The result in the instance's own numbers."""
        reds, origin = self.red_count, self.origin
        pairs = [(origin[r], origin[b] - reds) for r, b in pairs]
        duals = [dual for _, dual in sorted(zip(origin, duals, strict=True))]
        return Result.of(self._instance, pairs, (duals[:reds], duals[reds:]))

    def _find_sites(self) -> list[int]:
        first: dict[Any, int] = {}
        try:
            sites = [first.setdefault(point, u) for u, point in enumerate(self.points)]
        except (TypeError, ValueError):  # the caller's objects need not hash or compare
            return list(range(self.size))
        # The caller's idea of equality need not be that of the metric.
        return [s if s == u or self.length(s, u) == 0 else u for u, s in enumerate(sites)]
