"""§3.5: the cost of the final matching, and the length of the paths that lead to it.

M* is a cheapest perfect matching of the prism graph on n points, and W is its cost. The surcharge θ
is called right if it lies between εW/6n and εW/3n. H_n is the nth harmonic number.
"""

import math
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from fractions import Fraction
from functools import partial
from itertools import product

from prismatch.events import Observer, ignore
from prismatch.invariants.definitions import Definitions, Mates, augmented
from prismatch.invariants.referee import Referee
from prismatch.ours.dual_search import DualSearch
from prismatch.prism.augmenting import OutOfSteps, StepBudget, match_prism
from prismatch.prism.graph import PrismGraph
from prismatch.prism.matching import PrismMatching
from prismatch.prism.theta import path_length_bound
from prismatch.problem.indexed import IndexedProblem
from prismatch.split_tree.distance import SplitDistance, refinement_depth
from prismatch.split_tree.tree import random_split_tree
from prismatch.theorem.record import ClusterRun
from prismatch_oracle import hard
from prismatch_proofs.bounds import at_most, harmonic, mean_at_most
from prismatch_proofs.brute_force.optima import optimal_pairs
from prismatch_proofs.brute_force.phases import definitions_of, recorded_run, split_cost
from prismatch_proofs.case import Case
from prismatch_proofs.generators import NOT_PLANAR, case_of
from prismatch_proofs.generators.chains import near_the_bounds
from prismatch_proofs.mechanisms.phases import PhaseMechanisms
from prismatch_proofs.statement import Outcome, checks, require
from prismatch_proofs.work.path_growth import check_chain_growth

TRIALS = 16


class Setting:
    """A case, scaled so that the least and the largest right θ are integers. `optimum` is W."""

    def __init__(self, case: Case) -> None:
        plain = case.problem()
        self.case, self.n, self.eps = case, plain.size, case.exact_eps
        factor = 3 * self.n * self.eps.denominator
        penalties = tuple(factor * p for p in plain.penalties)
        self.problem = IndexedProblem(
            plain.red_count, penalties, lambda u, v: factor * plain.distance(u, v)
        )
        self.best = optimal_pairs(plain)
        self.optimum = 2 * self.problem.cost(self.best)
        self.least_theta = self.eps.numerator * plain.cost(self.best)
        self.rng = case.rng()

    def run(self, theta: int, omega: int | None = None, observer: Observer = ignore) -> ClusterRun:
        """A run of the dual search on a fresh split tree, by default with the ω of Lemma 3."""
        tree = random_split_tree(self.problem, self.rng)
        depth = omega or refinement_depth(self.n, tree.height, self.eps)
        graph = PrismGraph(SplitDistance(self.problem, tree, depth))
        return recorded_run(graph, theta, DualSearch, observer)

    def trials(self, theta: int) -> tuple[list[ClusterRun], Counter[str]]:
        """Make `TRIALS` independent runs. Return them, and the first run's mechanism counts."""
        seen = PhaseMechanisms()
        first = self.run(theta, observer=seen)
        return [first, *(self.run(theta) for _ in range(TRIALS - 1))], seen.counts


def _weight(known: Definitions, mate: Mates) -> int:
    """The cost of a matching of the prism graph under the split-tree distance, in ticks."""
    edges = [(u, v) for u, v in enumerate(mate) if v is not None and u < v]
    return sum(known.adjusted_cost(mate, 0, u, v) for u, v in edges)


@checks(
    "Lemma 9",
    "the approximation bound",
    partial(near_the_bounds, theta_share=1 / 3),
    code=(match_prism, PrismMatching.adjusted_cost),
    cases=110,
    at_stake="the final matching costs more than the optimum",
    bound="the excess over M* under the split-tree distance is at most nθ",
    needs=("path_without_link", "direct_link", "matched_link"),
    most_points=60,
    always=(lambda rng: case_of(hard.cheap_pairs(21), rng), *NOT_PLANAR),
)
def approximation_bound(case: Case) -> Outcome:
    """For a right θ, the final matching costs at most (1 + 5ε/6) W in expectation.

    The check uses the largest right θ, and takes W and M* from the flow oracle. A few trials say
    little about a mean, so each trial must also satisfy an inequality of the proof: under the
    split-tree distance, the final matching costs at most nθ more than M*. This inequality holds for
    every ω, so it is also checked at the case's own small ω.
    """
    setting = Setting(case)
    if not setting.optimum:
        return Outcome(False)
    theta, optimum = 2 * setting.least_theta, setting.optimum
    runs, seen = setting.trials(theta)
    margin = min(_check_final_cost(setting, run, theta) for run in runs)
    for other in theta, case.theta:
        _check_final_cost(setting, setting.run(other, case.omega), other)
    excesses = [2 * setting.problem.cost(run.matching.pairs()) - optimum for run in runs]
    _expected_at_most(excesses, 5 * setting.eps / 6 * optimum, "the excess")
    return Outcome(any(excesses), margin, seen)


def _expected_at_most(samples: Sequence[int | Fraction], bound: Fraction, what: str) -> None:
    """Test an upper bound on the expectation, with the samples truncated at 4 times the bound.

    Truncation can only lower the mean, and it lets a few trials refute the bound.
    """
    mean_at_most([min(Fraction(x), 4 * bound) for x in samples], bound, 4 * bound, what)


