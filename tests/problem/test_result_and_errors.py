"""Results, the indexed form of the problem, and errors as users and worker processes meet them."""

import math
import pickle

import pytest

from prismatch import InfeasibleError, InputError, Instance, InvariantViolation, MetricError, Result
from tests.support import grid_problem


def test_a_result_charges_pairs_and_unmatched_points():
    instance = Instance([0, 10, 20], [21, 50, 2], [math.inf, 4, 1], [1, 8, 1])
    assert Result.of(instance, iter([(2, 0), (0, 2)])) == Result([(0, 2), (2, 0)], [1], [1], 15)


def test_the_lower_bound_is_the_exact_sum_of_the_duals():
    result = Result.of(Instance([0, 5], [0], [1e18, 1], 1), [(0, 0)], ((1e18, 1), (-1e18,)))
    assert result == Result([(0, 0)], [1], [], 1, 1, [1e18, 1], [-1e18])


def test_a_restriction_renumbers_the_points():
    problem = grid_problem([(0,), (10,), (13,), (30,)], 2, [1, 2, 4, 8])
    assert (problem.size, problem.reds, problem.blues) == (4, range(2), range(2, 4))
    assert problem.cost(iter([(1, 2)])) == 12
    part = problem.restricted_to([1, 3])
    assert (part.red_count, part.cost([]), part.cost([(0, 1)])) == (1, 10, 20)


@pytest.mark.parametrize("kind", [InputError, MetricError, InfeasibleError])
def test_input_errors_are_value_errors_that_survive_pickling(kind):
    copy = pickle.loads(pickle.dumps(kind("wrong", ("red", 3))))
    assert isinstance(copy, ValueError)
    assert (type(copy), str(copy), copy.point) == (kind, "wrong", ("red", 3))


def test_a_violation_states_the_lemma_the_witness_and_the_seed():
    error = InvariantViolation("Lemma 6", "a negative cycle", [1, 2])
    assert str(error) == "Lemma 6 is violated: a negative cycle (witness [1, 2])"
    error.seed = 0
    copy = pickle.loads(pickle.dumps(error))
    assert str(copy) == "Lemma 6 is violated: a negative cycle (witness [1, 2]; seed 0)"
    assert (copy.statement, copy.witness, copy.seed) == ("Lemma 6", [1, 2], 0)
    assert not isinstance(copy, ValueError)


def test_a_long_witness_is_shortened_in_the_text_alone():
    error = InvariantViolation("Lemma 6", "a negative cycle", list(range(10_000)))
    assert str(error).endswith("38, 39, ...])")
    assert len(error.witness) == 10_000
