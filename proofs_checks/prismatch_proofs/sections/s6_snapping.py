"""§6.1, second half: nets, and what scaling and snapping to one do to the optimum."""

import random
from fractions import Fraction
from itertools import combinations, product

from prismatch.problem.indexed import IndexedProblem
from prismatch.spread.cover_tree import CoverTree
from prismatch.spread.estimate import tree_estimate
from prismatch.spread.net import KAPPA, greedy_net, snap
from prismatch.spread.scaling import scale
from prismatch_proofs.bounds import at_most
from prismatch_proofs.case import Case
from prismatch_proofs.generators import case_at
from prismatch_proofs.statement import Outcome, Statement, require
from prismatch_proofs.support.small_spaces import every_matching

SNAPPING_SHARE = Fraction(1, 16)
"""σ/ε: what the proof of Theorem 1 allows scaling and snapping to move any cost, over w(M*)."""


def dense(rng: random.Random) -> Case:
    """Points a few units apart, which is the radius of their net."""
    side, dimension = rng.choice([(60, 1), (16, 2), (7, 3)])
    count = rng.randint(8, 30)
    return case_at(rng, [tuple(rng.choices(range(side), k=dimension)) for _ in range(count)], 9)


def check_net(case: Case) -> Outcome:
    """Definition 21: the centres of an r-net are r/β apart, and every point has one within r.

    All pairs are measured, for r = θ + 1 and β from 1 to 3. The construction promises more than
    r/β, and that is required. Exercised by two centres and a point away from its centre.
    """
    problem, radius, packing = case.problem(), case.theta + 1, 1 + case.omega % 3
    everyone = range(problem.size)
    net = greedy_net(problem, everyone, radius, packing)
    require(sorted(net.centre) == list(everyone), "some point has no centre")
    require(set(net.centre.values()) == set(net.centres), "the centres are not those in use")
    for u, v in combinations(net.centres, 2):
        apart = problem.distance(u, v)
        require(packing * apart > radius, f"centres {u} and {v} are only {apart} apart")
    farthest = max((problem.distance(v, net.centre[v]) for v in everyone), default=0)
    margin = at_most(farthest, radius, "the distance from a point to its centre")
    return Outcome(len(net.centres) > 1 and farthest > 0, margin)


def nearly_together(rng: random.Random) -> Case:
    """Far groups whose width is about one unit after scaling, so that snapping moves points."""
    groups = [(rng.randrange(10**6), rng.randrange(10**6)) for _ in range(rng.randint(2, 3))]
    width, count = rng.choice([30, 200, 1000]), rng.randint(5, 8)
    positions = [tuple(x + rng.randint(0, width) for x in rng.choice(groups)) for _ in range(count)]
    return case_at(rng, positions, 10**6)


def check_snapped_optimum(case: Case) -> Outcome:
    """Lemma 22: a matching that is optimal after scaling and snapping costs (1 + O(ε)) w(M*).

    Our constant is 1 + 2σ with σ = ε/16. Every matching is tried: its cost moves by at most
    σ w(M*), which carries the lemma over to approximate optima. Exercised where snapping changes
    the distance between a red and a blue point.
    """
    problem = case.problem()
    estimate, matchings = tree_estimate(problem), list(every_matching(problem))
    optimum = min(map(problem.cost, matchings))
    if optimum == 0:
        require(problem.cost(estimate.pairs) == 0, "the tree's matching misses an optimum of 0")
        return Outcome(False)
    scaled = scale(problem, estimate, case.eps)
    snapped, allowed = snap(scaled.problem).problem, SNAPPING_SHARE * case.exact_eps * optimum
    least, margins = min(map(snapped.cost, matchings)), []
    for pairs in matchings:
        before, after = problem.cost(pairs), snapped.cost(pairs)
        error = abs(after - scaled.factor * before)
        at_most(error, (KAPPA + 1) * problem.size, f"|w_s − αw| of {pairs}")
        margins.append(at_most(error / scaled.factor, allowed, f"|w_s/α − w| of {pairs}"))
        if after == least:
            at_most(before, optimum + 2 * allowed, f"w of the snapped optimum {pairs}")
    return Outcome(_differ(scaled.problem, snapped), min(margins))


def _differ(first: IndexedProblem[int], second: IndexedProblem[int]) -> bool:
    pairs = product(first.reds, first.blues)
    return any(first.distance(r, b) != second.distance(r, b) for r, b in pairs)


STATEMENTS = [
    Statement(21, "Definition", "net", dense, check_net, (greedy_net, CoverTree)),
    Statement(
        22,
        "Lemma",
        "the optimum after snapping",
        nearly_together,
        check_snapped_optimum,
        (scale, snap),
        cases=150,
    ),
]
