"""A second implementation of §3's definitions, so that the checks need not trust the solver's."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import pairwise
from operator import ne

from prismatch.problem.indexed import IndexedProblem

Mates = Sequence[int | None]
Arcs = dict[int, dict[int, int]]
"""A directed graph: `arcs[u][v]` is the weight of the arc from u to v."""
Edge = tuple[tuple[int, int, int], int]
"""A red-blue pair's class, as its level and two representatives, and its split-tree distance."""


class Definitions:
    """The split-tree distance and the class of every red-blue pair, computed when asked for.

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
        self._ancestors = list(zip(*representatives, strict=True))
        self._edges: dict[tuple[int, int], Edge] = {}

    def measure(self, red: int, blue: int) -> Edge:
        """A red-blue pair's class and split-tree distance, in time linear in the tree's height."""
        level = sum(map(ne, self._ancestors[red], self._ancestors[blue]))
        refined = self.representatives[max(0, level - self.omega)]
        centres = self.problem.distance(refined[red], refined[blue]) * self.unit
        ticks = centres + 2 ** (level + 2) * self.unit // 2**self.omega if level else 0
        return (level, refined[red], refined[blue]), ticks

    def edge(self, u: int, v: int) -> Edge:
        """The cached result of `measure` for the two vertices of a geometric edge."""
        if (u, v) not in self._edges:
            self._edges[u, v] = self.measure(min(u, v) % self.n, max(u, v) % self.n)
        return self._edges[u, v]

    def all_pairs(self) -> Iterator[tuple[int, int, int]]:
        """Yield (red, blue, split-tree distance) for all pairs. O(n²δ) time for tree height δ."""
        for red in self.problem.reds:
            for blue in self.problem.blues:
                yield red, blue, self.measure(red, blue)[1]

    @cached_property
    def distance(self) -> Arcs:
        """The split-tree distances of all red-blue pairs, in both directions. O(n²) space."""
        table: Arcs = {v: {} for v in range(self.n)}
        for red, blue, ticks in self.all_pairs():
            table[red][blue] = table[blue][red] = ticks
        return table

    @cached_property
    def useful_edges(self) -> list[list[tuple[int, int]]]:
        """Each point's edges that cost less than their two penalties, as (other end, distance)."""
        penalty = [p * self.unit for p in self.problem.penalties]
        edges: list[list[tuple[int, int]]] = [[] for _ in range(self.n)]
        for red, blue, ticks in self.all_pairs():
            if ticks < penalty[red] + penalty[blue]:
                edges[red].append((blue, ticks))
                edges[blue].append((red, ticks))
        return edges

    def is_blue(self, vertex: int) -> bool:
        return (vertex % self.n in self.problem.blues) == (vertex < self.n)

    def is_edge(self, u: int, v: int) -> bool:
        """Whether these are a blue and a red vertex of one layer, or the copies of one point."""
        if not (0 <= u < 2 * self.n and 0 <= v < 2 * self.n) or self.is_blue(u) == self.is_blue(v):
            return False
        return u // self.n == v // self.n or v == self.mirror(u)

    def is_local(self, mate: Mates, u: int, v: int) -> bool:
        """Whether the edge is local: its ends are matched by geometric edges of one class."""
        u_mate, v_mate = mate[u], mate[v]
        if u_mate is None or v_mate is None:
            return False
        if self.mirror(u) in (v, u_mate) or self.mirror(v) == v_mate:
            return False
        return self.edge(u, u_mate)[0] == self.edge(v, v_mate)[0]

    def adjusted_cost(self, mate: Mates, theta: int, u: int, v: int) -> int:
        """The adjusted cost Φ_M of an edge, under the matching `mate`."""
        if v == self.mirror(u):
            return 2 * self.problem.penalties[u % self.n] * self.unit
        return self.edge(u, v)[1] + (0 if self.is_local(mate, u, v) else theta * self.unit)

    def mirror(self, vertex: int) -> int:
        return vertex + self.n if vertex < self.n else vertex - self.n

    def image(self, path: Sequence[int]) -> tuple[int, ...]:
        """The mirror image of an augmenting path, reversed so that it too starts at a blue."""
        return tuple(map(self.mirror, reversed(path)))

    def links(self, path: Sequence[int]) -> int:
        """The number of link edges on the path."""
        return sum(v == self.mirror(u) for u, v in pairwise(path))

    def is_symmetric_path(self, path: Sequence[int]) -> bool:
        """Whether the path stays in one layer, or is its own mirror image around one link."""
        links = self.links(path)
        return not links or (links == 1 and self.image(path) == tuple(path))

    def is_symmetric(self, mate: Mates) -> bool:
        n = self.n
        return [v if v is None else (v + n) % (2 * n) for v in mate[:n]] == list(mate[n:])

    def classes(self, mate: Mates) -> dict[object, list[tuple[int, int]]]:
        """The matched geometric edges of each layer and class, as (red, blue) vertices."""
        classes: dict[object, list[tuple[int, int]]] = {}
        for blue in self.blue_vertices:
            if (red := mate[blue]) is not None and red != self.mirror(blue):
                classes.setdefault((blue < self.n, self.edge(red, blue)[0]), []).append((red, blue))
        return classes

    def local_edges(self, mate: Mates) -> set[tuple[int, int]]:
        """All local edges, as (blue, red) pairs of vertices that are matched in one class."""
        classes = self.classes(mate).values()
        return {(blue, red) for edges in classes for _, blue in edges for red, _ in edges}

    def geometric_arcs(self, mate: Mates, theta: int) -> Arcs:
        """Every geometric edge as an arc from blue to red, weighted by its adjusted cost."""
        arcs: Arcs = {v: {} for v in range(2 * self.n)}
        surcharge = theta * self.unit
        for blue in self.blue_vertices:
            point = blue % self.n
            arcs[blue] = {blue - point + v: d + surcharge for v, d in self.distance[point].items()}
        for blue, red in self.local_edges(mate):
            arcs[blue][red] -= surcharge
        return arcs

    def residual_graph(self, mate: Mates, theta: int) -> Arcs:
        """The directed graph whose paths and cycles are the alternating ones, weighted by net cost.

        An unmatched edge leads from blue to red at its adjusted cost. A matched edge leads from red
        to blue at minus that cost.
        """
        arcs = self.geometric_arcs(mate, theta)
        for blue in self.blue_vertices:
            arcs[blue][self.mirror(blue)] = 2 * self.problem.penalties[blue % self.n] * self.unit
            if (partner := mate[blue]) is not None:
                arcs[partner][blue] = -arcs[blue].pop(partner)
        return arcs


def augmented(mate: Mates, path: Sequence[int]) -> list[int | None]:
    """The mates after augmenting along the path, as a new list."""
    after = list(mate)
    for u, v in zip(path[::2], path[1::2], strict=True):
        after[u], after[v] = v, u
    return after


class GridDefinitions(Definitions):
    """The definitions for the batched search: costs are multiples of θ, and a class is a pair."""

    def __init__(self, problem: IndexedProblem[int], theta: int) -> None:
        super().__init__(problem, (), 1)
        self.theta = theta

    def measure(self, red: int, blue: int) -> Edge:
        length = self.problem.distance(red, blue)
        return (1, red, blue), length + -length % self.theta
