"""The checks of §6 and of the split tree fire on a corrupted output, and on no other."""

import math
import random
from dataclasses import replace
from fractions import Fraction
from itertools import combinations, product

import pytest

from prismatch import InvariantViolation
from prismatch.invariants.hst import check_hst_against_graph, check_hst_against_metric
from prismatch.invariants.spanner import check_spanner_stretch
from prismatch.invariants.split_tree import check_split_tree
from prismatch.invariants.spread import check_spread
from prismatch.split_tree.tree import SplitTree, random_split_tree
from prismatch.spread.cover_tree import CoverTree
from prismatch.spread.decomposition import Decomposed, low_diameter_decomposition
from prismatch.spread.estimate import TreeEstimated, tree_estimate
from prismatch.spread.hst import Hst, HstBuilt, graph_to_hst
from prismatch.spread.net import NetBuilt, Snapped, SnappedProblem, snap
from prismatch.spread.scaling import Scaled, scale
from prismatch.spread.spanner import SpannerBuilt, two_spanner
from tests.spread.problems import line, plane

PROBLEM = line([0, 20, 1, 23], 2)
FLOATS = line([0.0, 20.0, 1.0, 23.0], 2)
SIZE = 10
PAIRS = list(combinations(range(SIZE), 2))


def labels(*values):
    return tuple(map(Fraction, values))


def snapped_to(*centre):
    places = [PROBLEM.distance(0, point) for point in centre]
    return SnappedProblem(line(places, 2), centre)


# (event, the field to overwrite, its new value, the complaint)
CORRUPTIONS = [
    (SpannerBuilt, "edges", [(0, 4, 1)], "does not join"),
    (SpannerBuilt, "edges", [(0, 1, 19)], "not its length"),
    (SpannerBuilt, "edges", [(0, 2, 1), (1, 3, 3)], "no path"),
    (SpannerBuilt, "edges", [(0, 1, 20), (1, 2, 19), (1, 3, 3)], "no path"),
    (HstBuilt, "hst.parents", (4, 4, None), "needs 7 nodes"),
    (HstBuilt, "hst.parents", (4, 4, 4, 5, 6, 6, None), "3 children"),
    (HstBuilt, "hst.parents", (4, 5, 4, 5, None, 6, None), "no parent"),
    (HstBuilt, "hst.labels", labels(1, 0, 0, 0, 1, 3, 57), "not 0"),
    (HstBuilt, "hst.labels", labels(0, 0, 0, 0, 1, 3, 2), "exceeds its parent"),
    (HstBuilt, "hst.labels", labels(0, 0, 0, 0, 1, 3, 22), "Lemma 19"),
    (HstBuilt, "hst.labels", labels(0, 0, 0, 0, 1, 3, 61), "Lemma 19"),
    (TreeEstimated, "hst.labels", labels(0, 0, 0, 0, 1, 3, "22.9999999"), "Lemma 20"),
    (TreeEstimated, "hst.labels", labels(0, 0, 0, 0, 1, 3, "114.000001"), "Lemma 20"),
    (TreeEstimated, "estimate.pairs", [(0, 1)], "not a red and a blue"),
    (TreeEstimated, "estimate.pairs", [(0, 2), (1, 2)], "not a red and a blue"),
    (TreeEstimated, "estimate.pairs", [(0, 2)], "costs 201"),
    (TreeEstimated, "problem.penalties", (100, 1, 100, 1), "optimum on the tree is 3"),
    (Scaled, "scaled.factor", Fraction(300), "not a power of two"),
    (Scaled, "scaled.factor", Fraction(256), "αT is not in"),
    (Scaled, "scaled.factor", Fraction(1024), "αT is not in"),
    (Scaled, "scaled.problem.red_count", 1, "points have changed"),
    (Scaled, "scaled.problem.penalties", (51201,) * 4, "penalty is not ⌈α · 100.*⌉ but 51201"),
    (Scaled, "scaled.problem.penalties", (51200.0,) * 4, "penalty is not"),
    (Scaled, "scaled.problem.distance", line([0, 10239, 512, 11776]).distance, "distance is not"),
    (NetBuilt, "net.centres", [0, 1, 2, 3], "two centres .*: 0 and 2 are 1 apart"),
    (NetBuilt, "points", [0, 1, 2], "not a point"),
    (NetBuilt, "net.centre", {0: 0, 1: 1, 2: 0, 3: 1}, "point 3 is 3 from its centre 1"),
    (NetBuilt, "net.centre", {0: 0, 1: 1, 2: 2, 3: 3}, "not mapped"),
    (Snapped, "snapped.problem.penalties", (1,) * 4, "penalties have changed"),
    (Snapped, "snapped.centre", (0, 1, 0, 1), "between two centres"),
    (Snapped, "snapped", snapped_to(0, 1, 2, 3), "d_s = 1"),
    (Snapped, "snapped", snapped_to(0, 0, 0, 3), "more than 2κ"),
    (Decomposed, "clusters", [[0, 2], [1]], "do not partition .* point 3 is listed 0 times"),
    (Decomposed, "clusters", [[0, 2], [1, 3], [3]], "point 3 is listed 2 times"),
    (Decomposed, "clusters", [[2, 0], [1, 3]], "out of order"),
    (Decomposed, "clusters", [[0, 2], [1, 3], []], "cluster 2 is empty"),
    (Decomposed, "clusters", [[0, 1], [2], [3]], "diameter"),
]


def overwritten(record, path, value):
    field, _, rest = path.partition(".")
    if rest:
        value = overwritten(getattr(record, field), rest, value)
    return replace(record, **{field: value})


