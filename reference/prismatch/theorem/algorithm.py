"""Theorem 1: a (1 + ε)-approximate matching with penalties, with high probability."""

import math
import random
from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple

from prismatch.events import Event, Observer, ignore
from prismatch.ours.dual_search import DualSearch
from prismatch.ours.final_duals import final_duals
from prismatch.ours.pricing.certificate import unscaled
from prismatch.prism.augmenting import OutOfSteps, Search, SearchType, StepBudget, make_perfect
from prismatch.prism.graph import PrismGraph
from prismatch.prism.matching import PrismMatching
from prismatch.prism.theta import largest_theta, theta_guesses
from prismatch.problem.errors import InvariantViolation
from prismatch.problem.indexed import IndexedProblem, Pair
from prismatch.split_tree.distance import SplitDistance, refinement_depth
from prismatch.split_tree.tree import random_split_tree
from prismatch.spread.decomposition import low_diameter_decomposition, radius_bound
from prismatch.spread.estimate import TreeEstimate, tree_estimate
from prismatch.spread.net import KAPPA, snap
from prismatch.spread.scaling import ScaledProblem, scale
from prismatch.theorem import parameters
from prismatch.theorem.incumbent import Incumbent, Run


class Prepared(NamedTuple):
    """The output of §6.1. `optimum_bound` is at least the optimum of the `snapped` problem."""

    estimate: TreeEstimate
    scaled: ScaledProblem
    snapped: IndexedProblem[int]
    optimum_bound: int


class Answer(NamedTuple):
    """A matching, feasible duals for the true distances, and whether they prove it within 1 + ε."""

    pairs: list[Pair]
    duals: list[float]
    is_proved: bool


class Subproblem(NamedTuple):
    """One cluster of §6.2. Point i of its prism graph is `points[i]` of the whole problem."""

    points: list[int]
    graph: PrismGraph


@dataclass(frozen=True)
class ClustersMatched(Event):
    """One θ of one repetition has been run on all clusters; `pairs` joins their matchings."""

    problem: IndexedProblem[int]
    cluster_count: int
    pairs: list[Pair]


@dataclass(frozen=True)
class RunAbandoned(Event):
    """The run with this θ has used up its step budget, and gives no matching."""

    theta: int


@dataclass(frozen=True)
class BestRunChosen(Event):
    problem: IndexedProblem[int]
    pairs: list[Pair]


