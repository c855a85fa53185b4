"""Each check of §6 and Appendix A catches a mistake in what it checks."""

import random
import sys
from dataclasses import replace

import pytest

from prismatch import InvariantViolation
from prismatch.spread import cover_tree, decomposition, estimate, hst, net, scaling, spanner
from prismatch.spread.cover_tree import CoverTree
from prismatch.spread.hst import Hst, graph_to_hst
from prismatch.tree_matching import dynamic_program, recovery
from prismatch.tree_matching.convex_function import ConvexFunction
from prismatch.tree_matching.slope_list import SlopeList
from prismatch_oracle import hard
from prismatch_proofs.case import MATRIX, Case, Point
from prismatch_proofs.generators import case_of
from prismatch_proofs.runner import cases_of
from prismatch_proofs.sections import (
    all_statements,
    s6_decomposition,
    s6_estimate,
    s6_snapping,
    sa_tree,
)
from prismatch_proofs.statement import GROWTH_CASE, Refuted, statements_in
from prismatch_proofs.work.counting import executed_lines
from tests.planted.mistakes import Mistake, planted

MODULES = s6_estimate, s6_snapping, s6_decomposition, sa_tree
STATEMENTS = {s.number: s for s in statements_in(*MODULES)}
WITHIN, NEAREST = CoverTree.within, CoverTree.nearest


def relabelled(change):
    def build(*arguments):
        tree = graph_to_hst(*arguments)
        return replace(tree, labels=tuple(map(change, tree.labels)))

    return build


def whole_rise(tree):
    edges = zip(tree.parents, tree.labels, strict=True)
    return [0 if parent is None else tree.labels[parent] - label for parent, label in edges]


def sorting_slowly(size, edges):
    return graph_to_hst(size, sorted(edges, key=lambda e: sum(f[2] < e[2] for f in edges)))


def over_n(found):
    return found.optimum / found.size


def blind(tree, point, factor=1):
    return None


def too_near(tree, point, factor=1):
    found = NEAREST(tree, point, factor)
    return found and (found[0], found[1] - 1)


def open_ball(tree, point, radius):
    return WITHIN(tree, point, radius - 1)


def split_by_sign(function, weight):
    function.leftmost_value += function.blues * weight
    function.slopes.spread(sum(slope < 0 for slope, _ in function.slopes.items()), weight)


def pair_in_order(parents, points, matched):
    reds = [v for v in matched if points[v].is_red]
    return list(zip(reds, [v for v in matched if v not in reds], strict=True))


def carving(change):
    carve = decomposition.carve
    return lambda problem, net, radius, order: carve(problem, net, *change(radius, order))


MISTAKES = {
    "edges weigh their whole rise": (18, Hst, "edge_weights", whole_rise, "weighs"),
    "distance is the top label": (18, Hst, "distance", lambda h, u, v: h.labels[-1], "label"),
    "labels too low": (19, s6_estimate, "graph_to_hst", relabelled(lambda x: x / 2), "d_G"),
    "labels too high": (19, s6_estimate, "graph_to_hst", relabelled(lambda x: x * 2), "d_H"),
    "quadratic sorting": (19, s6_estimate, "graph_to_hst", sorting_slowly, "comparisons"),
    "tree too short": (20, estimate, "graph_to_hst", relabelled(lambda x: x / 2), r"w\("),
    "tree too long": (20, estimate, "graph_to_hst", relabelled(lambda x: x * 9), "w_H"),
    "estimate on wrong weights": (20, Hst, "edge_weights", whole_rise, r"W\*_H"),
    "T too high": (20, estimate.TreeEstimate, "lower_bound", property(over_n), "T is"),
    "every point a centre": (21, CoverTree, "nearest", blind, "two centres are within"),
    "centres too far": (21, CoverTree, "nearest", too_near, "from its centre"),
    "scaled too little": (22, scaling, "C", 1, "w_s/α|σαT"),
    "snapped too far": (22, net, "KAPPA", 40, "αw|the move"),
    "net not thinned": (23, CoverTree, "nearest", blind, "-net"),
    "dimension too low": (23, s6_decomposition, "doubling_constant", lambda *_: 1, "spread"),
    "too many candidates": (24, CoverTree, "nearest", blind, r"\|Z_y\|"),
    "open ball": (24, CoverTree, "within", open_ball, "is not"),
    "last candidate": (24, s6_decomposition, "carve", carving(lambda r, o: (r, o[::-1])), "first"),
    "fixed radius": (25, decomposition, "carve", carving(lambda r, o: (max(r, 6), o)), "trials"),
    "fixed order": (25, decomposition, "carve", carving(lambda r, o: (r, sorted(o))), "trials"),
    "gamma too low": (25, s6_decomposition, "separation_constant", lambda n: 0, "probability"),
    "slopes split by sign": (26, ConvexFunction, "extend", split_by_sign, "slope list"),
    "crossing pairs": (26, dynamic_program, "pair_without_crossing", pair_in_order, "costs|both"),
}


