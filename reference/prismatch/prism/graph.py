"""The prism graph of §3.1, with the split-tree distance on its geometric edges."""

from functools import cached_property
from typing import NamedTuple

from prismatch.ours.pricing.ball_tree import BallTree
from prismatch.split_tree.distance import EdgeClass, SplitDistance

Vertex = int
"""Point v has the copies v (upper layer, v₀) and n + v (lower layer, v₁)."""

LISTED = 20
"""The number of nearest points whose edges the dual search stores. It affects only the speed."""


class NearestEdges(NamedTuple):
    """A point's short edges as sorted (cost, other end), and a lower bound on its other edges."""

    edges: list[tuple[int, int]]
    unlisted: int | None


class PrismGraph:
    """Two copies of the complete bipartite graph, the lower with its colours swapped.

    A link joins the two copies of each point and costs twice its penalty, so a perfect matching
    pays for every pair and every unmatched point twice (Lemma 2). Edges are not stored until they
    are asked for.
    """

    def __init__(self, distance: SplitDistance) -> None:
        self.distance = distance
        self.problem = distance.problem
        self.n = self.problem.size
        self.vertices = range(2 * self.n)
        self._geometric_edges: dict[Vertex, list[tuple[Vertex, int]]] = {}
        self._nearest_edges: dict[int, NearestEdges] = {}
        self._top_penalty = max(self.problem.penalties, default=0)

    def point(self, vertex: Vertex) -> int:
        return vertex % self.n

    def layer(self, vertex: Vertex) -> int:
        """0 for the upper layer, 1 for the lower."""
        return vertex // self.n

    def mirror(self, vertex: Vertex) -> Vertex:
        """The other copy of the same point."""
        return (vertex + self.n) % (2 * self.n)

    def is_blue(self, vertex: Vertex) -> bool:
        """Whether the vertex is the upper copy of a blue point or the lower copy of a red one."""
        return self.problem.red_count <= vertex < self.n + self.problem.red_count

    def is_link(self, u: Vertex, v: Vertex) -> bool:
        return abs(u - v) == self.n

    def link_cost(self, vertex: Vertex) -> int:
        """The cost of the vertex's link, which is twice its penalty, in ticks."""
        return 2 * self.problem.penalties[self.point(vertex)] * self.distance.unit

    def edge_class(self, u: Vertex, v: Vertex) -> EdgeClass:
        """The class of a geometric edge, with its red point first."""
        return self.distance.edge_class(self.point(min(u, v)), self.point(max(u, v)))

    def cost(self, u: Vertex, v: Vertex) -> int:
        """The cost of an edge, in ticks."""
        if self.is_link(u, v):
            return self.link_cost(u)
        return self.distance(u % self.n, v % self.n)

    def geometric_edges(self, vertex: Vertex) -> list[tuple[Vertex, int]]:
        """The vertex's neighbours in its own layer, each with the edge's cost.

        The first call takes O(nδ) time, where δ is the split tree's height.
        """
        if vertex not in self._geometric_edges:
            is_red_point = self.point(vertex) in self.problem.reds
            points = self.problem.blues if is_red_point else self.problem.reds
            neighbours = [self.layer(vertex) * self.n + point for point in points]
            self._geometric_edges[vertex] = [
                (v, self.distance(self.point(vertex), self.point(v))) for v in neighbours
            ]
        return self._geometric_edges[vertex]

    def nearest_edges(self, v: int) -> NearestEdges:
        """The edges from point v to its nearest points, fetched once for all runs on this graph.

        An edge that costs more than its two penalties is never tight, and so is left out.
        """
        if v not in self._nearest_edges:
            penalty, is_red = self.problem.penalties, v in self.problem.reds
            near = self.ball_trees[is_red].nearest(v, LISTED + 1, penalty[v] + self._top_penalty)
            useful = [w for length, w in near[:LISTED] if length <= penalty[v] + penalty[w]]
            unlisted = near[LISTED][0] * self.distance.unit if len(near) > LISTED else None
            edges = sorted((self.distance(v, w), w) for w in useful)
            self._nearest_edges[v] = NearestEdges(edges, unlisted)
        return self._nearest_edges[v]

    @cached_property
    def ball_trees(self) -> tuple[BallTree, BallTree]:
        """Ball trees of the reds and the blues, which our searches share across runs."""
        problem = self.problem
        return BallTree(problem.distance, problem.reds), BallTree(problem.distance, problem.blues)
