"""The constants, boundaries and events of §6, and the work that the cover tree saves."""

import math
import random
from fractions import Fraction

import pytest

from prismatch import InputError
from prismatch.problem.indexed import IndexedProblem
from prismatch.spread.cover_tree import CoverTree, before_rounding, clearly_exceeds
from prismatch.spread.decomposition import (
    Decomposed,
    carve,
    low_diameter_decomposition,
    radius_bound,
    separation_constant,
)
from prismatch.spread.estimate import TreeEstimate, TreeEstimated, tree_estimate
from prismatch.spread.hst import HstBuilt, graph_to_hst
from prismatch.spread.net import NetBuilt, Snapped, greedy_net, snap
from prismatch.spread.scaling import Scaled, scale
from prismatch.spread.spanner import SpannerBuilt, two_spanner
from prismatch.tree_matching.dynamic_program import TreeMatched
from tests.spread.problems import line, plane


def test_gamma_and_the_radius_bound():
    for n in range(1, 60):
        assert separation_constant(n) == math.ceil(sum(Fraction(2, j + 1) for j in range(n)))
    assert (radius_bound(100, 40), radius_bound(0, 40)) == (3600, 2)


def test_rounding_is_allowed_for_and_no_more():
    assert (before_rounding(7), before_rounding(7.0)) == (6, 7)
    assert [clearly_exceeds(2**28 + more, 2**28) for more in (1, 2)] == [False, True]


def test_the_labels_and_weights_of_an_hst():
    hst = graph_to_hst(3, [(1, 2, 5), (0, 1, 1)])
    assert (hst.parents, hst.labels) == ((3, 3, 4, 4, None), (0, 0, 0, 1, 10))
    assert hst.edge_weights() == [0.5, 0.5, 5, 4.5, 0]


def test_the_estimate_and_its_events():
    events, problem = [], line([0, 5, 10], 1, [9, 9, 1])
    estimate = tree_estimate(problem, events.append)
    assert [type(event) for event in events] == [SpannerBuilt, HstBuilt, TreeMatched, TreeEstimated]
    assert (estimate, estimate.lower_bound) == (TreeEstimate(6, [(0, 1)], 3), Fraction(6, 4))
    assert events[0] == SpannerBuilt(problem, [(0, 1, 5), (1, 2, 5)])
    assert events[-1] == TreeEstimated(problem, events[1].hst, estimate)
    assert tree_estimate(line([])) == TreeEstimate(0, [], 0)
    assert tree_estimate(line([0])).lower_bound == 100


@pytest.mark.parametrize(("optimum", "factor"), [(384, 1), (383, 2), (768, 0.5), (1, 512)])
def test_the_factor_is_the_least_power_of_two(optimum, factor):
    events, problem, estimate = [], line([0, 1], 1), TreeEstimate(Fraction(optimum), [], 2)
    scaled = scale(problem, estimate, 0.5, events.append)
    assert (scaled.factor, events) == (factor, [Scaled(problem, estimate, 0.5, scaled)])


def test_what_cannot_be_scaled():
    for eps in 0, math.inf:
        with pytest.raises(InputError, match=f"^scaling needs a positive, finite eps, not {eps}$"):
            scale(line([0]), TreeEstimate(Fraction(1), [], 1), eps)
    with pytest.raises(ValueError, match=r"^an optimum of 0 cannot be scaled: .* the answer$"):
        scale(line([0]), TreeEstimate(Fraction(0), [], 1), 1)


def test_snapping_moves_a_point_by_up_to_kappa():
    events, problem = [], line([0, 1, 2, 3], 2)
    snapped = snap(problem, events.append)
    assert (snapped.centre, snapped.problem.red_count) == ((0, 0, 0, 3), 2)
    assert events == [NetBuilt(problem, range(4), 2, 2, events[0].net), Snapped(problem, snapped)]


def test_the_decomposition_draws_its_radius_from_half_the_bound_up():
    drawn = set()

    class Recording(random.Random):
        def randrange(self, *limits):
            drawn.add(limits)
            return super().randrange(*limits)

    events, problem = [], line([0, 5, 100])
    clusters = low_diameter_decomposition(problem, range(3), 20, Recording(0), events.append)
    assert (clusters, drawn) == ([[0, 1], [2]], {(10, 20)})
    assert events == [
        NetBuilt(problem, range(3), 5, 2, events[0].net),
        Decomposed(problem, range(3), 20, clusters),
    ]


@pytest.mark.parametrize("n", [2, 10, 100])
def test_carving_a_line_on_which_every_point_is_a_centre(n):
    problem, order = line(range(n)), random.Random(n).sample(range(n), n)
    first = [next(c for c in order if abs(c - point) <= 3) for point in range(n)]
    expected = sorted([p for p in range(n) if first[p] == c] for c in set(first))
    assert carve(problem, greedy_net(problem, range(n), 0, 2), 3, order) == expected


def test_the_searches_prune():
    """Any scan gives right answers, so only a count of the distances shows that pruning works."""
    problem, calls = plane(400), []

    def distance(u, v):
        calls.append(u)
        return problem.distance(u, v)

    def spent():
        count = len(calls)
        calls.clear()
        return count

    tree = CoverTree(distance, range(300))
    counts = [spent()]
    for search, argument in (tree.nearest, 1), (tree.nearest, 2), (tree.within, 7000):
        for point in range(300, 400):
            search(point, argument)
        counts.append(spent())
    edges = two_spanner(IndexedProblem(0, (0,) * 100, distance))
    counts += spent(), len(edges)
    # Each limit is a twentieth above the count on these seeded points.
    for count, limit in zip(counts, [4402, 2249, 1703, 2045, 2478, 591], strict=True):
        assert count <= limit


def test_the_nearest_is_exact_unless_a_factor_is_given():
    problem = plane(150)
    tree = CoverTree(problem.distance, range(75))
    for point in range(75, 150):
        assert tree.nearest(point)[1] == min(problem.distance(point, v) for v in range(75))
