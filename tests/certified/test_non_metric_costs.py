"""Tables, lists, powers and limits by the small solver and by the loop, against the oracles."""

import math
import pickle
import random
from collections import Counter
from dataclasses import replace
from functools import partial
from math import inf

import numpy as np
import pytest
from pandas import DataFrame
from scipy.sparse import csr_array

from prismatch import InfeasibleError, InputError, Instance, match_within, solve
from prismatch.certified import small
from prismatch_oracle import (
    WrongAnswer,
    brute_force_optimum,
    check_result,
    check_within,
    flow_optimum,
    lp_optimum,
)
from tests.certified.support import (
    GENERAL,
    as_list,
    by,
    cloud,
    exact_cost,
    judged,
    random_costs,
    random_points,
    scattered,
)
from tests.support import SHAPES, random_instance, seeds


def tight_table(seed):
    """Every point has a partner, and all of one colour must be matched."""
    rng = random.Random(seed)
    rows = [[rng.random() if rng.random() < 0.02 else inf for _ in range(9)] for _ in range(9)]
    for u in range(9):
        rows[u][rng.randrange(9)] = rows[rng.randrange(9)][u] = rng.random()
    return rows, *rng.sample([[inf] * 9, [1] * 9], 2)


def assert_optimal(instance, result, best):
    check_result(instance, result, 0)
    size = sum(abs(instance.distance(instance.red[r], instance.blue[b])) for r, b in result.pairs)
    assert result.cost == pytest.approx(best.cost, rel=1e-9, abs=1e-9 * size)


@pytest.mark.parametrize("make", [Instance.from_costs, as_list])
def test_fuzzed_costs_have_the_exact_optimum(make):
    outcomes = [judged(make(*random_costs(seed)), GENERAL) for seed in seeds(60, 3000)]
    assert len(outcomes) / 2 < outcomes.count("solved") < len(outcomes)


@pytest.mark.parametrize("make", [Instance.from_costs, as_list])
def test_fuzzed_costs_above_the_size_of_the_small_solver(make):
    """Its integers are exact at any size, and it is far quicker than the oracle on a full table."""
    for seed in seeds(3, 60):
        instance = make(*random_costs(seed, 151, 230, forbidden=[0, 0.5, 0.9]))
        result = solve(instance, check=True)
        check_result(instance, result, 0)
        assert result.optimal
        assert exact_cost(instance, result.pairs) == exact_cost(
            instance, by("small", instance).pairs
        )


@pytest.mark.parametrize("make", [Instance.from_costs, as_list])
def test_sparse_costs_above_that_size_agree_with_the_oracle(make):
    instances = [make(*random_costs(seed, 151, 230, forbidden=[0.95])) for seed in seeds(3, 60)]
    assert "solved" in [judged(instance, ["default"]) for instance in instances]


def test_an_infeasible_instance_names_points_that_outnumber_their_partners():
    outcomes = Counter()
    for seed in seeds(20):
        for make in Instance.from_costs, as_list:
            outcomes[judged(make(*tight_table(seed)), ["small", "loop"])] += 1
    assert outcomes.total() - outcomes["solved"] - outcomes[0] - outcomes[1] >= 10


@pytest.mark.parametrize("way", GENERAL)
@pytest.mark.parametrize("huge", [1e12, 2.0**63, 1e100])
def test_padding_leaves_the_other_pairs_optimal(huge, way):
    rows = cloud(16, 0, 13)
    padded = Instance.from_costs([[*row, huge, huge, huge] for row in rows], inf, inf)
    pairs = [(r, b) for r, b in by(way, padded).pairs if b < 13]
    assert pairs == sorted(flow_optimum(Instance.from_costs(rows, 0, inf)).pairs)


@pytest.mark.parametrize("way", ["small", "loop"])
def test_penalties_of_any_size_leave_the_proof_of_negative_costs_tight(way):
    """Each row could save much on one column, so the answer saves far less than all rows could."""
    for seed in seeds(2):
        rng = np.random.default_rng(seed)
        costs = rng.normal(size=(12, 12)) - np.eye(12)[0] * 20
        best = flow_optimum(Instance.from_costs(costs, inf, inf))
        for penalty in np.logspace(2, 12, 6):
            instance = Instance.from_costs(costs, penalty, penalty)
            assert_optimal(instance, by(way, instance), best)


def test_one_saving_that_every_row_wants_is_proven():
    costs = np.random.default_rng(0).random((500, 500)) / 1000
    costs[:, 0] = -1000
    instance = Instance.from_costs(costs, inf, inf)
    check_result(instance, solve(instance), 0)


