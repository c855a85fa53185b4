"""Appendix A: a minimum-cost matching with penalties on a tree, in exact integers."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from prismatch.events import Event, Observer, ignore
from prismatch.tree_matching.convex_function import ConvexFunction, leaf_function
from prismatch.tree_matching.recovery import matched_points, pair_without_crossing
from prismatch.tree_matching.rooted_tree import TreePoint, bottom_up_order, require_valid

__all__ = ["TreeMatched", "TreeMatching", "TreePoint", "match_on_tree", "root_function"]


class TreeMatching(NamedTuple):
    """The optimum, and a matching that attains it, as (red, blue) indices into the points."""

    cost: int
    pairs: list[tuple[int, int]]


@dataclass(frozen=True)
class TreeMatched(Event):
    """The tree is solved, after this many visits to nodes of the balanced search trees."""

    matching: TreeMatching
    visits: int


def match_on_tree(
    parents: Sequence[int | None],
    weights: Sequence[int],
    points: Sequence[TreePoint],
    observer: Observer = ignore,
) -> TreeMatching:
    """An optimal matching of points on a weighted tree, by the dynamic program of Appendix A.

    `parents[v]` is None at the root, and `weights[v]` is the length of the edge above v (the
    root's is ignored). O(n log² n + m log n) time for n points and m nodes.

    >>> points = [TreePoint(1, True, 9), TreePoint(2, False, 9), TreePoint(0, False, 1)]
    >>> match_on_tree([None, 0, 0], [0, 2, 3], points)
    TreeMatching(cost=6, pairs=[(0, 1)])
    """
    root = root_function(parents, weights, points)
    pairs = pair_without_crossing(parents, points, matched_points(root, points))
    matching = TreeMatching(root.table()[0], pairs)
    observer(TreeMatched(matching, root.slopes.visits))
    return matching


def root_function(
    parents: Sequence[int | None], weights: Sequence[int], points: Sequence[TreePoint]
) -> ConvexFunction:
    """Appendix A.2: the root's `ConvexFunction`, whose value at 0 is the optimum.

    It is built from the leaves up, in O(n log² n + m log n) time for n points and m nodes.
    Convolution is associative, so a node may have any number of children and of points. The paper's
    binary tree with points at its leaves is the same tree with edges of length 0 added.
    """
    require_valid(parents, weights, points)
    order = bottom_up_order(parents)
    functions = [ConvexFunction() for _ in parents]
    for index, point in enumerate(points):
        functions[point.node].convolve(leaf_function(index, point.is_red, point.penalty))
    for node in order:
        if (parent := parents[node]) is not None:
            functions[node].extend(weights[node])
            functions[parent].convolve(functions[node])
    return functions[order[-1]] if order else ConvexFunction()