def check_generated_cases(statement):
    rng = random.Random(0)
    for _ in range(statement.cases):
        statement.check(statement.generate(rng))


@pytest.mark.parametrize("name", MISTAKES)
def test_a_mistake_is_caught(name, monkeypatch):
    number, owner, attribute, wrong, complaint = MISTAKES[name]
    monkeypatch.setattr(owner, attribute, wrong)
    with pytest.raises((Refuted, InvariantViolation), match=complaint):
        check_generated_cases(STATEMENTS[number])


@pytest.mark.parametrize("number", STATEMENTS)
@pytest.mark.parametrize(("reds", "blues"), [(1, 0), (0, 1), (0, 2), (1, 1)])
@pytest.mark.parametrize("penalty", [0, 3])
def test_a_fully_shrunk_case_passes_unexercised(number, reds, blues, penalty):
    point = Point((0,), penalty)
    assert not STATEMENTS[number].check(Case((point,) * reds, (point,) * blues)).exercised


DECOMPOSE = decomposition.low_diameter_decomposition
RADIUS, SHUFFLE = "rng.randrange(bound // 2, bound)", "rng.shuffle(permutation)"
COINS = f"{RADIUS}\n        permutation = net.centres.copy()\n        {SHUFFLE}"
ONE_SEED = (
    "random.Random(seed := rng.random()).randrange(bound // 2, bound); "
    "permutation = net.centres.copy(); random.Random(seed).shuffle(permutation)"
)
EVERY_OTHER_CALL = (
    "rng.calls = getattr(rng, 'calls', -1) + 1; rng = random.Random(rng.calls // 2); net = greedy"
)
LAW = "trials|no radius and order"

WRONG_ANSWERS = [
    (Mistake("snapping with a large β", net.snap, "KAPPA, KAPPA", "KAPPA, 9", 22), "promise"),
    (Mistake("no shuffle", DECOMPOSE, SHUFFLE, "pass", 25), LAW),
    (
        Mistake(
            "order from the radius", DECOMPOSE, "rng.shuffle", "random.Random(radius).shuffle", 25
        ),
        LAW,
    ),
    (Mistake("radius and order from one seed", DECOMPOSE, COINS, ONE_SEED, 25), LAW),
    (
        Mistake(
            "the same coins in each call",
            DECOMPOSE,
            "net = greedy",
            "rng = random.Random(1); net = greedy",
            25,
        ),
        LAW,
    ),
    (Mistake("coins that serve twice", DECOMPOSE, "net = greedy", EVERY_OTHER_CALL, 25), "again"),
    (Mistake("coins from elsewhere", DECOMPOSE, "rng.shuffle", "random.shuffle", 25), "seed"),
    (Mistake("radius up to L", DECOMPOSE, "rng.randrange", "rng.randint", 25), LAW),
    (Mistake("radius from L/4", DECOMPOSE, "(bound // 2,", "(bound // 4,", 25), LAW),
    (Mistake("an L/2-net", DECOMPOSE, "bound // 4", "bound // 2", 25), "from its centre"),
    (Mistake("an L/16-net", DECOMPOSE, "bound // 4", "bound // 16", 25), "two centres are within"),
    (
        Mistake("γ rounded down", decomposition.separation_constant, "math.ceil", "math.floor", 25),
        "γ is",
    ),
    (
        Mistake("L for a chance of 1/2", decomposition.radius_bound, "4 * sep", "2 * sep", 25),
        "union bound",
    ),
    (
        Mistake("odd L", decomposition.radius_bound, "* optimum_bound", "* optimum_bound + 1", 25),
        "not an integer",
    ),
    (
        Mistake(
            "α rounded down",
            scaling._power_of_two_from,
            "power if power >= least else 2 * power",
            "power / 2 if power > least else power",
            22,
        ),
        "σαT|w_s/α",
    ),
    (Mistake("α with n²", scaling.scale, "C * problem.size", "C * problem.size**2", 22), "αT is"),
    (
        Mistake(
            "lengths rounded down",
            scaling._multiplied,
            "-(-numerator * up // (denominator * down))",
            "numerator * up // (denominator * down)",
            22,
        ),
        "⌈α",
    ),
    (Mistake("one end snapped", net.snap, "centre[v])", "v)", 22), "d_s"),
    (Mistake("nothing snapped", net.snap, "KAPPA, KAPPA", "0, KAPPA", 22), "apart"),
]
DEGENERATE = [
    Mistake("no path halving", hst._top, "above[node] = above[above[node]]", "pass", 19),
    Mistake(
        "no pair of balls is separated",
        spanner._separated_pairs,
        " or length + 4 * radii < allowed",
        "",
        20,
    ),
    Mistake(
        "a flat cover tree", CoverTree._nearest_cover, "2 * length <= child.gap", "length == 0", 21
    ),
    Mistake(
        "a cover tree that is a chain",
        CoverTree._nearest_cover,
        " and 2 * length <= child.gap",
        "",
        21,
    ),
    Mistake(
        "no search prunes",
        cover_tree.lower_bound,
        "if isinstance",
        "return 0\n    if isinstance",
        21,
    ),
    Mistake(
        "nearest does not prune",
        CoverTree.nearest,
        "if factor * (least",
        "if False and factor * (least",
        21,
    ),
    Mistake(
        "the range query does not prune",
        CoverTree.within,
        "if least",
        "if False and least",
        24,
    ),
    Mistake("every centre is tried", decomposition.carve, " <= allowance", "", 24),
    Mistake("no rotation to the right", SlopeList._rebalance, "left and lean > 1", "False", 26),
    Mistake("no rotation to the left", SlopeList._rebalance, "right and lean < -1", "False", 26),
    Mistake("lists never swapped", SlopeList.merge, "len(self) < len(other)", "False", 26),
    Mistake(
        "long list into the short",
        SlopeList.merge,
        "len(self) < len(other)",
        "len(self) > len(other)",
        26,
    ),
    Mistake(
        "long queue into the short",
        recovery.pair_without_crossing,
        "key=len",
        "key=len, reverse=True",
        26,
    ),
]


