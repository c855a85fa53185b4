"""§6.1, second half: nets, and how scaling and snapping to a net change the optimum."""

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
"""σ/ε. The proof of Theorem 1 lets scaling and snapping change any cost by at most σ w(M*)."""


def dense(rng: random.Random) -> Case:
    """Points a few units apart, which is the radius of their net."""
    side, dimension = rng.choice([(60, 1), (16, 2), (7, 3)])
    count = rng.randint(8, 30)
    return case_at(rng, [tuple(rng.choices(range(side), k=dimension)) for _ in range(count)], 9)


@checks(
    "Definition 21",
    "net",
    dense,
    code=(greedy_net, CoverTree),
    at_stake="there are two centres, and a point away from its centre",
    bound="the distance from a point to its centre ≤ r",
    most_points=1500,
    growth=check_net_growth,
)
def check_net(case: Case) -> Outcome:
    """Definition 21: the centres of an r-net are r/β apart, and every point has one within r.

    All pairs are measured, for β from 1 to 3. The radius r is θ + 1 units, where a unit is 1/64 of
    the diameter but at least 1. The construction promises that centres are strictly more than r/β
    apart, so the check requires that. Some cases compare the work of the net and its cover tree at
    two sizes.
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
    """Far groups whose width is about one unit after scaling, so that snapping moves points."""
    groups = [(rng.randrange(10**6), rng.randrange(10**6)) for _ in range(rng.randint(2, 3))]
    width, count = rng.choice([30, 200, 1000]), rng.randint(5, 8)
    positions = [tuple(x + rng.randint(0, width) for x in rng.choice(groups)) for _ in range(count)]
    return case_at(rng, positions, 10**6)


def near_ties(rng: random.Random) -> Case:
    """Pairs whose length nearly equals their penalties, so that snapping reverses the comparison.

    Two points of penalty 0 come first, so that they are the centres. They lie κ units inside the
    pairs, or outside. The penalty of a far point sets the optimum, and with it the unit 1/α.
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
    """Lemma 22: a matching that is optimal after scaling and snapping costs (1 + O(ε)) w(M*).

    Our constant is 1 + 2σ with σ = ε/16. Every matching is tried: its cost moves by at most σ
    w(M*), which carries the lemma over to approximate optima. That is done with the HST's T, and
    with T = w(M*), the worst that Lemma 20 allows. α, C and κ are compared with what the proof
    needs.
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
    """w(M*_s) − w(M*), for the worst M*_s. No cost may move by more than the proof allows."""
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
    """Check α: (κ + 1)n must be at most σαT, and αT must be O(n/ε) to bound the spread."""
    scaled_bound = factor * tree_optimum / max(1, 2 * (n - 1))
    at_most((KAPPA + 1) * n, SNAPPING_SHARE * eps * scaled_bound, "against σαT, (κ + 1)n")
    at_most(scaled_bound, 2 * C * n / eps, "αT")
