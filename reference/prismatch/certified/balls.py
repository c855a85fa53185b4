"""A balanced tree of balls over both colours."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import repeat
from operator import sub
from typing import Any

from prismatch.certified.space import BLUE, RED, Space

LEAF_SIZE = 16


@dataclass(frozen=True, slots=True)
class Ball:
    """Points within `radius` of a place: for each colour, a span of the tree's order of it."""

    centre: Any
    radius: float
    spans: tuple[slice, slice]
    children: tuple["Ball", ...]


class BallTree:
    """Quarters the points until few are left. O(n log n) distances and O(n) memory, for n ≥ 1."""

    def __init__(self, space: Space, tick: Callable[[], None]) -> None:
        self._space = space
        self._tick = tick
        self._order: tuple[list[int], list[int]] = [], []
        self._axes = list(zip(*space.points, strict=True)) if space.is_normed else []
        self.root = self._build(list(range(space.size)))

    def members(self, ball: Ball, colour: int) -> list[int]:
        return self._order[colour][ball.spans[colour]]

    def renumber(self) -> None:
        """Number the space's points in the tree's order, so that neighbours share cache lines."""
        self._space.renumber(self._order[RED] + self._order[BLUE])
        self._order = list(self._space.sides[RED]), list(self._space.sides[BLUE])

    def cover(self, radius: float) -> Iterator[Ball]:
        """The largest balls of at most this radius, and the leaves where there is none."""
        pending = [self.root]
        while pending:
            ball = pending.pop()
            if ball.children and ball.radius > radius:
                pending += ball.children
            else:
                yield ball

    def _build(self, members: list[int]) -> Ball:
        self._tick()
        space, reds, blues = self._space, self._order[RED], self._order[BLUE]
        red_start, blue_start = len(reds), len(blues)
        centre, members = self._line_up(members)
        radius = max(map(space.metric, repeat(centre), space.locate(members)))
        children: tuple[Ball, ...] = ()
        if len(members) > LEAF_SIZE:
            parts = _halves(members)
            if len(members) > 2 * LEAF_SIZE:
                parts = [part for half in parts for part in _halves(self._line_up(half)[1])]
            children = tuple(map(self._build, parts))
        else:
            for u in members:
                (reds if u < space.red_count else blues).append(u)
        spans = slice(red_start, len(reds)), slice(blue_start, len(blues))
        return Ball(centre, radius, spans, children)

    def _line_up(self, members: list[int]) -> tuple[Any, list[int]]:
        """A central place, and the points in order from one end to the other."""
        return self._along_an_axis(members) if self._axes else self._between_poles(members)

    def _along_an_axis(self, members: list[int]) -> tuple[Any, list[int]]:
        columns = [list(map(axis.__getitem__, members)) for axis in self._axes]
        lows, highs = list(map(min, columns)), list(map(max, columns))
        widths = list(map(sub, highs, lows))
        centre = tuple((low + high) / 2 for low, high in zip(lows, highs, strict=True))
        return centre, sorted(members, key=self._axes[widths.index(max(widths))].__getitem__)

    def _between_poles(self, members: list[int]) -> tuple[Any, list[int]]:
        """Without coordinates, two points that lie far apart stand for an axis."""
        space = self._space
        places = space.locate(members)
        from_pole = list(space.distances(members[0], places))
        poles = []
        for _ in range(2):
            from_pole = list(space.distances(members[from_pole.index(max(from_pole))], places))
            poles.append(from_pole)
        farther = [a if a > b else b for a, b in zip(*poles, strict=True)]
        leaning = list(map(sub, *poles))
        order = sorted(range(len(members)), key=leaning.__getitem__)
        return places[farther.index(min(farther))], [members[i] for i in order]


def _halves(members: list[int]) -> list[list[int]]:
    return [members[: len(members) // 2], members[len(members) // 2 :]]
