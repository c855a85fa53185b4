"""The checks of Lemmas 2, 3, 4, 9 and 10 fail when the implementation is wrong."""

import random

import pytest

from prismatch import InvariantViolation
from prismatch.ours.dual_search import DualSearch
from prismatch.prism.augmenting import StepBudget
from prismatch.prism.graph import PrismGraph
from prismatch.prism.matching import PrismMatching
from prismatch.prism.theta import path_length_bound, theta_guesses
from prismatch.split_tree.distance import SplitDistance
from prismatch.split_tree.tree import _split, random_split_tree
from prismatch.spread.decomposition import low_diameter_decomposition
from prismatch.theorem import algorithm
from prismatch_proofs.bounds import frequency_is
from prismatch_proofs.brute_force.optima import optimal_pairs
from prismatch_proofs.case import Case, Point
from prismatch_proofs.generators.chains import chain, widening_chain
from prismatch_proofs.runner import cases_of
from prismatch_proofs.sections import s3_analysis, s3_prism, s3_split_distance, s3_theta
from prismatch_proofs.statement import Refuted, statements_in
from prismatch_proofs.work import path_growth
from tests.planted.mistakes import Mistake, planted

MODULES = s3_prism, s3_split_distance, s3_theta, s3_analysis
STATEMENTS = {s.number: s for s in statements_in(*MODULES)}
HERE, THERE = Point((0,), 5), Point((1,), 5)
PAIR = Case((HERE,), (THERE,), seed=1)


def refutes(number, complaint):
    statement = STATEMENTS[number]
    with pytest.raises((Refuted, InvariantViolation), match=complaint):
        list(map(statement, cases_of(statement)))


def mistake(function, right, wrong):
    return planted(Mistake(wrong, function, right, wrong, 0))


def only_links(search):
    graph, mate = search.matching.graph, search.matching.mate
    blue = next(v for v in graph.vertices if graph.is_blue(v) and mate[v] is None)
    return blue, graph.mirror(blue)


@pytest.mark.parametrize("number", STATEMENTS)
@pytest.mark.parametrize("sides", [((HERE,), ()), ((), (HERE, THERE)), ((HERE,), (HERE,))])
def test_a_degenerate_case_passes_and_does_not_count(number, sides):
    assert not STATEMENTS[number].check(Case(*sides)).exercised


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
    refutes(3, "a separation at level|the split of")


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
        return spoil(real(optimum, n, eps, observer))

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
    monkeypatch.setattr(DualSearch, "cheapest_path", only_links)
    monkeypatch.setattr(DualSearch, "update", lambda search, path: None)
    refutes(10, "the net cost of .* above the bound")


@pytest.mark.parametrize(
    ("function", "right", "wrong", "complaint"),
    [
        (path_length_bound, "4 * (", "2 * (", "below what the proof needs"),
        (path_length_bound, "* 6 *", "* 4 *", "below what the proof needs"),
        (path_length_bound, "stretch * 6", "6", "below what the proof needs"),
        (path_length_bound, "1 + n.bit_length()", "8", "what the proof needs|above O"),
        (path_length_bound, "1 + n.bit_length()", "1 + n", "above O"),
        (StepBudget.spend, "< 0", "<= 0", "ends a run"),
        (StepBudget.spend, "-= steps", "-= 1", "edges pass"),
        (DualSearch._next_event, " + matching.surcharge", "", "path edges per n log n grow"),
    ],
)
def test_lemma_10_sees_a_wrong_budget_and_long_paths(function, right, wrong, complaint):
    with mistake(function, right, wrong):
        refutes(10, complaint)


def test_the_widening_chain_takes_quadratically_many_edges_without_theta():
    problem, optimum = widening_chain(20)
    assert problem.cost(optimal_pairs(problem)) == optimum
    assert path_growth.edges_on_the_chain(40) <= 3 * 40
    with mistake(PrismMatching.__init__, "theta * graph.distance.unit", "0"):
        assert path_growth.edges_on_the_chain(40) == 40**2 // 2


