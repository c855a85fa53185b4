"""The checks of §5 fail when the structure is wrong, and count only what they should."""

import random
from collections import Counter
from dataclasses import replace

import pytest

from prismatch import InvariantViolation
from prismatch.compressed import directed_graph, search
from prismatch.compressed.leaves import Leaf
from prismatch.compressed.search import CompressedSearch, LayerStructure
from prismatch.compressed.subclusters import Subcluster
from prismatch_proofs.audits.structure_runs import RefereedRun, WorkMeter
from prismatch_proofs.case import Case, Point
from prismatch_proofs.generators.structure_cases import (
    at_the_default_omega,
    regretted_penalties,
    stepping_stones,
)
from prismatch_proofs.sections import s5_data_structure as section
from prismatch_proofs.statement import GROWTH_CASE, Refuted, statements_in
from tests.planted.mistakes import Mistake, planted

LEMMA_8, LEMMA_16, OBSERVATION_17 = statements_in(section)
CROWD = Case((Point((0,), 9),) * 12, (Point((0,), 9),) * 12)
CROWD_OF_LINKS = Case((Point((0,), 9),) * 20, ())


def refutes(statement, complaint, cases=None):
    rng = random.Random(5)
    cases = cases or (statement.generate(rng) for _ in range(40))
    with pytest.raises((Refuted, InvariantViolation), match=complaint):
        list(map(statement, cases))


@pytest.mark.parametrize("statement", statements_in(section), ids=lambda s: s.name)
def test_a_point_or_a_pair_exercises_nothing(statement):
    one = (Point((0,), 3),)
    for red, blue in (one, ()), ((), one), (one, one):
        assert not statement.check(Case(red, blue)).exercised


def test_lemma_16_needs_an_unmatched_local_edge():
    red, cheap, dear = Point((20,), 900), Point((25,), 40), Point((0,), 9000)
    assert not LEMMA_16.check(Case((red,), (cheap, dear), omega=8)).exercised
    reds = red, red._replace(penalty=950)
    assert LEMMA_16.check(Case(reds, (cheap, Point((25,), 900), dear), omega=8)).exercised


def test_the_bounds_stay_the_same_when_points_multiply():
    few = Case(red=(Point((0,), 5), Point((1,), 5)), blue=(Point((1,), 5),))
    many = replace(few, red=few.red * 20, blue=few.blue * 20)
    bounds = [sorted(WorkMeter(RefereedRun(c)).bounds[0].values()) for c in (few, many)]
    assert bounds == [[10, 10, 20]] * 2


def test_lemma_8_sees_a_path_that_is_not_cheapest(monkeypatch):
    def dearest(self):
        found = [(layer, c) for layer in self.layers for c in layer.candidates()]
        return max(found, key=lambda item: item[1].net_cost)

    monkeypatch.setattr(CompressedSearch, "cheapest_candidate", dearest)
    refutes(LEMMA_8, "the minimum is", [CROWD])


def test_lemma_8_sees_a_stale_layer(monkeypatch):
    def update(self, path):
        self.layers[0].update(map(self.matching.graph.point, path))

    monkeypatch.setattr(CompressedSearch, "update", update)
    refutes(LEMMA_8, "does not alternate", [CROWD_OF_LINKS])


@pytest.mark.parametrize(
    ("cases", "complaint"), [([CROWD], "vertices looked at"), (None, "rebuilt off the path")]
)
def test_lemma_8_sees_an_update_of_everything(monkeypatch, cases, complaint):
    update = LayerStructure.update
    monkeypatch.setattr(LayerStructure, "update", lambda self, _: update(self, self.leaf_of))
    refutes(LEMMA_8, complaint, cases)


@pytest.mark.parametrize("scan", [list, lambda mates: mates[:]])
def test_lemma_8_sees_a_scan_of_the_matching(monkeypatch, scan):
    find = CompressedSearch.cheapest_path
    monkeypatch.setattr(
        CompressedSearch, "cheapest_path", lambda self: scan(self.matching.mate) and find(self)
    )
    refutes(LEMMA_8, "vertices looked at", [CROWD])


