"""The checks of Lemmas 5, 6, 7, 14 and 15 fail when the loop is wrong."""

import random
import re
from itertools import pairwise

import pytest

from prismatch import InvariantViolation
from prismatch.ours.dual_forest import DualForest
from prismatch.ours.dual_search import DualSearch
from prismatch.prism import augmenting, paths
from prismatch.prism.explicit_search import ExplicitSearch
from prismatch.prism.graph import PrismGraph
from prismatch.prism.matching import PrismMatching
from prismatch_proofs.audits.runs import check_dual_run, phases_with_random_ties
from prismatch_proofs.brute_force.phases import State
from prismatch_proofs.case import Case, Point
from prismatch_proofs.generators.dual_cases import ONE_BLUE_FIRST
from prismatch_proofs.generators.tied_cases import tied
from prismatch_proofs.runner import attempt, cases_of
from prismatch_proofs.sections import s3_compact_paths, s4_invariants
from prismatch_proofs.statement import statements_in
from tests.planted.mistakes import Mistake, planted

STATEMENTS = {s.number: s for s in statements_in(s3_compact_paths, s4_invariants)}


def first_complaint(number):
    statement, rng = STATEMENTS[number], random.Random(0)
    outcomes = (attempt(statement, statement.generate(rng)) for _ in range(statement.cases))
    return next((str(outcome) for outcome in outcomes if isinstance(outcome, Exception)), "none")


def pick_among_ties(monkeypatch, key):
    def cheapest_path(search):
        matching = search.matching
        state = State(State.empty(matching.graph, matching.theta).definitions, matching)
        return max(filter(state.definitions.is_symmetric_path, state.cheapest_paths()), key=key)

    monkeypatch.setattr(ExplicitSearch, "cheapest_path", cheapest_path)


def test_lemma_5_sees_a_search_that_prefers_long_paths(monkeypatch):
    pick_among_ties(monkeypatch, key=len)
    assert "Lemma 5" in first_complaint(5)


def test_lemma_6_sees_a_search_that_never_undoes_a_pair(monkeypatch):
    def direct_link(search):
        graph, mate = search.matching.graph, search.matching.mate
        blue = next(v for v in graph.vertices if mate[v] is None and graph.is_blue(v))
        return blue, graph.mirror(blue)

    monkeypatch.setattr(ExplicitSearch, "cheapest_path", direct_link)
    assert "Lemma 6" in first_complaint(6)


def test_lemma_7_sees_a_mirror_that_is_not_forced(monkeypatch):
    monkeypatch.setattr("prismatch_proofs.audits.runs.RUN_SEARCHES", ())
    monkeypatch.setattr(augmenting, "symmetric_phases", lambda graph, path: [path])
    assert "Lemma 7" in first_complaint(7)


@pytest.mark.parametrize(
    ("number", "function", "right", "wrong"),
    [
        (5, paths.compacted, "run == 5", "run == 7000"),
        (5, paths.compacted, "del kept[-4:-2]", "del kept[-3:-2]"),
        (6, DualSearch._join_class, "if peers else", "if False else"),
        (6, DualSearch._join_class, "peers.add(red)", "pass"),
        (6, DualSearch.update, "self._excess(*pair)", "-self._excess(*pair)"),
        (6, DualSearch._leave_class, "peers.discard(v)", "self.class_of[v] = old"),
        (6, DualSearch._next_event, "cost if is_local else", ""),
        (7, DualSearch._next_event, "2 * cost >= horizon", "4 * cost >= horizon"),
        (7, PrismGraph.nearest_edges, " + self._top_penalty", ""),
        (7, PrismGraph.nearest_edges, "penalty[v] + penalty[w]", "max(penalty[v], penalty[w])"),
    ],
)
def test_a_mistake_in_the_dual_search_meets_a_verdict(number, function, right, wrong):
    with planted(Mistake(wrong, function, right, wrong, number)):
        assert re.search(r"Lemma \d|§3|second proof", first_complaint(number))