@pytest.mark.parametrize(
    ("mistake", "complaint"), WRONG_ANSWERS, ids=lambda x: getattr(x, "name", "")
)
def test_wrong_random_choices_and_constants_are_caught(mistake, complaint):
    with planted(mistake), pytest.raises((Refuted, InvariantViolation), match=complaint):
        check_generated_cases(STATEMENTS[mistake.caught_by])


@pytest.mark.parametrize("mistake", DEGENERATE, ids=lambda mistake: mistake.name)
def test_a_structure_that_degenerates_is_caught(mistake):
    with planted(mistake), pytest.raises(Refuted, match="grow more than"):
        STATEMENTS[mistake.caught_by](GROWTH_CASE)


@pytest.mark.parametrize("number", [1, 8, 10, 19, 20, 21, 24, 26])
def test_every_run_asks_for_growth_once(number):
    assert list(cases_of(all_statements()[number])).count(GROWTH_CASE) == 1


@pytest.mark.parametrize("limit", [5, 10**6])
def test_counting_lines_puts_the_tracer_back(limit):
    def tracer(*_):
        return None

    previous = sys.gettrace()
    sys.settrace(tracer)
    try:
        lines = executed_lines(lambda: sum(v for v in range(50)), limit)
        assert sys.gettrace() is tracer
    finally:
        sys.settrace(previous)
    assert lines == 6 if limit == 5 else lines > 50


def test_near_ties_use_a_good_share_of_lemma_22():
    rng = random.Random(0)
    outcomes = [STATEMENTS[22].check(s6_snapping.near_ties(rng)) for _ in range(20)]
    assert all(outcome.exercised for outcome in outcomes)
    assert min(outcome.margin for outcome in outcomes) < 0.75


@pytest.mark.parametrize("number", STATEMENTS)
def test_a_table_of_distances_has_no_dimension(number):
    size = 40 if number == 24 else 7
    points = tuple(Point((v,), 50) for v in range(size))
    table = tuple(tuple(40 * (u != v) for v in range(size)) for u in range(size))
    STATEMENTS[number].check(Case(points[:3], points[3:], MATRIX, distances=table))


def test_the_star_leaves_lemma_25_little_margin_and_refutes_half_of_gamma():
    statement = STATEMENTS[25]
    star = next(case for case in cases_of(statement) if len(case.points) == 30)
    assert 0 < statement.check(star).margin < 0.3
    halved = Mistake("γ halved", decomposition.separation_constant, "2 * math", "math", 25)
    with planted(halved), pytest.raises(Refuted, match="the probability that 0 and 1 part"):
        statement.check(star)


def test_a_star_refutes_an_l_that_cuts_the_optimum_too_often():
    case = case_of(hard.star(4, 8), random.Random(0))
    short = Mistake("L of γ + 3", decomposition.radius_bound, "4 * sep", "3 + sep", 25)
    STATEMENTS[25].check(case)
    with planted(short), pytest.raises(Refuted, match="optimal pairs that are cut"):
        STATEMENTS[25].check(case)
