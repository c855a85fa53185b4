"""Nearest neighbours in a doubling metric: a cover tree, in place of Cole and Gottlieb's structure.

This cover tree has no levels. The *gap* of a node is its distance from its parent, and the node
*covers* whatever lies within half its gap; the root covers everything. A new point becomes a child
of the nearest node that covers it. Therefore

- gaps at least halve on the way down, so that a subtree lies within one gap of its top, and
- any two nodes are more than half the smaller of their gaps apart.

A search thus meets O(1) nodes for each power of two among the gaps (Lemma 23). That is O(log Λ)
time at spread Λ, where the cited structure takes O(log n). Only the time depends on the doubling
dimension: the answers are right in any metric.
"""

import heapq
from collections.abc import Callable, Iterable
from operator import attrgetter
from typing import Generic

from prismatch.problem.indexed import Length

_MARGIN = 2**28
"""Two triangle inequalities have a relative error below 1 / `_MARGIN` (see `axioms.TOLERANCE`)."""


def lower_bound(length: Length) -> Length:
    """A lower bound on a length, after the allowances for rounding. Integers stay integers.

    When a search prunes by the triangle inequality, it uses this bound for the triangle's long
    side. An integer is first lowered by 1, because scaling rounds up, which can turn a tiny
    floating-point error into a whole unit.

    >>> lower_bound(7), 6.999_999 < lower_bound(7.0) < 7
    (6, True)
    """
    if isinstance(length, int):
        return length - 1 - (length - 1) // (_MARGIN + 1)
    return length - length / (_MARGIN + 1)


class Node(Generic[Length]):
    """One location: its first point, and the `twins` that came later at distance 0.

    The farthest point of its subtree is at distance `radius` from it and `reach` from its parent.
    Children are in order of falling reach, so a search can stop at the first one whose subtree
    cannot reach the query.
    """

    __slots__ = ("children", "gap", "least_gap", "parent", "point", "radius", "reach", "twins")

    def __init__(self, point: int, parent: "Node[Length] | None", gap: Length) -> None:
        self.point = point
        self.parent: Node[Length] | None = parent
        self.gap: Length = gap
        self.least_gap: Length = lower_bound(gap)
        self.reach: Length = gap
        self.radius: Length = 0
        self.children: list[Node[Length]] = []
        self.twins: list[int] = []


class CoverTree(Generic[Length]):
    """A growing set of points under a pseudometric, in linear space.

    >>> tree = CoverTree(lambda u, v: abs(u - v), [0, 10, 13, 40])
    >>> tree.nearest(12), sorted(tree.within(5, 8))
    ((13, 1), [0, 10, 13])
    """

    def __init__(self, distance: Callable[[int, int], Length], points: Iterable[int] = ()) -> None:
        self.distance: Callable[[int, int], Length] = distance
        self.root: Node[Length] | None = None
        for point in points:
            self.insert(point)

    def insert(self, point: int) -> None:
        """Add a point. O(log Λ) time."""
        if self.root is None:
            self.root = Node(point, None, 0)
            return
        node, measured = self._nearest_cover(self.root, point)
        if measured[node.point] == 0:
            node.twins.append(point)
            return
        child = Node(point, node, measured[node.point])
        node.children.append(child)
        while (parent := child.parent) is not None:
            if measured[parent.point] >= child.reach:
                child.reach = measured[parent.point]
                parent.children.sort(key=attrgetter("reach"), reverse=True)
                parent.radius = parent.children[0].reach
            child = parent

    def nearest(self, point: int, factor: float = 1) -> tuple[int, Length] | None:
        """A member at most `factor` times as far as the nearest, with its distance; None if empty.

        Subtrees are searched in the order of their least possible distance. For a factor above 1,
        this takes O(log Λ) steps.
        """
        if self.root is None:
            return None
        distance = self.distance
        found, best = self.root.point, distance(point, self.root.point)
        queue = [(best - self.root.radius, found, best, self.root)]
        while queue and best > 0:
            _, _, away, node = heapq.heappop(queue)
            least = lower_bound(away)
            for child in node.children:
                if factor * (least - child.reach) > best:
                    break
                if factor * (child.least_gap - away - child.radius) > best:
                    continue
                length = distance(point, child.point)
                if length < best:
                    found, best = child.point, length
                if child.children:
                    heapq.heappush(queue, (length - child.radius, child.point, length, child))
        return found, best

    def within(self, point: int, radius: Length) -> list[int]:
        """All members at distance at most `radius` from the point.

        It takes O(log Λ) time, plus time for the members within twice that radius.
        """
        if self.root is None:
            return []
        found: list[int] = []
        stack: list[Node[Length]] = [self.root]
        while stack:
            node = stack.pop()
            away = self.distance(point, node.point)
            if away <= radius:
                found.append(node.point)
                found.extend(node.twins)
            least = lower_bound(away)
            for child in node.children:
                if least - child.reach > radius:
                    break
                if child.least_gap - away - child.radius <= radius:
                    stack.append(child)
        return found

    def _nearest_cover(
        self, root: Node[Length], point: int
    ) -> tuple[Node[Length], dict[int, Length]]:
        """Find the nearest node that covers the point.

        Also returns the point's distance to each visited node. These include the node's ancestors.
        """
        distance = self.distance
        found, best = root, distance(point, root.point)
        measured = {root.point: best}
        stack = [root]
        while stack and best > 0:
            node = stack.pop()
            away = measured[node.point]
            least = lower_bound(away)
            for child in node.children:
                # A subtree can hold a nearer node that covers the point only if it comes within
                # `best` of the point, and also within half of its own reach.
                outside = least - child.reach
                if outside > best or 2 * outside > child.reach:
                    break
                inside = child.least_gap - away - child.radius
                if inside > best or 2 * inside > child.reach:
                    continue
                length = measured[child.point] = distance(point, child.point)
                if length < best and 2 * length <= child.gap:
                    found, best = child, length
                if child.children:
                    stack.append(child)
        return found, measured