@dataclass(frozen=True)
class PaperAlgorithm:
    """The paper's algorithm, for ε > 0. Setting `omega` voids the guarantee.

    With `full` it makes every run, as the theorem is written. Otherwise it stops as soon as the
    duals prove the answer.
    """

    eps: float
    rng: random.Random
    search_type: SearchType = DualSearch
    omega: int | None = None
    observer: Observer = ignore
    full: bool = field(default=False, kw_only=True)

    @property
    def prism_eps(self) -> Fraction:
        """The share ε' of ε that is given to the matching of the prism graph (§3)."""
        return parameters.PRISM_SHARE * parameters.working_eps(self.eps)

    def step_budget(self, n: int) -> int:
        """The most edges that the augmenting paths of one run on n points may have in total."""
        return parameters.step_budget(n, self.prism_eps)

    def match(self, problem: IndexedProblem[float]) -> list[Pair]:
        """The matching of `solve`, without its proof."""
        return self.solve(problem).pairs

    def solve(self, problem: IndexedProblem[float]) -> Answer:
        """Prepare the problem, and keep the cheapest matching of all runs."""
        prepared = self.prepare(problem)
        if isinstance(prepared, Answer):
            return prepared
        scaled, eps = prepared.scaled, parameters.working_eps(self.eps)
        on_tree = scaled.problem.cost(prepared.estimate.pairs)
        best = Incumbent(scaled.problem, self.eps, prepared.estimate.pairs, self.observer)
        for run in self.runs(prepared, best):
            best.offer(run)
            if best.is_proved and not self.full:
                break
        affordable = (1 + eps) * on_tree + problem.size
        is_refuted = self.omega is None and not best.is_proved and best.cost > affordable
        if best.pairs is None or is_refuted:
            # Theorem 1 allows this, rarely. An answer that costs more than 1 + ε times the HST's
            # matching is certainly not good enough, and is not returned.
            message = "every repetition failed: try another seed"
            raise InvariantViolation("Theorem 1", message, best.pairs)
        self.observer(BestRunChosen(scaled.problem, best.pairs))
        return Answer(best.pairs, [unscaled(y, scaled.factor) for y in best.duals], best.is_proved)

    def prepare(self, problem: IndexedProblem[float]) -> Prepared | Answer:
        """§6.1: estimate, scale and snap. If the estimate is exact, return an `Answer` instead."""
        estimate = tree_estimate(problem, self.observer)
        if not problem.reds or not problem.blues:
            return Answer([], list(problem.penalties), True)
        if estimate.optimum == 0:  # §6.1's scale factor would divide by 0
            return Answer(estimate.pairs, [0.0] * problem.size, True)
        scaled = scale(problem, estimate, parameters.working_eps(self.eps), self.observer)
        snapped = snap(scaled.problem, self.observer).problem
        optimum_bound = math.ceil(scaled.factor * estimate.optimum) + (KAPPA + 1) * problem.size
        return Prepared(estimate, scaled, snapped, optimum_bound)

    def runs(self, prepared: Prepared, best: Incumbent) -> Iterator[Run]:
        """Yield a run for each repetition and guess for θ, except runs that exceed their budget.

        Unless `full` is set, an extra run comes first, with θ computed from the best known cost.
        The guesses are then tried in decreasing order, skipping those that `best` shows to be too
        large.
        """
        problem, optimum_bound = prepared.snapped, prepared.optimum_bound

        def largest() -> int:
            snapped_cost = best.upper_bound + KAPPA * problem.size
            return largest_theta(snapped_cost, problem.size, self.prism_eps)

        if not self.full:
            yield from self.run(problem, self.subproblems(problem, optimum_bound), largest())
        guesses = self.guesses(problem)
        for _ in range(parameters.repetitions(problem.size)):
            subproblems = self.subproblems(problem, optimum_bound)
            for theta in guesses if self.full else reversed(guesses):
                if self.full or theta <= largest():
                    yield from self.run(problem, subproblems, theta)

    def guesses(self, problem: IndexedProblem[int]) -> tuple[int, ...]:
        """Lemma 4's guesses for θ, from a second tree estimate, made on the snapped problem."""
        tree_optimum = tree_estimate(problem, self.observer).optimum
        return theta_guesses(tree_optimum, problem.size, self.prism_eps, self.observer)

    def subproblems(self, problem: IndexedProblem[int], optimum_bound: int) -> list[Subproblem]:
        """Make a repetition's random choices: the decomposition, and each cluster's split tree."""
        bound = radius_bound(optimum_bound, problem.size)
        everyone = range(problem.size)
        clusters = low_diameter_decomposition(problem, everyone, bound, self.rng, self.observer)
        return [Subproblem(c, self.prism_graph(problem.restricted_to(c))) for c in clusters]

    def prism_graph(self, problem: IndexedProblem[int]) -> PrismGraph:
        """Build a random split tree (§3.2) and the prism graph (§3.1) for one cluster."""
        tree = random_split_tree(problem, self.rng, self.observer)
        omega = self.omega or refinement_depth(problem.size, tree.height, self.prism_eps)
        return PrismGraph(SplitDistance(problem, tree, omega))

    def run(
        self, problem: IndexedProblem[int], subproblems: list[Subproblem], theta: int
    ) -> list[Run]:
        """Match every cluster by §3.4. Return a list of one run, or none if it exceeds its budget.

        The clusters share one θ and one budget of path edges, since the bounds of Lemmas 9 and 10
        add up over them. With a budget for each cluster, some cluster would exceed its own by
        chance in every repetition.
        """
        budget, pairs, finished = StepBudget(self.step_budget(problem.size)), [], []
        for points, graph in subproblems:
            matching = PrismMatching(graph, theta)
            search = self.search_type(matching)
            try:
                make_perfect(matching, search, budget, self.observer)
            except OutOfSteps:
                self.observer(RunAbandoned(theta))
                return []
            pairs += [(points[red], points[blue]) for red, blue in matching.pairs()]
            finished.append((points, matching, search))
        self.observer(ClustersMatched(problem, len(subproblems), pairs))
        return [Run(pairs, lambda: _joined_duals(finished, problem.size))]


def _joined_duals(finished: list[tuple[list[int], PrismMatching, Search]], n: int) -> list[int]:
    duals = [0] * n
    for points, matching, search in finished:
        for point, dual in zip(points, final_duals(matching, search), strict=True):
            duals[point] = dual
    return duals
