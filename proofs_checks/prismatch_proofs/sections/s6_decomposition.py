"""§6.2: packing in a doubling space, and the random low-diameter decomposition.

The decomposition takes a bound L, called `bound` in the code. Its centres form an L/4-net Z with
packing constant χ. It draws a radius ℓ between L/2 and L, and a random order of the centres. Each
point joins the first centre within ℓ of it. The candidates Z_y are the centres within χℓ of point
y.
"""

import math
import random
from collections import Counter
from fractions import Fraction
from itertools import combinations

from prismatch.invariants.spread import check_net_covering, check_net_packing
from prismatch.problem.indexed import IndexedProblem
from prismatch.spread.cover_tree import CoverTree
from prismatch.spread.decomposition import (
    CHI,
    carve,
    low_diameter_decomposition,
    radius_bound,
    separation_constant,
)
from prismatch.spread.net import Net, NetBuilt, greedy_net
from prismatch.theorem.record import SolveRecord
from prismatch_oracle import hard
from prismatch_proofs.bounds import at_most, frequency_is, harmonic
from prismatch_proofs.brute_force.optima import optimal_pairs
from prismatch_proofs.brute_force.small_spaces import (
    diameter,
    doubling_constant,
    locations,
    packing_bound,
    spread,
)
from prismatch_proofs.case import MATRIX, Case
from prismatch_proofs.generators import NOT_PLANAR, case_at, case_of
from prismatch_proofs.statement import Outcome, checks, require
from prismatch_proofs.statistics.decomposition_law import (
    Partition,
    partition_law,
    require_law,
    separation_probability,
)
from prismatch_proofs.work.spread_growth import check_decomposition_growth

BOUND = 64
"""The bound L for which the cases of Lemmas 24 and 25 are laid out."""

TRIALS = 700

FEW_CENTRES = 5
"""The most centres for which the probability of every partition is computed."""

CUT_CHANCE = Fraction(1, 4)
"""The largest probability of separating an optimal pair that Theorem 1's proof allows."""


def few_locations(rng: random.Random) -> Case:
    """Up to seven locations, and 12 more points on top of them, which a net must thin out."""
    side, dimension = rng.choice([2, 3, 5, 40]), rng.randint(1, 3)
    places = [tuple(rng.choices(range(side), k=dimension)) for _ in range(rng.randint(3, 7))]
    return case_at(rng, places + rng.choices(places, k=12), 9)


@checks(
    "Lemma 23",
    "packing in a doubling space",
    few_locations,
    code=(greedy_net, CoverTree),
    at_stake="there are three locations or more",
    bound="the size of a set of spread Λ ≤ 2^(ddim (⌊log₂ Λ⌋ + 2))",
    most_points=14,
    errata=("The packing bound needs more halvings",),
)
def check_packing(case: Case) -> Outcome:
    """Lemma 23, as repaired: a set of spread Λ has at most 2^(ddim (⌊log₂ Λ⌋ + 2)) points.

    The doubling dimension ddim is found by trying all covers of all balls. The bound is checked on
    every subset of the locations. It is also checked on the solver's nets, with the diameter
    divided by the net's radius as Λ.
    """
    problem = case.problem()
    places, distance = locations(problem), problem.distance
    doubling, margins = doubling_constant(places, distance), []
    for size in range(2, len(places) + 1):
        tightest = min(spread(subset, distance) for subset in combinations(places, size))
        bound = packing_bound(doubling, tightest)
        margins.append(at_most(size, bound, f"the size of a set of spread {tightest}"))
    lengths = sorted({distance(u, v) for u, v in combinations(places, 2)})
    for radius in lengths:
        centres = greedy_net(problem, range(problem.size), radius, 1).centres
        bound = packing_bound(doubling, Fraction(lengths[-1], radius))
        at_most(len(centres), bound, f"the size of the {radius}-net")
    return Outcome(len(places) > 2, min(margins, default=None))


def _decomposition_net(problem: IndexedProblem[int], bound: int) -> Net:
    """The net Z that the decomposition builds. It does not depend on the seed."""
    record = SolveRecord()
    low_diameter_decomposition(problem, range(problem.size), bound, random.Random(0), record)
    return record.stage(NetBuilt).net


