"""Every check of the duals meets corrupted ones, with the checks by shortest paths switched off."""

import pytest

from prismatch import InvariantViolation
from prismatch.invariants import duals
from prismatch.invariants.duals import DualReferee
from prismatch.invariants.observer import PaperChecks
from prismatch.invariants.referee import Referee
from prismatch.ours import dual_forest
from prismatch.ours.dual_forest import DualForest
from prismatch.ours.dual_search import DualSearch
from prismatch.prism import graph
from prismatch.prism.augmenting import match_prism
from prismatch_proofs.brute_force.phases import definitions_of
from tests.planted.mistakes import Mistake, planted
from tests.prism_support import crowded_graph, line_graph

# One place and ω = 2, so a length is 2 half ticks: θ is 10 and a penalty 18. Reds are 0 to 3.
CROWD = line_graph([(0, 9)] * 4, [(0, 9)] * 4, omega=2)
TWO_PAIRS_AND_A_LINK = [4, 5, None, 11, 0, 1, None, None, 12, 13, None, 3, 8, 9, None, None]


@pytest.fixture
def duals_alone(monkeypatch):
    monkeypatch.setattr(duals, "SMALL", 0)


def referee(y, mate=TWO_PAIRS_AND_A_LINK):
    judge = DualReferee(definitions_of(CROWD), 5, lambda: y)
    judge.adopt(mate)
    return judge


def changed(**changes):
    y = [9, 9, -8, 18, -9, -9, -8, -8]
    return [changes.get(f"y{v}", dual) for v, dual in enumerate(y)]


def test_right_duals_pass():
    assert referee(changed()).check_duals() == -8


@pytest.mark.parametrize(
    ("y", "complaint"),
    [
        (changed()[:-1], "one whole dual a point"),
        (changed(y0=9.0), "one whole dual a point"),
        (changed(y0=19, y1=19, y4=-19, y5=-19), "exceeds its penalty"),
        (changed(y3=17), "leaves its link slack"),
        (changed(y4=-10), "matched edge is not tight"),
        (changed(y0=8, y4=-8), "two reds of one class"),
        (changed(y2=-7, y6=-7, y7=-7), "exceed their edge's adjusted cost"),
        (changed(y7=-9), "free points' duals differ"),
    ],
)
def test_wrong_duals_are_refused(y, complaint):
    with pytest.raises(InvariantViolation, match=complaint):
        referee(y).check_duals()


def test_an_edge_is_checked_again_when_a_dual_rises():
    y = [5] * 8
    judge = referee(y, [None] * 16)
    judge.check_duals()
    y[:] = [6] * 8
    with pytest.raises(InvariantViolation, match="adjusted cost"):
        judge.check_duals()


@pytest.mark.usefixtures("duals_alone")
def test_a_path_must_cost_what_the_duals_prove():
    assert referee([5] * 8, [None] * 16).play((4, 0)) == 5
    with pytest.raises(InvariantViolation, match="net cost 18, and the duals prove 5"):
        referee([5] * 8, [None] * 16).play((4, 12))


def test_t_must_stand_still_from_a_path_to_its_mirror():
    y = [5] * 8
    judge = referee(y, [None] * 16)
    judge.play((4, 0))
    judge.play((8, 12))
    y[:] = [0, 4, 4, 4] * 2
    with pytest.raises(InvariantViolation, match=r"Lemma 15.*from 5 to 4"):
        judge.check_settled()


@pytest.mark.parametrize("check", ["least_net_cost", "check_alternating_cycles"])
def test_small_runs_are_checked_by_shortest_paths_too(monkeypatch, check):
    calls, original = [], getattr(Referee, check)
    monkeypatch.setattr(Referee, check, lambda self: calls.append(self) or original(self))
    for n in duals.SMALL, duals.SMALL + 1:
        match_prism(crowded_graph(0, n, 3), 1, DualSearch, observer=PaperChecks())
    assert [judge.definitions.n for judge in calls] == [duals.SMALL] * duals.SMALL
    match_prism(crowded_graph(0, 8, 3), 1, DualSearch, observer=PaperChecks(by_duals_alone=True))
    assert len(calls) == duals.SMALL


