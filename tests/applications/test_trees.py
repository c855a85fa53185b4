"""`match_tree` against the table oracle in fractions, and its duals against all pairs."""

import math
import random
import re
from fractions import Fraction

import networkx as nx
import pytest

from prismatch import InfeasibleError, InputError, Result
from prismatch.applications.trees import match_tree
from prismatch_oracle import tree_optimum
from tests.support import LONG, seeds

NUMBERS = {
    "ties": lambda rng: rng.randrange(4),
    "floats": lambda rng: rng.random(),
    "wide": lambda rng: rng.choice([0, 5e-324, 1e-9, 0.1, 1, 1e18, 1e150]),
}


def exact(value):
    return value if value == math.inf else Fraction(value)


def random_tree(rng, number):
    nodes = [rng.choice([i, str(i), (i, None)]) for i in range(rng.randint(2, 10))]
    edges = [
        (*rng.sample([v, rng.choice(nodes[:i])], 2), number(rng))
        for i, v in [*enumerate(nodes)][1:]
    ]
    rng.shuffle(edges)
    red, blue = (rng.choices(nodes, k=rng.randrange(7)) for _ in "rb")
    penalties = [
        [
            math.inf if i < len(other) and rng.random() < 0.3 else number(rng)
            for i in range(len(own))
        ]
        for own, other in [(red, blue), (blue, red)]
    ]
    return edges, red, blue, *penalties


@pytest.mark.parametrize("kind", NUMBERS)
def test_the_optimum_is_exact_and_proven(kind):
    for seed in seeds(200):
        edges, red, blue, red_p, blue_p = given = random_tree(random.Random(seed), NUMBERS[kind])
        result = match_tree(*given)
        edges = [(u, v, exact(length)) for u, v, length in edges]
        sides = (zip(s, map(exact, p), strict=True) for s, p in [(red, red_p), (blue, blue_p)])
        optimum = tree_optimum(edges, *sides)
        graph = nx.Graph((u, v, {"weight": length}) for u, v, length in edges)
        d = dict(nx.all_pairs_dijkstra_path_length(graph))
        paid = [red_p[r] for r in result.unmatched_red] + [blue_p[b] for b in result.unmatched_blue]
        assert sum(d[red[r]][blue[b]] for r, b in result.pairs) + sum(map(exact, paid)) == optimum
        assert sorted([r for r, _ in result.pairs] + result.unmatched_red) == [*range(len(red))]
        assert sorted([b for _, b in result.pairs] + result.unmatched_blue) == [*range(len(blue))]
        assert result.cost == float(optimum)
        duals = result.red_duals + result.blue_duals
        assert all(y <= p for y, p in zip(duals, red_p + blue_p, strict=True))
        for u, y in zip(red, result.red_duals, strict=True):
            for v, z in zip(blue, result.blue_duals, strict=True):
                assert exact(y) + exact(z) <= d[u][v]
        assert result.lower_bound == math.fsum(duals)
        assert result.cost * (1 - 1e-14) <= result.lower_bound <= result.cost


def test_the_sample_of_treegkr():
    parents = {2: 1, 3: 2, 4: 3, 5: 3, 6: 2, 7: 1, 8: 7, 9: 7, 10: 9, 11: 9, 12: 11, 13: 11}
    result = match_tree([(u, v, 1) for u, v in parents.items()], [3, 4, 4], [6, 8, 12, 13], 3, 2)
    assert result.cost == result.lower_bound == 14


def test_a_path_of_100000_nodes():
    nodes, step = 100_000, 2 if LONG else 100
    edges = ((v, v + 1, 0.5) for v in range(nodes - 1))
    result = match_tree(edges, range(0, nodes, step), range(1, nodes, step), math.inf, 2)
    assert result.pairs == [(i, i) for i in range(nodes // step)]
    assert result.cost == result.lower_bound == nodes / step / 2


def test_a_star_of_high_degree():
    result = match_tree(
        [("hub", v, v) for v in range(2000)], ["hub"] * 10, range(2000), math.inf, 0
    )
    assert result.cost == result.lower_bound == sum(range(10))


def test_a_tree_without_edges_is_one_node():
    assert match_tree([], ["a", "a"], ["a"], [1, 2], 5).pairs == [(1, 0)]
    assert match_tree([], [], [], 1, 1) == Result([], [], [], 0, 0, [], [])


@pytest.mark.parametrize(
    ("edges", "red", "message"),
    [
        ([(0, 1, 1), (1, 2, 1), (2, 0, 1)], [0], "edge 1, between 1 and 2, is on a cycle"),
        ([(0, 1, 1), (1, 0, 1)], [0], "edge 1, between 0 and 1, is on a cycle"),
        ([(0, 1, 1), (1, 1, 0)], [0], "edge 1, between 1 and 1, is on a cycle"),
        ([(0, 1, 1), (2, 3, 1)], [0], "no path joins 0 and 2"),
        ([(0, 1, 1)], [0, "1"], "red point 1 is at '1': not a node"),
        ([], [[0]], "red point 0 is at [0]: not a node"),
        ([], [1], "blue point 0 is at 0: not a node"),
        ([(0, 1, 1)], "01", "the red points must be a sequence"),
        ([(0, [1], 1)], [0], "edge 0 ends at [1]"),
        ([(0, math.nan, 1)], [0], "edge 0 ends at nan"),
        ([(0, 1)], [0], "edge 0 is (0, 1): give two nodes and a length"),
        (["ab1"], [0], "edge 0 must be a sequence"),
        ({(0, 1): 1}, [0], "the edges must be a sequence"),
        *[([(0, 1, x)], [0], "edge 0 has length") for x in (-1, math.nan, math.inf, "1", 10**400)],
    ],
)
def test_bad_trees_are_refused(edges, red, message):
    with pytest.raises(InputError, match=re.escape(message)):
        match_tree(edges, red, [0], 1, 1)


def test_penalties_are_checked():
    with pytest.raises(InfeasibleError, match="red point 1"):
        match_tree([(0, 1, 1)], [0, 0], [1], math.inf, 1)
    with pytest.raises(InputError, match="blue point 0 has penalty -1"):
        match_tree([(0, 1, 1)], [0], [1], 1, [-1])
