"""A corrupted output makes each check of §6 fire."""

import math
import random
from dataclasses import replace
from fractions import Fraction

import pytest

from prismatch.invariants.spread import check_spread
from prismatch.problem.errors import InvariantViolation
from prismatch.spread.cover_tree import CoverTree
from prismatch.spread.decomposition import Decomposed, low_diameter_decomposition
from prismatch.spread.estimate import TreeEstimated, tree_estimate
from prismatch.spread.hst import HstBuilt
from prismatch.spread.net import NetBuilt, Snapped, SnappedProblem, snap
from prismatch.spread.scaling import Scaled, scale
from prismatch.spread.spanner import SpannerBuilt
from tests.spread.problems import line

PROBLEM = line([0, 20, 1, 23], 2)
FLOATS = line([0.0, 20.0, 1.0, 23.0], 2)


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
    (Scaled, "scaled.problem.penalties", (51201,) * 4, "penalty is not"),
    (Scaled, "scaled.problem.penalties", (51200.0,) * 4, "penalty is not"),
    (Scaled, "scaled.problem.distance", line([0, 10239, 512, 11776]).distance, "distance is not"),
    (NetBuilt, "net.centres", [0, 1, 2, 3], "two centres"),
    (NetBuilt, "points", [0, 1, 2], "no point"),
    (NetBuilt, "net.centre", {0: 0, 1: 1, 2: 0, 3: 1}, "not mapped"),
    (NetBuilt, "net.centre", {0: 0, 1: 1, 2: 2, 3: 3}, "not mapped"),
    (Snapped, "snapped.problem.penalties", (1,) * 4, "penalties have changed"),
    (Snapped, "snapped.centre", (0, 1, 0, 1), "between two centres"),
    (Snapped, "snapped", snapped_to(0, 1, 2, 3), "d_s = 1"),
    (Snapped, "snapped", snapped_to(0, 0, 0, 3), "more than 2κ"),
    (Decomposed, "clusters", [[0, 2], [1]], "do not partition"),
    (Decomposed, "clusters", [[0, 2], [1, 3], [3]], "do not partition"),
    (Decomposed, "clusters", [[2, 0], [1, 3]], "out of order"),
    (Decomposed, "clusters", [[0, 2], [1, 3], []], "empty"),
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
