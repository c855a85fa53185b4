"""A faster `Referee`, the checker of a run's augmenting paths (§3.4), for up to 200 points."""

import heapq
import math

from prismatch import InvariantViolation
from prismatch.invariants.definitions import Definitions
from prismatch.invariants.referee import Referee
from prismatch.invariants.shortest_paths import shortest_distances


class WarmReferee(Referee):
    """Gives the same verdicts as `Referee`, but keeps vertex potentials from phase to phase.

    Potentials p are *feasible* if p(u) + w ≥ p(v) for every arc of weight w from u to v. Then no
    cycle is negative, and Dijkstra's algorithm is exact on the weights w + p(u) − p(v). The
    potentials are updated from the port's own paths, so the port may break ties in any way.

    `adopt` may make them infeasible. After it, call `check_alternating_cycles`, which repairs them,
    before `least_net_cost`.
    """

    def __init__(self, definitions: Definitions, theta: int) -> None:
        super().__init__(definitions, theta)
        self._potential = [0] * (2 * definitions.n)

    def least_net_cost(self) -> int:
        """The least net cost of an augmenting path, by Dijkstra's algorithm in O(n² log n) time.

        The distances that it finds become the new potentials.
        """
        arcs, potential = self.arcs, self._potential
        free = {v for v, mate in enumerate(self.mate) if mate is None}
        sources = free.intersection(self.definitions.blue_vertices)
        distance: list[float] = [0 if v in sources else math.inf for v in arcs]
        heap = sorted((-potential[v], v) for v in sources)
        settled: dict[int, int] = {}
        while heap:
            rise, u = heapq.heappop(heap)
            if u in settled:
                continue
            so_far = settled[u] = rise + potential[u]
            for v, weight in arcs[u].items():
                if so_far + weight < distance[v]:
                    distance[v] = so_far + weight
                    heapq.heappush(heap, (so_far + weight - potential[v], v))
        rise = max(so_far - potential[v] for v, so_far in settled.items())
        self._potential = [settled.get(v, p + rise) for v, p in enumerate(potential)]
        return min(settled[v] for v in free - sources if v in settled)

    def check_alternating_cycles(self) -> None:
        """Lower the potentials until they are feasible, or else let `Referee` find the cycle."""
        try:
            lowered = shortest_distances(self.arcs, self.arcs, self._potential)
            self._potential = [lowered[v] for v in self.arcs]
        except InvariantViolation:
            super().check_alternating_cycles()
