"""The exact form of the short cut: each blue enters along a shortest alternating path."""

from functools import cached_property
from heapq import heappop, heappush
from math import inf

from prismatch.certified.nearby.auction import NOBODY, OVERHEAD, Auction


class ShortestPaths(Auction):
    """Dijkstra's search on the same lists does at once what bids with θ → 0 would do.

    The *depth* of a red is the value that the entering blue must accept to reach it. The end of a
    blue's list waits in the heap too, as the complement of the blue's number.
    """

    @cached_property
    def mate_lengths(self) -> list[float]:
        return [0.0] * len(self.mates)

    def _bid(self, b: int) -> int:
        """Settle b, and return nobody; or b itself, if the allowed work has run out."""
        self._heap: list[tuple[float, int]] = []
        self._depths: dict[int, float] = {}
        self._reached_by: dict[int, tuple[int, float]] = {}
        entered = {b: (NOBODY, 0.0)}  # each blue's mate, and what turns its values into depths
        passed: dict[int, float] = {}
        self._scan(b, 0.0, passed)
        while self.work <= self.allowed:
            depth, r = heappop(self._heap)
            if r < 0 and self._levels[~r] < self._penalties[~r]:
                self._look(~r, self._levels[~r] + self._step)
                self._scan(~r, entered[~r][1], passed)
            elif r < 0 or self.mates[r] == NOBODY:
                self._finish(entered[~r][0] if r < 0 else r, depth, entered, passed)
                return NOBODY
            elif r not in passed:
                passed[r], mate = depth, self.mates[r]
                entered[mate] = r, depth - (self.mate_lengths[r] - self.duals[r])
                self._scan(mate, entered[mate][1], passed)
        return b

    def _scan(self, b: int, offset: float, passed: dict[int, float]) -> None:
        duals, depths = self.duals, self._depths
        self.work += 2 * (OVERHEAD + len(self._lists[b]))
        heappush(self._heap, (offset + self._levels[b], ~b))
        for r, length in self._lists[b]:
            if (depth := offset + length - duals[r]) < depths.get(r, inf) and r not in passed:
                depths[r], self._reached_by[r] = depth, (b, length)
                heappush(self._heap, (depth, r))

    def _finish(
        self, r: int, end: float, entered: dict[int, tuple[int, float]], passed: dict[int, float]
    ) -> None:
        """Lower the duals of the reds passed, and flip the path that ends at r."""
        for red, depth in passed.items():
            self.duals[red] -= max(0.0, end - depth)
        while r != NOBODY:
            self.mates[r], self.mate_lengths[r] = self._reached_by[r]
            r = entered[self.mates[r]][0]
