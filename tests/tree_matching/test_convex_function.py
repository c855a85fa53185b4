"""The slope list against a plain list, and each operation on functions against its definition."""

import math
import random
from bisect import insort
from operator import itemgetter

import pytest

from prismatch.tree_matching.convex_function import ConvexFunction, leaf_function
from prismatch.tree_matching.slope_list import SlopeList
from tests.support import seeds


def slope_list(slopes, first_point=0):
    result = SlopeList()
    for point, slope in enumerate(slopes, first_point):
        result.insert(slope, point)
    return result


def random_function(rng):
    function = ConvexFunction()
    for point in range(rng.randint(0, 8)):
        function.convolve(leaf_function(point, rng.random() < 0.5, rng.randint(0, 5)))
        function.extend(rng.randint(0, 2))
    return function


def test_the_tree_behaves_as_a_stable_sorted_list():
    for seed in seeds(30):
        rng, slopes, plain = random.Random(seed), SlopeList(), []
        for point in range(100):
            slope, rank, by = rng.randint(-20, 20), rng.randint(0, point + 1), rng.randint(0, 1)
            slopes.insert(slope, point)
            insort(plain, (slope, point), key=itemgetter(0))
            slopes.spread(rank, by)
            plain = [(s - by if i < rank else s + by, p) for i, (s, p) in enumerate(plain)]
        assert (len(slopes), slopes.items()) == (100, plain), seed


@pytest.mark.parametrize(
    "slopes",
    [range(1000), range(1000, 0, -1), [0] * 1000, [(-1) ** i * (1000 - i) for i in range(1000)]],
    ids=["rising", "falling", "equal", "zigzag"],
)
def test_every_path_is_as_short_as_an_avl_tree_promises(slopes):
    tree = slope_list(slopes)
    for rank in range(1001):
        before = tree.visits
        tree.spread(rank, 1)
        assert 1 <= tree.visits - before <= 1.45 * math.log2(1002)


@pytest.mark.parametrize("lengths", [(2, 500), (500, 2)])
def test_a_merge_keeps_ties_in_order_and_pays_for_the_shorter_list(lengths):
    first, second = slope_list([0] * lengths[0]), slope_list([0] * lengths[1], lengths[0])
    before = first.visits + second.visits
    first.merge(second)
    assert before < first.visits < before + 40
    assert (len(second), second.visits) == (0, 0)
    order = [point for _, point in first.items()]
    assert sorted(order, key=lambda point: point >= lengths[0]) == list(range(502))


def test_leaf_functions():
    assert leaf_function(0, True, 7).table() == {0: 7, 1: 0}
    assert leaf_function(0, False, 7).table() == {-1: 0, 0: 7}


def test_extension_adds_the_weight_for_each_point_that_leaves():
    for seed in seeds(100):
        function = random_function(random.Random(seed))
        expected = {k: value + 3 * abs(k) for k, value in function.table().items()}
        function.extend(3)
        assert function.table() == expected, seed


def test_extension_splits_by_rank_and_not_by_sign():
    function = leaf_function(0, True, 7)
    function.extend(2)
    assert function.slopes.items() == [(-5, 0)]


def test_convolution_is_the_least_sum_over_all_splits():
    for seed in seeds(100):
        rng, expected = random.Random(seed), {}
        first, second = random_function(rng), random_function(rng)
        for i, f in first.table().items():
            for j, g in second.table().items():
                expected[i + j] = min(f + g, expected.get(i + j, math.inf))
        first.convolve(second)
        assert (first.table(), second.table()) == (expected, {0: 0}), seed
