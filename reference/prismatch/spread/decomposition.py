"""§6.2: the randomized low-diameter decomposition.

L is the bound on a cluster's radius, Λ is the spread, and H_n is the n-th harmonic number.
"""

import math
import random
from collections.abc import Sequence
from dataclasses import dataclass

from prismatch.events import Event, Observer, ignore
from prismatch.problem.indexed import IndexedProblem
from prismatch.spread.net import Net, greedy_net

CHI = 2
"""The packing constant χ of the L/4-net: its centres are more than L/(4χ) apart."""

_QUERY_COST = 32
"""The approximate cost of a range query, in evaluations of the distance."""


@dataclass(frozen=True)
class Decomposed(Event):
    problem: IndexedProblem[int]
    points: Sequence[int]
    bound: int
    clusters: list[list[int]]


def low_diameter_decomposition(
    problem: IndexedProblem[int],
    points: Sequence[int],
    bound: int,
    rng: random.Random,
    observer: Observer = ignore,
) -> list[list[int]]:
    """Partition the points into clusters of diameter below 2L, where L = `bound` ≥ 1.

    The centres of an L/4-net take turns in a random order. Each claims the unclaimed points within
    a random radius, which is the same for all. For even L, two points at distance d are separated
    with probability at most γ d / L, where γ is `separation_constant` (Lemma 25). The radius is an
    integer, which loses nothing because the distances are integers too. O(n log Λ) time.

    >>> problem = IndexedProblem(0, (0,) * 4, lambda u, v: 50 * (u % 2 != v % 2))
    >>> low_diameter_decomposition(problem, range(4), 8, random.Random(0))
    [[0, 2], [1, 3]]
    """
    if bound < 1:
        raise ValueError(f"the radius bound must be at least 1, not {bound}")
    if len(points) <= 1:
        clusters = [[point] for point in points]
    else:
        net = greedy_net(problem, points, bound // 4, CHI, observer)
        radius = rng.randrange(bound // 2, bound)
        permutation = net.centres.copy()
        rng.shuffle(permutation)
        clusters = carve(problem, net, radius, permutation)
    observer(Decomposed(problem, points, bound, clusters))
    return clusters


def carve(
    problem: IndexedProblem[int], net: Net, radius: int, permutation: Sequence[int]
) -> list[list[int]]:
    """Assign each point to the first centre of `permutation` within `radius` (the map t of §6.2).

    `radius` must be at least the net's radius. Centres scan the unclaimed points while that is
    cheaper than range queries. Each remaining point makes one range query, with O(1) answers
    (Lemma 24), in place of the paper's deletions and reinsertions. Each cluster is sorted, and so
    is the list of clusters.
    """
    distance, unclaimed = problem.distance, sorted(net.centre)
    if len(permutation) == 1:
        return [unclaimed]
    clusters: dict[int, list[int]] = {centre: [] for centre in permutation}
    allowance = len(unclaimed)  # one scan is free, and each claimed point saves a range query
    for centre in permutation:
        if not 0 < len(unclaimed) <= allowance:
            break
        points, unclaimed = unclaimed, []
        for point in points:
            (clusters[centre] if distance(point, centre) <= radius else unclaimed).append(point)
        allowance += _QUERY_COST * len(clusters[centre]) - len(points)
    rank = {centre: place for place, centre in enumerate(permutation)}
    for point in unclaimed:
        clusters[min(net.tree.within(point, radius), key=rank.__getitem__)].append(point)
    return sorted(filter(None, clusters.values()))


def separation_constant(n: int) -> int:
    """The factor γ = ⌈2 H_n⌉ in Lemma 25's bound on the probability of separating two points.

    It is valid in any metric, because at most n centres compete for a point. The paper's γ is a
    constant, but depends on the doubling dimension, which the input does not state.

    >>> [separation_constant(n) for n in (1, 2, 40, 10_000)]
    [2, 3, 9, 20]
    """
    return math.ceil(2 * math.fsum(1 / j for j in range(1, n + 1)))


def radius_bound(optimum_bound: int, n: int) -> int:
    """An even L that keeps all optimal pairs together with probability at least 3/4.

    Their total length must be at most `optimum_bound`.

    >>> radius_bound(100, 40)
    3600
    """
    return max(2, 4 * separation_constant(n) * optimum_bound)