def test_whole_costs_are_proven_even_if_nothing_is_paid():
    zeros = 0
    for seed in seeds(600):
        rng = random.Random(seed)
        reds, blues = rng.randint(1, 3), rng.randint(1, 3)
        costs = [rng.choices([0, 0, -1, 2], k=blues) for _ in range(reds)]
        instance = Instance.from_costs(costs, *(rng.choices([0, 3], k=k) for k in (reds, blues)))
        result = solve(instance, check=True)
        assert_optimal(instance, result, brute_force_optimum(instance))
        zeros += result.cost == 0 and min(map(min, costs)) < 0
    assert zeros >= 10


@pytest.mark.parametrize("penalties", [(1e15, 1e15), (1e18, 1e18), (1e18, 0.5), (1e30, 1e17)])
def test_huge_penalties_beside_forbidden_pairs_give_the_same_pairs(penalties):
    for seed in seeds(3):
        costs = np.random.default_rng(seed).random((20, 20 + seed % 2)) - seed % 3 / 4
        costs[:, :2] = inf
        sides = cloud(20, 2 * seed), [(9, 9), *cloud(19, 2 * seed + 1)]
        for make in (
            partial(Instance.from_costs, costs),
            lambda *p, sides=sides: Instance(*sides, *p).with_costs(within=2),
        ):
            result = solve(make(*penalties), check=True)
            check_result(make(*penalties), result, 0)
            assert result.pairs == flow_optimum(make(100, 100)).pairs


def test_lower_penalties_do_not_hide_which_huge_one_is_costlier():
    for penalties in [1e18, 1e17], [1e17, 1e18]:
        instance = Instance.from_costs([[0.8, inf], [0.1, inf]], penalties, 1e18)
        assert solve(instance, check=True).pairs == [(penalties.index(1e18), 0)]


@pytest.mark.parametrize("order", [1.5, pytest.param(2, marks=pytest.mark.long), 7])
def test_powers_agree_with_the_oracle(order):
    for seed in seeds(1):
        for shape in SHAPES:
            instance = random_instance(shape, seed, 40).with_costs(order=order)
            assert judged(instance, GENERAL) == judged(instance, ["scaled loop"], 0.2) == "solved"


@pytest.mark.parametrize("penalty", [1e-320, 1, 1e150])
@pytest.mark.parametrize(
    ("side", "order"), [(1e-160, 2), (1, 300), (2, 2000), (2, 1e6), (3, 1e150)]
)
def test_powers_that_underflow_or_magnify_rounding(side, order, penalty):
    red, blue = (side * np.array(cloud(16, seed)) for seed in (1, 2))
    for radius in inf, 0.4 * side:
        instance = Instance(red, blue, penalty, penalty).with_costs(order, radius)
        assert judged(instance, GENERAL) == "solved"


def test_a_huge_penalty_that_nobody_pays_leaves_the_duals_small():
    """Some points pay 1e18. A solve with capped penalties leaves out must-match points."""
    instance = random_points(358)
    assert judged(instance, GENERAL) == "solved"
    assert max(by("scaled loop", instance).blue_duals) < 1e20


