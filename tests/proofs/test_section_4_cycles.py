"""The checks of Lemmas 11 to 13 can fail, and their parts do what they say."""

import random
from itertools import pairwise

import pytest

from prismatch.prism.explicit_search import ExplicitSearch
from prismatch.prism.matching import PrismMatching
from prismatch_proofs.brute_force.phases import phases_along
from prismatch_proofs.case import Case, Point
from prismatch_proofs.generators.shared_class import dyadic_graph, taken_apart
from prismatch_proofs.sections import s4_cycles
from prismatch_proofs.sections.s4_cycles import (
    Parts,
    bound_cycle,
    bound_parts,
    decompose,
    has_shortcut,
    random_cycles,
)
from prismatch_proofs.statement import Refuted, statements_in
from tests.planted.mistakes import Mistake, planted

FADE = "self.size += 1; self.surcharge //= 2"
STATEMENTS = {s.number: s for s in statements_in(s4_cycles)}


def check_many(number):
    statement, rng = STATEMENTS[number], random.Random(0)
    for _ in range(statement.cases):
        statement.check(statement.generate(rng))


def last_phase(red, blue, paths):
    sides = (tuple(Point((x,), 50) for x in side) for side in (red, blue))
    return phases_along(dyadic_graph(Case(*sides, omega=9)), 1, paths)[-1]


@pytest.mark.parametrize("number", STATEMENTS)
@pytest.mark.parametrize("red", [(), (Point((0,), 0),), (Point((0,), 3), Point((5,), 0))])
def test_a_case_without_blues_exercises_nothing(number, red):
    assert not STATEMENTS[number].check(Case(red, ())).exercised


@pytest.mark.parametrize("number", STATEMENTS)
def test_locality_of_matched_edges_alone_is_caught(number, monkeypatch):
    monkeypatch.setattr(PrismMatching, "is_local", lambda self, u, v: self.mate[u] == v)
    with pytest.raises(Refuted):
        check_many(number)


def test_a_search_that_takes_any_free_edge_breaks_the_bounds(monkeypatch):
    def first_edge(search):
        graph, mate = search.matching.graph, search.matching.mate
        free = [v for v in range(graph.n) if mate[v] is None]
        if graph.is_blue(free[-1]) and not graph.is_blue(free[0]):
            return free[-1], free[0]
        return tuple(sorted((free[0], graph.mirror(free[0])), key=graph.is_blue, reverse=True))

    monkeypatch.setattr(ExplicitSearch, "cheapest_path", first_edge)
    with pytest.raises(Refuted, match="forward part"):
        check_many(13)


def test_lemma_11_needs_a_cycle_without_a_shortcut():
    phase, cycle = last_phase([0, 0], [0, 0], [(2, 0), (3, 1)]), (0, 2, 1, 3, 0)
    assert has_shortcut(phase, cycle)
    with pytest.raises(Refuted, match="between reducing edges"):
        s4_cycles.charge(phase, cycle)


def test_a_reducing_edge_that_nobody_pays_for_is_caught(monkeypatch):
    monkeypatch.setattr(s4_cycles.Phase, "was_non_local", lambda self, edge: False)
    with pytest.raises(Refuted, match="no non-local neighbour"):
        check_many(11)


def test_lemma_12_sees_a_negative_cycle_away_from_the_path():
    fading = Mistake("θ fades", PrismMatching.augment, "self.size += 1", FADE, 12)
    with planted(fading), pytest.raises(Refuted, match=r"yet changed|has no matched edge"):
        check_many(12)
    crossed = last_phase([0, 20, 90], [0, 20, 90], [(3, 1), (4, 0), (5, 2)])
    with pytest.raises(Refuted, match=r"negative cycle .* has no matched edge"):
        s4_cycles.check_detour(crossed)


def test_a_costly_path_leaves_a_negative_cycle_that_meets_it():
    assert s4_cycles.check_detour(last_phase([0, 20], [0, 20], [(2, 1), (3, 0)]))
    assert not s4_cycles.check_detour(last_phase([0, 20], [0, 20], [(2, 0), (3, 1)]))


def test_a_cycle_is_cut_into_its_three_kinds_of_part():
    paths = [(6, 0), (7, 1), (8, 3), (9, 4), (5, 0, 6, 1, 7, 2)]
    phase, cycle = last_phase([0] * 5, [0] * 5, paths), (5, 1, 6, 2, 7, 3, 8, 0, 5)
    parts = decompose(phase, cycle)
    assert parts == Parts([(6, 2), (5, 1)], [(7, 3, 8, 0)], [(1, 6), (2, 7), (0, 5)])
    with pytest.raises(Refuted, match="cover"):
        bound_cycle(phase, cycle, parts._replace(backward=[]))


def test_a_negative_cycle_before_the_phase_breaks_the_backward_bound():
    phase = last_phase([0, 20, 0, 20], [0, 20, 0, 20], [(4, 1), (5, 0), (6, 1, 4, 3)])
    with pytest.raises(Refuted, match="backward part"):
        bound_parts(phase, Parts([], [(4, 0, 5, 1)], []))


def test_random_cycles_are_simple_and_alternate():
    phase = last_phase([0, 1, 2], [3, 4, 5], [(3, 0), (4, 1), (5, 2)])
    cycles = random_cycles(phase, random.Random(0), walks=40)
    assert {len(cycle) - 1 for cycle in cycles} == {4, 6}
    for cycle in cycles:
        matched = [phase.after.mate[u] == v for u, v in pairwise(cycle)]
        assert cycle[0] == cycle[-1]
        assert len(set(cycle)) == len(cycle) - 1
        assert all(first != second for first, second in pairwise(matched))


@pytest.mark.parametrize("number", [12, 13])
def test_a_class_that_is_taken_apart_exercises_the_cycles(number):
    rng = random.Random(0)
    assert sum(STATEMENTS[number].check(taken_apart(rng)).exercised for _ in range(10)) >= 5
