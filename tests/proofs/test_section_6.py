"""Each check of §6 and Appendix A catches a mistake in what it checks."""

import random
from dataclasses import replace

import pytest

from prismatch.spread import decomposition, estimate, net, scaling
from prismatch.spread.cover_tree import CoverTree
from prismatch.spread.hst import Hst, graph_to_hst
from prismatch.tree_matching import dynamic_program
from prismatch.tree_matching.convex_function import ConvexFunction
from prismatch_proofs.case import Case, Point
from prismatch_proofs.sections import s6_decomposition, s6_estimate, s6_snapping, sa_tree
from prismatch_proofs.statement import Refuted

MODULES = s6_estimate, s6_snapping, s6_decomposition, sa_tree
STATEMENTS = {s.number: s for module in MODULES for s in module.STATEMENTS}
WITHIN, NEAREST = CoverTree.within, CoverTree.nearest


def relabelled(change):
    def build(*arguments):
        hst = graph_to_hst(*arguments)
        return replace(hst, labels=tuple(map(change, hst.labels)))

    return build


def whole_rise(hst):
    edges = zip(hst.parents, hst.labels, strict=True)
    return [0 if parent is None else hst.labels[parent] - label for parent, label in edges]


def sorting_slowly(size, edges):
    return graph_to_hst(size, sorted(edges, key=lambda e: sum(f[2] < e[2] for f in edges)))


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
    "every point a centre": (21, CoverTree, "nearest", blind, "apart"),
    "centres too far": (21, CoverTree, "nearest", too_near, "its centre"),
    "scaled too little": (22, scaling, "C", 1, "w_s/α"),
    "snapped too far": (22, net, "KAPPA", 40, "αw"),
    "net not thinned": (23, CoverTree, "nearest", blind, "-net"),
    "dimension too low": (23, s6_decomposition, "doubling_constant", lambda *_: 1, "spread"),
    "too many candidates": (24, CoverTree, "nearest", blind, r"\|Z_y\|"),
    "open ball": (24, CoverTree, "within", open_ball, "is not"),
    "last candidate": (24, s6_decomposition, "carve", carving(lambda r, o: (r, o[::-1])), "first"),
    "fixed radius": (25, decomposition, "carve", carving(lambda r, o: (48, o)), "trials"),
    "fixed order": (25, decomposition, "carve", carving(lambda r, o: (r, sorted(o))), "trials"),
    "gamma too low": (25, s6_decomposition, "separation_constant", lambda n: 1, "probability"),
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
    with pytest.raises(Refuted, match=complaint):
        check_generated_cases(STATEMENTS[number])


@pytest.mark.parametrize("number", STATEMENTS)
@pytest.mark.parametrize(("reds", "blues"), [(1, 0), (0, 1), (0, 2), (1, 1)])
@pytest.mark.parametrize("penalty", [0, 3])
def test_a_fully_shrunk_case_passes_unexercised(number, reds, blues, penalty):
    point = Point((0,), penalty)
    assert not STATEMENTS[number].check(Case((point,) * reds, (point,) * blues)).exercised
