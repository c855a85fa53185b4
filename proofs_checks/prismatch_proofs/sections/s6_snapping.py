"""§6.1, second half: nets, and how scaling and snapping to a net change the optimum.

Scaling multiplies all distances and penalties by α, which is about Cn/(εT). Here C is a constant,
and T is Lemma 20's lower bound on the optimum. Snapping then moves each point by at most κ.
"""

import random
from dataclasses import replace
from fractions import Fraction

from prismatch.invariants.spread import (
    check_net_covering,
    check_net_packing,
    check_scaling_rounding,
)
from prismatch.problem.indexed import Pair
from prismatch.spread.cover_tree import CoverTree
from prismatch.spread.estimate import TreeEstimate, tree_estimate
from prismatch.spread.net import KAPPA, greedy_net, snap
from prismatch.spread.scaling import C, scale
from prismatch.theorem.record import SolveRecord
from prismatch_proofs.audits.stages import audit_snapping
from prismatch_proofs.bounds import at_most
from prismatch_proofs.brute_force.small_spaces import diameter, every_matching
from prismatch_proofs.case import Case, Point
from prismatch_proofs.generators import case_at
from prismatch_proofs.statement import Outcome, checks, require
from prismatch_proofs.work.spread_growth import check_net_growth

SNAPPING_SHARE = Fraction(1, 16)
"""The share of ε that Theorem 1's proof sets aside for scaling and snapping.

With σ = `SNAPPING_SHARE` · ε, they may change any matching's cost by σ times the optimum.
"""


def dense(rng: random.Random) -> Case:
    """Points a few units apart, which is about the radius of the net in Definition 21's check."""
    side, dimension = rng.choice([(60, 1), (16, 2), (7, 3)])
    count = rng.randint(8, 30)
    return case_at(rng, [tuple(rng.choices(range(side), k=dimension)) for _ in range(count)], 9)


