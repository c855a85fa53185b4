"""A balanced tree of balls over both colours, built from distances alone."""

from collections.abc import Callable
from dataclasses import dataclass
from operator import sub

from prismatch.certified.space import BLUE, RED, Space

LEAF_SIZE = 12


@dataclass(frozen=True, slots=True)
class Ball:
    """Some points near `centre`: for each colour, a span of the tree's order of that colour."""

    centre: int
    spans: tuple[slice, slice]
    children: tuple["Ball", ...]
    height: int


class BallTree:
    """Halves the points until few are left. O(n log n) distances and O(n) memory, for n ≥ 1."""

    def __init__(self, space: Space, tick: Callable[[], None]) -> None:
        self._space = space
        self._tick = tick
        self._order: tuple[list[int], list[int]] = [], []
        self.root = self._build(list(range(space.size)))

    def members(self, ball: Ball, colour: int) -> list[int]:
        return self._order[colour][ball.spans[colour]]

    def _build(self, members: list[int]) -> Ball:
        self._tick()
        reds, blues = self._order[RED], self._order[BLUE]
        red_start, blue_start = len(reds), len(blues)
        centre, members = self._line_up(members)
        children: tuple[Ball, ...] = ()
        if len(members) > LEAF_SIZE:
            half = len(members) // 2
            children = self._build(members[:half]), self._build(members[half:])
        else:
            for u in members:
                (reds if u < self._space.red_count else blues).append(u)
        spans = slice(red_start, len(reds)), slice(blue_start, len(blues))
        return Ball(centre, spans, children, children[1].height + 1 if children else 0)

    def _line_up(self, members: list[int]) -> tuple[int, list[int]]:
        """A central point, and the points in order between two poles that lie far apart."""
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
        return members[farther.index(min(farther))], [members[i] for i in order]
