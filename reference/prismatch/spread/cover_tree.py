"""Nearest neighbours in a doubling metric: a cover tree, in place of Cole and Gottlieb's structure.

This cover tree has no levels. The *gap* of a node is its distance from its parent, and the node
*covers* whatever lies within half its gap; the root covers everything. A new point becomes a child
of the nearest node that covers it. Therefore

- gaps at least halve on the way down, so that a subtree lies within one gap of its top, and
- any two nodes are more than half the smaller of their gaps apart.

A search thus meets O(1) nodes for each power of two among the gaps (Lemma 23). That is O(log Λ)
time at spread Λ, where the cited structure takes O(log n). Answers are right in any metric.
"""

import heapq
from collections.abc import Callable, Iterable
from operator import attrgetter
from typing import Generic

from prismatch.problem.indexed import Length

_MARGIN = 2**28
"""One part in this many exceeds the error of two triangle inequalities (`axioms.TOLERANCE`)."""


def clearly_exceeds(larger: Length, smaller: Length) -> bool:
    """Whether larger > smaller by more than rounding explains. Integers stay integers.

    >>> clearly_exceeds(0.1 + 0.2, 0.3), clearly_exceeds(2 * 10**400, 10**400)
    (False, True)
    """
    return (larger - smaller) * _MARGIN > smaller


def before_rounding(length: Length) -> Length:
    """A lower bound on what a length was before scaling rounded it up, if it is an integer.

    Rounding up turns the least error in a tight triangle of floats into a whole unit.

    >>> before_rounding(7), before_rounding(7.0)
    (6, 7.0)
    """
    return length - isinstance(length, int)


class Node(Generic[Length]):
    """One location: its first point, and the `twins` that came later at distance 0.

    The farthest point of its subtree is at distance `radius` from it and `reach` from its parent.
    Children are in order of falling reach, so that a search can stop at the first that falls short.
    """

    __slots__ = ("children", "gap", "parent", "point", "radius", "reach", "twins")

    def __init__(self, point: int, parent: "Node[Length] | None", gap: Length) -> None:
        self.point = point
        self.parent: Node[Length] | None = parent
        self.gap: Length = gap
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

    def nearest(self, point: int, factor: int = 1) -> tuple[int, Length] | None:
        """A member at most `factor` times as far as the nearest, with its distance; None if empty.

        Subtrees are opened in the order of how near they may come. O(log Λ) steps for a factor
        above 1.
        """
        if self.root is None:
            return None
        found, best = self.root.point, self.distance(point, self.root.point)
        queue = [(best - self.root.radius, found, best, self.root)]
        while queue and best > 0:
            _, _, away, node = heapq.heappop(queue)
            for child in node.children:
                if _beyond(away, child.reach, best, factor):
                    break
                if _beyond(child.gap, away + child.radius, best, factor):
                    continue
                length = self.distance(point, child.point)
                if length < best:
                    found, best = child.point, length
                if child.children:
                    heapq.heappush(queue, (length - child.radius, child.point, length, child))
        return found, best

    def within(self, point: int, radius: Length) -> list[int]:
        """All members in the closed ball. O(log Λ) time, and more for those in twice the ball."""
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
            for child in node.children:
                if _beyond(away, child.reach, radius, 1):
                    break
                if not _beyond(child.gap, away + child.radius, radius, 1):
                    stack.append(child)
        return found

    def _nearest_cover(
        self, root: Node[Length], point: int
    ) -> tuple[Node[Length], dict[int, Length]]:
        """The nearest node that covers the point, and distances that include its ancestors'."""
        found, best = root, self.distance(point, root.point)
        measured = {root.point: best}
        stack = [root]
        while stack and best > 0:
            node = stack.pop()
            away = measured[node.point]
            for child in node.children:
                # Twice the distance at which this subtree, or a later one, could still matter.
                limit = min(2 * best, child.reach)
                if _beyond(away, child.reach, limit, 2):
                    break
                if _beyond(child.gap, away + child.radius, limit, 2):
                    continue
                length = measured[child.point] = self.distance(point, child.point)
                if length < best and 2 * length <= child.gap:
                    found, best = child, length
                stack.append(child)
        return found, measured


def _beyond(side: Length, others: Length, limit: Length, divisor: int) -> bool:
    """Whether the triangle inequality shows that side − others exceeds limit / divisor."""
    detour = divisor * others + limit
    return divisor * side > detour and clearly_exceeds(divisor * before_rounding(side), detour)
