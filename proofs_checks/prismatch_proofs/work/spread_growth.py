"""Check how the work of §6 and Appendix A grows, on the worst inputs for their data structures."""

import random
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from itertools import count

from prismatch.problem.indexed import IndexedProblem
from prismatch.spread.decomposition import low_diameter_decomposition
from prismatch.spread.hst import graph_to_hst
from prismatch.spread.net import snap
from prismatch.spread.spanner import two_spanner
from prismatch.tree_matching.dynamic_program import TreePoint, match_on_tree
from prismatch.tree_matching.recovery import pair_without_crossing
from prismatch_proofs.work.counting import Task, Traced, executed_lines, logarithmic, require_growth

Stage = Callable[[IndexedProblem[int]], object]
Layout = Callable[[int], list[int]]
Sizes = tuple[int, int]

SPACING = 10
SIZES = 34, 272
DECOMPOSITION_SIZES = 136, 1088
"""The two input sizes for the decomposition. Even the smaller gives a range query many centres."""

LAYOUTS: dict[str, Layout] = {
    "a line in order": lambda n: list(range(n)),  # worst for an unbalanced cover tree
    "a line out of order": lambda n: [v * 105 % n for v in range(n)],
    "three locations": lambda n: [v % 3 for v in range(n)],
}
"""Layouts of n points on a line. Their spread is at most n, so its logarithm is O(log n)."""


def _on_line(places: list[int]) -> IndexedProblem[int]:
    size = len(places)
    return IndexedProblem(size // 2, (1,) * size, lambda u, v: SPACING * abs(places[u] - places[v]))


def _distances_per_point(stage: Stage, layout: Layout, size: int, _: float) -> float:
    problem, calls = _on_line(layout(size)), count()

    def distance(u: int, v: int) -> int:
        next(calls)
        return problem.distance(u, v)

    stage(replace(problem, distance=distance))
    return next(calls) / size


def _require_few_lines(
    task_of: Callable[[int], Task], what: str, sizes: Sizes = SIZES, power: int = 1
) -> None:
    """Require O((log n)^power) executed lines per point. Building the task is not counted."""

    def meter(size: int, limit: float) -> float:
        return executed_lines(task_of(size), limit * size) / size

    require_growth(meter, sizes, logarithmic(sizes, power), f"for {what}, the lines per point")


def _require_near_linear(stage: Stage, name: str, sizes: Sizes = SIZES) -> None:
    """Require O(log n) distance evaluations and executed lines per point for a stage.

    Distances are counted on every layout. Lines are counted only on the first, as that is slow.
    """
    for title, layout in LAYOUTS.items():
        what = f"for {name} of {title}, the distances per point"
        require_growth(
            partial(_distances_per_point, stage, layout), sizes, logarithmic(sizes), what
        )
    _require_few_lines(lambda n: partial(stage, _on_line([*range(n)])), f"{name} of a line", sizes)


def check_spanner_growth() -> None:
    """The spanner takes O(log n) work per point, and has O(1) edges per point."""
    _require_near_linear(two_spanner, "the spanner")

    def edges_a_point(size: int, _: float) -> float:
        return len(two_spanner(_on_line(list(range(size))))) / size

    require_growth(edges_a_point, SIZES, 1.5, "for the spanner of a line, the edges per point")


def check_net_growth() -> None:
    """A net takes O(log n) work per point, even if every location becomes a centre."""
    _require_near_linear(snap, "the net")


def check_decomposition_growth() -> None:
    """The decomposition takes O(log n) work per point, even if every location becomes a centre."""

    def decompose(problem: IndexedProblem[int]) -> object:
        everyone = range(problem.size)
        return low_diameter_decomposition(problem, everyone, 2 * SPACING, random.Random(0))

    _require_near_linear(decompose, "the decomposition", DECOMPOSITION_SIZES)


def check_hst_growth() -> None:
    """Building an HST takes O(log n) work per point, even on a star, whose HST has depth n - 1."""

    def star(size: int, inwards: bool) -> Task:
        ends = [(v, 0) if inwards else (0, v) for v in range(1, size)]
        edges = [(u, v, Traced((u + v) * 105 % size)) for u, v in ends]
        return partial(graph_to_hst, size, edges)

    for inwards in False, True:
        _require_few_lines(partial(star, inwards=inwards), "the HST of a star", (34, 1088))


def _path(size: int) -> list[int | None]:
    return [None, *range(size - 1)]


def _matching_reds(size: int, is_path: bool, step: int) -> Task:
    """The task of solving a path or a star with one red on each node.

    The penalties are so far apart that Appendix A inserts their slopes in sorted order.
    """
    parents = _path(size) if is_path else [None, *[0] * (size - 1)]
    points = [TreePoint(v, True, Traced(size * (size + step * v))) for v in range(size)]
    return partial(match_on_tree, parents, [1] * size, points)


def _pairing(size: int) -> Task:
    """The task of pairing points on a path that has all reds below all blues.

    Many reds must then be carried far up the tree before they meet a blue.
    """
    points = [TreePoint(v, 2 * v >= size, 0) for v in range(size)]
    return partial(pair_without_crossing, _path(size), points, range(size))


def check_tree_growth() -> None:
    """Check that Appendix A takes O(log n) work per point when each merge adds one slope.

    Each merge joins a long list of slopes with a short one. The long list is the child's on a path,
    and the parent's on a star. The slopes arrive in opposite orders in the two tests, so a search
    tree that fails to rebalance in either direction is caught.
    """
    _require_few_lines(partial(_matching_reds, is_path=True, step=1), "slopes on a path")
    _require_few_lines(partial(_matching_reds, is_path=False, step=-1), "slopes on a star")
    _require_few_lines(_pairing, "pairing on a path", power=0)
