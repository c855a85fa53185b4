"""§5: the prism graph with directed edges, whose shortest paths are cheapest (Lemma 16)."""

from dataclasses import dataclass
from itertools import pairwise

from prismatch.prism.graph import Vertex
from prismatch.prism.matching import PrismMatching
from prismatch.prism.paths import Path


@dataclass(frozen=True)
class DirectedInstance:
    """One layer of the directed prism graph, with the links directed away from it.

    Layer 0 is the upper-to-lower instance and layer 1 the lower-to-upper one. They differ only in
    which points are blue, so one class serves both. Both are needed, because paths start at blue
    vertices, and a red point is blue only in layer 1.

    A path's weight is its net cost times `scale`, plus the number of edges. Shortest paths then
    have the fewest edges among the cheapest, and never go round a cycle of net cost 0. So the parts
    that ExtractPath expands share no vertex.
    """

    matching: PrismMatching
    layer: int

    @property
    def scale(self) -> int:
        """A number larger than the number of edges on any path in one layer."""
        return self.matching.graph.n + 1

    def vertex(self, point: int) -> Vertex:
        return self.layer * self.matching.graph.n + point

    def edge(self, blue: Vertex, red: Vertex) -> tuple[bool, int]:
        """Whether the edge is local, and so leads from red to blue, and the edge's weight."""
        is_local = self.matching.is_local(blue, red)
        cost = self.matching.adjusted_cost(blue, red)
        return is_local, (-cost if is_local else cost) * self.scale + 1

    def vertex_weight(self, vertex: Vertex) -> int:
        """Half the weight of the vertex's link: its penalty, negated if the link is matched."""
        graph = self.matching.graph
        half = graph.link_cost(vertex) // 2 * self.scale
        return -half if self.matching.mate[vertex] == graph.mirror(vertex) else half

    def net_cost(self, weight: int) -> int:
        """The net cost, in ticks, of a path of this weight."""
        return weight // self.scale


def to_alternating_path(matching: PrismMatching, directed: Path) -> Path:
    """Turn a directed path into an alternating path of the same net cost (Lemma 16).

    Each unmatched local edge r → b is replaced by r, mate(r), mate(b), b. All four are in one
    class, so the net cost does not change. A shortest path with the fewest edges enters no class
    twice, so the result is simple, and has at most three local edges in a row.
    """
    path = [directed[0]]
    for u, v in pairwise(directed):
        u_mate, v_mate = matching.mate[u], matching.mate[v]
        if u_mate is not None and v_mate is not None and u_mate != v and matching.is_local(u, v):
            path += u_mate, v_mate
        path.append(v)
    return tuple(path)