def test_lemma_9_sees_a_surcharge_that_is_a_tenth_too_large():
    with mistake(PrismMatching.__init__, "theta * graph", "theta * 11 // 10 * graph"):
        refutes(9, "excess over M")


@pytest.mark.parametrize(
    ("right", "wrong", "complaint"),
    [
        ("eps * 2 * tree_optimum", "eps * tree_optimum", "none of the guesses|stop too low"),
        ("max(1, n - 1) / (6 * n)", "max(1, n - 1) / (2 * n)", "start too high"),
        ("2 * guesses[-1]", "2 * guesses[-1] + 1", "leave a gap"),
    ],
)
def test_lemma_4_sees_a_gap_at_either_end_or_between(right, wrong, complaint):
    with mistake(theta_guesses, right, wrong):
        refutes(4, complaint)


SPLIT = "_split(problem, whole, level, rng)"
COINS = {
    "the seed is ignored": (_split, "2**level, rng", "2**level, random.Random(0)", "at level"),
    "global coins": (_split, "2**level, rng", "2**level, random", "the same seed"),
    "a fixed radius": (
        low_diameter_decomposition,
        "rng.randrange(bound // 2, bound)",
        "3 * bound // 4",
        "at level",
    ),
    "the least radius is slightly too likely": (
        low_diameter_decomposition,
        "rng.randrange(bound // 2, bound)",
        "rng.randrange(bound // 2, bound) if rng.random() < 0.94 else bound // 2",
        "at level",
    ),
    "no shuffle": (low_diameter_decomposition, "rng.shuffle(permutation)", "pass", "the split of"),
    "one seed for all levels": (
        random_split_tree,
        "for level in range(top_level(problem), -1, -1):",
        "for level, seed in zip(range(top_level(problem), -1, -1), [rng.random()] * 99):\n"
        "        rng = random.Random(seed)",
        r"level (\d+), given the split of \(.*\) at level (?!\1)\d+:",
    ),
    "one seed for siblings": (
        random_split_tree,
        f"for whole in clusters for part in {SPLIT}",
        "for seed in [rng.random()] for whole in clusters "
        "for part in _split(problem, whole, level, random.Random(seed))",
        r"level (\d+), given the split of \(.*\) at level \1:",
    ),
}


@pytest.mark.parametrize("name", COINS)
def test_lemma_3_sees_random_numbers_that_are_unused_or_shared(name):
    with mistake(*COINS[name][:3]):
        refutes(3, COINS[name][3])


def test_lemma_3_sees_a_tree_that_repeats_the_one_before(monkeypatch):
    def lazy(problem, rng):
        if not hasattr(rng, "last") or rng.random() < 0.15:
            rng.last = random_split_tree(problem, rng)
        return rng.last

    monkeypatch.setattr(s3_split_distance, "random_split_tree", lazy)
    refutes(3, "in the tree before")


def test_an_exact_chance_is_refuted_from_both_sides_and_only_when_far_off():
    for hits, chance in (50, 0.5), (25, 0.5), (0, 0), (100, 1):
        frequency_is(hits, 100, chance, "x")
    for hits, chance in (10, 0.5), (90, 0.5), (1, 0), (99, 1):
        with pytest.raises(Refuted):
            frequency_is(hits, 100, chance, "x")


def test_lemma_2_sees_an_edge_with_two_prices():
    with mistake(PrismGraph.cost, "self.link_cost(u)", "self.link_cost(u) // 2"):
        refutes(2, "one by one")


def test_a_chain_alternates_in_colour_and_passes():
    case = chain(random.Random(0), 8)
    colours = [point in case.red for point in sorted(case.points)]
    assert colours == [True, False] * len(case.red)
    assert s3_analysis.total_path_length(case).exercised
