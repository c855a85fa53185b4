"""§1: the check of Theorem 1, the paper's main result."""

from fractions import Fraction
from typing import NamedTuple

from prismatch import solve
from prismatch.events import Observer, broadcast
from prismatch.problem.indexed import Pair
from prismatch.spread.scaling import Scaled
from prismatch.theorem import parameters
from prismatch.theorem.algorithm import PaperAlgorithm
from prismatch.theorem.record import SolveRecord
from prismatch_proofs.audits.early_stop import check_early_stop
from prismatch_proofs.audits.repetitions import (
    REPETITION_FAILS,
    audit_repetitions,
    failure_allowed,
    is_lucky,
    runs_ended_by_reduced_budget,
)
from prismatch_proofs.audits.stages import Prepared, audit_estimate, audit_stages
from prismatch_proofs.audits.theorem_task import (
    Task,
    require_best_run,
    require_certificate,
    task_of,
)
from prismatch_proofs.bounds import frequency_at_most
from prismatch_proofs.brute_force.optima import rivals
from prismatch_proofs.case import Case
from prismatch_proofs.generators.theorem_cases import LARGE, theorem_case
from prismatch_proofs.mechanisms import MECHANISMS, OF_CLAIMS
from prismatch_proofs.mechanisms.phases import PhaseMechanisms
from prismatch_proofs.mechanisms.pipeline import pipeline_mechanisms
from prismatch_proofs.statement import Outcome, checks, require
from prismatch_proofs.work.path_growth import check_solve_growth

TRIALS = 24

OUT_OF_REACH = "budget_ends_run", "several_edges_into_a_class"
"""The mechanisms that Theorem 1's cases cannot reach.

The step budget ends a run only on more than 1,921 points. A cheapest path adds several edges to one
class only if it ties exactly with a shorter path. To see this, let it add (b, r) and later (b',
r'). The shortcut (b, r') costs no more than either edge. The subpath that the shortcut skips forms
a cycle with (b', r), and that cycle's net cost is not negative (Lemma 6).
"""


class Trial(NamedTuple):
    """The outcome of one call of `solve` with the full schedule, that is, without the early stop.

    `answer` is None if the method gave up. `missed[i]` says whether repetition i failed to find a
    matching within 1 + ε of the optimum.
    """

    record: SolveRecord
    answer: list[Pair] | None
    missed: list[bool]
    prepared: Prepared | None = None


@checks(
    "Theorem 1",
    "(1 + ε)-approximation with high probability",
    theorem_case,
    code=(solve, PaperAlgorithm, parameters.repetitions, parameters.step_budget),
    cases=330,
    at_stake="the empty matching, a greedy one, the HST's and a run with ω = 5 all miss 1 + ε",
    needs=tuple(name for name in MECHANISMS if name not in {*OUT_OF_REACH, *OF_CLAIMS}),
    most_points=150,
    always=LARGE,
    growth=check_solve_growth,
)
def theorem(case: Case) -> Outcome:
    """With high probability the paper's method is within 1 + ε of the optimum, in near-linear time.

    The case is first solved with the full schedule, and the answer is compared with the flow
    oracle's. Each stage's input and each constant is compared with what the proofs need. A
    repetition must come within 1 + ε if its decomposition separates no optimal pair and its split
    trees do not stretch those pairs too far. Other repetitions may fail. So if the answer or most
    repetitions miss 1 + ε, the check solves the case with fresh seeds and tests the failure rates.

    For the running time, it counts the repetitions and the guesses for θ. It also counts the path
    edges at three input sizes. Lemma 8's check covers the work for each edge.

    The case is then solved with the early stop, which must end as soon as a lower bound proves the
    answer. Until then it may skip no guess that is right in the sense of Lemma 4. No lower bound
    may exceed the optimum.
    """
    task, rng = task_of(case), case.rng()
    seed, phases = rng.getrandbits(32), PhaseMechanisms()
    first = _trial(task, seed, phases)
    seen = phases.counts + pipeline_mechanisms(first.record)
    if task.misses(first.answer) or 2 * sum(first.missed) > len(first.missed):
        _require_rare_misses(task, [_trial(task, rng.getrandbits(32)) for _ in range(TRIALS)])
    if first.missed and task.problem.size <= 12 and case.seed % 8 in (1, 3):
        seen["reduced_budget_ends_run"] = runs_ended_by_reduced_budget(first.record, task.eps, seed)
    if first.prepared is not None:
        seen.update(check_early_stop(task, first.prepared, rng))
    return Outcome(all(map(task.misses, rivals(task.problem, rng))), None, seen)


def _trial(task: Task, seed: int, *observers: Observer) -> Trial:
    record = SolveRecord()
    result = task.solve(seed, broadcast(record, *observers), full=True)
    answer = None if result is None else task.pairs(result)
    audit_estimate(record, task.instance, Fraction(task.optimum))
    if not record.all(Scaled):
        is_optimal = answer is not None and task.problem.cost(answer) == task.optimum
        require(is_optimal, "an answer that skips the repetitions is not optimal")
        prepared = None
    else:
        prepared = audit_stages(record, Fraction(task.eps))
        audit_repetitions(record, prepared, seed)
        _require_lucky_runs_succeed(task, record, prepared)
        require_best_run(task, record, result)
    if result is not None:
        require_certificate(task, result)
    missed = [all(task.misses(run.pairs) for run in each.runs) for each in record.repetitions]
    return Trial(record, answer, missed, prepared)


def _require_lucky_runs_succeed(task: Task, record: SolveRecord, prepared: Prepared) -> None:
    right = prepared.right_guesses()
    for repetition in record.repetitions:
        if any(run.theta in right and task.misses(run.pairs) for run in repetition.runs):
            complaint = "a run misses 1 + ε with the right θ and good random choices"
            require(not is_lucky(repetition, prepared), complaint)


def _require_rare_misses(task: Task, trials: list[Trial]) -> None:
    bad = sum(task.misses(trial.answer) for trial in trials)
    frequency_at_most(bad, len(trials), failure_allowed(task.problem.size), "a bad answer")
    missed = [miss for trial in trials for miss in trial.missed]
    frequency_at_most(sum(missed), len(missed), REPETITION_FAILS, "a bad repetition")
