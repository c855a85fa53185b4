"""§1: the theorem."""

import random
from collections import Counter
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from prismatch import InvariantViolation, solve
from prismatch.events import Event
from prismatch.prism.augmenting import Augmented
from prismatch.prism.theta import ThetaGuessed
from prismatch.problem.indexed import Pair
from prismatch.spread.decomposition import Decomposed
from prismatch.theorem import parameters
from prismatch.theorem.algorithm import BestRunChosen, ClustersMatched, PaperAlgorithm
from prismatch_oracle import check_result
from prismatch_proofs.bounds import at_most, frequency_at_most
from prismatch_proofs.case import Case, Point
from prismatch_proofs.statement import Outcome, Statement, require
from prismatch_proofs.support.optima import costly, optimal_pairs

REPETITION_FAILS = Fraction(2, 5)
TRIALS = 24


class Trial(NamedTuple):
    """The cost of the answer and of each repetition's best run; None where there was none."""

    cost: int | None
    repetitions: list[int | None]


def close_calls(rng: random.Random) -> Case:
    """Every other case has pairs that are barely worth matching, so that the runs differ."""
    case = costly(rng, most=8)
    if rng.random() < 0.5:
        return case
    length, places = 2000, [10_000 * i for i in range(rng.randint(1, 4))]
    red = tuple(Point((x,), length // 2 + rng.randint(1, 20)) for x in places)
    return replace(case, red=red, blue=tuple(Point((x + length,), length // 2) for x in places))


def theorem(case: Case) -> Outcome:
    """With high probability the paper's method is within 1 + ε of the optimum, in near-linear time.

    `solve` is held against the flow oracle. A repetition may fail with probability 2/5, and the
    answer with 1/max(n, 240). One miss refutes neither, so it sets off fresh trials, whose
    frequencies decide. For the time, we count repetitions, runs and path edges; the work for one
    edge is Lemma 8's. Exercised where the optimum is positive and the repetitions took place.
    """
    problem, rng = case.problem(), case.rng()
    optimum = problem.cost(optimal_pairs(problem))
    allowed = case.exact_eps * optimum
    first = _trial(case, rng.getrandbits(32))

    def misses(costs: list[int | None]) -> int:
        return sum(cost is None or cost - optimum > allowed for cost in costs)

    if first.cost is not None and not misses([first.cost, *first.repetitions]):
        margin = at_most(first.cost - optimum, allowed, "the excess over the optimum")
        return Outcome(bool(first.repetitions), margin)
    trials = [_trial(case, rng.getrandbits(32)) for _ in range(TRIALS)]
    answers = [trial.cost for trial in trials]
    frequency_at_most(misses(answers), TRIALS, 1 / max(problem.size, 240), "a bad answer")
    if repetitions := [cost for trial in trials for cost in trial.repetitions]:
        frequency_at_most(
            misses(repetitions), len(repetitions), REPETITION_FAILS, "a bad repetition"
        )
    return Outcome(True, 0.0)


def _trial(case: Case, seed: int) -> Trial:
    events: list[Event] = []
    instance, problem, cost = case.instance(), case.problem(), None
    search = "explicit" if case.seed % 4 else "compressed"
    try:
        result = solve(instance, case.eps, seed, "paper", search=search, observer=events.append)
        check_result(instance, result)
        cost = problem.cost((red, problem.red_count + blue) for red, blue in result.pairs)
    except InvariantViolation as violation:
        if violation.statement != "Theorem 1":  # giving up is a failure that the theorem allows
            raise
    _count_work(events, problem.size, case.exact_eps)
    _require_best_run(events)
    return Trial(cost, [min(map(problem.cost, runs), default=None) for runs in _runs(events)])


def _require_best_run(events: list[Event]) -> None:
    """One success among the repetitions is enough only if the cheapest run is the one kept."""
    for chosen in (event for event in events if isinstance(event, BestRunChosen)):
        cheapest = min(chosen.problem.cost(pairs) for runs in _runs(events) for pairs in runs)
        at_most(chosen.problem.cost(chosen.pairs), cheapest, "the cost of the run that was kept")


def _runs(events: list[Event]) -> list[list[list[Pair]]]:
    """The matchings of each repetition."""
    repetitions: list[list[list[Pair]]] = []
    for event in events:
        if isinstance(event, Decomposed):
            repetitions.append([])
        elif isinstance(event, ClustersMatched):
            repetitions[-1].append(event.pairs)
    return repetitions


def _count_work(events: list[Event], n: int, eps: Fraction) -> None:
    """Θ(log n) repetitions of O(log n) runs, each of n phases and O((n/ε) log n) path edges."""
    count, log_n = Counter(map(type, events)), n.bit_length()
    if not count[ThetaGuessed]:
        return
    repetitions = count[Decomposed]
    require(REPETITION_FAILS**repetitions * max(n, 240) <= 1, "there are too few repetitions")
    at_most(repetitions, 6 + log_n, "the number of repetitions")
    runs = repetitions * (log_n + 3)
    at_most(count[Augmented], runs * n, "the number of phases")
    edges = sum(len(event.path) - 1 for event in events if isinstance(event, Augmented))
    at_most(edges, runs * 161 * n / min(eps, Fraction(1)) * (log_n + 1), "the number of path edges")


STATEMENTS = [
    Statement(
        1,
        "Theorem",
        "(1 + ε)-approximation with high probability",
        close_calls,
        theorem,
        (solve, PaperAlgorithm, parameters.repetitions, parameters.step_budget),
        cases=24,
    )
]
