"""Our default search, which finds a cheapest augmenting path by the Hungarian method.

`dual_forest` has the duals and the growth of the trees. This module adds the handling of classes
and local edges (§3.3).
"""

from collections import defaultdict

from prismatch.ours.dual_forest import IDLE, OUTER, DualForest
from prismatch.prism.matching import PrismMatching
from prismatch.prism.paths import Path
from prismatch.split_tree.distance import EdgeClass


class DualSearch(DualForest):
    """A search that keeps its alternating trees between phases, except those on the last path.

    It serves a single run, which must start from the empty matching. A point looks for its next
    tight edge whenever it joins or leaves a tree, so the work of a phase grows with the size of the
    trees that its path touches.
    """

    def __init__(self, matching: PrismMatching) -> None:
        super().__init__(matching)
        self.scanned = 0  # the listed edges scanned so far
        self.classes: dict[EdgeClass | None, set[int]] = defaultdict(set)  # the reds of each class
        self.class_of: dict[int, EdgeClass | None] = {}  # each red's key in `classes`

    @property
    def operations(self) -> int:
        """The number of edges scanned and balls visited so far."""
        return self.scanned + super().operations

    def cheapest_path(self) -> Path:
        """Raise the free points' duals until tight edges join one to another, or to a link."""
        return self._path(*self._grow())

    def update(self, path: Path) -> None:
        """Dissolve the path's trees, and make its new matched edges tight without their θ."""
        graph, mate = self.matching.graph, self.matching.mate
        points = sorted(set(map(graph.point, path)))
        for root in {self.root[v] for v in points if self.rate[v] != IDLE}:
            for v in self.trees.pop(root):
                if self.rate[v] != OUTER:  # its edges to outer points now lose slack
                    self._set_alarm(v, self.t)
                self._set_dual(v, self.dual(v), IDLE)
        for v in points:
            self._set_alarm(v, self.t)
            self._leave_class(v)
        pairs = [(r, b) for r in points if (b := mate[r]) is not None and r < b < graph.n]
        for red, blue in sorted(pairs, key=lambda pair: self._excess(*pair)):
            self._join_class(red, blue)

    def _next_event(self, v: int, before: int) -> tuple[int, int | None]:
        """Find v's next tight edge, trying the edges to its nearest points first.

        Those edges are scanned cheapest first. The other edges seldom become tight earlier.
        """
        matching, base, rate = self.matching, self.base, self.rate
        own, own_rate, own_class = base[v], rate[v], matching.class_of[v]
        due, other = (matching.graph.link_cost(v) - own, v) if own_rate == OUTER else (before, None)
        edges, unlisted = matching.graph.nearest_edges(v)
        scanned, horizon = 0, own + (own_rate + 1) * due
        for cost, w in edges:
            if 2 * cost >= horizon:  # y(w) ≤ t, so this edge and all later ones are too late
                break
            scanned += 1
            if (speed := own_rate + rate[w]) > 0:
                is_local = own_class is not None and own_class == matching.class_of[w]
                adjusted = cost if is_local else cost + matching.surcharge
                if (time := (2 * adjusted - own - base[w]) // speed) < due:
                    due, other, horizon = time, w, own + (own_rate + 1) * time
        self.scanned += scanned
        if unlisted is None or 2 * unlisted >= horizon or due == self.t:
            return due, other
        earlier = self._among_all_edges(v, due)
        return (due, other) if earlier[1] is None else earlier

    def _among_all_edges(self, v: int, before: int) -> tuple[int, int | None]:
        """Find v's next tight edge among all its edges.

        Local edges are checked first, since they are always tight and the forest's query ignores
        classes.
        """
        if (own_class := self.matching.class_of[v]) is not None:
            for red in self.classes[own_class]:
                w = self.matching.mate[red] if v in self.class_of else red
                if w is not None and self.rate[v] + self.rate[w] > 0:
                    return self.t, w
        return super()._next_event(v, before)

    def _excess(self, red: int, blue: int) -> int:
        """The pair's duals minus its cost: θ if the new matched edge was non-local, and else 0."""
        return self.base[red] + self.base[blue] - 2 * self.matching.matched_cost[red]

    def _leave_class(self, v: int) -> None:
        if v in self.class_of:
            peers = self.classes[old := self.class_of.pop(v)]
            peers.discard(v)
            if not peers:
                del self.classes[old]

    def _join_class(self, red: int, blue: int) -> None:
        """Add a newly matched pair to its class, and set its duals so that its edge is tight.

        If the class has other pairs, this pair takes their red dual and their blue dual. Otherwise
        each of its duals falls by half of `_excess`. Neither dual rises, since the duals were
        feasible on the edges between this pair and the other pairs of the class.
        """
        self.class_of[red] = self.matching.class_of[red]
        peers = self.classes[self.class_of[red]]
        alone = self.base[red] - self._excess(red, blue) // 2
        self._set_dual(red, self.dual(next(iter(peers))) if peers else alone, IDLE)
        self._set_dual(blue, 2 * self.matching.matched_cost[red] - self.base[red], IDLE)
        peers.add(red)
