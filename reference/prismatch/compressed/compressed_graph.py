"""§5.2: the compressed graph H_A of a cluster A, and the summary of its shortest paths.

Each node is a *state*: a subcluster of a child of A, or a copy of that subcluster at which paths
end by crossing a link. An *interior* edge stands for a shortest path inside one child, and a
*bridge* is a single edge between two children. ψ_A(X, Y) is the weight of a shortest path inside A
from X to Y.
"""

from dataclasses import dataclass, field
from itertools import product
from typing import NamedTuple

from prismatch.compressed.directed_graph import DirectedInstance
from prismatch.compressed.subclusters import State, Subcluster, Witnesses
from prismatch.prism.graph import Vertex


class Node(NamedTuple):
    """A node of H_A: a state, a vertex that represents it, and its child of A (None in a leaf)."""

    state: State
    witness: Vertex
    child: "Summary | None"

    def shares_child(self, other: "Node") -> bool:
        """Whether an edge between the two is interior, rather than a bridge."""
        return self.child is not None and self.child is other.child


@dataclass
class CompressedGraph:
    """The graph H_A. `edges[i][j]` is the weight of the edge from `nodes[i]` to `nodes[j]`."""

    nodes: list[Node] = field(default_factory=list)
    edges: list[dict[int, int]] = field(default_factory=list)
    number: dict[State, int] = field(default_factory=dict)

    def add_states(self, subclusters: dict[Subcluster, Witnesses], child: "Summary | None") -> None:
        """Add a node for each subcluster, and one for each link-crossing state."""
        for subcluster, witnesses in subclusters.items():
            for crossing in (False, True) if subcluster.can_cross else (False,):
                state = State(subcluster, crossing)
                self.number[state] = len(self.nodes)
                self.nodes.append(Node(state, witnesses.of(state), child))
                self.edges.append({})

    def add_interior_edges(self, child: "Summary") -> None:
        """Add each of the child's shortest paths as one edge of the same weight."""
        for entry, routes in child.psi.items():
            edges = self.edges[self.number[State(entry)]]
            edges.update((self.number[state], route.weight) for state, route in routes.items())

    def add_bridge_edges(self, instance: DirectedInstance) -> None:
        """Join each blue subcluster to each red one of another child. In a leaf, join them all.

        All edges between two such subclusters have the same direction and weight, so the edge
        between their witnesses stands for all.
        """
        plain = [(i, node) for i, node in enumerate(self.nodes) if not node.state.crossing]
        blues = [(i, node) for i, node in plain if node.state.subcluster.is_blue]
        reds = [(i, node) for i, node in plain if not node.state.subcluster.is_blue]
        for (b, blue), (r, red) in product(blues, reds):
            if not blue.shares_child(red):
                is_local, weight = instance.edge(blue.witness, red.witness)
                tail, head = (r, b) if is_local else (b, r)
                self._add_bridge(instance, tail, head, weight)

    def _add_bridge(self, instance: DirectedInstance, tail: int, head: int, weight: int) -> None:
        self.edges[tail][head] = weight
        subcluster = self.nodes[head].state.subcluster
        if subcluster.can_cross:
            crossing = self.number[State(subcluster, crossing=True)]
            vertex_weight = instance.vertex_weight(self.nodes[crossing].witness)
            self.edges[tail][crossing] = weight + vertex_weight


class Route(NamedTuple):
    """A value ψ_A(X, Y), and the node of H_A at which its path ends."""

    weight: int
    last: int


@dataclass(frozen=True, eq=False)
class Summary:
    """What is stored at a cluster A. Its parent reads `subclusters` and `psi`, and nothing else.

    `psi[X][Y]` is the shortest route inside A from the entry subcluster X to Y, if there is one. Y
    is an exit subcluster or its link-crossing state. `predecessors[X]` gives each node's
    predecessor in `graph` on a shortest path from X.
    """

    subclusters: dict[Subcluster, Witnesses]
    psi: dict[Subcluster, dict[State, Route]]
    graph: CompressedGraph
    predecessors: dict[Subcluster, dict[int, int]]
    operations: int
    """The number of nodes and edges that were built and scanned to compute this summary."""


def inner_graph(instance: DirectedInstance, children: list[Summary]) -> CompressedGraph:
    """H_A from the summaries of A's children, in time quadratic in the number of its nodes."""
    graph = CompressedGraph()
    for child in children:
        graph.add_states(child.subclusters, child)
        graph.add_interior_edges(child)
    graph.add_bridge_edges(instance)
    return graph


def leaf_graph(
    instance: DirectedInstance, subclusters: dict[Subcluster, Witnesses]
) -> CompressedGraph:
    """H_A of a leaf. The paper gives it no edges, but vertices at one location need them."""
    graph = CompressedGraph()
    graph.add_states(subclusters, None)
    graph.add_bridge_edges(instance)
    return graph
