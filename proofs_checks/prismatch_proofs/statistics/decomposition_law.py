"""The exact distribution of §6.2's decomposition, which also splits each cluster of a split tree.

The decomposition draws a radius between L/2 and L, where L is `bound`, and a random order of the
centres. Each point joins the first centre whose ball of that radius contains it.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cache
from itertools import pairwise

from prismatch.problem.indexed import IndexedProblem
from prismatch_proofs.bounds import frequency_is
from prismatch_proofs.statement import require

Partition = frozenset[frozenset[int]]


def _radii(lengths: Sequence[int], bound: int) -> Iterator[tuple[int, Fraction]]:
    """Divide [L/2, L) at the lengths. Yield each interval's least radius and its probability."""
    steps = sorted({bound // 2, bound, *(d for d in lengths if bound // 2 < d < bound)})
    for radius, end in pairwise(steps):
        yield radius, Fraction(end - radius, bound - bound // 2)


def separation_probability(
    problem: IndexedProblem[int], centres: Sequence[int], bound: int, u: int, v: int
) -> Fraction:
    """The probability that the first ball to contain u or v contains only one of them."""
    lengths = [sorted((problem.distance(u, z), problem.distance(v, z))) for z in centres]
    total = Fraction(0)
    for radius, share in _radii([d for both in lengths for d in both], bound):
        reaching = [far for near, far in lengths if near <= radius]
        total += share * Fraction(sum(far > radius for far in reaching), len(reaching))
    return total


def partition_law(
    problem: IndexedProblem[int], centres: Sequence[int], bound: int
) -> dict[Partition, Fraction]:
    """The chance of each partition, if radius and order are uniform and independent."""
    everyone = frozenset(range(problem.size))
    law: dict[Partition, Fraction] = defaultdict(Fraction)
    for radius, share in _radii([problem.distance(v, z) for v in everyone for z in centres], bound):
        balls = [
            frozenset(v for v in everyone if problem.distance(v, z) <= radius) for z in centres
        ]
        for partition, chance in _carvings(balls, everyone).items():
            law[partition] += share * chance
    return dict(law)


def _carvings(balls: list[frozenset[int]], points: frozenset[int]) -> dict[Partition, Fraction]:
    """The probability of each partition of the points, if the balls are taken in random order.

    Each ball that still holds a point is equally likely to come next.
    """

    @cache
    def of(rest: frozenset[int]) -> dict[Partition, Fraction]:
        law: dict[Partition, Fraction] = defaultdict(Fraction)
        claims = [ball & rest for ball in balls if ball & rest]
        for claim in claims:
            for partition, chance in of(rest - claim).items():
                law[partition | {claim}] += chance / len(claims)
        return law if rest else {frozenset(): Fraction(1)}

    return of(points)


def require_law(samples: Sequence[Partition], law: Mapping[Partition, Fraction]) -> None:
    """Test that the samples follow the distribution `law`, and are drawn independently."""
    seen = Counter(samples)
    for partition in seen:
        require(partition in law, f"no radius and order give the clusters {_shown(partition)}")
    for partition, chance in law.items():
        frequency_is(seen[partition], len(samples), float(chance), f"drawing {_shown(partition)}")
    by_chance = float(sum(chance**2 for chance in law.values()))
    for start in 0, 1:  # pairs that share no draw are independent
        repeats = [a == b for a, b in zip(samples[start::2], samples[start + 1 :: 2], strict=False)]
        frequency_is(sum(repeats), len(repeats), by_chance, "drawing the last partition again")


def _shown(partition: Partition) -> list[list[int]]:
    return sorted(map(sorted, partition))
