"""The check of Theorem 1 fails when a stage, a constant or a coin of the pipeline is wrong."""

# ruff: noqa: E501 (a table, one mistake to a line)

import random
from dataclasses import replace
from itertools import count

import pytest

from prismatch import InvariantViolation, solve, solver
from prismatch.ours.dual_search import DualSearch
from prismatch.prism import augmenting, theta
from prismatch.prism.matching import PrismMatching
from prismatch.split_tree import distance
from prismatch.spread import decomposition, net, scaling
from prismatch.theorem import algorithm, finite, limits, parameters
from prismatch.theorem.algorithm import PaperAlgorithm
from prismatch.theorem.incumbent import Incumbent
from prismatch.theorem.record import SolveRecord
from prismatch_proofs.audits import repetitions as audit_runs
from prismatch_proofs.case import MATRIX, Case, Point
from prismatch_proofs.generators import theorem_cases
from prismatch_proofs.generators.theorem_cases import MUST_MATCH
from prismatch_proofs.sections import s1_theorem
from prismatch_proofs.sections.s1_theorem import theorem
from prismatch_proofs.statement import GROWTH_CASE, Refuted
from tests.planted.mistakes import Mistake, planted

HERE, THERE = Point((0,), 5), Point((1,), 5)
PAIR = Case((HERE,), (THERE,), seed=2)


def line(red, blue, penalty, **options):
    return Case(*(tuple(Point((x,), penalty) for x in side) for side in (red, blue)), **options)


CASES = [
    line([0, 1, 10**9], [5000, 10**9 + 7001], 4000, eps=1.0, seed=2),  # two clusters, and snapping
    line([0, 20, 40], [10, 30, 50], 30, eps=1.0, seed=3),  # runs that differ, and a reduced budget
    line([0], [7], MUST_MATCH, eps=4.0, seed=2),
    *(theorem_cases.on_the_rim(random.Random(seed)) for seed in range(3)),
]

A = PaperAlgorithm
TREE, DECOMPOSE = "random_split_tree(problem, self.rng", "bound, self.rng"
SHARED, OWN = "search, budget,", "search, StepBudget(self.step_budget(problem.size)),"
# fmt: off
MISTAKES = [
    (finite.finite_problem, "4 * len(points) * bound", "bound", "stand-in"),
    (finite.finite_problem, "min(penalty, stand_in)", "min(penalty + 1, stand_in)", "estimate's input"),
    (parameters.working_eps, "min(eps, 1)", "eps", "shares of ε"),
    (A.prepare, "parameters.working_eps", "8 * parameters.working_eps", "shares of ε"),
    (A.prepare, "working_eps(self.eps)", "working_eps(self.eps) / 8", "needlessly small"),
    (scaling.scale, "estimate.lower_bound", "estimate.optimum", "shares of ε"),
    (scaling._multiplied, "math.ceil(product)", "math.floor(product)", "is not ⌈α"),
    (net.snap, "KAPPA, KAPPA", "20 * KAPPA, KAPPA", "shares of ε"),
    (net.snap, "KAPPA, KAPPA", "0, KAPPA", "centres apart"),
    (A.prepare, "scaled, snapped,", "scaled, scaled.problem,", "on which θ is guessed"),
    (A.prepare, "scaled.factor * estimate.optimum", "estimate.optimum", "L is"),
    (A.prepare, "* estimate.optimum", "* estimate.lower_bound", "L is"),
    (decomposition.radius_bound, "4 * separation", "2 * separation", "L is"),
    (decomposition.separation_constant, "2 * math.fsum", "math.fsum", "L is"),
    (A.guesses, "theta_guesses(tree_optimum,", "theta_guesses(tree_optimum / 4,", "stop too low"),
    (A.guesses, "theta_guesses(tree_optimum,", "theta_guesses(tree_optimum * 4,", "start too high"),
    (A.guesses, "problem.size, self.prism_eps", "problem.size, Fraction(self.eps)", "shares of ε"),
    (theta.theta_guesses, "2 * guesses[-1]", "3 * guesses[-1]", "leave a gap"),
    (A.runs, "subproblems, theta)", "subproblems, guesses[0])", "not the guesses"),
    (A.run, "graph, theta)", "graph, theta + len(pairs))", "differ in θ"),
    (A.prism_graph, "self.omega or", "5 or", "ω is 5"),
    (A.prism_graph, "self.prism_eps", "Fraction(self.eps)", "ω is"),
    (A.prism_graph, "tree.height", "1", "ω is"),
    (distance.split_constant, "2 * separation_constant(n)", "2", "ω is"),
    (A.run, SHARED, "search, None,", "step budget is 0"),
    (A.run, SHARED, OWN, "is not shared"),
    (A.run, "StepBudget(self.step_budget(problem.size))", "vars(self).setdefault('b', StepBudget(self.step_budget(problem.size)))", "not fresh for a run"),
    (A.run, "self.step_budget(problem.size)", "self.step_budget(len(subproblems))", "step budget is"),
    (A.step_budget, "self.prism_eps", "Fraction(self.eps)", "step budget is"),
    (augmenting.make_perfect, "budget.spend(len(path) - 1)", "budget.spend(1)", "not charged"),
    (augmenting.StepBudget.spend, "< 0", "<= 0", "exactly the runs"),
    (augmenting.StepBudget.spend, "< 0", "< -10**9", "exactly the runs"),
    (parameters.repetitions, "MIN_REPETITIONS,", "5,", "too few repetitions"),
    (parameters.repetitions, "MIN_REPETITIONS,", "20,", "number of repetitions"),
    (solver.solve, "random.Random(int(seed))", "random.Random(0)", "next random numbers"),
    (A.prism_graph, TREE, "random_split_tree(problem, random.Random(0)", "next random numbers"),
    (A.prism_graph, TREE, "random_split_tree(problem, __import__('copy').copy(self.rng)", "next random numbers"),
    (A.subproblems, DECOMPOSE, "bound, random.Random(0)", "next random numbers"),
    (A.runs, "= self.subproblems(", "= subproblems if _ else self.subproblems(", "too few repetitions"),
    (A.prism_graph, "SplitDistance(problem, tree,", "SplitDistance(problem, vars(self).setdefault(str(problem.size), tree),", "fresh split tree"),
    (A.run, "(points[red], points[blue])", "(red, points[blue])", "not those of its clusters"),
    (Incumbent.offer, "< self.cost:", "> self.cost or self.pairs is None:", "run that was kept|gives up"),
    (A.solve, "Answer(best.pairs", "Answer(prepared.estimate.pairs", "not a run's"),
    (A.prepare, "estimate.optimum == 0", "estimate.optimum >= 0", "skips the repetitions"),
    (solver._by_paper, "for r, b in pairs", "for r, b in pairs[1:]", "not a run's"),
    (PrismMatching.__init__, "theta * graph", "1000 * theta * graph", "good random choices"),
]
# fmt: on


