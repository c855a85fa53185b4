"""The checks of Theorem 1 and Lemmas 2, 3, 4, 9 and 10 fail when the implementation is wrong."""

import random
from dataclasses import replace
from itertools import count

import pytest

from prismatch import InvariantViolation
from prismatch.prism.explicit_search import ExplicitSearch
from prismatch.prism.graph import PrismGraph
from prismatch.prism.matching import PrismMatching
from prismatch.split_tree.distance import SplitDistance
from prismatch.spread import decomposition
from prismatch.theorem import algorithm, parameters
from prismatch.theorem.algorithm import PaperAlgorithm
from prismatch_proofs.case import Case, Point
from prismatch_proofs.sections import s1_theorem, s3_analysis, s3_prism, s3_split_distance, s3_theta
from prismatch_proofs.statement import Refuted
from prismatch_proofs.support.optima import chain

MODULES = s1_theorem, s3_prism, s3_split_distance, s3_theta, s3_analysis
STATEMENTS = {s.number: s for module in MODULES for s in module.STATEMENTS}
HERE, THERE = Point((0,), 5), Point((1,), 5)
PAIR = Case((HERE,), (THERE,), seed=1)


def refutes(number, complaint):
    statement, rng = STATEMENTS[number], random.Random(0)
    cases = (statement.generate(rng) for _ in range(statement.cases))
    with pytest.raises(Refuted, match=complaint):
        list(map(statement.check, cases))


def only_links(search):
    graph, mate = search.matching.graph, search.matching.mate
    blue = next(v for v in graph.vertices if graph.is_blue(v) and mate[v] is None)
    return blue, graph.mirror(blue)


@pytest.mark.parametrize("number", STATEMENTS)
@pytest.mark.parametrize("sides", [((HERE,), ()), ((), (HERE, THERE)), ((HERE,), (HERE,))])
def test_a_degenerate_case_passes_and_does_not_count(number, sides):
    assert not STATEMENTS[number].check(Case(*sides)).exercised


def test_theorem_1_sees_bad_answers(monkeypatch):
    monkeypatch.setattr(ExplicitSearch, "cheapest_path", only_links)
    with pytest.raises(Refuted, match="a bad answer"):
        s1_theorem.theorem(PAIR)


def spoil_repetitions(monkeypatch, spoilt):
    calls, real = count(), decomposition.low_diameter_decomposition

    def decompose(problem, points, bound, rng, observer):
        return real(problem, points, 1 if next(calls) % 6 in spoilt else bound, rng, observer)

    monkeypatch.setattr(algorithm, "low_diameter_decomposition", decompose)


def test_theorem_1_sees_bad_repetitions_behind_a_good_answer(monkeypatch):
    spoil_repetitions(monkeypatch, range(5))
    with pytest.raises(Refuted, match="a bad repetition"):
        s1_theorem.theorem(PAIR)


def test_theorem_1_allows_some_bad_repetitions(monkeypatch):
    spoil_repetitions(monkeypatch, range(2))
    assert s1_theorem.theorem(PAIR) == (True, 0.0)


@pytest.mark.parametrize(("repetitions", "complaint"), [(5, "too few"), (20, "number of rep")])
def test_theorem_1_counts_repetitions(monkeypatch, repetitions, complaint):
    monkeypatch.setattr(parameters, "repetitions", lambda n: repetitions)
    refutes(1, complaint)


def test_theorem_1_excuses_no_broken_invariant(monkeypatch):
    def broken(self, problem):
        raise InvariantViolation("Lemma 6", "a negative cycle", ())

    monkeypatch.setattr(PaperAlgorithm, "match", broken)
    with pytest.raises(InvariantViolation, match="Lemma 6"):
        s1_theorem.theorem(PAIR)


def test_lemma_2_sees_a_link_at_half_price(monkeypatch):
    real = PrismGraph.link_cost
    monkeypatch.setattr(PrismGraph, "link_cost", lambda graph, v: real(graph, v) // 2)
    refutes(2, "the prism's optimum")


def test_lemma_2_sees_a_lost_pair(monkeypatch):
    real = PrismMatching.pairs
    monkeypatch.setattr(PrismMatching, "pairs", lambda matching: real(matching)[1:])
    refutes(2, "not optimal")


def test_lemma_3_sees_a_missing_margin(monkeypatch):
    def bare(self, edge):
        return self.problem.distance(edge.first, edge.second) * self.unit

    monkeypatch.setattr(SplitDistance, "of_class", bare)
    with pytest.raises((Refuted, InvariantViolation), match=r"below the true|the definition"):
        s3_split_distance.split_distance(PAIR)


def test_lemma_3_sees_a_radius_that_is_not_random(monkeypatch):
    class Stuck(random.Random):
        def randrange(self, start, stop):
            return start

    monkeypatch.setattr(Case, "rng", lambda case: Stuck(case.seed))
    refutes(3, "a separation at level")


def test_lemma_3_sees_an_omega_that_is_one_short(monkeypatch):
    real = s3_split_distance.refinement_depth
    monkeypatch.setattr(s3_split_distance, "refinement_depth", lambda *args: real(*args) - 1)
    refutes(3, "sum over the levels")


@pytest.mark.parametrize(
    ("spoil", "complaint"),
    [(lambda g: g[::2], "none of the guesses"), (lambda g: g * 2, "their number")],
)
def test_lemma_4_sees_too_few_or_too_many_guesses(monkeypatch, spoil, complaint):
    real = algorithm.theta_guesses

    def guess(optimum, n, eps, observer):
        return real(optimum, n, eps, lambda e: observer(replace(e, guesses=spoil(e.guesses))))

    monkeypatch.setattr(algorithm, "theta_guesses", guess)
    refutes(4, complaint)


def test_lemma_9_sees_a_surcharge_that_is_too_large(monkeypatch):
    real = PrismMatching.__init__
    monkeypatch.setattr(PrismMatching, "__init__", lambda m, graph, t: real(m, graph, 8 * t))
    refutes(9, "excess over M")


def test_lemma_10_sees_theta_left_off(monkeypatch):
    real = PrismMatching.__init__
    monkeypatch.setattr(PrismMatching, "__init__", lambda m, graph, t: real(m, graph, 0))
    refutes(10, "not the change in cost")


def test_lemma_10_sees_a_path_that_is_not_cheapest(monkeypatch):
    monkeypatch.setattr(ExplicitSearch, "cheapest_path", only_links)
    refutes(10, "the net cost of .* above the bound")


def test_lemma_10_sees_a_short_budget(monkeypatch):
    real = s3_analysis.path_length_bound
    monkeypatch.setattr(s3_analysis, "path_length_bound", lambda *args: real(*args) // 4)
    refutes(10, "below what the proof needs")


def test_a_chain_alternates_in_colour_and_passes():
    case = chain(random.Random(0), 8)
    colours = [point in case.red for point in sorted(case.points)]
    assert colours == [True, False] * len(case.red)
    assert s3_analysis.total_path_length(case).exercised
