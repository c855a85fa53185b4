"""What the dynamic program says about bad trees, and the work that it reports."""

import random

import pytest

from prismatch import InputError
from prismatch.tree_matching.convex_function import leaf_function
from prismatch.tree_matching.dynamic_program import TreeMatched, TreePoint, match_on_tree
from prismatch.tree_matching.slope_list import SlopeList


@pytest.mark.parametrize(
    ("parents", "weights", "points", "reason"),
    [
        ([None, 2], [0, 1], [], "the parent of node 1 is 2: not one of the 2 nodes"),
        ([None, None], [0, 0], [], "nodes 0 and 1 both lack a parent: a tree has one root"),
        ([None, 1], [0, 1], [], "the ancestors of node 1 form a cycle and never reach a root"),
        ([None], [], [], "there are 1 nodes but 0 weights"),
        ([None, 0], [0, -1], [], "the weight above node 1 is -1: not a nonnegative int"),
        ([None], [0], [(1, True, 0)], "the node of point 0 is 1: not one of the 1 nodes"),
        ([None], [0], [(0, True, 0.5)], "the penalty of point 0 is 0.5: not a nonnegative int"),
    ],
)
def test_the_reason_names_the_cause_and_the_place(parents, weights, points, reason):
    with pytest.raises(InputError) as caught:
        match_on_tree(parents, weights, [TreePoint(*point) for point in points])
    assert str(caught.value) == reason


def test_the_matching_and_its_visits_are_reported():
    events = []
    matching = match_on_tree([None], [0], [TreePoint(0, True, 4)], events.append)
    assert events == [TreeMatched(matching, 3)]  # one insertion, and two readings of the list


def test_a_merge_takes_over_the_visits_and_inserts_the_shorter_list():
    short, long = SlopeList(), SlopeList()
    short.insert(0, 0)
    long.insert(1, 1)
    long.insert(2, 2)
    assert (short.visits, long.visits) == (1, 3)
    short.merge(long)
    assert (short.visits, long.visits, len(long)) == (4 + 1 + 2, 0, 0)


def test_a_convolution_leaves_the_other_function_empty():
    other = leaf_function(1, False, 3)
    other.extend(2)
    leaf_function(0, True, 7).convolve(other)
    assert other.table() == {0: 0}


def test_every_node_is_balanced_and_knows_its_height():
    def height(node):
        if node is None:
            return 0
        left, right = height(node.left), height(node.right)
        assert abs(left - right) <= 1
        assert node.height == 1 + max(left, right)
        return node.height

    slopes, rng = SlopeList(), random.Random(0)
    for point in range(150):
        slopes.insert(rng.randrange(1000), point)
        assert height(slopes._root) > 0
