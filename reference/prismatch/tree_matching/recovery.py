"""Recover an optimal matching from the slopes of the root's F. Appendix A gives only its cost."""

from collections.abc import Iterable, Sequence

from prismatch.tree_matching.convex_function import ConvexFunction
from prismatch.tree_matching.rooted_tree import TreePoint, bottom_up_order


def matched_points(root: ConvexFunction, points: Sequence[TreePoint]) -> list[int]:
    """The points that are matched in an optimal solution, read from the root's function. O(n) time.

    The function's argument k counts the matched reds minus the matched blues. At the least k, every
    blue is matched and every red pays its penalty. Raising k by 1 takes the next slope, and
    reverses that choice for the slope's point. After as many steps as there are blues, k is 0.
    Merging keeps the order of the slopes, so the same choices are also optimal in every subtree,
    even if slopes tie.
    """
    ranked = enumerate(root.slopes.items())
    return [point for rank, (_, point) in ranked if points[point].is_red == (rank < root.blues)]


def pair_without_crossing(
    parents: Sequence[int | None], points: Sequence[TreePoint], matched: Iterable[int]
) -> list[tuple[int, int]]:
    """Pair up `matched`, which has as many reds as blues, at the least total length (Lemma 26).

    Opposite colours pair off at the lowest node where they meet, so that an edge carries only the
    surplus of the subtree below it. O(n log n) time, as the shorter list joins the longer.
    """
    pairs: list[tuple[int, int]] = []
    waiting: list[list[int]] = [[] for _ in parents]

    def arrive(node: int, arrivals: list[int]) -> None:
        arrivals, waiting[node] = sorted((arrivals, waiting[node]), key=len)
        here = waiting[node]
        while arrivals:
            point = arrivals.pop()
            if here and points[here[-1]].is_red != points[point].is_red:
                pairs.append((point, here.pop()) if points[point].is_red else (here.pop(), point))
            else:
                here.append(point)

    for point in matched:
        arrive(points[point].node, [point])
    for node in bottom_up_order(parents):
        if (parent := parents[node]) is not None:
            arrive(parent, waiting[node])
    return sorted(pairs)
