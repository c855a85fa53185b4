"""The Hungarian method's forest on the prism, which our two searches share. It is not the paper's.

The matching is symmetric, so one dual y(v) serves both copies of point v. All free points have the
same dual t, which only grows and is called the *time*. With Φ_M for the adjusted cost and p for the
penalty, these conditions always hold:

1. y(r) + y(b) ≤ Φ_M(r, b), with equality on matched edges;
2. y(v) ≤ p(v), with equality on matched links;
3. y(v) ≤ t, with equality on free points.

An augmenting path costs 2t plus the slacks of its edges, so one without slack has least cost.

Duals and t are in half ticks. They remain integers: in this unit all costs are even, so the duals
in a tree have the parity of t, and the slack between two trees is even.
"""

import heapq

from prismatch.ours.pricing.nearest import ABSENT, WeightedPoints
from prismatch.prism.matching import PrismMatching
from prismatch.prism.paths import Path, compacted, through_link

OUTER, IDLE, INNER = 1, 0, -1
"""The rate at which a dual moves with t: at even depth in a tree, in no tree, and at odd depth."""


class DualForest:
    """Alternating trees of tight edges, one rooted at each free point.

    A point finds its next tight edge by a query among the outer and the idle points of the other
    colour, so memory is O(n). All duals are multiples of `step`.
    """

    def __init__(self, matching: PrismMatching, step: int = 1) -> None:
        if matching.size:
            raise ValueError("a search by duals has to start from the empty matching")
        self.matching, n = matching, matching.graph.n
        self.t = 0
        self.base, self.rate = [0] * n, [OUTER] * n  # y(v) = base[v] + rate[v] * t
        self.root, self.parent = list(range(n)), list(range(n))
        self.trees = {v: [v] for v in range(n)}
        # A point's alarm is the time at which its edges are next examined. No edge becomes tight
        # before the earlier of the alarms at its two ends.
        self.alarm: list[int | None] = [0] * n
        self.heap = [(0, v) for v in range(n)]
        self.expected: list[int | None] = [None] * n  # the other end of each alarm's edge
        self._limit = [matching.graph.link_cost(v) for v in range(n)]  # p(v), in half ticks
        self._never = max(self._limit, default=0) + 1
        self._red_count = matching.graph.problem.red_count
        self._sets = [self._by_rate(colour, step) for colour in (0, 1)]
        for v in range(n):
            self._sets[v >= self._red_count][OUTER].set(v, 0)

    @property
    def operations(self) -> int:
        """The number of nodes of the ball trees that the queries have visited so far."""
        return sum(points.operations for by_rate in self._sets for points in by_rate.values())

    def dual(self, v: int) -> int:
        return self.base[v] + self.rate[v] * self.t

    def duals(self) -> list[int]:
        """The duals y, which prove ACI and that the last path found had minimum net cost."""
        return [base + rate * self.t for base, rate in zip(self.base, self.rate, strict=True)]

    def _grow(self) -> tuple[int, int]:
        """Let t grow until a tight edge from an outer point completes a path; return its ends."""
        while True:
            time, v = heapq.heappop(self.heap)
            if time != self.alarm[v]:
                continue
            self.t = time
            due, w = self._next_event(v, self._never)
            self._set_alarm(v, None if w is None else due)
            if w is None or due > time:
                continue
            outer, other = (v, w) if self.rate[v] == OUTER else (w, v)
            if (mate := self._extend(outer, other)) is None:
                return outer, other
            self._set_alarm(mate, time)

    def _next_event(self, v: int, before: int) -> tuple[int, int | None]:
        """The time at which v's next non-local edge becomes tight, and that edge's other end.

        The other end is v itself for the link, and None if no edge becomes tight before the time
        `before`.
        """
        own, own_rate, t = self.base[v], self.rate[v], self.t
        due, other = before, None
        if own_rate == OUTER and self._limit[v] - own < due:
            due, other = self._limit[v] - own, v
        if due > t and (w := self.expected[v]) is not None and self._is_due(v, w):
            return t, w
        is_blue, offset = v >= self._red_count, 2 * self.matching.surcharge - own
        place = self._sets[is_blue][OUTER].tree.place[v]
        for rate, points in self._sets[not is_blue].items():
            # An edge is tight at the time (2 cost − base[w] + offset) / speed.
            if (speed := own_rate + rate) > 0 and due > t:
                found = points.least(v, speed * due - offset, speed * t - offset, place)
                if found is not None:
                    due, other = (found[0] + offset) // speed, found[1]
        self.expected[v] = other if other != v and due > t else None
        return due, other

    def _is_due(self, v: int, w: int) -> bool:
        """Whether this edge is tight with θ added, and would be violated if t grew."""
        adjusted = self.matching.graph.cost(v, w) + self.matching.surcharge
        return self.rate[v] + self.rate[w] > 0 and self.dual(v) + self.dual(w) == 2 * adjusted

    def _extend(self, outer: int, other: int) -> int | None:
        """Add `other` and its mate to the tree. Return the mate, or None if a path ends here."""
        mate = self.matching.mate[other]
        if self.rate[other] == OUTER or mate is None or mate >= self.matching.graph.n:
            return None
        for v, parent, rate in (other, outer, INNER), (mate, other, OUTER):
            self.parent[v], self.root[v] = parent, self.root[parent]
            self.trees[self.root[v]].append(v)
            self._set_dual(v, self.dual(v), rate)
        return mate

    def _set_dual(self, v: int, dual: int, rate: int) -> None:
        sets, before = self._sets[v >= self._red_count], self.rate[v]
        self.base[v], self.rate[v] = dual - rate * self.t, rate
        if before not in (INNER, rate):
            sets[before].set(v, ABSENT)
        if rate == INNER:
            self.alarm[v] = None
        else:
            sets[rate].set(v, self.base[v])

    def _set_alarm(self, v: int, time: int | None) -> None:
        self.alarm[v] = time
        if time is not None:
            heapq.heappush(self.heap, (time, v))
        if len(self.heap) > 4 * len(self.alarm):  # most entries are out of date
            self._rebuild_heap()

    def _rebuild_heap(self) -> None:
        self.heap = sorted((time, v) for v, time in enumerate(self.alarm) if time is not None)

    def _path(self, outer: int, other: int) -> Path:
        """The augmenting path that the tight edge from `outer` to `other` completes.

        It runs from the root down to `outer`. If `other` is the same point, it then crosses that
        point's link. If `other` is outer, it goes up that point's tree. Otherwise it crosses the
        matched link of `other`.
        """
        graph, points = self.matching.graph, self._up_from(outer)[::-1]
        if other != outer:
            points += self._up_from(other) if self.rate[other] == OUTER else [other]
        shift = 0 if graph.is_blue(points[0]) else graph.n  # a red root is blue in the lower layer
        path = compacted(self.matching.is_local, tuple(shift + v for v in points))
        is_whole = other != outer and self.rate[other] == OUTER
        return path if is_whole else through_link(graph, path)

    def _up_from(self, v: int) -> list[int]:
        points = [v]
        while points[-1] != self.root[v]:
            points.append(self.parent[points[-1]])
        return points

    def _by_rate(self, colour: int, step: int) -> dict[int, WeightedPoints]:
        """The outer and the idle points of one colour, each weighted by its `base`."""
        distance, tree = self.matching.graph.distance, self.matching.graph.ball_trees[colour]
        return {
            rate: WeightedPoints(tree, lambda u, v: 2 * distance(u, v), 2 * distance.unit, step)
            for rate in (OUTER, IDLE)
        }
