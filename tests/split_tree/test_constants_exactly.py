"""The margin, δ and ω of §3.2. Lemma 3's bounds leave them room, so they are pinned here."""

import random
from fractions import Fraction

import pytest

from prismatch.split_tree.distance import SplitDistance, refinement_depth, split_constant
from prismatch.split_tree.tree import SplitTree, SplitTreeBuilt, random_split_tree, top_level
from tests.spread.problems import line


@pytest.mark.parametrize(("omega", "unit", "length"), [(1, 1, 10), (2, 1, 5), (5, 8, 1.5)])
def test_the_distance_between_representatives_plus_the_margin(omega, unit, length):
    tree = SplitTree(((0, 1, 2), (0, 0, 2), (0, 0, 0)))
    distance = SplitDistance(line([0, 1, 2]), tree, omega)
    assert (distance.unit, distance(1, 2), distance(1, 1)) == (unit, length * unit, 0)


def test_the_top_level_is_the_least_that_covers_twice_the_radius():
    assert [top_level(line([0, far])) for far in (0, 1, 2, 3, 4, 5)] == [0, 1, 2, 3, 3, 4]
    assert [top_level(line(places)) for places in ([], [4, 0, 8])] == [0, 3]


def test_omega_is_the_least_depth_that_lemma_3_allows():
    assert split_constant(40) == 18
    for need, omega in (1, 1), (2, 1), (3, 2), (1024, 10), (1025, 11):
        assert refinement_depth(40, 3, Fraction(32 * 18 * 3, need)) == omega


def test_the_tree_is_reported_with_its_problem():
    events, problem = [], line([0, 4])
    tree = random_split_tree(problem, random.Random(0), events.append)
    assert events == [SplitTreeBuilt(problem, tree)]
    assert (tree.height, tree.representatives[0], tree.representatives[-1]) == (4, (0, 1), (0, 0))
