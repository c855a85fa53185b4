"""The short cut for equal points: right whenever it answers, and harmless when it does not."""

import random
from math import inf

import pytest

from prismatch import Instance, solve
from prismatch.certified import method
from prismatch.certified.pricing import Pricing
from prismatch_oracle import check_result, flow_optimum
from tests.support import seeds


@pytest.fixture
def answers(monkeypatch):
    """What the short cut returned, each time that it was asked."""
    seen, solve_twins = [], method.solve_twins

    def watched(*arguments):
        seen.append(solve_twins(*arguments))
        return seen[-1]

    monkeypatch.setattr(method, "solve_nearby", lambda *arguments: None)
    monkeypatch.setattr(method, "solve_twins", watched)
    return seen


def on_a_grid(rng, count):
    return [(rng.randrange(3), 3 + rng.randrange(3)) for _ in range(count)]


def assert_optimal(instance):
    result = solve(instance, 0, check=True)
    check_result(instance, result, 0)
    assert result.cost == pytest.approx(flow_optimum(instance).cost, rel=1e-9)


PENALTIES = {
    "constant": lambda points: 0.8,
    "infinite": lambda points: inf,
    "diagram": lambda points: [(death - birth) / 2 for birth, death in points],
}


@pytest.mark.parametrize("kind", PENALTIES)
@pytest.mark.parametrize("metric", ["euclidean", "manhattan", "chebyshev", "haversine"])
def test_answers_when_the_penalties_change_slowly(kind, metric, answers):
    for seed in seeds(3):
        rng, penalty = random.Random(seed), PENALTIES[kind]
        red, blue = on_a_grid(rng, 50), on_a_grid(rng, 50 if kind == "infinite" else 45 + seed % 9)
        assert_optimal(Instance(red, blue, penalty(red), penalty(blue), metric))
        assert answers[-1] is not None


@pytest.mark.parametrize(("reds", "blues"), [(30, 20), (20, 30), (20, 20)])
def test_answers_at_one_place_whatever_the_penalties(reds, blues, answers):
    assert_optimal(Instance([7] * reds, [7] * blues, range(reds), range(blues)))
    assert answers[-1] is not None


def test_any_penalties_give_the_optimum(answers):
    for seed in seeds(30):
        rng = random.Random(seed)
        sides = [on_a_grid(rng, rng.randint(20, 30)) for _ in range(2)]
        choices = rng.sample([0, 0.3, 1, 2, 9], 2)
        penalties = [rng.choices(choices, k=len(side)) for side in sides]
        rng.choice(penalties)[0] = inf
        assert_optimal(Instance(*sides, *penalties))
    assert {answer is None for answer in answers} == {False, True}


@pytest.mark.parametrize("penalty", [10, inf])
def test_declines_when_a_dear_point_needs_a_twin(penalty, answers):
    result = solve(Instance([0, 0, 1], [0, 0], [0.1, 0.1, penalty], 5), 0, check=True)
    assert (result.cost, answers) == (1.1, [None])


def test_equal_sets_need_no_pricing(answers, monkeypatch):
    monkeypatch.delattr(Pricing, "run")
    result = solve(Instance(range(9), range(9), inf, inf), 0, check=True)
    assert (result.cost, result.lower_bound, answers) == (0, 0, [result])
