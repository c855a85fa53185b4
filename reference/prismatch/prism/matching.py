"""A matching of the prism graph, and the locality, adjusted cost and net cost of §3.3."""

from itertools import pairwise

from prismatch.prism.graph import PrismGraph, Vertex
from prismatch.prism.paths import Path
from prismatch.problem.indexed import Pair
from prismatch.split_tree.distance import EdgeClass


class PrismMatching:
    """A matching M of the prism graph, empty at first. Costs are in ticks, but `theta` is not.

    `mate[v]` is the partner of v, and `matched_cost[v]` is the adjusted cost of their edge. If that
    edge is geometric, `class_of[v]` is its class K. The paper's R_K and B_K are the red and the
    blue vertices of one layer that have this class.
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
        """Whether the geometric edge (u, v) is local: both its ends are matched in one class."""
        return self.class_of[u] is not None and self.class_of[u] == self.class_of[v]

    def adjusted_cost(self, u: Vertex, v: Vertex) -> int:
        """The adjusted cost Φ_M: the edge's cost, plus θ if it is non-local, even at distance 0."""
        if self.graph.is_link(u, v) or self.is_local(u, v):
            return self.graph.cost(u, v)
        return self.graph.cost(u, v) + self.surcharge

    def net_cost(self, path: Path) -> int:
        """The net cost φ_M: adjusted costs of unmatched edges, minus those of matched edges."""
        return sum(
            -self.adjusted_cost(u, v) if self.mate[u] == v else self.adjusted_cost(u, v)
            for u, v in pairwise(path)
        )

    def unmatched_edges(self, vertex: Vertex) -> list[tuple[Vertex, int]]:
        """(other end, adjusted cost) for every unmatched edge at a vertex. O(n) time."""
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
        """Augment along the path. Each edge takes O(δ) time, where δ is the split tree's height."""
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
