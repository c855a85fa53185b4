"""Cases made from any instance: all of its points or a neighbourhood, in whole numbers."""

import heapq
import math
import random
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import combinations

from prismatch import Instance
from prismatch_proofs.brute_force.small_spaces import graph_distances
from prismatch_proofs.case import MATRIX, Case, Point
from prismatch_proofs.runner import Report, run_cases
from prismatch_proofs.statement import Statement

CASES = 8
FEW_POINTS = 10
"""The most points in a small case. Three of every four cases are small, to keep checks quick."""

MOST_POINTS = 256
"""The most points in any case. It keeps costs below 2^53, so the oracles' floats are exact."""

BITS = 30, 6, 12
"""The numbers of bits to which the longest distance is scaled. Successive cases take them in turn.

With few bits the distances are small, so that θ and the radii of nets affect the result.
"""

FAR_BITS = 10
"""The log₂ of the largest ratio allowed between the longest distance and the largest penalty.

The limit applies in both directions, and values beyond it are capped.
"""

MEASUREMENTS = 2_000_000
"""The approximate limit on the number of distances measured to find neighbourhoods."""


class Pieces:
    """A source of cases made from one non-empty instance."""

    def __init__(self, instance: Instance, eps: float, seed: int) -> None:
        self.points, self.reds = instance.red + instance.blue, len(instance.red)
        self.penalties = instance.red_penalty + instance.blue_penalty
        self.size, self.seed, self._metric = len(self.points), seed, instance.distance
        self.eps = 2.0 ** (math.frexp(min(eps, 1))[1] - 1)  # rounded down to a power of two
        count = min(self.size, max(8, MEASUREMENTS // self.size))
        self._centres = random.Random(f"centres {seed}").sample(range(self.size), count)
        self._nearest: dict[int, list[list[int]]] = {}

    def examine(self, statement: Statement, count: int | None = None) -> Report:
        """Run the check on `count` cases, every fourth of them as large as the check allows.

        The check does not fail merely because few of the cases are non-vacuous.
        """
        if statement.most_points is None:
            return run_cases(statement, ())
        largest = min(self.size, statement.most_points, MOST_POINTS)
        sizes = [min(largest, FEW_POINTS) if i % 4 else largest for i in range(count or CASES)]
        return run_cases(statement, self.cases(statement.key, sizes))

    def cases(self, key: int | str, sizes: Sequence[int]) -> Iterator[Case]:
        """The seeded cases of one statement, each with a small ω and θ of its own."""
        rng = random.Random(f"{key} {self.seed}")
        for i, size in enumerate(sizes):
            chosen = self._neighbourhood(size, rng)
            table, penalties = in_whole_numbers(
                [[self._distance(u, v) for v in chosen] for u in chosen],
                [self.penalties[u] for u in chosen],
                BITS[i % len(BITS)],
            )
            points = tuple(Point((row,), penalty) for row, penalty in enumerate(penalties))
            reds = sum(u < self.reds for u in chosen)
            omega, theta, seed = rng.randint(1, 6), rng.randint(1, 5), rng.randrange(10**6)
            yield Case(points[:reds], points[reds:], MATRIX, self.eps, omega, theta, seed, table)

    def _distance(self, u: int, v: int) -> float:
        return self._metric(self.points[min(u, v)], self.points[max(u, v)]) if u != v else 0.0

    def _neighbourhood(self, size: int, rng: random.Random) -> list[int]:
        """`size` points near a random point, with at least a third of each colour if possible."""
        if size == self.size:
            return list(range(size))
        reds, blues = self._nearest_to(rng.choice(self._centres))
        wanted = rng.randint(size // 3, size - size // 3)
        taken = min(len(reds), max(wanted, size - len(blues)))
        return sorted(reds[:taken] + blues[: size - taken])

    def _nearest_to(self, centre: int) -> list[list[int]]:
        if centre not in self._nearest:
            self._nearest[centre] = [
                heapq.nsmallest(MOST_POINTS, side, key=lambda v: self._distance(centre, v))
                for side in (range(self.reds), range(self.reds, self.size))
            ]
        return self._nearest[centre]


def in_whole_numbers(
    rows: Sequence[Sequence[float]], penalties: Sequence[float], bits: int
) -> tuple[tuple[tuple[int, ...], ...], list[int]]:
    """Scale distances and penalties by a power of two, and round them up to integers.

    The distances form an exact metric, and are at most 2^`bits`.

    Distances far above all penalties are capped, and so are penalties far above all distances.
    Otherwise the smaller values would lose all their digits. An infinite penalty becomes 16 times
    the cap on finite penalties.

    >>> in_whole_numbers([[0, 0.3], [0.3, 0]], [0.1, math.inf], 6)
    (((0, 39), (39, 0)), [13, 1048576])
    """
    longest, max_penalty = max(map(max, rows)), max(penalties)
    span = min(longest, (max_penalty or math.inf) * 2**FAR_BITS)
    span = span or max(filter(math.isfinite, penalties), default=0.0)
    factor, cap = Fraction(2) ** (bits - math.frexp(span)[1]), 2 ** (bits + FAR_BITS)
    pairs = combinations(range(len(rows)), 2)
    edges = ((u, v, math.ceil(Fraction(min(rows[u][v], span)) * factor)) for u, v in pairs)
    # Shortest paths restore the triangle inequality where a rounding error has broken it.
    table = tuple(tuple(map(int, row)) for row in graph_distances(len(rows), edges, exact=False))
    whole = [
        16 * cap if p == math.inf else min(cap, math.ceil(Fraction(p) * factor)) for p in penalties
    ]
    return table, whole
