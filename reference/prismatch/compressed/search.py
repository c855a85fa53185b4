"""Lemma 8: the paper's search, which keeps a summary of each cluster in each layer.

It reads a cheapest path from the roots' summaries, and afterwards recomputes the clusters that hold
the path's vertices. In running times, δ is the tree's height.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from operator import attrgetter
from typing import NamedTuple

from prismatch.compressed.ascend import ascend
from prismatch.compressed.clusters import ClusterNode, link_clusters
from prismatch.compressed.compressed_graph import Summary, inner_graph, leaf_graph
from prismatch.compressed.directed_graph import DirectedInstance, to_alternating_path
from prismatch.compressed.extract_path import extract_path
from prismatch.compressed.leaves import Leaf
from prismatch.compressed.subclusters import State, Subcluster, location_subcluster
from prismatch.prism.matching import PrismMatching
from prismatch.prism.paths import Path, through_link


class Candidate(NamedTuple):
    """A symmetric augmenting path from a free blue subcluster. Without `end`, it is one link."""

    net_cost: int
    source: Subcluster
    end: State | None


class LayerStructure:
    """The summaries of all clusters for one directed instance. Built in n poly(δ, 2^ω) time."""

    def __init__(self, instance: DirectedInstance) -> None:
        self.instance = instance
        self.root, self.leaf_of = link_clusters(instance.matching.graph.distance.tree)
        self.leaves: dict[ClusterNode, Leaf] = defaultdict(Leaf)
        self.summaries: dict[ClusterNode, Summary] = {}
        self.operations = 0
        self.update(range(instance.matching.graph.n))

    def update(self, points: Iterable[int]) -> None:
        """Move these points to their new subclusters, and recompute the clusters that hold them."""
        matching = self.instance.matching
        stale: dict[ClusterNode, None] = {}
        for point in points:
            vertex, leaf = self.instance.vertex(point), self.leaf_of[point]
            penalty = matching.graph.problem.penalties[point]
            self.leaves[leaf].move(vertex, penalty, location_subcluster(matching, vertex))
            stale.update(dict.fromkeys(leaf.up_to_root()))
        for cluster in sorted(stale, key=attrgetter("level")):
            self.summaries[cluster] = self.summarize(cluster)
            self.operations += self.summaries[cluster].operations

    def summarize(self, cluster: ClusterNode) -> Summary:
        """Build the cluster's compressed graph, and run Ascend on it."""
        if cluster.children:
            children = [self.summaries[child] for child in cluster.children]
            parts = {y: found for child in children for y, found in child.subclusters.items()}
            graph = inner_graph(self.instance, children)
        else:
            parts = self.leaves[cluster].witnesses()
            graph = leaf_graph(self.instance, parts)
        return ascend(self.instance, cluster.level, parts, graph)

    def candidates(self) -> Iterator[Candidate]:
        """Yield the best paths from free blues: a single link, to a free red, or through a link.

        A path through a link returns along its mirror image, so its stored net cost is doubled.
        """
        root = self.summaries[self.root]
        for source, routes in root.psi.items():
            if source.status != "free":
                continue
            direct = self.instance.matching.graph.link_cost(root.subclusters[source].cheapest)
            yield Candidate(direct, source, None)
            for end, route in routes.items():
                if end.crossing or end.subcluster.status == "free":
                    value = self.instance.net_cost(route.weight)
                    yield Candidate(2 * value if end.crossing else value, source, end)

    def directed_path(self, candidate: Candidate) -> Path:
        """The part of a candidate that lies in this layer."""
        root = self.summaries[self.root]
        if candidate.end is None:
            return (root.subclusters[candidate.source].cheapest,)
        return tuple(extract_path(root, candidate.source, candidate.end))

    def augmenting_path(self, candidate: Candidate) -> Path:
        """Make the directed path alternate (Lemma 16), and mirror it if it ends at a link."""
        matching = self.instance.matching
        path = to_alternating_path(matching, self.directed_path(candidate))
        if candidate.end is None or candidate.end.crossing:
            return through_link(matching.graph, path)
        return path


class CompressedSearch:
    """The data structure of §5 for both layers. A path of k edges takes k poly(δ, 2^ω) time."""

    def __init__(self, matching: PrismMatching) -> None:
        self.matching = matching
        self.layers = [LayerStructure(DirectedInstance(matching, layer)) for layer in (0, 1)]

    @property
    def operations(self) -> int:
        """The number of nodes and edges of compressed graphs that were built and scanned so far."""
        return sum(layer.operations for layer in self.layers)

    def cheapest_candidate(self) -> tuple[LayerStructure, Candidate]:
        found = ((layer, candidate) for layer in self.layers for candidate in layer.candidates())
        return min(found, key=lambda item: item[1].net_cost)

    def cheapest_path(self) -> Path:
        """A compact symmetric augmenting path of minimum net cost, for a symmetric matching."""
        layer, candidate = self.cheapest_candidate()
        return layer.augmenting_path(candidate)

    def update(self, path: Path) -> None:
        points = sorted(set(map(self.matching.graph.point, path)))
        for layer in self.layers:
            layer.update(points)
