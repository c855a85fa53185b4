import math
import random
from fractions import Fraction
from itertools import combinations

import pytest

from prismatch.invariants.split_tree import check_split_tree
from prismatch.problem.indexed import IndexedProblem
from prismatch.split_tree.distance import SplitDistance, refinement_depth, split_constant
from prismatch.split_tree.tree import Cluster, SplitTree, random_split_tree, top_level
from tests.prism_support import crowded_graph
from tests.support import grid_problem, seeds


@pytest.mark.parametrize(
    "points", [[], [(3,)], [(3,)] * 4, [(0,), (1,)], [(0,), (10**6,)], [(2**i,) for i in range(80)]]
)
def test_degenerate_inputs_give_a_valid_tree(points):
    problem = grid_problem(points, 0, [1] * len(points))
    tree = random_split_tree(problem, random.Random(0))
    check_split_tree(problem, tree)
    assert tree.height == top_level(problem) + 1


def test_distance_lies_between_the_true_one_and_lemma_3s_bound():
    for seed in seeds(60):
        distance = crowded_graph(seed, 12, omega=1 + seed % 8).distance
        check_split_tree(distance.problem, distance.tree)
        for u, v in combinations(range(12), 2):
            true, level = distance.problem.distance(u, v), distance.edge_class(u, v).level
            slack = Fraction(2) ** (level - distance.omega + 3) if true else 0
            assert true <= Fraction(distance(u, v), distance.unit) <= true + slack
            assert distance(u, v) == distance(v, u)


def test_distance_on_a_given_tree():
    problem = grid_problem([(0,), (1,), (5,), (7,), (7,)], 2, [0] * 5)
    tree = SplitTree(((0, 1, 2, 3, 3), (0, 0, 2, 2, 2), (0, 0, 0, 0, 0)))
    assert tree.refined_descendant(3, 2, omega=1) == Cluster(1, 2)
    assert tree.refined_descendant(4, 2, omega=9) == Cluster(0, 3)
    assert SplitDistance(problem, tree, 1)(1, 3) == 5 + 8
    assert SplitDistance(problem, tree, 2)(1, 3) == 6 + 4
    assert SplitDistance(problem, tree, 5)(1, 3) == 8 * (6 + 1 / 2)
    assert SplitDistance(problem, tree, 5)(3, 4) == 0


@pytest.mark.parametrize("n", [1, 2, 40, 1000])
@pytest.mark.parametrize("height", [1, 8, 31])
def test_omega_is_the_least_that_lemma_3_allows(n, height):
    eps = Fraction(1, 16)
    stretch = Fraction(16 * split_constant(n) * height, 2 ** refinement_depth(n, height, eps))
    assert eps / 4 < stretch <= eps / 2


def test_construction_is_near_linear():
    def evaluations(n):
        rng, calls = random.Random(n), [0]
        points = [(rng.randrange(2**24), rng.randrange(2**24)) for _ in range(n)]

        def distance(u, v):
            calls[0] += 1
            return math.ceil(math.dist(points[u], points[v]))

        random_split_tree(IndexedProblem(n // 2, (1,) * n, distance), rng)
        return calls[0]

    small, large = evaluations(1000), evaluations(10_000)
    assert large < 20 * small
    assert large < 10_000**2 / 20


def test_the_seed_decides_the_tree():
    problem = crowded_graph(3, 30, 2).problem
    first, again, other = (random_split_tree(problem, random.Random(s)) for s in (1, 1, 2))
    assert first == again != other