@checks(
    "Definition 21",
    "net",
    dense,
    code=(greedy_net, CoverTree),
    at_stake="there are at least two centres, and some point is not at its centre",
    bound="the distance from a point to its centre ≤ r",
    most_points=1500,
    growth=check_net_growth,
)
def check_net(case: Case) -> Outcome:
    """Definition 21: an r-net has a centre within r of each point, and centres at least r/β apart.

    All pairs are measured. The case's θ and ω serve only to vary the radius r and the packing
    constant β, which is 1, 2 or 3. The construction promises that centres are strictly more than
    r/β apart, so the check requires that. A separate test compares the work of building the net at
    two input sizes.
    """
    problem, packing = case.problem(), 1 + case.omega % 3
    radius = (case.theta + 1) * max(1, diameter(problem) // 64)
    everyone = range(problem.size)
    net = greedy_net(problem, everyone, radius, packing)
    check_net_packing(problem, net.centres, radius, packing)
    check_net_covering(problem, everyone, net, radius)
    require(set(net.centre.values()) == set(net.centres), "the centres are not those in use")
    farthest = max((problem.distance(v, net.centre[v]) for v in everyone), default=0)
    margin = at_most(farthest, radius, "the distance from a point to its centre")
    return Outcome(len(net.centres) > 1 and farthest > 0, margin)


def nearly_together(rng: random.Random) -> Case:
    """Groups far apart, each about one unit wide after scaling, so that snapping moves points."""
    groups = [(rng.randrange(10**6), rng.randrange(10**6)) for _ in range(rng.randint(2, 3))]
    width, count = rng.choice([30, 200, 1000]), rng.randint(5, 8)
    positions = [tuple(x + rng.randint(0, width) for x in rng.choice(groups)) for _ in range(count)]
    return case_at(rng, positions, 10**6)


def near_ties(rng: random.Random) -> Case:
    """Pairs that cost nearly the same matched or unmatched, so that snapping can tip the choice.

    Two points of penalty 0 are listed first, so that they become the centres. Snapping to them
    shortens or lengthens each pair by 2κ scaled units. The penalty of a far point sets the optimum,
    and so the scale α.
    """
    unit, pairs, eps = 2 ** rng.randint(3, 6), rng.randint(1, 3), rng.choice([0.25, 0.5, 1.0])
    half, shift = unit * rng.randint(6, 9), unit * rng.choice([KAPPA, -KAPPA])
    penalty = half - shift - (unit - 1 if shift > 0 else 2)

    def side(sign: int) -> tuple[Point, ...]:
        ends = [Point((sign * half,), penalty + rng.randint(0, 2)) for _ in range(pairs)]
        return Point((sign * (half - shift),), 0), *ends

    optimum = int(C * (2 * pairs + 3) * unit / eps)
    far = Point((100 * optimum,), optimum - 2 * pairs * min(half, penalty))
    return Case(side(-1), (*side(1), far), eps=eps, seed=rng.randrange(10**6))


@checks(
    "Lemma 22",
    "the optimum after snapping",
    lambda rng: rng.choice([nearly_together, near_ties])(rng),
    code=(scale, snap),
    cases=150,
    at_stake="a matching that is optimal after snapping was not optimal before",
    bound="w(M*_s) − w(M*) ≤ (ε/8) w(M*)",
    most_points=13,
)
def check_snapped_optimum(case: Case) -> Outcome:
    """Lemma 22: an optimal matching of the snapped problem is within 1 + O(ε) of the optimum.

    Our factor is 1 + 2σ, with σ = ε/16. Every matching is tried, and its cost may change by at most
    σ times the optimum. This extends the lemma to nearly optimal matchings. The check runs once
    with the T that the HST gives, and once with T equal to the optimum, which is the worst case.
    The values α, C and κ are compared with what the proof needs.
    """
    problem = case.problem()
    estimate = tree_estimate(problem)
    costs = {tuple(pairs): problem.cost(pairs) for pairs in every_matching(problem)}
    optimum = min(costs.values())
    if optimum == 0:
        require(problem.cost(estimate.pairs) == 0, "the tree's matching misses an optimum of 0")
        return Outcome(False)
    worst = replace(estimate, optimum=Fraction(optimum * max(1, 2 * (problem.size - 1))))
    excess = max(_snapping_excess(case, costs, each) for each in (estimate, worst))
    allowed = 2 * SNAPPING_SHARE * case.exact_eps * optimum
    return Outcome(excess > 0, at_most(excess, allowed, "w(M*_s) − w(M*)"))


def _snapping_excess(case: Case, costs: dict[tuple[Pair, ...], int], estimate: TreeEstimate) -> int:
    """The most by which a matching that is optimal after snapping exceeds the true optimum.

    Also checks that no matching's cost changes by more than the proof allows.
    """
    problem, optimum = case.problem(), min(costs.values())
    scaled = scale(problem, estimate, case.eps)
    record = SolveRecord()
    snapped = snap(scaled.problem, record)
    after = {pairs: snapped.problem.cost(pairs) for pairs in costs}
    error = max(abs(after[pairs] - scaled.factor * costs[pairs]) for pairs in costs)
    at_most(error, (KAPPA + 1) * problem.size, "the largest |w_s − αw|")
    allowed = SNAPPING_SHARE * case.exact_eps * optimum
    at_most(error / scaled.factor, allowed, "the largest |w_s/α − w|")
    _require_factor(scaled.factor, estimate.optimum, problem.size, case.exact_eps)
    check_scaling_rounding(problem, scaled)
    audit_snapping(record, scaled.problem)
    least = min(after.values())
    return max(costs[pairs] for pairs in costs if after[pairs] == least) - optimum


def _require_factor(factor: Fraction, tree_optimum: Fraction, n: int, eps: Fraction) -> None:
    """Check that the scale α is neither too small nor too large.

    The error (κ + 1)n of snapping and rounding must be at most a fraction ε/16 of αT. To bound the
    spread, αT must be O(n/ε).
    """
    scaled_bound = factor * tree_optimum / max(1, 2 * (n - 1))
    at_most((KAPPA + 1) * n, SNAPPING_SHARE * eps * scaled_bound, "against σαT, (κ + 1)n")
    at_most(scaled_bound, 2 * C * n / eps, "αT")