def _require_net(problem: IndexedProblem[int], net: Net, bound: int) -> None:
    """Require an L/4-net of packing constant χ, which Lemmas 24 and 25 both need."""
    check_net_covering(problem, range(problem.size), net, bound // 4)
    check_net_packing(problem, net.centres, bound // 4, CHI)


def _power_of_two_below(length: int, least: int) -> int:
    return 1 << max(length, least).bit_length() - 1


def long_line(rng: random.Random) -> Case:
    """A line of many centres, with one interval that holds more points than the bound on |Z_y|."""
    sparse = [BOUND // 2 * i + rng.randrange(BOUND // 4) for i in range(rng.choice([12, 36]))]
    packed = rng.sample(range(2 * BOUND, 4 * BOUND), 40)
    return case_at(rng, [(x,) for x in rng.sample(sparse + packed, len(sparse + packed))], 9)


@checks(
    "Lemma 24",
    "few candidate centres",
    long_line,
    code=(carve, CoverTree.within),
    cases=60,
    at_stake="a ball of radius χℓ has more points than the bound on its centres",
    bound="|Z_y| is at most the packing bound for its ball",
    most_points=800,
    growth=check_decomposition_growth,
)
def check_candidates(case: Case) -> Outcome:
    """Lemma 24: only O(1) centres lie within χℓ of any point.

    In a normed space of dimension k, a comparison of volumes allows at most (8χ² + 1)^k centres.
    The cover tree's answers, and the clusters made from them, are compared with a scan of all
    centres. A separate test compares the work of the whole decomposition at two input sizes.
    """
    problem, rng = case.problem(), case.rng()
    if problem.size < 2:
        return Outcome(False)
    bound = _power_of_two_below(diameter(problem) // 16, BOUND)
    net, radius = _decomposition_net(problem, bound), rng.randrange(bound // 2, bound)
    margins, crowded = [], False
    for y in range(problem.size):
        near = [v for v in range(problem.size) if problem.distance(y, v) <= CHI * radius]
        found = sorted(net.tree.within(y, CHI * radius))
        room = _most_centres(case, problem, near, bound)
        require(found == sorted(set(near) & set(net.centres)), f"Z_y of point {y} is not {found}")
        margins.append(at_most(len(found), room, f"|Z_y| of point {y}"))
        crowded |= len(near) > room
    _require_first_candidates(problem, net, radius, rng.sample(net.centres, len(net.centres)))
    _require_net(problem, net, bound)
    return Outcome(crowded, min(margins))


def _most_centres(case: Case, problem: IndexedProblem[int], ball: list[int], bound: int) -> int:
    """An upper bound on the number of centres in the ball.

    For points with coordinates, it follows from the dimension. For a table of distances, it is the
    number of pieces in a cover of the ball by pieces too small to hold two centres.
    """
    if case.metric != MATRIX:
        return int((8 * CHI**2 + 1) ** len(case.points[0].position))
    pieces: list[int] = []
    for v in ball:
        if all(8 * CHI * problem.distance(v, middle) > bound for middle in pieces):
            pieces.append(v)
    return len(pieces)


def _require_first_candidates(
    problem: IndexedProblem[int], net: Net, radius: int, order: list[int]
) -> None:
    clusters: dict[int, list[int]] = {}
    for y in range(problem.size):
        first = next(z for z in order if problem.distance(y, z) <= radius)
        clusters.setdefault(first, []).append(y)
    carved = carve(problem, net, radius, order)
    require(carved == list(clusters.values()), "a point does not join its first candidate")


def close_pairs(rng: random.Random) -> Case:
    """Two close points, a centre whose ball may hold just one of them, and some other points."""
    gap, away = rng.randint(1, 8), rng.randrange(BOUND // 2, BOUND - 8)
    others = [(rng.randint(BOUND, 80), rng.randint(-20, 20)) for _ in range(rng.randint(1, 3))]
    return case_at(rng, [(0, 0), (away, 0), (away + gap, 0), *others], 9)


def ruler(rng: random.Random) -> Case:
    """Points 1 apart on a line. At L = 8, the clusters reveal the random radius and order."""
    marks = rng.randint(9, 11)
    return case_at(rng, [(x,) for x in rng.sample(range(marks), marks)], 9)


def full_star(rng: random.Random) -> Case:
    """A star on which a pair's chance of separation reaches 74% of Lemma 25's bound.

    It has 30 points, the most for which the lemma's factor γ is 8.
    """
    return case_of(hard.star(28, BOUND), rng)


@checks(
    "Lemma 25",
    "probability of separation",
    lambda rng: rng.choice([close_pairs, ruler])(rng),
    code=(low_diameter_decomposition, separation_constant),
    cases=36,
    at_stake="a pair can be separated although γd/L < 1",
    bound="the exact probability of separation ≤ γd/L",
    most_points=40,
    always=(full_star, lambda rng: case_of(hard.decoys(16), rng), *NOT_PLANAR),
)
def check_separation(case: Case) -> Outcome:
    """Lemma 25: two points at distance d land in different clusters with probability ≤ γd/L.

    The solver uses γ = ⌈2 H_n⌉, where H_n is the nth harmonic number. The proof gives γ = 2 H_K,
    where K is the number of centres that can reach the pair, and is a constant by Lemma 23.

    With L close to the diameter, the check computes each pair's exact probability of separation,
    which must meet the bound for both values of γ. Seeded decompositions must separate the pair
    that often. If there are few centres, the frequency of each whole partition is tested too.
    Finally, the L that Theorem 1 uses must keep the expected number of separated optimal pairs at
    most 1/4, both by the lemma's bound and by the exact probabilities.
    """
    problem, rng = case.problem(), case.rng()
    if problem.size < 2:
        return Outcome(False)
    bound = _power_of_two_below(diameter(problem), 2)
    net = _decomposition_net(problem, bound)
    _require_net(problem, net, bound)
    centres, samples = net.centres, _draws(problem, bound, case.rng(), TRIALS)
    again = _draws(problem, bound, case.rng(), 20)
    require(samples[:20] == again, "the same seed gives other clusters")
    margins = _pair_margins(problem, centres, bound, samples)
    if len(centres) <= FEW_CENTRES:
        require_law(samples, partition_law(problem, centres, bound))
    _require_optimum_kept(problem)
    for n in problem.size, rng.randint(1, 2 ** rng.randint(1, 14)):
        _require_constants(n, optimum=rng.randrange(10 ** rng.randint(0, 9)))
    return Outcome(bool(margins), min(margins, default=None))


def _draws(
    problem: IndexedProblem[int], bound: int, rng: random.Random, count: int
) -> list[Partition]:
    everyone = range(problem.size)
    runs = (low_diameter_decomposition(problem, everyone, bound, rng) for _ in range(count))
    return [frozenset(map(frozenset, clusters)) for clusters in runs]


def _pair_margins(
    problem: IndexedProblem[int], centres: list[int], bound: int, samples: list[Partition]
) -> list[float]:
    """Check Lemma 25 on every pair.

    Returns the margins of the pairs that can be separated and whose bound is below 1.
    """
    clusters, margins = Counter(cluster for sample in samples for cluster in sample), []
    for u, v in combinations(range(problem.size), 2):
        exact = separation_probability(problem, centres, bound, u, v)
        share, gamma = Fraction(problem.distance(u, v), bound), separation_constant(problem.size)
        margin = at_most(exact, gamma * share, f"the probability that {u} and {v} part")
        rivals = sum(min(problem.distance(u, z), problem.distance(v, z)) < bound for z in centres)
        at_most(exact, 2 * harmonic(rivals) * share, f"with 2 H_K, parting {u} and {v}")
        together = sum(times for cluster, times in clusters.items() if {u, v} <= cluster)
        frequency_is(len(samples) - together, len(samples), float(exact), f"parting {u} and {v}")
        if exact > 0 and gamma * share < 1:
            margins.append(margin)
    return margins


def _require_optimum_kept(problem: IndexedProblem[int]) -> None:
    """Require at most `CUT_CHANCE` separated optimal pairs on average, at §6.2's least L."""
    pairs = optimal_pairs(problem)
    bound = radius_bound(sum(problem.distance(*pair) for pair in pairs), problem.size)
    centres = _decomposition_net(problem, bound).centres
    cuts = sum(separation_probability(problem, centres, bound, *pair) for pair in pairs)
    at_most(cuts, CUT_CHANCE, "the expected number of optimal pairs that are cut")


def _require_constants(n: int, optimum: int) -> None:
    """Require that γ and L are as large as the proofs need, but less than twice as large."""
    needed, gamma, bound = 2 * harmonic(n), separation_constant(n), radius_bound(optimum, n)
    require(needed <= gamma < 2 * needed, f"γ is {gamma}, and 2 H_{n} is {float(needed):.2f}")
    least = max(2, math.ceil(needed * optimum / CUT_CHANCE))
    complaint = f"L is {bound} for {n} points and an optimum of {optimum}"
    require(least <= bound < 2 * least, f"{complaint}, where the union bound needs {least}")
    require(bound % 2 == 0, f"{complaint}, so L/2 is not an integer")