@pytest.mark.parametrize(("function", "right", "wrong", "complaint"), MISTAKES)
def test_a_mistake_is_caught_for_its_own_reason(monkeypatch, function, right, wrong, complaint):
    monkeypatch.setattr(s1_theorem, "check_early_stop", lambda *_: ())  # it has a table of its own
    with (
        planted(Mistake(wrong, function, right, wrong, 1)),
        pytest.raises((Refuted, InvariantViolation), match=complaint),
    ):
        list(map(theorem, CASES))


def test_those_cases_pass_without_a_mistake():
    assert not any(theorem(case).exercised for case in CASES)


@pytest.mark.parametrize("sides", [((HERE,), ()), ((), (HERE, THERE)), ((HERE,), (HERE,))])
def test_a_degenerate_case_passes_and_does_not_count(sides):
    assert not theorem(Case(*sides)).exercised


def test_a_table_of_distances_and_too_few_partners_pass():
    theorem(replace(PAIR, metric=MATRIX, distances=((0, 9), (9, 0))))
    theorem(line([0, 1], [7], MUST_MATCH, seed=2))


def test_close_calls_count_and_defeat_a_whole_solve_with_a_small_omega():
    rng = random.Random(0)
    for case in (theorem_cases.close_calls(rng, 2) for _ in range(3)):
        assert theorem(case).exercised
        costs = [
            solve(case.instance(), case.eps, 0, "paper", omega=w, full=True).cost for w in (5, None)
        ]
        assert costs[0] > (1 + case.eps) * costs[1]


def test_path_edges_grow_too_fast_without_theta():
    mistake = Mistake("θ left off", PrismMatching.__init__, "theta * graph.distance.unit", "0", 1)
    with planted(mistake), pytest.raises(Refuted, match="path edges per n log n grow"):
        theorem(GROWTH_CASE)


def spoil_repetitions(monkeypatch, spoilt):
    """Some decompositions cut every pair, although they are given the right L."""
    calls = count()

    def decompose(problem, points, bound, rng, observer):
        rng.random()
        clusters = [[v] for v in points] if next(calls) % 6 in spoilt else [list(points)]
        observer(decomposition.Decomposed(problem, points, bound, clusters))
        return clusters

    monkeypatch.setattr(algorithm, "low_diameter_decomposition", decompose)
    monkeypatch.setattr(audit_runs, "_audit_random_stream", lambda *_: None)


@pytest.mark.parametrize(("spoilt", "complaint"), [(6, "a bad answer"), (5, "a bad repetition")])
def test_frequent_misses_refute(monkeypatch, spoilt, complaint):
    spoil_repetitions(monkeypatch, range(spoilt))
    with pytest.raises(Refuted, match=complaint):
        theorem(PAIR)


def test_some_bad_repetitions_are_allowed(monkeypatch):
    spoil_repetitions(monkeypatch, range(2))
    assert theorem(PAIR).mechanisms["repetition_misses"] == 2


def test_a_search_that_only_takes_links_is_caught(monkeypatch):
    def only_links(search):
        graph, mate = search.matching.graph, search.matching.mate
        blue = next(v for v in graph.vertices if graph.is_blue(v) and mate[v] is None)
        return blue, graph.mirror(blue)

    monkeypatch.setattr(DualSearch, "cheapest_path", only_links)
    with pytest.raises(Refuted, match="good random choices"):
        theorem(PAIR)


def test_no_broken_invariant_is_excused(monkeypatch):
    def broken(self, problem):
        raise InvariantViolation("Lemma 6", "a negative cycle", ())

    monkeypatch.setattr(PaperAlgorithm, "solve", broken)
    with pytest.raises(InvariantViolation, match="Lemma 6"):
        theorem(PAIR)


def test_the_papers_budget_ends_no_run_on_up_to_1921_points():
    def is_safe(n, eps):
        return n * n <= PaperAlgorithm(eps, random.Random(0)).step_budget(n)

    assert all(is_safe(n, 1) for n in range(1, 1922))
    assert not is_safe(1922, 1)
    assert all(is_safe(n, 0.08) for n in range(20_000, 0, -97))
    assert all(is_safe(n, 0.009) for n in range(limits.MAX_POINTS, 0, -97))
    record = SolveRecord()
    solve(CASES[1].instance(), 1, 0, "paper", observer=record, full=True)
    assert max(run.edges for run in record.runs) <= len(CASES[1].points) ** 2
