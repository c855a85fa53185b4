"""§3.3: the guesses for θ."""

import random
from dataclasses import replace
from fractions import Fraction

from prismatch.prism.theta import theta_guesses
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
    """A row whose optimal pair spans its widest gap, which the HST stretches about n-fold."""
    n, gap = rng.randint(4, 24), rng.randint(20, 200)
    left = rng.randint(1, n - 1)
    red = [Point((-gap * i,), 0 if i else 10**5) for i in range(left)]
    blue = [Point((gap * (i + 1) + 1,), 0 if i else 10**5) for i in range(n - left)]
    return replace(scattered(rng), red=tuple(red), blue=tuple(blue))


def exactly_estimated(rng: random.Random) -> Case:
    """Points so far apart that all pay their penalties, on the HST too."""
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
    """One of O(log n) guesses lies between εW/6n and εW/3n, where W is the prism's optimum.

    The real algorithm runs until it has made its guesses, and the flow oracle solves the snapped
    problem. Some guess must be right for that problem's optimum, and likewise for every other
    optimum that the estimate allows. There may be at most ⌈log₂ 2(n - 1)⌉ + 2 guesses, as in the
    proof. Computing them takes the time of the tree estimate (§6.1, Appendix A).
    """
    algorithm = PaperAlgorithm(case.eps, case.rng())
    prepared = algorithm.prepare(finite_problem(case.instance()))
    if isinstance(prepared, Answer):
        return Outcome(False)
    problem = prepared.snapped
    n, guesses, estimate = problem.size, algorithm.guesses(problem), tree_estimate(problem).optimum
    optimum, share = 2 * problem.cost(optimal_pairs(problem)), algorithm.prism_eps / (6 * n)
    _require_right_guess(guesses, share * optimum)
    low, high = estimate / (n - 1), 2 * estimate
    require(low <= optimum <= high, f"the estimate {estimate} rules out the optimum {optimum}")
    _check_range(guesses, max(Fraction(1, 2), share * low), share * high)
    return Outcome(True, at_most(len(guesses), (2 * n - 3).bit_length() + 2, "their number"))


def _check_range(guesses: tuple[int, ...], low: Fraction, high: Fraction) -> None:
    """Require a right guess for every value of εW/6n from `low` to `high`.

    A guess θ is right for the values from θ/2 to θ, so both ends are tried, and a value just above
    each guess. No integer is right for a value below 1/2, but scaling keeps the true value above
    1/2.
    """
    for least in low, high, *(theta + Fraction(1, 4) for theta in guesses):
        if low <= least <= high:
            _require_right_guess(guesses, least)


def _require_right_guess(guesses: tuple[int, ...], least: Fraction) -> None:
    right = any(least <= theta <= 2 * least for theta in guesses)
    require(right, f"none of the guesses {guesses} lies between {least} and {2 * least}")
