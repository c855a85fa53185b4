"""Send the planned requests to a port, and decide whether it conforms."""

import time
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from prismatch.events import Observer, Progress
from prismatch_conformance.op import Op
from prismatch_conformance.runner.diagnosis import MAX_SHRUNK, Diagnosis, Failure
from prismatch_conformance.runner.examiner import Outcome, allowed_attempts, examine, refused
from prismatch_conformance.runner.plan import Case, Plan, Planned
from prismatch_conformance.runner.port import Port
from prismatch_conformance.runner.port_process import PortError
from prismatch_conformance.runner.scale import Scale, run_scale
from prismatch_proofs.statistics.significance import chernoff_refutes

MAX_ERRORS, MAX_TIMEOUTS = 10, 3
MIN_SKIPS = 3
"""If a port skips this many requests of an op and attempts none, it gets no more random ones."""


@dataclass(frozen=True)
class Rules:
    known_failures: frozenset[str] = frozenset()
    miss_probability: float = 0.0
    fail_fast: bool = False
    required: Sequence[str] = ()
    scale: bool = False
    eps: float | None = None


@dataclass
class Result:
    id: str
    op: str
    subject: str
    outcome: Outcome
    seconds: float


@dataclass(frozen=True)
class Problem:
    """A reason why the port does not conform, other than the failure of a single case."""

    message: str
    stderr: str = ""


class Run:
    """One test of a port by a plan. `ops` lists every op, and `results` follow the plan's order.

    A port may skip an op, or a metric of `solve`, only as a whole. Once it answers one such
    request, its skips of the others count as failures.
    """

    def __init__(self, port: Port, plan: Plan, ops: Sequence[Op], rules: Rules) -> None:
        self.port, self.plan, self.ops, self.rules = port, plan, ops, rules
        self.results: list[Result] = []
        self.failures: list[Failure] = []
        self.problems: list[Problem] = []
        self.scale: Scale | None = None
        self.branches: dict[str, Counter[str]] = defaultdict(Counter)
        self._attempts = allowed_attempts(rules.miss_probability)
        self._answered, self._tried = set[str](), set[str]()
        self._skips: dict[str, list[tuple[Result, Case]]] = defaultdict(list)

    @property
    def not_run(self) -> Sequence[Planned]:
        return self.plan.cases[len(self.results) :]

    @property
    def first_failing_stage(self) -> str | None:
        return next((r.id for r in self.results if r.outcome.is_bad and self.plan.staged), None)

    def ops_with(self, status: str) -> set[str]:
        return {result.op for result in self.results if result.outcome.status == status}

    def carry_out(self, observer: Observer) -> None:
        """Send the cases, let the port exit, and diagnose the shortest few failed requests.

        The diagnosed failures come first in `failures`.
        """
        rules, seed = self.rules, self.plan.seed or 0
        self._ask_all(observer)
        if rules.scale and not self.not_run and not (rules.fail_fast and self.failures):
            passed = self.ops_with("passed")
            self.scale = run_scale(self.port, passed, rules.eps, seed, rules.required, observer)
            self.problems += map(Problem, self.scale.problems)
        try:
            self.port.finish()
        except PortError as error:
            self.problems.append(Problem(str(error), error.stderr))
        observer(Progress(1.0, "shrinking"))
        self._diagnose_smallest()
        self.problems += map(Problem, [*self._unmet(), *self._objections()])

    def _ask_all(self, observer: Observer) -> None:
        errors = Counter[str | None]()
        for planned in self.plan.cases:
            if errors.total() >= MAX_ERRORS or errors["timeout"] >= MAX_TIMEOUTS:
                self.problems.append(Problem(f"gave up after {errors.total()} errors"))
                return
            observer(Progress(len(self.results) / len(self.plan.cases), planned.id))
            self.results.append(result := self._ask(planned))
            errors[result.outcome.fault] += result.outcome.status == "errored"
            if self.failures and (self.rules.fail_fast or self.plan.staged):
                return

    def _ask(self, planned: Planned) -> Result:
        op = planned.op.name
        if planned.fresh and op not in self._tried and len(self._skips[op]) >= MIN_SKIPS:
            unsent = Outcome("skipped", message="not sent: the port skips this op")
            return Result(planned.id, op, op, unsent, 0.0)
        case, started = planned.make(), time.monotonic()
        outcome = examine(self.port, case, self._attempts)
        result = Result(case.id, op, case.subject, outcome, time.monotonic() - started)
        if outcome.status == "skipped":
            self._skips[case.subject].append((result, case))
        else:
            self._tried.add(case.subject)
        if outcome.status == "passed" and (taken := case.op.branches(case.request)):
            self.branches[op].update(taken)
        if outcome.is_bad:
            self._fail(result, case, outcome)
        if outcome.status == "passed" or outcome.is_wrong_answer:
            self._answered.add(case.subject)
        if case.subject in self._answered:
            reason = f"skipped, but the port answers other requests of {case.subject}"
            for earlier, skipped in self._skips.pop(case.subject, []):
                self._fail(earlier, skipped, refused(earlier.outcome, reason))
        return result

    def _fail(self, result: Result, case: Case, outcome: Outcome) -> None:
        if case.id in self.rules.known_failures:
            result.outcome = replace(outcome, status="known_failure")
        else:
            result.outcome = outcome
            self.failures.append(Failure(case, outcome))

    def _diagnose_smallest(self) -> None:
        failures, diagnosis = self.failures, Diagnosis(self.port, self._attempts)
        failures.sort(key=lambda failure: failure.case.size)
        # If the port has answered nothing, it may hang again, and each try would cost a time-out.
        patient = bool(self.ops_with("passed") or self.ops_with("failed"))
        for index, failure in enumerate(failures[: MAX_SHRUNK if patient else 1]):
            timed_out = failure.outcome.fault == "timeout"
            if patient or not timed_out:
                failures[index] = diagnosis.of(failure)
            patient = patient and not timed_out
        failures[:MAX_SHRUNK] = sorted(failures[:MAX_SHRUNK], key=lambda f: f.case.size)

    def _unmet(self) -> Iterator[str]:
        skips = [result for result in self.results if result.outcome.status == "skipped"]
        for op in dict.fromkeys(self.rules.required):
            if skipped := {result.subject for result in skips if result.op == op}:
                yield f"{op} is required, but the port skips {', '.join(sorted(skipped))}"
            elif all(planned.op.name != op for planned in self.plan.cases):
                yield f"{op} is required, but no request of it is selected"

    def _objections(self) -> Iterator[str]:
        for result in self.results:
            if result.id in self.rules.known_failures and result.outcome.status != "known_failure":
                yield f"{result.id} is listed as a known failure, but {result.outcome.status}"
        solves = [result.outcome for result in self.results if result.op == "solve"]
        misses = [outcome.misses > 0 for outcome in solves if outcome.status == "passed"]
        if not self.failures and not self.ops_with("passed"):
            yield "no case passed"
        elif not self.failures and solves and not misses and not self.plan.staged:
            yield "no solve request passed"
        allowed = self.rules.miss_probability
        if misses and chernoff_refutes(sum(misses) / len(misses), len(misses), allowed):
            yield (
                f"{sum(misses)} of {len(misses)} first answers were above the bound: "
                f"too many for a miss probability of {allowed:g}"
            )