@pytest.mark.parametrize(
    ("function", "right", "wrong"),
    [
        (DualSearch._next_event, "2 * unlisted >= horizon", "True"),
        (DualForest._next_event, "speed * due - offset", "(speed * due - offset) // 2"),
        (DualForest._next_event, "2 * self.matching.surcharge - own", "-own"),
    ],
)
def test_a_mistake_beyond_the_lists_of_nearest_edges_meets_a_verdict(function, right, wrong):
    slow = list(cases_of(STATEMENTS[7]))[-len(STATEMENTS[7].always) :]
    with planted(Mistake(wrong, function, right, wrong, 7)), pytest.raises(InvariantViolation):
        list(map(STATEMENTS[7].check, slow))


def test_lemma_6_sees_a_local_edge_that_is_missed_beyond_the_lists(monkeypatch):
    monkeypatch.setattr("prismatch.prism.graph.LISTED", 0)
    check_dual_run(ONE_BLUE_FIRST)
    mistake = Mistake("no local edges", DualSearch._among_all_edges, "return self.t, w", "pass", 6)
    with planted(mistake), pytest.raises(InvariantViolation, match="Lemma 6"):
        check_dual_run(ONE_BLUE_FIRST)


def test_lemma_14_sees_a_path_that_is_left_as_it_was(monkeypatch):
    monkeypatch.setattr(s4_invariants, "symmetrized", lambda graph, path: path)
    assert "Lemma 14" in first_complaint(14)


def test_lemma_14_sees_a_path_that_is_cut_short(monkeypatch):
    monkeypatch.setattr(s4_invariants, "symmetrized", lambda g, path: (path[0], g.mirror(path[0])))
    assert "across its first link" in first_complaint(14)


def test_lemma_15_sees_a_mirror_that_is_not_reversed(monkeypatch):
    monkeypatch.setattr(s4_invariants, "mirrored_path", lambda g, path: tuple(map(g.mirror, path)))
    assert "not the mirror image" in first_complaint(15)


def test_lemma_15_sees_a_net_cost_without_theta(monkeypatch):
    monkeypatch.setattr(PrismMatching, "net_cost", lambda m, path: m.graph.cost(*path[:2]))
    assert "the solver puts" in first_complaint(15)


def test_lemma_15_fails_without_its_hypothesis():
    red, near, far = (Point((x,), 50) for x in (0, 1, 9))
    state = State.empty(Case((red,), (near, far), omega=6).prism_graph(), 1)
    with pytest.raises(AssertionError, match="Lemma 15"):
        s4_invariants.require_mirror_is_cheapest(state, (2, 0))


@pytest.mark.parametrize("number", STATEMENTS)
def test_a_lone_point_exercises_nothing(number):
    alone = (Point((0,), 0),)
    assert STATEMENTS[number].check(Case(alone, ()))[:2] == (False, None)
    assert STATEMENTS[number].check(Case((), alone))[:2] == (False, None)


def augmenting_paths(state, path):
    if len(path) > 1 and state.mate[path[-1]] is None:
        yield path
    for vertex in state.arcs[path[-1]].keys() - set(path):
        yield from augmenting_paths(state, (*path, vertex))


def test_the_list_of_cheapest_paths_is_that_of_brute_force():
    rng = random.Random(0)
    cases = [case for case in (tied(rng) for _ in range(60)) if len(case.points) <= 7]
    assert len(cases) > 10
    for state in (phase.old for case in cases for phase in phases_with_random_ties(case)):
        free = [v for v in state.definitions.blue_vertices if state.mate[v] is None]
        costs = {
            path: sum(state.arcs[u][v] for u, v in pairwise(path))
            for blue in free
            for path in augmenting_paths(state, (blue,))
        }
        least = min(costs.values())
        assert sorted(state.cheapest_paths()) == sorted(p for p in costs if costs[p] == least)
