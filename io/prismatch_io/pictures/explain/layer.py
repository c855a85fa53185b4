"""Inspect the data structure of §5 for one layer, and recover the members of its subclusters.

As in the paper, ψ is the weight of a cheapest path through a cluster, between two subclusters.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from itertools import pairwise
from typing import NamedTuple

from prismatch.compressed.clusters import ClusterNode
from prismatch.compressed.compressed_graph import Node, Summary
from prismatch.compressed.extract_path import compressed_path
from prismatch.compressed.search import LayerStructure
from prismatch.compressed.subclusters import (
    State,
    Subcluster,
    containing_subcluster,
    location_subcluster,
)
from prismatch.prism.graph import Vertex

Members = dict[Subcluster, list[Vertex]]


class Call(NamedTuple):
    """One call of ExtractPath: a cluster, a path in its compressed graph, and the path's weight."""

    cluster: ClusterNode
    nodes: list[Node]
    weight: int


class LayerReader:
    """Describes one layer's data structure, calling each vertex by its `name`.

    It is valid only until the matching changes.
    """

    def __init__(self, layer: LayerStructure, name: Callable[[Vertex], str]) -> None:
        self.layer, self.name = layer, name
        self.inside: dict[ClusterNode, list[Vertex]] = defaultdict(list)
        for point, leaf in sorted(layer.leaf_of.items()):
            for cluster in leaf.up_to_root():
                self.inside[cluster].append(layer.instance.vertex(point))
        self.owner: dict[Summary | None, ClusterNode] = {s: c for c, s in layer.summaries.items()}

    def members(self, cluster: ClusterNode, level: int | None = None) -> Members:
        """The cluster's vertices, grouped by their subclusters at its own level or at `level`."""
        matching, members = self.layer.instance.matching, defaultdict(list)
        level = cluster.level if level is None else level
        for vertex in self.inside[cluster]:
            if (least := location_subcluster(matching, vertex)) is not None:
                members[containing_subcluster(matching.graph.distance, least, level)].append(vertex)
        return dict(members)

    def calls(self, cluster: ClusterNode, entry: Subcluster, end: State) -> Iterator[Call]:
        """Yield the ExtractPath call from `entry` to `end`, then its recursive calls in order."""
        summary = self.layer.summaries[cluster]
        nodes = compressed_path(summary, entry, end)
        yield Call(cluster, nodes, summary.psi[entry][end].weight)
        for tail, head in pairwise(nodes):
            if tail.shares_child(head):
                yield from self.calls(self.owner[tail.child], tail.state.subcluster, head.state)

    def psi(self, cluster: ClusterNode) -> list[tuple[tuple[str, str], int]]:
        """List the path weights ψ that the cluster stores, as ((entry name, exit name), weight)."""
        members = self.members(cluster)
        return [
            ((self.state_name(State(entry), members), self.state_name(end, members)), route.weight)
            for entry, routes in self.layer.summaries[cluster].psi.items()
            for end, route in routes.items()
        ]

    def listed(self, vertices: Iterable[Vertex], most: int = 4) -> str:
        """The vertices' names in braces. A long list shows the first `most` and counts the rest."""
        names = [self.name(vertex) for vertex in vertices]
        if len(names) > most + 1:
            names[most:] = [f"{len(names) - most} more"]
        return "{" + ", ".join(names) + "}"

    def cluster_name(self, cluster: ClusterNode) -> str:
        return f"{self.listed(self.inside[cluster])} at level {cluster.level}"

    def state_name(self, state: State, members: Members) -> str:
        sign = "⁺" if state.subcluster.is_blue else "⁻"
        return self.listed(members[state.subcluster], 3) + (sign if state.crossing else "")

    def node_names(self, cluster: ClusterNode, nodes: Iterable[Node]) -> list[str]:
        """Name nodes of the cluster's compressed graph by the vertices that they stand for."""
        parts = [self.members(child) for child in cluster.children] or [self.members(cluster, 0)]
        members = {subcluster: found for part in parts for subcluster, found in part.items()}
        return [self.state_name(node.state, members) for node in nodes]
