"""A matching of the prism graph, and the locality, adjusted cost and net cost of §3.3."""

from itertools import pairwise

from prismatch.prism.graph import PrismGraph, Vertex
from prismatch.prism.paths import Path
from prismatch.problem.indexed import Pair
from prismatch.split_tree.distance import EdgeClass


class PrismMatching:
    """M, empty at first. θ is a length of the problem; all costs returned are in ticks.

    `mate[v]` is the partner of v, `matched_cost[v]` the adjusted cost of that edge and, if it is
    geometric, `class_of[v]` its class K: R_K and B_K are the vertices of one layer that share it.
    """

    def __init__(self, graph: PrismGraph, theta: int) -> None:
        self.graph = graph
        self.theta = theta
        self.surcharge = theta * graph.distance.unit
        self.mate: list[Vertex | None] = [None] * len(graph.vertices)
        self.class_of: list[EdgeClass | None] = [None] * len(graph.vertices)
        self.matched_cost = [0] * len(graph.vertices)
        self.size = 0

    @property
    def is_perfect(self) -> bool:
        return self.size == self.graph.n

    def is_local(self, u: Vertex, v: Vertex) -> bool:
        """Whether the geometric edge (u, v) lies in R_K × B_K for some class K."""
        return self.class_of[u] is not None and self.class_of[u] == self.class_of[v]

    def adjusted_cost(self, u: Vertex, v: Vertex) -> int:
        """Φ_M: an edge's cost, plus θ if it is geometric and not local (even at distance 0)."""
        if self.graph.is_link(u, v) or self.is_local(u, v):
            return self.graph.cost(u, v)
        return self.graph.cost(u, v) + self.surcharge

    def net_cost(self, path: Path) -> int:
        """φ_M: Φ_M of the unmatched edges of a path, less Φ_M of its matched edges."""
        return sum(
            -self.adjusted_cost(u, v) if self.mate[u] == v else self.adjusted_cost(u, v)
            for u, v in pairwise(path)
        )

    def unmatched_edges(self, vertex: Vertex) -> list[tuple[Vertex, int]]:
        """The other end and Φ_M of every unmatched edge at a vertex, all at once. O(n) time."""
        mate, own_class, class_of = self.mate[vertex], self.class_of[vertex], self.class_of
        edges = [
            (v, cost if own_class and own_class == class_of[v] else cost + self.surcharge)
            for v, cost in self.graph.geometric_edges(vertex)
            if v != mate
        ]
        if mate != self.graph.mirror(vertex):
            edges.append((self.graph.mirror(vertex), self.graph.link_cost(vertex)))
        return edges

    def augment(self, path: Path) -> None:
        """Replace M by M ⊕ Π. O(|Π| δ) time."""
        for u, v in zip(path[::2], path[1::2], strict=True):
            self.mate[u], self.mate[v] = v, u
            edge_class = None if self.graph.is_link(u, v) else self.graph.edge_class(u, v)
            self.class_of[u] = self.class_of[v] = edge_class
            self.matched_cost[u] = self.matched_cost[v] = self.adjusted_cost(u, v)
        self.size += 1

    def pairs(self) -> list[Pair]:
        """Lemma 2: the matching with penalties that the upper layer holds."""
        mates = ((red, self.mate[red]) for red in self.graph.problem.reds)
        return [(red, blue) for red, blue in mates if blue is not None and blue < self.graph.n]