def test_lemma_8_sees_a_node_for_each_point(monkeypatch):
    build = search.leaf_graph

    def padded(instance, parts):
        graph = build(instance, parts)
        graph.nodes += graph.nodes[:1] * instance.matching.graph.n
        return graph

    monkeypatch.setattr(search, "leaf_graph", padded)
    refutes(LEMMA_8, "size of a compressed graph", [CROWD])


def test_lemma_8_sees_operations_that_grow_with_the_points(monkeypatch):
    ascend = search.ascend

    def slow(instance, *rest):
        return replace(ascend(instance, *rest), operations=instance.matching.graph.n**3)

    monkeypatch.setattr(search, "ascend", slow)
    refutes(LEMMA_8, "number of operations", [CROWD])


def test_lemma_16_sees_a_local_edge_left_in_place(monkeypatch):
    monkeypatch.setattr(directed_graph, "to_alternating_path", lambda _, path: path)
    refutes(LEMMA_16, "does not alternate")


def test_lemma_16_sees_another_net_cost(monkeypatch):
    def direct(matching, path):
        if len(path) > 1 and matching.mate[path[-1]] is None:
            return path[0], path[-1]
        return real(matching, path)

    real = directed_graph.to_alternating_path
    monkeypatch.setattr(directed_graph, "to_alternating_path", direct)
    refutes(LEMMA_16, "weighs")


def test_observation_17_sees_the_red_links_dropped_too(monkeypatch):
    real = search.location_subcluster

    def without_links(matching, vertex):
        is_linked = matching.mate[vertex] == matching.graph.mirror(vertex)
        return None if is_linked else real(matching, vertex)

    monkeypatch.setattr(search, "location_subcluster", without_links)
    refutes(OBSERVATION_17, "the minimum is")


def test_observation_17_sees_a_blue_link_kept(monkeypatch):
    monkeypatch.setattr(section, "location_subcluster", lambda *_: Subcluster(True, "free", 0))
    refutes(OBSERVATION_17, "is kept")


DEGENERATE = [
    Mistake(
        "an update looks at every cluster",
        LayerStructure.update,
        "sorted(stale,",
        "sorted([c for c in self.summaries if c in stale] or stale,",
        8,
    ),
    Mistake(
        "a leaf scans its points",
        Leaf.witnesses,
        "for heap in heaps:",
        "for heap in [v for v in self._subcluster_of if v < 0] or heaps:",
        8,
    ),
    Mistake("a leaf scans with a built-in", Leaf.witnesses, "rising[0][1]", "min(rising)[1]", 8),
    Mistake(
        "every cluster is rebuilt",
        LayerStructure.update,
        "sorted(stale,",
        "sorted(self.summaries or stale,",
        8,
    ),
    Mistake(
        "every cluster is rebuilt and dropped",
        CompressedSearch.update,
        "layer.update(points)",
        "layer.update(points); list(map(layer.summarize, layer.summaries))",
        8,
    ),
]


@pytest.mark.parametrize("mistake", DEGENERATE, ids=lambda mistake: mistake.name)
def test_lemma_8_sees_work_that_grows(mistake):
    with planted(mistake):
        refutes(LEMMA_8, "grow more than", [GROWTH_CASE])


def test_co_located_points_reach_the_mechanisms_at_the_default_omega():
    rng, seen = random.Random(0), Counter()
    for shape in [stepping_stones, regretted_penalties] * 10:
        case = at_the_default_omega(shape(rng))
        assert case.omega > case.prism_graph().distance.tree.height
        seen.update(LEMMA_8.check(case).mechanisms)
    assert set(LEMMA_8.needs) - set(seen) == {"subcluster_of_several_locations"}
