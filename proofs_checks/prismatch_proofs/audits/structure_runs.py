"""A run of the data structure of §5, with the path and the work of each step checked."""

from collections.abc import Iterator
from typing import Any

from prismatch.compressed.clusters import ClusterNode
from prismatch.compressed.compressed_graph import Summary
from prismatch.compressed.search import CompressedSearch, LayerStructure
from prismatch.invariants.referee import Referee
from prismatch.prism.augmenting import Augmented, RunStarted, Searching, symmetric_phases
from prismatch.prism.matching import PrismMatching
from prismatch.prism.paths import Path
from prismatch.split_tree.distance import SplitDistance
from prismatch_proofs.bounds import at_most
from prismatch_proofs.brute_force.phases import definitions_of
from prismatch_proofs.case import Case
from prismatch_proofs.mechanisms.phases import PhaseMechanisms


class RefereedRun:
    """A run with §5's data structure, taken a step at a time. A `Referee` checks each path."""

    def __init__(self, case: Case) -> None:
        self.graph = graph = case.prism_graph()
        self.definitions = definitions_of(graph)
        self.referee = Referee(self.definitions, case.theta)
        self.matching = PrismMatching(graph, case.theta)
        self.search = CompressedSearch(self.matching)
        self.mechanisms = PhaseMechanisms()
        self.mechanisms(RunStarted(self.matching, self.search))

    def announce_search(self) -> None:
        """Count the mechanisms of the structure's next path.

        This reads the whole matching, so it must happen before the work of a step is measured.
        """
        self.mechanisms(Searching(self.matching, self.search))

    def augment(self, found: Path) -> None:
        """Augment along the path and its mirror image, if any. The structure is not updated."""
        for path in symmetric_phases(self.graph, found):
            self.referee.play(path)
            net_cost = self.matching.net_cost(path)
            self.matching.augment(path)
            self.mechanisms(Augmented(self.matching, path, net_cost))

    def paths(self) -> Iterator[Path]:
        """Yield each path that the structure finds, before the matching is augmented along it."""
        while None in self.referee.mate:
            self.announce_search()
            found = self.search.cheapest_path()
            yield found
            self.augment(found)
            self.search.update(found)


class WatchedMates(list[int | None]):
    """A list of mates that records which of its entries were read."""

    def __init__(self, mates: list[int | None]) -> None:
        super().__init__(mates)
        self.read: set[int] = set()

    def __getitem__(self, index: Any) -> Any:
        self.read.update(range(len(self))[index] if isinstance(index, slice) else (index,))
        return super().__getitem__(index)

    def __iter__(self) -> Iterator[int | None]:
        self.read.update(range(len(self)))
        return super().__iter__()


def refined_counts(distance: SplitDistance, point: int, level: int) -> tuple[int, int]:
    """The sizes of the sets D[A] and N*(A), for the point's cluster A at that level.

    D[A] holds the refined descendants of A. N*(A) holds those of the siblings of A and of its
    ancestors, and so groups the points outside A.
    """
    rows = distance.tree.representatives
    inner, outer = set(), set()
    for other in range(len(rows[0])):
        ancestor = sum(row[point] != row[other] for row in rows)
        if ancestor <= level:
            inner.add(rows[max(0, level - distance.omega)][other])
        else:
            outer.add(rows[max(0, ancestor - 1 - distance.omega)][other])
    return len(inner), len(outer)


def node_bounds(distance: SplitDistance, layer: LayerStructure) -> dict[ClusterNode, int]:
    """An upper bound on the number of nodes in each cluster's compressed graph.

    Let |D| and |N*| be a child's `refined_counts`. Each of its |D| refined descendants has 5 +
    2|N*| subclusters, of which 2 + |N*| have a second node for crossing a link. So the child
    contributes |D|(7 + 3|N*|) nodes. A leaf counts as its own child.
    """
    member = {node: point for point, leaf in layer.leaf_of.items() for node in leaf.up_to_root()}
    counts = {node: refined_counts(distance, point, node.level) for node, point in member.items()}
    states = {node: inner * (7 + 3 * outer) for node, (inner, outer) in counts.items()}
    return {node: sum(states[part] for part in node.children or [node]) for node in member}


class WorkMeter:
    """Takes a run's steps, and checks the work of each against the bounds of Lemma 8."""

    def __init__(self, run: RefereedRun) -> None:
        self.run = run
        self.mates = WatchedMates(run.matching.mate)
        run.matching.mate = self.mates
        self.bounds = [node_bounds(run.graph.distance, layer) for layer in run.search.layers]

    def step(self) -> tuple[Path, float]:
        """Search, augment and update. Return the path, and the least margin to `node_bounds`."""
        search = self.run.search
        before, operations = [dict(layer.summaries) for layer in search.layers], search.operations
        self.run.announce_search()
        self.mates.read.clear()
        path = search.cheapest_path()
        self.run.augment(path)
        search.update(path)
        points = set(map(self.run.graph.point, path))
        graphs = [
            graph
            for layer, old, bounds in zip(search.layers, before, self.bounds, strict=True)
            for graph in self._rebuilt(layer, old, bounds, points)
        ]
        margin = min(at_most(*graph, "the size of a compressed graph") for graph in graphs)
        sizes, work = [bound for _, bound in graphs], search.operations - operations
        at_most(
            len(self.mates.read), 2 * len(points) + sum(sizes), "the number of vertices looked at"
        )
        at_most(work, sum(v + v**2 + v**4 for v in sizes), "the number of operations")
        return path, margin

    def _rebuilt(
        self,
        layer: LayerStructure,
        old: dict[ClusterNode, Summary],
        bounds: dict[ClusterNode, int],
        points: set[int],
    ) -> list[tuple[int, int]]:
        """The size of the compressed graph, and its bound, for each cluster that holds a point.

        Also requires that no cluster without one of `points` was rebuilt.
        """
        above = {node for point in points for node in layer.leaf_of[point].up_to_root()}
        rebuilt = {node for node in old if layer.summaries[node] is not old[node]}
        at_most(len(rebuilt - above), 0, "the number of clusters rebuilt off the path")
        most = len(points) * (self.run.graph.distance.tree.height + 1)
        at_most(len(rebuilt), most, "the number of clusters rebuilt")
        return [
            (len(layer.summaries[node].graph.nodes), bounds[node]) for node in old if node in above
        ]
