"""A test case of Theorem 1 as input to `solve`, and the conditions on its answer."""

import math
from dataclasses import replace
from fractions import Fraction
from itertools import product
from typing import Any, NamedTuple

from prismatch import Instance, InvariantViolation, Result, solve
from prismatch.events import Observer
from prismatch.problem.indexed import IndexedProblem, Pair
from prismatch.problem.surplus import without_huge_surplus
from prismatch.spread.scaling import Scaled
from prismatch.theorem.algorithm import BestRunChosen
from prismatch.theorem.record import SolveRecord
from prismatch_io.formats.matrices import matrix_of
from prismatch_oracle import WrongAnswer, check_result, flow_optimum
from prismatch_proofs.bounds import at_most
from prismatch_proofs.case import Case
from prismatch_proofs.generators.theorem_cases import MUST_MATCH
from prismatch_proofs.statement import Refuted, require


class Task(NamedTuple):
    """A case as `solve` gets it, with the oracle's optimum."""

    problem: IndexedProblem[int]
    instance: Instance
    eps: float
    search: str
    optimum: int
    omega: int | None = None

    def misses(self, pairs: list[Pair] | None) -> bool:
        return pairs is None or self.problem.cost(pairs) > (1 + Fraction(self.eps)) * self.optimum

    def solve(self, seed: int, observer: Observer, full: bool) -> Result | None:
        """The result of the paper's method, or None if it gives up, which the theorem allows."""
        options: dict[str, Any] = {"search": self.search, "omega": self.omega, "full": full}
        try:
            return solve(self.instance, self.eps, seed, "paper", observer=observer, **options)
        except InvariantViolation as violation:
            if violation.statement != "Theorem 1":
                raise
            return None

    def pairs(self, result: Result) -> list[Pair]:
        """The result's pairs, numbered as in `problem`."""
        return [(red, self.problem.red_count + blue) for red, blue in result.pairs]


def task_of(case: Case) -> Task:
    problem, reds = case.problem(), len(case.red)
    sides = problem.penalties[:reds], problem.penalties[reds:]
    can_match = all(a.count(MUST_MATCH) <= len(b) for a, b in (sides, sides[::-1]))
    red, blue = ([math.inf if can_match and p == MUST_MATCH else p for p in side] for side in sides)
    # Like `solve`, first subtract any huge penalty that the larger colour cannot avoid paying.
    instance = without_huge_surplus(Instance.from_matrix(matrix_of(problem), red, blue))
    moved = instance.red_penalty + instance.blue_penalty
    problem = replace(
        problem, penalties=tuple(MUST_MATCH if p == math.inf else int(p) for p in moved)
    )
    optimum = problem.cost((r, reds + b) for r, b in flow_optimum(instance).pairs)
    is_small = len({point.position for point in case.points}) <= 8 and problem.size <= 100
    search = {0: "compressed", 1: "explicit"}.get(case.seed % 8, "dual") if is_small else "dual"
    return Task(problem, instance, case.eps, search, optimum)


def require_best_run(task: Task, record: SolveRecord, result: Result | None) -> None:
    """Require that the answer is the cheapest of all runs, so that one good repetition suffices."""
    finished = [sorted(run.pairs) for run in record.runs if run.pairs is not None]
    if result is None:
        require(all(map(task.misses, finished)), "the method gives up although a run succeeded")
        return
    kept, cost = sorted(task.pairs(result)), record.stage(Scaled).scaled.problem.cost
    is_a_run = kept in finished and kept == sorted(record.stage(BestRunChosen).pairs)
    require(is_a_run, "the answer is not a run's")
    at_most(cost(kept), min(map(cost, finished)), "the cost of the run that was kept")


def require_certificate(task: Task, result: Result) -> None:
    """Require duals that are feasible without tolerance, and prove 1 + ε unless `unproved`."""
    if result.red_duals is None or result.blue_duals is None or result.lower_bound is None:
        raise Refuted("the answer has no duals")
    duals, problem = list(map(Fraction, result.red_duals + result.blue_duals)), task.problem
    at_most(result.lower_bound, float(task.optimum), "the lower bound, against the optimum,")
    at_most(sum(duals), task.optimum, "the sum of the duals, against the optimum,")
    penalties = task.instance.red_penalty + task.instance.blue_penalty
    require(all(y <= p for y, p in zip(duals, penalties, strict=True)), "a dual exceeds a penalty")
    pairs = product(problem.reds, problem.blues)
    is_feasible = all(duals[r] + duals[b] <= problem.distance(r, b) for r, b in pairs)
    require(is_feasible, "two duals exceed the distance between their points")
    try:
        check_result(task.instance, result, None if result.unproved else task.eps)
    except WrongAnswer as error:
        raise Refuted(f"the checker rejects the answer: {error}") from error
