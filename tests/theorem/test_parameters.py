"""The numbers that Theorem 1 runs with. A good answer on a small instance does not show them."""

import math
from fractions import Fraction

import pytest

from prismatch import Instance
from prismatch.prism.theta import path_length_bound
from prismatch.spread import net, scaling
from prismatch.theorem import parameters
from prismatch.theorem.finite import finite_problem


@pytest.mark.parametrize("eps", [Fraction(1), Fraction(1, 2), Fraction(1, 1000)])
def test_the_shares_of_eps_add_up(eps):
    prism = parameters.PRISM_SHARE * eps * (Fraction(1, 3) + Fraction(parameters.MARKOV_FACTOR, 2))
    snapping = (net.KAPPA + 1) * eps / scaling.C
    assert (1 + prism) * (1 + snapping) + snapping <= 1 + eps


@pytest.mark.parametrize("n", [2, 64, 65, 2000])
def test_all_repetitions_rarely_fail(n):
    failure = 1 - Fraction(3, 4) * (1 - Fraction(1, parameters.MARKOV_FACTOR))
    assert failure ** parameters.repetitions(n) <= min(Fraction(1, n), Fraction(1, 240))


def test_repetitions_are_log_n_and_at_least_six():
    assert [parameters.repetitions(n) for n in (1, 64, 65, 128, 129)] == [6, 6, 7, 7, 8]


def test_eps_is_capped_at_one():
    assert [parameters.working_eps(eps) for eps in (0.5, 1.5)] == [Fraction(1, 2), 1]


def test_the_budget_allows_five_times_the_expected_stretch():
    eps = Fraction(1, 4)
    assert parameters.step_budget(10, eps) == path_length_bound(10, eps, Fraction(13, 8))


def test_an_infinite_penalty_becomes_4n_times_the_costliest_matching():
    # No matching costs more than 3 · 7 + 2 + 3, and the stand-in is 4n times that.
    assert finite_problem(Instance([1], [4, 8], math.inf, [2, 3])).penalties == (312, 2, 3)
    assert finite_problem(Instance([0], [0], math.inf, 0)).penalties == (1, 0)
    assert finite_problem(Instance([], [], 1, 1)).size == 0