def runs_fail():
    with pytest.raises(InvariantViolation) as caught:  # noqa: PT012
        for seed in range(150):
            prism = crowded_graph(seed, 44, 1 + seed % 3)
            match_prism(prism, 1 + seed % 4, DualSearch, observer=PaperChecks())
    return caught.value.statement


@pytest.mark.parametrize(
    ("function", "right", "wrong"),
    [
        (DualSearch._next_event, "2 * cost >= horizon", "4 * cost >= horizon"),
        (DualSearch._next_event, "link_cost(v) - own", "link_cost(v) + 2 - own"),
        (DualSearch._join_class, "if peers else", "if False else"),
        (DualSearch.update, "self.rate[v] != OUTER", "False"),
        (DualSearch._next_event, "unlisted is None or", "True or"),
    ],
)
def test_a_mistake_in_the_search_shows_in_its_duals(function, right, wrong):
    with planted(Mistake(wrong, function, right, wrong, 6)):
        assert "(duals)" in runs_fail()


@pytest.mark.parametrize(
    ("function", "right", "wrong"),
    [
        (DualForest._next_event, "2 * self.matching.surcharge", "4 * self.matching.surcharge"),
        (DualForest._set_dual, "if rate == INNER:", "if rate != OUTER:"),
    ],
)
def test_a_mistake_in_the_queries_shows_in_the_duals(monkeypatch, function, right, wrong):
    monkeypatch.setattr(graph, "LISTED", 0)
    with planted(Mistake(wrong, function, right, wrong, 6)):
        assert "(duals)" in runs_fail()


def test_a_path_that_is_not_cut_is_not_compact(monkeypatch):
    monkeypatch.setattr(dual_forest, "compacted", lambda is_local, path: path)
    assert runs_fail() == "Lemma 5 (compact path)"


def one_blue_of_a_class_is_reached_alone():
    """Nearly always, a tree that reaches one blue of a class has a tight edge to all of them."""
    red = -151, -40, -94, -19, -59, 229, 30, -12, 13, -169, 10
    blue = -77, 5, 287, 98, 34, 251, 85, 67, 60, 187
    return line_graph(*([(x, 99_999) for x in side] for side in (red, blue)), omega=3), 1


def a_path_gains_a_local_and_a_non_local_edge_of_one_class():
    return crowded_graph(305, 24, 3), 10


@pytest.mark.parametrize(
    ("case", "function", "right", "wrong"),
    [
        (one_blue_of_a_class_is_reached_alone, DualSearch._next_event, "cost if is_local else", ""),
        (
            a_path_gains_a_local_and_a_non_local_edge_of_one_class,
            DualSearch.update,
            "self._excess(*pair)",
            "-self._excess(*pair)",
        ),
    ],
)
def test_a_mistake_that_random_runs_rarely_meet(case, function, right, wrong):
    match_prism(*case(), DualSearch, observer=PaperChecks())
    mistake = planted(Mistake(wrong, function, right, wrong, 6))
    with mistake, pytest.raises(InvariantViolation, match=r"\(duals\)"):
        match_prism(*case(), DualSearch, observer=PaperChecks())


def test_a_local_edge_beyond_the_list_must_not_be_missed(monkeypatch):
    monkeypatch.setattr(graph, "LISTED", 0)
    case = crowded_graph(1664, 36, 3), 1  # about one random run in a thousand needs such an edge
    match_prism(*case, DualSearch, observer=PaperChecks())
    mistake = planted(Mistake("", DualSearch._among_all_edges, "return self.t, w", "pass", 6))
    with mistake, pytest.raises(InvariantViolation, match=r"\(duals\)"):
        match_prism(*case, DualSearch, observer=PaperChecks())