@pytest.mark.parametrize(("kind", "path", "value", "complaint"), CORRUPTIONS)
def test_a_corrupted_output_is_caught(kind, path, value, complaint):
    events = []
    scale(FLOATS, tree_estimate(FLOATS, events.append), 1, events.append)
    snap(PROBLEM, events.append)
    low_diameter_decomposition(PROBLEM, range(4), 10, random.Random(0), events.append)
    event = next(event for event in events if isinstance(event, kind))
    check_spread(event)
    with pytest.raises(InvariantViolation, match=complaint):
        check_spread(overwritten(event, path, value))


@pytest.mark.parametrize("seed", range(5))
def test_a_metric_with_the_permitted_error_passes(seed):
    rng = random.Random(seed)
    places = [rng.randrange(12) * 10 ** rng.choice([0, 9, 18]) for _ in range(30)]
    rows = [[abs(a - b) * (1 + 0.99e-9 * rng.randrange(2)) for a in places] for b in places]
    problem = replace(line(places, 15), distance=lambda u, v: rows[min(u, v)][max(u, v)])
    scaled = scale(problem, tree_estimate(problem, check_spread), 0.1, check_spread)
    snapped = snap(scaled.problem, check_spread).problem
    for level in range(0, 80, 4):
        assert low_diameter_decomposition(snapped, range(30), 2**level, rng, check_spread)


@pytest.mark.parametrize("seed", range(12))
def test_rounding_up_may_turn_the_permitted_error_into_a_whole_unit(seed):
    rng = random.Random(seed)
    places = [rng.randrange(40) for _ in range(30)]
    rows = [[math.ceil(abs(a - b) * rng.choice([1, 1 + 1e-15])) for a in places] for b in places]
    problem = replace(line(places, 15), distance=lambda u, v: rows[min(u, v)][max(u, v)])
    tree_estimate(problem, check_spread)
    snapped = snap(problem, check_spread)
    for bound in range(1, 20):
        low_diameter_decomposition(snapped.problem, range(30), bound, rng, check_spread)
    centres = sorted(set(snapped.centre))
    tree = CoverTree(problem.distance, centres)
    for point in range(30):
        for radius in range(12):
            inside = [c for c in centres if problem.distance(point, c) <= radius]
            assert sorted(tree.within(point, radius)) == inside


def passes(check, *arguments):
    try:
        check(*arguments)
    except InvariantViolation:
        return False
    return True


def all_paths(edges):
    path = {(u, v): 0 if u == v else math.inf for u, v in product(range(SIZE), repeat=2)}
    for u, v, length in edges:
        path[u, v] = path[v, u] = min(path[u, v], length)
    for via, u, v in product(range(SIZE), repeat=3):
        path[u, v] = min(path[u, v], path[u, via] + path[via, v])
    return path


def one_pair_changed(problem, rng, factors):
    pair, factor = rng.choice(PAIRS), rng.choice(factors)

    def distance(u, v):
        return int(problem.distance(u, v) * (factor if (u, v) == pair else 1))

    return replace(problem, distance=distance)


def stretch(problem, rng):
    edges = [edge for edge in two_spanner(problem) if rng.random() < 0.9]
    problem, path = one_pair_changed(problem, rng, [0.5, 1]), all_paths(edges)
    # One unit is the tolerance, rounded up.
    holds = all(path[pair] <= 2 * (problem.distance(*pair) + 1) for pair in PAIRS)
    return passes(check_spanner_stretch, problem, edges), holds


def lemma_19(problem, rng):
    edges = two_spanner(problem)
    hst = graph_to_hst(SIZE, edges)
    labels = [label * Fraction(rng.choice([6, 8, 10, 10, 10, 10, 11]), 10) for label in hst.labels]
    for node, parent in enumerate(hst.parents[:-1]):
        labels[parent] = max(labels[parent], labels[node])
    hst, edges = Hst(hst.parents, tuple(labels)), [e for e in edges if rng.random() < 0.95]
    path = all_paths(edges)
    holds = all(path[pair] <= hst.distance(*pair) <= (SIZE - 1) * path[pair] for pair in PAIRS)
    return passes(check_hst_against_graph, SIZE, edges, hst), holds


def lemma_20(problem, rng):
    hst = graph_to_hst(SIZE, two_spanner(problem))
    problem = one_pair_changed(problem, rng, [0.1, 0.3, 2, 5])
    lengths = [(problem.distance(*pair), hst.distance(*pair)) for pair in PAIRS]
    holds = all(d - 1 <= label <= 2 * (SIZE - 1) * (d + 1) for d, label in lengths)
    return passes(check_hst_against_metric, problem, hst), holds


def split_tree(problem, rng):
    tree = random_split_tree(problem, rng)
    problem = one_pair_changed(problem, rng, [0, 2, 4, 8])
    levels = [sum(row[u] != row[v] for row in tree.representatives) for u, v in PAIRS]
    holds = all(
        0 < problem.distance(*pair) <= 2 ** (level + 1)
        for pair, level in zip(PAIRS, levels, strict=True)
    )
    return passes(check_split_tree, problem, tree), holds


@pytest.mark.parametrize("trial", [stretch, lemma_19, lemma_20, split_tree])
def test_a_check_agrees_with_its_definition(trial):
    outcomes = {trial(plane(SIZE, seed), random.Random(seed)) for seed in range(300)}
    assert outcomes == {(True, True), (False, False)}


def test_a_leaf_of_the_split_tree_holds_one_location():
    with pytest.raises(InvariantViolation, match="not the locations"):
        check_split_tree(plane(2), SplitTree(((0, 0), (0, 0))))
