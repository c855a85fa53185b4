"""§3.3: the guesses for θ."""

import random
from dataclasses import replace

from prismatch.invariants.split_tree import check_theta_guesses
from prismatch.prism.theta import ThetaGuessed, theta_guesses
from prismatch.spread.estimate import tree_estimate
from prismatch.theorem.algorithm import Answer, PaperAlgorithm
from prismatch.theorem.finite import finite_problem
from prismatch_proofs.bounds import at_most
from prismatch_proofs.brute_force.optima import optimal_pairs
from prismatch_proofs.case import Case, Point
from prismatch_proofs.generators import scattered
from prismatch_proofs.generators.chains import costly
from prismatch_proofs.statement import Outcome, checks, require


def overestimated(rng: random.Random) -> Case:
    """A row of points whose optimal pair the HST stretches about n-fold."""
    n, gap = rng.randint(4, 24), rng.randint(20, 200)
    left = rng.randint(1, n - 1)
    red = [Point((-gap * i,), 0 if i else 10**5) for i in range(left)]
    blue = [Point((gap * (i + 1) + 1,), 0 if i else 10**5) for i in range(n - left)]
    return replace(scattered(rng), red=tuple(red), blue=tuple(blue))


def exactly_estimated(rng: random.Random) -> Case:
    """Points so far apart that all pay their penalties, so the HST's optimum is the true one."""
    points = [Point((1000 * i,), rng.randint(1, 99)) for i in range(rng.randint(2, 12))]
    return replace(scattered(rng), red=tuple(points[::2]), blue=tuple(points[1::2]))


def any_estimate(rng: random.Random) -> Case:
    if rng.random() < 0.4:
        return costly(rng, most=12)
    return rng.choice([overestimated, exactly_estimated])(rng)


@checks(
    "Lemma 4",
    "one of O(log n) guesses for θ is right",
    any_estimate,
    code=(theta_guesses, tree_estimate),
    at_stake="the estimate is positive, so the algorithm has to guess",
    bound="there are at most ⌈log₂ 2(n - 1)⌉ + 2 guesses",
    most_points=200,
    errata=("Label 0 on inner nodes",),
)
def right_guess(case: Case) -> Outcome:
    """One of O(log n) guesses for θ lies between εW/6n and εW/3n, where W is the prism's optimum.

    The algorithm runs until it has made its guesses, and the flow oracle gives W for the snapped
    problem. Some guess must lie in the interval for that W. The same must hold for every other W
    that is consistent with the HST's estimate. There may be at most ⌈log₂ 2(n - 1)⌉ + 2 guesses, as
    in the proof. Their running time is that of the estimate (§6.1, Appendix A).
    """
    algorithm = PaperAlgorithm(case.eps, case.rng())
    prepared = algorithm.prepare(finite_problem(case.instance()))
    if isinstance(prepared, Answer):
        return Outcome(False)
    problem = prepared.snapped
    n, guesses, estimate = problem.size, algorithm.guesses(problem), tree_estimate(problem).optimum
    optimum = 2 * problem.cost(optimal_pairs(problem))
    least = algorithm.prism_eps * optimum / (6 * n)
    right = any(least <= theta <= 2 * least for theta in guesses)
    require(right, f"none of the guesses {guesses} lies between {least} and {2 * least}")
    is_allowed = estimate / (n - 1) <= optimum <= 2 * estimate
    require(is_allowed, f"the estimate {estimate} rules out the optimum {optimum}")
    check_theta_guesses(ThetaGuessed(estimate, n, algorithm.prism_eps, guesses))
    return Outcome(True, at_most(len(guesses), (2 * n - 3).bit_length() + 2, "their number"))
