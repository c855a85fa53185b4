"""Duals that prove a matching on a tree optimal. Appendix A itself needs none.

They are the node potentials of a min-cost flow, and follow from complementary slackness. Give each
node a height that changes along an edge by at most its length, and falls by the whole length along
each edge on the way from a red to its mate. A red's dual is its height and a blue's is minus its
height, each capped at the point's penalty. Such duals are feasible, and tight on the pairs. In
addition, an unmatched point's uncapped dual must be at least its penalty, and a matched point's at
most its penalty. So the heights that suit a subtree form an interval, which is found from the
leaves up, and by duality no interval is empty.
"""

from collections.abc import Container, Sequence


def optimal_duals(
    parents: Sequence[int | None],
    weights: Sequence[int],
    points: Sequence[tuple[int, bool, int]],
    matched: Container[int],
) -> list[int]:
    """Duals that sum to the optimum, given the points that an optimal matching covers.

    The arguments are those of `match_on_tree`, but each node must come after its parent. It takes
    O(n + m) time for n points and m nodes.

    >>> optimal_duals([None, 0], [0, 3], [(0, True, 2), (1, False, 9)], {0, 1})
    [0, 3]
    """
    limit = sum(weights) + max((penalty for _, _, penalty in points), default=0)
    low, high, surplus = [-limit] * len(parents), [limit] * len(parents), [0] * len(parents)
    for index, (node, is_red, penalty) in enumerate(points):
        sign, is_matched = 1 if is_red else -1, index in matched
        surplus[node] += sign * is_matched
        if is_red == is_matched:
            high[node] = min(high[node], sign * penalty)
        else:
            low[node] = max(low[node], sign * penalty)
    heights = _heights(parents, weights, surplus, low, high)
    return [min(p, heights[node] if is_red else -heights[node]) for node, is_red, p in points]


def _heights(
    parents: Sequence[int | None],
    weights: Sequence[int],
    surplus: list[int],
    low: list[int],
    high: list[int],
) -> list[int]:
    """A height for each node between `low` and `high`. It modifies those lists and `surplus`.

    The heights are chosen near 0, so that rounding them loses little.
    """
    edges = [(node, parent) for node, parent in enumerate(parents) if parent is not None]
    rises: list[tuple[int, int]] = []  # the least and the most that a node lies above its parent
    for node, parent in reversed(edges):
        weight = weights[node]
        least = weight if surplus[node] > 0 else -weight
        most = -weight if surplus[node] < 0 else weight
        rises.append((least, most))
        surplus[parent] += surplus[node]
        low[parent] = max(low[parent], low[node] - most)
        high[parent] = min(high[parent], high[node] - least)
    heights = [min(max(0, low[0]), high[0])]
    for (node, parent), (least, most) in zip(edges, reversed(rises), strict=True):
        above = heights[parent]
        heights.append(min(max(0, low[node], above + least), high[node], above + most))
    return heights
