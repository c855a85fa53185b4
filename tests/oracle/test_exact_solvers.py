"""The oracles against each other, and against the cases from the field."""

import math
import subprocess
import sys
from fractions import Fraction
from itertools import pairwise
from math import inf

import pytest
from hypothesis import given
from hypothesis import strategies as st

from prismatch import InfeasibleError, InputError, Instance
from prismatch_oracle import (
    brute_force_optimum,
    check_answer,
    flow_optimum,
    lp,
    lp_optimum,
    tree_optimum,
)
from prismatch_oracle.strategies import instances
from tests.field_cases import INFEASIBLE, NAN_COORDINATE, SOLVABLE, long_chain, on_a_line
from tests.support import SHAPES, random_instance, seeds


def checked(oracle):
    def cost(instance):
        best = oracle(instance)
        proof = {"red_duals": best.red_duals, "blue_duals": best.blue_duals, "eps": 0}
        check_answer(instance, best.pairs, cost=best.cost, **proof if oracle is lp_optimum else {})
        return best.cost

    return cost


def line_as_tree(instance):
    places = sorted({(0.0,), *instance.red, *instance.blue})
    edges = [(u, v, Fraction(v[0]) - Fraction(u[0])) for u, v in pairwise(places)]
    red, blue = (
        [(x, p if p == inf else Fraction(p)) for x, p in zip(*side, strict=True)]
        for side in [(instance.red, instance.red_penalty), (instance.blue, instance.blue_penalty)]
    )
    return float(tree_optimum(edges, red, blue))


flow, linear, brute = map(checked, [flow_optimum, lp_optimum, brute_force_optimum])
every_oracle = pytest.mark.parametrize(
    "oracle", [flow, linear, brute, line_as_tree], ids=["flow", "lp", "brute force", "tree"]
)


def close(value):
    return pytest.approx(value, rel=1e-9, abs=0)


@every_oracle
@pytest.mark.parametrize("kind", SOLVABLE)
def test_field_case(oracle, kind):
    red, blue, optimum = SOLVABLE[kind]
    assert oracle(on_a_line(red, blue)) == pytest.approx(optimum, rel=1e-15, abs=0)


@pytest.mark.parametrize("oracle", [flow_optimum, lp_optimum, brute_force_optimum])
def test_pairs_at_distance_zero_are_matched_and_far_ones_are_not(oracle):
    assert oracle(on_a_line(*SOLVABLE["zero distance"][:2])).pairs == [(0, 1), (1, 0)]
    assert oracle(on_a_line(*SOLVABLE["too far apart"][:2])).pairs == []


@every_oracle
def test_chain_and_nothing(oracle):
    assert oracle(long_chain(5)) == 5
    assert oracle(on_a_line([], [])) == 0
    assert oracle(on_a_line([(0, 0)], [(1, 0)])) == 0


@every_oracle
def test_bad_field_cases(oracle):
    for colour, sides in ("red", INFEASIBLE), ("blue", INFEASIBLE[::-1]):
        with pytest.raises(InfeasibleError, match=f"2 {colour} points must be matched") as caught:
            oracle(on_a_line(*sides))
        assert caught.value.point == (colour, 1)
    with pytest.raises(InputError, match="red point 1"):
        oracle(on_a_line(*NAN_COORDINATE))


@given(
    instances(
        metrics=["euclidean"], max_points=4, max_dimension=1, allow_infeasible=True, extreme=True
    )
)
def test_all_agree_on_a_line(instance):
    try:
        optimum = line_as_tree(instance)
    except InfeasibleError:
        for oracle in flow, linear, brute:
            with pytest.raises(InfeasibleError):
                oracle(instance)
    else:
        assert flow(instance) == brute(instance) == close(optimum)
        assert linear(instance) == close(optimum)


@pytest.mark.parametrize("shape", SHAPES)
def test_all_agree_on_every_shape(shape):
    for seed in seeds(4):
        small, large = random_instance(shape, seed, 8), random_instance(shape, seed, 30)
        assert flow(small) == brute(small) == close(linear(small))
        assert flow(large) == close(linear(large))


@given(st.data())
def test_the_tree_table_agrees_with_flow_on_any_tree(data):
    edges, rows = [], [[0]]
    for node in range(1, data.draw(st.integers(1, 7))):
        parent, weight = data.draw(st.tuples(st.integers(0, node - 1), st.integers(0, 5)))
        edges.append((node, parent, weight))
        new = [d + weight for d in rows[parent]]
        rows = [[*row, d] for row, d in zip(rows, new, strict=True)] + [[*new, 0]]
    points = st.lists(st.tuples(st.integers(0, len(edges)), st.integers(0, 9)), max_size=5)
    red, blue = data.draw(points), data.draw(points)
    columns = [[point[i] for point in side] for i in (0, 1) for side in (red, blue)]
    instance = Instance(*columns, metric=lambda u, v: rows[u][v])
    assert tree_optimum(data.draw(st.permutations(edges)), red, blue) == flow(instance)


@pytest.mark.parametrize("oracle", [flow_optimum, brute_force_optimum])
def test_a_saving_below_the_last_digit_of_the_cost_is_found(oracle):
    assert oracle(Instance([0], [2, 1, 1e30], 5, [5, 5, 1e18])).pairs == [(0, 1)]
    assert oracle(Instance([0], [1], 1, 5e-324)).pairs == [(0, 0)]


def test_the_treegkr_sample():
    parents = [1, 2, 3, 3, 2, 1, 7, 7, 9, 9, 11, 11]
    edges = [(parent, child, 1) for child, parent in enumerate(parents, 2)]
    assert tree_optimum(edges, [(3, 3), (4, 3), (4, 3)], [(v, 2) for v in (6, 8, 12, 13)]) == 14


def test_a_deep_tree_with_exact_numbers():
    path = [(v, v + 1, Fraction(1, 3)) for v in range(5000)]
    assert tree_optimum(path, [(0, inf)], [(5000, 10**400)]) == Fraction(5000, 3)
    assert tree_optimum([], [(0, 10**400 + 1)], []) == 10**400 + 1


@pytest.mark.parametrize(
    ("edges", "red", "reason"),
    [
        ([(0, 1, 1), (1, 0, 1)], [], "cycle"),
        ([(0, 1, 1), (2, 3, 1)], [], "no path joins 0 and 2"),
        *[([(0, 1, bad)], [], "edge 0 has weight") for bad in (-1, inf, math.nan, "1")],
        ([(0, 1, 1)], [(2, 1)], "red point 0 is at 2"),
        *[([], [(0, bad)], "red point 0 has penalty") for bad in (-1, math.nan, None)],
    ],
)
def test_bad_trees_are_refused(edges, red, reason):
    with pytest.raises(InputError, match=reason):
        tree_optimum(edges, red, [])


@pytest.mark.parametrize("pairs", [8, 5000])
def test_brute_force_refuses_what_would_take_long(pairs):
    with pytest.raises(InputError, match="too many for brute force"):
        brute_force_optimum(long_chain(pairs))


def test_the_lp_refuses_what_its_solver_cannot_resolve(monkeypatch):
    monkeypatch.setattr(lp, "CAP_BITS", -40)
    with pytest.raises(InputError, match="cannot resolve"):
        lp_optimum(random_instance("uniform", 0, 20))


def test_a_small_check_loads_no_heavy_library():
    script = (
        "import sys, prismatch, prismatch_oracle as oracle\n"
        "oracle.check_answer(prismatch.Instance([0], [1], 1, 1), [], red_duals=[0], blue_duals=[0])"
        "\nprint({'numpy', 'networkx', 'pulp'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "set()"