@pytest.mark.parametrize("few", [0, 300])
def test_within_has_the_most_pairs_and_then_the_shortest(few, monkeypatch):
    monkeypatch.setattr(small, "MOST_POINTS", few)
    for seed in seeds(30):
        points = scattered(seed, most_points=25)
        lengths = [points.distance(r, b) for r in points.red for b in points.blue]
        radius = random.Random(seed).choice([0, inf, *sorted(lengths)[: len(lengths) // 3 + 1]])
        result = match_within(points.red, points.blue, radius, points.metric, check=True)
        check_within(points, radius, result)
        dear = 100 * max(lengths) or 1
        same = Instance(points.red, points.blue, dear, dear, points.metric).with_costs(
            within=radius
        )
        for best in [flow_optimum(same), lp_optimum(same)] if seed < 4 else [flow_optimum(same)]:
            length = math.fsum(
                points.distance(points.red[r], points.blue[b]) for r, b in best.pairs
            )
            assert len(result.pairs) == len(best.pairs)
            assert result.cost == pytest.approx(length, rel=1e-9, abs=1e-9 * max(lengths))


def test_field_cases():
    assert len(match_within([0, 0.17], [0.16, 0.33], 0.18).pairs) == 2
    assert match_within([0], [0.25, 9], 0.25).pairs == [(0, 0)]
    assert solve(Instance.from_costs([[4, inf, 1], [inf, 7, 2]], inf, 0)).cost == 6
    assert solve(Instance.from_costs([[-2, 1], [3, -1]], 1, 1)).cost == -3


def test_an_infeasible_table_names_the_points():
    with pytest.raises(InfeasibleError, match=r"red points \[0, 2\] .* blue points \[1\]"):
        solve(Instance.from_costs([[inf, 1, inf], [1, 1, 1], [inf, 2, inf]], inf, 0))
    with pytest.raises(InfeasibleError, match=r"blue point 0 must .* all its pairs"):
        solve(Instance.from_costs([[inf, 1], [inf, 1]], 0, inf))


@pytest.mark.parametrize(
    ("make", "complaint"),
    [
        (lambda: Instance.from_costs([[1, 2], [3]], 1, 1), "red point 1 has 1 costs"),
        (lambda: Instance.from_costs([[1, math.nan]], 1, 1), "nan with blue point 1"),
        (lambda: Instance.from_costs([[-inf]], 1, 1), "-inf with blue point 0"),
        (lambda: Instance.from_costs([["1"]], 1, 1), "'1' with blue point 0"),
        (lambda: Instance.from_costs([1, 2], 1, 1), "costs of red point 0 must be a sequence"),
        (lambda: Instance.from_costs([[1]], 1, [1, 2]), "1 blue points but 2"),
        (lambda: Instance.from_costs([[1]], 1, 1).with_costs(2), "still distances"),
        (lambda: Instance([0], [1], 1, 1).with_costs(0.5), "at least 1"),
        (lambda: match_within([0], [1], -1), "radius must be"),
        (lambda: solve(Instance.from_costs([[1]], 1, 1), method="paper"), "needs a metric"),
        (lambda: solve(Instance([0], [1], 1, 1).with_costs(2), method="paper"), "needs a metric"),
    ],
)
def test_refusals(make, complaint):
    with pytest.raises(InputError, match=complaint):
        make()


@pytest.mark.parametrize("count", [5, 60], ids=["by a loop", "screened"])
@pytest.mark.parametrize("kind", ["table", "power", "limit", "sky"])
def test_the_checker_sees_one_dual_that_is_too_high(kind, count):
    red, blue = cloud(count, 1), cloud(count, 2)
    instance = {
        "table": Instance.from_costs([[math.dist(r, b) - 1 for b in blue] for r in red], 9, 9),
        "power": Instance(red, blue, 9, 9).with_costs(order=2),
        "limit": Instance(red, blue, 9, 9).with_costs(within=0.9),
        "sky": Instance(red, blue, 9, 9, "sky"),
    }[kind]
    result = solve(instance)
    check_result(instance, result, 0)
    r, b = result.pairs[0]
    result.red_duals[r] -= 1
    result.blue_duals[b] += 1
    with pytest.raises(WrongAnswer, match="infeasible"):
        check_result(instance, result)


def test_each_claim_of_within_is_checked():
    points, right = Instance([0, 17], [16, 33], 0, 0), match_within([0, 17], [16, 33], 18)
    greedy = {"pairs": [(1, 0)], "cost": 1, "red_duals": [2, 0], "blue_duals": [1, 2], "penalty": 2}
    with pytest.raises(WrongAnswer, match="do not rule out 2 pairs"):
        check_within(points, 18, replace(right, **greedy))
    with pytest.raises(WrongAnswer, match="stated cost"):
        check_within(points, 18, replace(right, cost=31))
    points = Instance([0], [1, 2], 0, 0)
    vague = {"pairs": [(0, 1)], "cost": 2, "penalty": 1e12, "red_duals": [1 - 1e12]}
    with pytest.raises(WrongAnswer, match="prove only"):
        check_within(points, 18, replace(right, **vague, blue_duals=[1e12, 1e12]))


def test_a_huge_radius_and_a_farther_point_leave_the_pairs_short():
    red, blue = [*cloud(30, 1), (1e15, 0)], [*cloud(30, 2), (0, 1e15)]
    result = match_within(red, blue, 1e14)
    check_within(Instance(red, blue, 0, 0), 1e14, result)
    assert result.pairs == match_within(red, blue, 2).pairs


def test_a_power_beyond_doubles_is_refused_if_it_must_be_paid():
    with pytest.raises(InputError, match="lower the order"):
        solve(Instance([0], [1e4], inf, inf).with_costs(80))
    assert solve(Instance([0], [1e4], 1, 1).with_costs(80)).cost == 2


def test_other_containers():
    assert solve(Instance.from_costs(np.array([[5, 1]]).view(np.matrix), inf, 0)).cost == 1
    with pytest.raises(InputError, match="must be dense"):
        Instance.from_matrix(csr_array([[0, 5], [5, 0]]), inf, 0, 1)
    instance = Instance([(0,)], [(3,)], 5, 5, math.dist).with_costs(2)
    assert solve(pickle.loads(pickle.dumps(instance))).cost == 9


def test_a_frame_of_stars_is_read_by_its_names():
    star, others = {"dec": [75], "ra": [20]}, {"dec": [75, 75.001], "ra": [20.003, 20]}
    assert match_within(DataFrame(star), DataFrame(others), 1, "sky").pairs == [(0, 0)]
