"""The search of §5 finds what the explicit search finds, and recomputes little."""

import dataclasses
import random
import sys
from collections import Counter
from fractions import Fraction

import pytest

from prismatch import Instance, InvariantViolation, solve
from prismatch.compressed.directed_graph import to_alternating_path
from prismatch.compressed.search import CompressedSearch
from prismatch.compressed.subclusters import (
    containing_subcluster,
    location_subcluster,
)
from prismatch.events import broadcast
from prismatch.invariants.observer import PaperChecks
from prismatch.prism.augmenting import Searching, match_prism
from prismatch.prism.explicit_search import ExplicitSearch
from prismatch.prism.graph import PrismGraph
from prismatch.prism.matching import PrismMatching
from prismatch.split_tree.distance import refinement_depth
from prismatch_oracle import flow_optimum
from tests.prism_support import crowded_graph, line_graph
from tests.support import LONG, SHAPES, random_instance, seeds

KINDS = ["no link", "direct link", "Y+", "Y-", "unmatched local edge", "inside one leaf"]


def kinds_of(search):
    layer, candidate = search.cheapest_candidate()
    directed, end = layer.directed_path(candidate), candidate.end
    if end is None:
        return ["direct link"]
    kinds = ["no link" if not end.crossing else "Y+" if end.subcluster.is_blue else "Y-"]
    if to_alternating_path(search.matching, directed) != directed:
        kinds.append("unmatched local edge")
    if len({layer.leaf_of[search.matching.graph.point(v)] for v in directed}) == 1:
        kinds.append("inside one leaf")
    if crosses_a_spread_subcluster(search, layer, directed):
        kinds.append("subcluster of several locations")
    return kinds


def crosses_a_spread_subcluster(search, layer, directed):
    graph, locations = search.matching.graph, {}
    for point, leaf in layer.leaf_of.items():
        vertex = layer.instance.vertex(point)
        part = location_subcluster(search.matching, vertex)
        for child in leaf.up_to_root() if part else ():
            if child.parent is not None:
                key = child, containing_subcluster(graph.distance, part, child.level)
                locations.setdefault(key, {})[vertex] = leaf
    leaves = [layer.leaf_of[graph.point(v)] for v in directed]
    return any(
        len(set(members.values())) > 1
        and any(v in members for v in directed)
        and not all(child in leaf.up_to_root() for leaf in leaves)
        for (child, _), members in locations.items()
    )


def compare_runs(graphs):
    """The checks compare every search with the explicit one, and every ψ with brute force."""
    seen = Counter()

    def count(event):
        if isinstance(event, Searching):
            seen.update(["searches", *kinds_of(event.search)])

    for seed, graph in graphs:
        observer = broadcast(PaperChecks(), count)
        match_prism(graph, 1 + seed % 4, CompressedSearch, observer=observer)
    print(dict(seen))
    return seen


@pytest.mark.parametrize("omega", range(1, 7))
def test_small_omega_meets_every_kind_of_path(omega):
    seen = compare_runs((s, crowded_graph(s, 8 + s % 17, omega)) for s in seeds(50, 1000))
    assert [kind for kind in KINDS if not seen[kind]] == []
    assert seen["subcluster of several locations"] or omega > 4  # finer than these points lie
    assert seen["searches"] >= (10_000 if LONG else 500)


def test_the_default_omega_meets_every_kind_of_path():
    def graphs():
        for seed in seeds(50, 1000):
            distance = crowded_graph(seed, 8 + seed % 17, 1).distance
            omega = refinement_depth(distance.problem.size, distance.tree.height, Fraction(1, 16))
            yield seed, PrismGraph(dataclasses.replace(distance, omega=omega))

    seen = compare_runs(graphs())
    assert [kind for kind in KINDS if not seen[kind]] == []


@pytest.mark.parametrize("shape", SHAPES)
def test_within_the_bound_of_the_oracle(shape):
    for seed in seeds(2):
        instance = random_instance(shape, seed, 6 + seed % 5)
        result = solve(instance, 0.25, seed, "paper", check=True, search="compressed")
        assert result.cost <= 1.25 * flow_optimum(instance).cost


@pytest.mark.long
def test_thirty_random_points_with_all_checks():
    rng = random.Random(30)
    red, blue = ([(rng.random(), rng.random()) for _ in range(15)] for _ in range(2))
    instance = Instance(red, blue, 0.3, 0.3)
    result = solve(instance, 0.25, method="paper", check=True, search="compressed")
    assert result.cost <= 1.25 * flow_optimum(instance).cost


def test_only_clusters_above_the_path_are_recomputed():
    matching = PrismMatching(crowded_graph(5, 40, 2), 1)
    search = CompressedSearch(matching)
    before = [dict(layer.summaries) for layer in search.layers]
    path = search.cheapest_path()
    search.update(path)
    for layer, old in zip(search.layers, before, strict=True):
        above = {c for v in path for c in layer.leaf_of[matching.graph.point(v)].up_to_root()}
        assert {c for c in old if layer.summaries[c] is not old[c]} == above
        assert len(above) < len(old)


def test_work_for_a_path_does_not_grow_with_the_points_at_a_location(monkeypatch):
    """Counts the lines of Python that run, so that a scan of any kind would show."""
    monkeypatch.setattr(ExplicitSearch, "cheapest_path", None)
    lines = Counter()

    def trace(frame, event, argument):
        lines[n] += 1
        return trace

    for n in 30, 480:
        side = [(9 * (i % 3), 1 + i % 5) for i in range(n // 2)]
        graph = line_graph(side, [(x + 4 * (p % 2), p) for x, p in side])
        previous = sys.gettrace()
        sys.settrace(trace)
        try:
            match_prism(graph, 1, CompressedSearch)
        finally:
            sys.settrace(previous)
    assert lines[480] / 480 < 1.2 * lines[30] / 30


def test_a_negative_cycle_is_reported_and_does_not_loop():
    matching = PrismMatching(line_graph([(0, 99), (40, 99)], [(1, 99), (41, 99)]), 1)
    matching.augment((2, 1))
    matching.augment((3, 0))
    with pytest.raises(InvariantViolation, match="negative cycle"):
        CompressedSearch(matching)


def test_the_count_of_operations_adds_up():
    search = CompressedSearch(PrismMatching(line_graph([(0, 9)], [(0, 9)]), 1))
    assert search.operations == 2 * (2 + 1 + 1)  # in each layer: two nodes, an edge and its scan
    search.update((1, 0))
    assert search.operations == 16
