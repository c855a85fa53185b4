"""The optimum for points on a line in O(n log n) time, by Appendix A's algorithm for trees.

A line is a tree without branches, so its list of slopes (see `prismatch.tree_matching`) grows by
one point at a time. Crossing an edge lowers the slopes left of k = 0 and raises the others. The
list can therefore be two heaps, one for each side. All arithmetic is in exact integers.
"""

import math
from dataclasses import replace
from heapq import heappush, heappushpop
from itertools import pairwise
from typing import NamedTuple

from prismatch.problem.instance import Instance
from prismatch.problem.integers import as_integers
from prismatch.problem.metrics import NORMS
from prismatch.problem.result import Result
from prismatch.tree_matching.duals import optimal_duals

ROUNDING = 2.0**-49
"""The relative amount by which each dual is lowered, as the metric may round a distance down."""


class _Stop(NamedTuple):
    at: int
    point: int
    is_red: bool
    penalty: int


def applies(instance: Instance) -> bool:
    """Whether the points differ in at most one coordinate, as in diagrams with equal births."""
    return bool(instance.red) and instance.metric in NORMS and len(_varying_axes(instance)) <= 1


def solve(instance: Instance) -> Result:
    stops, unit = _in_integers(instance)
    matched = _matched_points(stops)
    reds, blues = (
        [stop.point for stop in stops if stop.is_red == is_red and stop.point in matched]
        for is_red in (True, False)
    )
    exact = (dual / unit for dual in _duals(stops, matched))
    duals = [dual - abs(dual) * ROUNDING for dual in exact]
    first_blue = len(instance.red)
    pairs = [(r, b - first_blue) for r, b in zip(reds, blues, strict=True)]
    result = Result.of(instance, pairs, (duals[:first_blue], duals[first_blue:]))
    return replace(result, optimal=True)


def _varying_axes(instance: Instance) -> list[int]:
    points = instance.red + instance.blue
    return [axis for axis, x in enumerate(points[0]) if any(p[axis] != x for p in points)]


def _in_integers(instance: Instance) -> tuple[list[_Stop], int]:
    """The points from left to right, and the factor that scales lengths to integers."""
    axis, reds = max(_varying_axes(instance), default=0), len(instance.red)
    places = [point[axis] for point in instance.red + instance.blue]
    given = instance.red_penalty + instance.blue_penalty
    whole, unit = as_integers(places + [0.0 if p == math.inf else p for p in given])
    at, penalties = whole[: len(places)], whole[len(places) :]
    big_m = max(at) - min(at) + max(penalties) + 1  # more than any exchange can cost
    return [
        _Stop(at[u], u, u < reds, big_m if given[u] == math.inf else penalties[u])
        for u in sorted(range(len(places)), key=places.__getitem__)
    ], unit


def _matched_points(stops: list[_Stop]) -> set[int]:
    """The matched points: reds whose slopes end in the left heap, and blues in the right one.

    At coordinate x, a key stands for the slope -key - x in the left heap, and key + x in the right.
    """
    left: list[tuple[int, int, bool]] = []
    right: list[tuple[int, int, bool]] = []
    for x, point, is_red, penalty in stops:
        source, target = (left, right) if is_red else (right, left)
        key, crossing, colour = heappushpop(source, (penalty - x, point, is_red))
        heappush(target, (-key - 2 * x, crossing, colour))
    return {u for _, u, is_red in left if is_red} | {u for _, u, is_red in right if not is_red}


def _duals(stops: list[_Stop], matched: set[int]) -> list[int]:
    """The dual of each point, from the line as a tree whose root is the rightmost point."""
    points: list[tuple[int, bool, int]] = [(0, False, 0)] * len(stops)
    for node, (_, point, is_red, penalty) in enumerate(reversed(stops)):
        points[point] = node, is_red, penalty
    gaps = [right.at - left.at for right, left in pairwise(reversed(stops))]
    return optimal_duals([None, *range(len(gaps))], [0, *gaps], points, matched)
