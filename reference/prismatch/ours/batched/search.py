"""Find cheapest paths of equal net cost in one depth-first sweep (Gabow and Tarjan, 1989)."""

from collections.abc import Iterator

from prismatch.ours.dual_forest import IDLE, OUTER, DualForest
from prismatch.prism.matching import PrismMatching
from prismatch.prism.paths import Path


class BatchedSearch(DualForest):
    """A search for a graph whose costs are multiples of θ and whose classes are single pairs.

    The duals at both ends of a new matched edge fall by θ/2, so no other edge at those ends stays
    tight. A sweep therefore visits each point at most once, and a point that led to no path leads
    to none until t, the dual of the free points, grows.
    """

    def __init__(self, matching: PrismMatching) -> None:
        super().__init__(matching, step=matching.surcharge)
        self.step = matching.surcharge  # θ/2, in half ticks
        self.sweeps = 0
        self._paths = self._all_paths()
        self._offered: Path | None = None

    def cheapest_path(self) -> Path:
        """The next path of the present sweep, or the first of a later one."""
        self._offered = self._offered or next(self._paths)
        return self._offered

    def update(self, path: Path) -> None:
        """Remove the path's points from their trees. Lower each new pair's duals by θ/2 each."""
        graph = self.matching.graph
        for v in set(map(graph.point, path)):
            loss = 0 if self.matching.mate[v] == graph.mirror(v) else self.step
            self._set_dual(v, self.dual(v) - loss, IDLE)
        self._offered = None

    def _all_paths(self) -> Iterator[Path]:
        while True:
            before = self.matching.size
            yield from self._sweep()
            if self.matching.size > before:
                self.t += self.step  # no tight edge is left to follow, so one step is safe
            else:
                self._grow_to_next_path()
            self._clear_trees()

    def _sweep(self) -> Iterator[Path]:
        """Follow tight edges depth first from each free point, and yield the paths found."""
        self.sweeps += 1
        for root in self.trees:
            stack = [root]
            while stack and self.matching.mate[root] is None:
                _, other = self._next_event(stack[-1], before=self.t + self.step)
                if other is None:
                    stack.pop()
                elif (mate := self._extend(stack[-1], other)) is not None:
                    stack.append(mate)
                else:
                    yield self._path(stack[-1], other)

    def _grow_to_next_path(self) -> None:
        """After a sweep without a path, grow its trees by the Hungarian method to find one."""
        self.alarm = [self.t if rate == OUTER else None for rate in self.rate]
        self._rebuild_heap()
        self._grow()

    def _clear_trees(self) -> None:
        """Leave each free point alone in its tree."""
        mate = self.matching.mate
        for tree in self.trees.values():
            for v in tree[1:]:
                self._set_dual(v, self.dual(v), IDLE)
        self.trees = {root: [root] for root in self.trees if mate[root] is None}
