"""Check that the early stop follows Theorem 1's schedule until its answer is proved, and then ends.

The answer is proved once its cost is at most 1 + ε times a lower bound on the optimum.
"""

import math
import random
from collections.abc import Iterator
from fractions import Fraction
from itertools import pairwise

from prismatch.events import Event, broadcast
from prismatch.ours.pricing.certificate import Priced
from prismatch.prism.augmenting import RunStarted
from prismatch.problem.indexed import IndexedProblem
from prismatch.theorem.algorithm import ClustersMatched
from prismatch.theorem.record import SolveRecord
from prismatch_proofs.audits.repetitions import audit_random_choices, audit_repetition_count
from prismatch_proofs.audits.stages import Prepared
from prismatch_proofs.audits.theorem_task import Task, require_best_run, require_certificate
from prismatch_proofs.statement import require

MOST_FOR_SMALL_OMEGA = 6
"""The most points for which a case is also solved with ω = 1 or 2.

Such a solve is slow, because it may go through the whole schedule without a proof.
"""


class _Bounds:
    """An observer that tracks the best cost and lower bound, and rejects a run after a proof."""

    def __init__(self, scaled: IndexedProblem[int], eps: float) -> None:
        self.scaled, self.factor = scaled, 1 + Fraction(min(eps, 1))
        self.upper: float = math.inf
        self.lower = 0
        self.awaits_pricing = False

    @property
    def is_proved(self) -> bool:
        return self.upper <= self.factor * self.lower

    def __call__(self, event: Event) -> None:
        match event:
            case RunStarted():
                require(not self.is_proved, "a run starts although the answer is proved")
                require(not self.awaits_pricing, "a proof is lacking, and a run is not priced")
            case ClustersMatched(pairs=pairs):
                self.upper = min(self.upper, self.scaled.cost(pairs))
                self.awaits_pricing = True
            case Priced(duals=duals):
                self.lower, self.awaits_pricing = max(self.lower, sum(duals)), False


def check_early_stop(task: Task, prepared: Prepared, rng: random.Random) -> Iterator[str]:
    """Check the early stop with the task's search and with the batched search.

    For the task's search, yields the name of the mechanism that says which run gave a proof, if
    any. At the default ω that is nearly always the first run, so a small ω is tried too. That is
    skipped if a penalty is infinite: a small ω may leave such a point unmatched, and `solve` then
    raises an error.
    """
    yield _check_schedule(task, prepared, rng.getrandbits(32))
    _, is_proved = _solve(task._replace(search="batched"), prepared, 0)
    require(is_proved, "the batched search ends without a proof")
    penalties = task.instance.red_penalty + task.instance.blue_penalty
    if len(penalties) <= MOST_FOR_SMALL_OMEGA and math.inf not in penalties:
        coarse = task._replace(omega=rng.choice([1, 2]))
        yield _check_schedule(coarse, prepared, rng.getrandbits(32))


def _solve(task: Task, prepared: Prepared, seed: int) -> tuple[SolveRecord, bool]:
    """Solve and judge the answer. Return the record, and whether the runs prove 1 + ε."""
    record, bounds = SolveRecord(), _Bounds(prepared.scaled, task.eps)
    result = task.solve(seed, broadcast(record, bounds), full=False)
    if result is not None:
        require_certificate(task, result)
        require(result.unproved != bounds.is_proved, "`unproved` disagrees with the runs' bounds")
    require_best_run(task, record, result)
    return record, bounds.is_proved


def _check_schedule(task: Task, prepared: Prepared, seed: int) -> str:
    """Check the order of the runs, and return the mechanism that names how they ended.

    One run must come first, and Theorem 1's repetitions follow it.
    """
    record, is_proved = _solve(task, prepared, seed)
    audit_random_choices(record, prepared, seed)
    ahead, *schedule = ([run.theta for run in each.runs] for each in record.repetitions)
    require(len(ahead) == 1, "not exactly one run goes ahead of the schedule")
    for number, thetas in enumerate(schedule, start=1):
        _require_right_guesses(thetas, prepared, is_proved and number == len(schedule))
    if is_proved:
        return "later_run_proves" if schedule else "first_run_proves"
    audit_repetition_count(len(schedule), task.problem.size)
    return "no_run_proves"


def _require_right_guesses(thetas: list[int], prepared: Prepared, ends_at_proof: bool) -> None:
    """Require that the guesses for θ decrease, and that none in Lemma 4's interval is skipped.

    Once the answer is proved, the remaining guesses may be skipped.
    """
    require(set(thetas) <= set(prepared.guesses), f"the runs get θ = {thetas}, not all guesses")
    require(all(a > b for a, b in pairwise(thetas)), f"the runs get θ = {thetas}, out of order")
    last = min(thetas, default=0) if ends_at_proof else 0
    for theta in prepared.right_guesses():
        require(theta in thetas or theta < last, f"the right guess θ = {theta} is skipped")
