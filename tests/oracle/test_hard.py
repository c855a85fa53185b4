"""Each hard family reaches what its docstring says."""

import math
import random
from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest

from prismatch import Instance, solve
from prismatch.spread.decomposition import CHI, Decomposed, radius_bound
from prismatch.spread.net import greedy_net
from prismatch_oracle import check_result, flow_optimum, hard
from prismatch_proofs.generators import case_of
from prismatch_proofs.sections.s3_analysis import Setting
from prismatch_proofs.statistics.decomposition_law import separation_probability


def setting(instance, eps=hard.EPS):
    return Setting(replace(case_of(instance, random.Random(0)), eps=eps))


def cut_probability(instance, bound):
    problem = case_of(instance, random.Random(0)).problem()
    centres = greedy_net(problem, range(problem.size), bound // 4, CHI).centres
    return separation_probability(problem, centres, bound, 0, 1)


def star_formula(legs, bound):
    return sum(Fraction(2, j * bound) for j in range(2, legs + 2))


@pytest.mark.parametrize("family", hard.HARD_FAMILIES)
def test_each_family_is_a_metric_of_n_points_that_solve_answers(family):
    for n in 2, 3, 19:
        instance = hard.HARD_FAMILIES[family](n, random.Random(n))
        assert len(instance.red + instance.blue) == n
        Instance.from_matrix(hard.whole_distances(instance, 100), 1, 1, 1)  # checks the axioms
        cost = check_result(instance, solve(instance, 0.25, 0, "paper"), 0.25).cost
        assert cost <= 1.25 * flow_optimum(instance).cost


@pytest.mark.parametrize(("legs", "bound"), [(1, 8), (4, 8), (28, 64)])
def test_the_star_is_cut_as_its_formula_says(legs, bound):
    assert cut_probability(hard.star(legs, bound), bound) == star_formula(legs, bound)


def test_a_star_of_several_levels_is_cut_at_each():
    for bound in 32, 128, 512:
        assert cut_probability(hard.star(4, 32, 128, 512), bound) == star_formula(4, bound)


def test_the_decoys_lie_where_solve_draws_its_radius():
    instance, events = hard.decoys(16), []
    assert cut_probability(instance, radius_bound(1, 16)) == star_formula(14, 28) > 0.16
    for seed in range(30):
        assert solve(instance, 0.25, seed, "paper", observer=events.append).cost == 1
    assert any(1 not in e.clusters[0] for e in events if isinstance(e, Decomposed))


@pytest.mark.parametrize("eps", [1, 0.25])
def test_the_cheap_pairs_lose_nearly_n_theta(eps):
    known = setting(hard.cheap_pairs(21, eps), eps)
    theta = 2 * known.least_theta
    error = 2 * known.problem.cost(known.run(theta).matching.pairs()) - known.optimum
    assert 0.95 < error / (21 * theta) < 1


@pytest.mark.parametrize(("eps", "pairs"), [(1, 4), (0.25, 8), (1 / 16, 17)])
def test_every_path_turns_over_its_whole_chain(eps, pairs):
    known = setting(hard.chains(4 * pairs, eps), eps)
    assert known.run(known.least_theta).edges == pairs * known.n


def test_the_curve_spans_16_dimensions():
    assert np.linalg.matrix_rank(hard.curve(100, random.Random(0)).red) == 16


def test_the_fractal_meets_8_of_64_boxes_at_each_scale():
    points = np.array(hard.fractal(2000, random.Random(0)).red)
    assert [len(np.unique(np.floor(points * 4**k), axis=0)) for k in (1, 2)] == [8, 64]


def test_the_tree_meets_the_four_point_condition_and_is_not_a_line():
    d, rng = hard.whole_distances(hard.tree(40, random.Random(0))), random.Random(1)
    branches = 0
    for a, b, c, e in (rng.sample(range(40), 4) for _ in range(200)):
        _, second, first = sorted([d[a][b] + d[c][e], d[a][c] + d[b][e], d[a][e] + d[b][c]])
        assert first == second
        sides = d[a][b], d[b][c], d[a][c]
        branches += 2 * max(sides) < math.fsum(sides)
    assert branches > 100
