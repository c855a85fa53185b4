"""A minimum net-cost augmenting path by its definition: shortest paths on the prism graph."""

import math
from collections.abc import Callable
from functools import cache

from prismatch.prism.graph import Vertex
from prismatch.prism.matching import PrismMatching
from prismatch.prism.paths import Path, symmetrized
from prismatch.problem.errors import InvariantViolation


class ExplicitSearch:
    """A slow, plain search: Bellman-Ford from all free blue vertices, at O(n²) time a round.

    Round k finds the cheapest paths with k unmatched edges, and only a strictly cheaper path
    replaces an earlier one. So the path found has the fewest edges among the cheapest, and that
    makes it compact (Lemma 5): five local edges in a row could be cut to three at no cost.
    """

    def __init__(self, matching: PrismMatching) -> None:
        self.matching = matching
        self.operations = 0  # the edges scanned so far

    def cheapest_path(self) -> Path:
        """A compact symmetric augmenting path of minimum net cost, for a symmetric matching."""
        graph, mate = self.matching.graph, self.matching.mate
        blues = {v: 0 for v in graph.vertices if mate[v] is None and graph.is_blue(v)}
        edges_at = cache(self.matching.unmatched_edges)  # M does not change during a search
        reach = [math.inf] * len(graph.vertices)
        came_from: dict[Vertex, Vertex] = {}
        ends: list[tuple[int, int, Vertex]] = []
        for length in range(graph.n + 1):
            reds = self._follow_unmatched_edges(blues, edges_at, reach, came_from)
            if not reds:
                return symmetrized(graph, self._trace_back(min(ends)[-1], came_from))
            ends += [(cost, length, red) for red, cost in reds.items() if mate[red] is None]
            blues = self._follow_matched_edges(reds)
        raise InvariantViolation("Lemma 6 (ACI)", "shortest paths do not settle", sorted(blues))

    def update(self, path: Path) -> None:
        """This search reads the matching afresh each time, so it keeps nothing to update."""

    def _follow_unmatched_edges(
        self,
        blues: dict[Vertex, int],
        edges_at: Callable[[Vertex], list[tuple[Vertex, int]]],
        reach: list[float],
        came_from: dict[Vertex, Vertex],
    ) -> dict[Vertex, int]:
        """Relax these blues' unmatched edges. Return the new `reach` of each red that improved."""
        lowered = {}
        for blue, so_far in blues.items():
            edges = edges_at(blue)
            self.operations += len(edges)
            for red, cost in edges:
                if so_far + cost < reach[red]:
                    reach[red] = lowered[red] = so_far + cost
                    came_from[red] = blue
        return lowered

    def _follow_matched_edges(self, reds: dict[Vertex, int]) -> dict[Vertex, int]:
        return {
            blue: so_far - self.matching.matched_cost[red]
            for red, so_far in reds.items()
            if (blue := self.matching.mate[red]) is not None
        }

    def _trace_back(self, end: Vertex, came_from: dict[Vertex, Vertex]) -> Path:
        path: list[Vertex] = []
        red: Vertex | None = end
        while red is not None:
            path += red, came_from[red]
            red = self.matching.mate[came_from[red]]
        return tuple(reversed(path))
