"""The definitions of §3 once more, from the raw tree, for the checks to compute with."""

from collections import defaultdict
from collections.abc import Sequence

from prismatch.problem.indexed import IndexedProblem

Mates = Sequence[int | None]
Arcs = dict[int, dict[int, int]]
"""A directed graph: `arcs[u][v]` is the weight of the arc from u to v."""


class Definitions:
    """The split-tree distance and the class of every red-blue pair. O(n²δ) time, O(n²) space.

    Vertex v is the upper copy of point v, and n + v the lower. Costs are in ticks.
    """

    def __init__(
        self, problem: IndexedProblem[int], representatives: Sequence[Sequence[int]], omega: int
    ) -> None:
        self.problem = problem
        self.representatives = representatives
        self.omega = omega
        self.n = problem.size
        self.unit: int = 2 ** max(0, omega - 2)
        self.blue_vertices = [*problem.blues, *(self.n + red for red in problem.reds)]
        self.distance: Arcs = {v: {} for v in range(self.n)}
        self.edge_class: dict[frozenset[int], tuple[int, int, int]] = {}
        for red in problem.reds:
            for blue in problem.blues:
                level = sum(row[red] != row[blue] for row in representatives)
                refined = representatives[max(0, level - omega)]
                centres = problem.distance(refined[red], refined[blue]) * self.unit
                ticks = centres + 2 ** (level + 2) * self.unit // 2**omega if level else 0
                self.distance[red][blue] = self.distance[blue][red] = ticks
                self.edge_class[frozenset((red, blue))] = level, refined[red], refined[blue]

    def mirror(self, vertex: int) -> int:
        return vertex + self.n if vertex < self.n else vertex - self.n

    def local_edges(self, mate: Mates) -> set[tuple[int, int]]:
        """All (blue, red) pairs of vertices that lie in B_K × R_K for a class K of one layer."""
        classes = defaultdict(list)
        for blue in self.blue_vertices:
            red = mate[blue]
            if red is not None and red != self.mirror(blue):
                key = self.edge_class[frozenset((red % self.n, blue % self.n))]
                classes[blue < self.n, key].append((blue, red))
        return {(blue, red) for edges in classes.values() for blue, _ in edges for _, red in edges}

    def residual_graph(self, mate: Mates, theta: int) -> Arcs:
        """Unmatched edges lead from blue to red and weigh Φ; matched ones lead back and weigh -Φ.

        So its paths and cycles are the alternating ones, and their weight is their net cost.
        """
        arcs: Arcs = {v: {} for v in range(2 * self.n)}
        surcharge = theta * self.unit
        for blue in self.blue_vertices:
            point = blue % self.n
            arcs[blue] = {blue - point + v: d + surcharge for v, d in self.distance[point].items()}
            arcs[blue][self.mirror(blue)] = 2 * self.problem.penalties[point] * self.unit
        for blue, red in self.local_edges(mate):
            arcs[blue][red] -= surcharge
        for blue in self.blue_vertices:
            if (partner := mate[blue]) is not None:
                arcs[partner][blue] = -arcs[blue].pop(partner)
        return arcs