def _check_final_cost(setting: Setting, run: ClusterRun, theta: int) -> float:
    require(None not in run.matching.mate, "the final matching is not perfect")
    known, true_cost = definitions_of(run.graph), 2 * setting.problem.cost(run.matching.pairs())
    weight = _weight(known, run.matching.mate)
    at_most(true_cost * known.unit, weight, "the final matching's true cost in ticks")
    excess = max(0, weight - 2 * split_cost(known, setting.best))
    return at_most(excess, setting.n * theta * known.unit, "its excess over M* in ticks")


@checks(
    "Lemma 10",
    "the total length of the paths",
    partial(near_the_bounds, theta_share=1 / 6),
    code=(match_prism, PrismMatching.net_cost, path_length_bound, StepBudget),
    cases=60,
    at_stake="the optimum is positive, and some path has a non-local edge",
    bound="the net cost of phase i is at most (w(M*) + nθ)/(n - i + 1)",
    needs=("path_without_link", "direct_link"),
    most_points=60,
    always=(lambda rng: case_of(hard.chains(16), rng), *NOT_PLANAR),
    growth=check_chain_growth,
)
def total_path_length(case: Case) -> Outcome:
    """For a right θ, all paths together have O((n/ε) log n) edges in expectation.

    The check uses the least right θ. On cases this small the bound exceeds n² and cannot fail, so
    the steps of the proof are checked instead. A path's net cost must equal the change in the
    matching's cost, plus θ for each non-local edge. Multiplied by the number of remaining phases,
    it must be at most M*'s cost under the split-tree distance, plus nθ. Apart from one link, a path
    may have at most four edges for each non-local one. The sum of all net costs must be at most
    (1 + 5ε/6) W H_n in expectation.

    The step budget, which limits a run's path edges, is compared with what the proof needs. A
    separate test counts the path edges at three sizes of an input that needs n²/2 without θ.
    """
    setting = Setting(case)
    if not setting.optimum:
        return Outcome(False)
    theta = setting.least_theta
    runs, seen = setting.trials(theta)
    totals = [Fraction(sum(c for _, c in run.phases), run.graph.distance.unit) for run in runs]
    runs.append(setting.run(theta, case.omega))
    margin = min(_check_run(setting, run, theta) for run in runs)
    bound = (1 + 5 * setting.eps / 6) * setting.optimum * harmonic(setting.n)
    _expected_at_most(totals, bound, "the sum of net costs")
    _check_spending(runs[0], theta)
    _check_budget_formula(setting.eps)
    return Outcome(any(run.matching.pairs() for run in runs), margin, seen)


def _check_run(setting: Setting, run: ClusterRun, theta: int) -> float:
    """Check a run's phases, total path length and step budget. Return the least phase margin."""
    n, known = setting.n, definitions_of(run.graph)
    require(len(run.phases) == n, f"{n} points took {len(run.phases)} phases")
    best = Fraction(2 * split_cost(known, setting.best), known.unit)
    margin = _check_phases(known, run, theta, (best + n * theta) * known.unit)
    proven = 4 * (best / theta + n) * harmonic(n) + n
    at_most(run.edges, proven, "the total length")
    budget = path_length_bound(n, setting.eps, best / setting.optimum)
    require(proven <= budget, f"a budget of {budget} edges is below what the proof needs")
    return margin


def _check_phases(known: Definitions, run: ClusterRun, theta: int, allowance: Fraction) -> float:
    """Check each path's net cost and length. `allowance` bounds M*'s adjusted cost, in ticks."""
    state, weight, margins = Referee(known, theta), 0, []
    for done, (path, net_cost) in enumerate(run.phases):
        _, non_local = state.count_edges(path)
        state.adopt(augmented(state.mate, path))
        before, weight = weight, _weight(known, state.mate)
        complaint = f"the net cost of {path} is not the change in cost plus {non_local} θ"
        require(net_cost == weight - before + theta * known.unit * non_local, complaint)
        margins.append(at_most(net_cost, allowance / (known.n - done), f"the net cost of {path}"))
        at_most(len(path) - 1, 4 * non_local + 1, f"the length of {path}")
    return min(margins)


def _check_spending(run: ClusterRun, theta: int) -> None:
    """Require that a step budget of exactly the run's path edges suffices, and one less fails."""

    def suffices(steps: int) -> bool:
        with suppress(OutOfSteps):
            return match_prism(run.graph, theta, DualSearch, StepBudget(steps)).is_perfect
        return False

    require(suffices(run.edges), f"a budget of {run.edges} ends a run of as many edges")
    require(not suffices(run.edges - 1), f"a smaller budget lets {run.edges} edges pass")


def _check_budget_formula(eps: Fraction) -> None:
    """Check the step budget's formula against the proof, at several sizes.

    Let the split tree multiply the cost of M* by `stretch`. The proof then allows (6n · stretch/ε +
    n) H_n non-local edges, 3 local edges for each of those, and n links. The formula may use
    anything up to 2 + log₂ n in place of H_n.
    """
    for n, stretch in product((1, 2, 7, 1000, 2**40 - 1), (Fraction(1), 1 + eps, Fraction(50))):
        at_least_h_n = min(1, 0.5773 + 1 / (2 * n)) + math.log(n)
        share = (path_length_bound(n, eps, stretch) - n) / (4 * (6 * n * stretch / eps + n))
        require(share >= at_least_h_n, f"the budget for {n} points is below what the proof needs")
        require(share <= 2.05 + math.log2(n), f"the budget for {n} points is above O((n/ε) log n)")
