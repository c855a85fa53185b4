"""Additively weighted nearest neighbours, by branch and bound on a ball tree."""

import math
from collections.abc import Callable
from typing import Any

from prismatch.ours.pricing.ball_tree import ROOT, BallTree, least_distance

ABSENT = -math.inf
"""The weight of a point that is not in the set. It is only compared, so sums stay integers."""


class WeightedPoints:
    """A changing set of weighted points. A query at v minimises cost(v, w) − weight(w) over them.

    `cost` must depend only on the two points' locations, and be at least `factor` times their
    distance. A query's result exceeds the minimum by less than `resolution`, so it is exact if all
    values are multiples of `resolution`.

    >>> points = WeightedPoints(BallTree(lambda u, v: abs(u - v), [3, 8]), lambda u, v: abs(u - v))
    >>> points.set(3, 0), points.set(8, 6)
    (None, None)
    >>> points.least(0, below=9), points.least(0, below=2)
    ((2, 8), None)
    """

    def __init__(
        self, tree: BallTree, cost: Callable[[int, int], int], factor: int = 1, resolution: int = 1
    ) -> None:
        self.tree, self.cost, self.factor, self.resolution = tree, cost, factor, resolution
        self.weight: list[Any] = [ABSENT] * tree.size  # the largest weight in each ball
        self.operations = 0  # the balls looked into so far
        # The result of the last query from each place. It is a lower bound until a weight rises.
        self._known: dict[int, tuple[int, int | None]] = {}

    def set(self, point: int, value: float) -> None:
        """Give the point this weight, or take it out with `ABSENT`. O(log n) time."""
        weight, ball = self.weight, self.tree.leaf[point]
        if value > weight[ball]:
            self._known.clear()
        while ball and weight[ball] != value:
            weight[ball] = value
            if weight[ball ^ 1] > value:
                value = weight[ball ^ 1]
            ball >>= 1

    def least(
        self, v: int, below: int, at_least: float = -math.inf, place: int | None = None
    ) -> tuple[int, int] | None:
        """The least cost(v, w) − weight(w) and its point w, or None if it is not less than `below`.

        `at_least` is a known lower bound on the values, which lets the search end early. If
        `place`, a number for v's location, is given, the result is cached for the other points
        there.
        """
        value, ball = below, None
        if place in self._known:
            bound, last = self._known[place]
            at_least = max(at_least, bound)
            if last is not None and self.weight[last] != ABSENT:
                again = self.cost(v, self.tree.centre[last]) - self.weight[last]
                value, ball = (again, last) if again < below else (below, None)
        value, ball = self._search(v, value, ball, at_least)
        if place is not None and value >= at_least:
            self._known[place] = value, ball
        return None if ball is None else (value, self._heaviest(ball))

    def _search(
        self, v: int, best: int, found: int | None, at_least: float
    ) -> tuple[int, int | None]:
        """Search depth first, the better child first. No cost in a ball is below its `bound`."""
        weight, centre, radius = self.weight, self.tree.centre, self.tree.radius
        distance, factor = self.tree.distance, self.factor
        limit = best - self.resolution  # only a value up to this is an improvement
        stack = [(-weight[ROOT], 0, ROOT)]
        while stack and best > at_least:
            promise, bound, ball = stack.pop()
            if promise > limit:
                continue
            self.operations += 1
            if not radius[ball]:
                if (value := self.cost(v, centre[ball]) - weight[ball]) < best:
                    best, found, limit = value, ball, value - self.resolution
                continue
            for child in 2 * ball, 2 * ball + 1:
                if weight[child] >= bound - limit:
                    away = least_distance(distance(v, centre[child]), radius[child])
                    nearest = factor * away if away > 0 else 0
                    if (value := nearest - weight[child]) <= limit:
                        stack.append((value, nearest, child))
            if len(stack) > 1 and stack[-2] < stack[-1]:
                stack[-2], stack[-1] = stack[-1], stack[-2]
        return best, found

    def _heaviest(self, ball: int) -> int:
        weight, tree = self.weight, self.tree
        while tree.leaf[tree.centre[ball]] != ball:
            ball = 2 * ball + (weight[2 * ball] != weight[ball])
        return tree.centre[ball]
