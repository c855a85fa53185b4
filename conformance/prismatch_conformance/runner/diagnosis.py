"""Send a failed request again to a new process, and find the smallest version that still fails."""

import json
import math
import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Literal

from prismatch_conformance.runner.examiner import Outcome, examine
from prismatch_conformance.runner.plan import Case
from prismatch_conformance.runner.port import Port, Sent
from prismatch_proofs.shrinking import shrink

MAX_SHRUNK, MAX_TRIES = 3, 2000
MAX_SECONDS, MAX_HISTORY_SECONDS = 5.0, 20.0
Trial = Callable[[Case, str], Outcome]
Retrial = Literal["alone", "after_earlier", "unrepeatable", "same_process"]


@dataclass
class Failure:
    """A case that failed or errored, the result of trying it again, and the file that holds it."""

    case: Case
    outcome: Outcome
    retrial: Retrial | None = None
    path: str | None = None

    @property
    def catches(self) -> str | None:
        """The mistake that the test vector looks for, or None if the cause may lie elsewhere.

        It is given only if the request still gets a wrong answer when it is sent again by itself.
        """
        is_own = self.outcome.is_wrong_answer and self.retrial in ("alone", "same_process")
        return self.case.catches if is_own else None


@dataclass(frozen=True)
class Diagnosis:
    port: Port
    attempts: int

    def of(self, failure: Failure) -> Failure:
        """The same failure, with the smallest case found that fails in a new process."""
        first = failure.outcome
        case = replace(failure.case, earlier=(), expected=first.expected)
        case = replace(case, request=first.request or case.request)
        if first.fault == "skip":
            case = replace(case, must_answer=first.message)
        # Repeating a time-out shows nothing new if the process was already fresh.
        again = first if first.fault == "timeout" and first.came_first else self._fresh(case)
        if again.is_bad:
            retrial: Retrial = "alone" if self.port.can_restart else "same_process"
            return Failure(*self._smallest(case, again), retrial)
        if not self.port.can_restart:
            return Failure(case, first, "unrepeatable")
        return self._with_history(replace(case, earlier=self.port.log[first.history]), first)

    def _smallest(self, case: Case, outcome: Outcome) -> tuple[Case, Outcome]:
        """Shrink a failing case in the running process, and confirm the result in a new one.

        Reusing the process is quick, but the shrunk case may then fail only because of earlier
        requests. If the new process does not fail in the same way, shrink again with a new process
        for each attempt.
        """
        small, last = _shrink(self._next, case, outcome)
        if small is case or last.came_first or not self.port.can_restart:
            return small, last
        alone = self._fresh(small)
        if alone.fault == outcome.fault:
            return small, alone
        return _shrink(self._fresh, case, outcome)

    def _with_history(self, case: Case, first: Outcome) -> Failure:
        if case.earlier and (outcome := self._fresh(case)).is_bad:
            short, outcome = self._shrink_history(case, outcome)
            # If the port fails at random, any earlier requests would seem to be the cause.
            if self._fresh(short).is_bad and not self._fresh(replace(case, earlier=())).is_bad:
                return Failure(short, outcome, "after_earlier")
        return Failure(replace(case, earlier=()), first, "unrepeatable")

    def _shrink_history(self, case: Case, outcome: Outcome) -> tuple[Case, Outcome]:
        """Remove earlier requests while the case still fails, within a time limit."""
        deadline = time.monotonic() + MAX_HISTORY_SECONDS

        def still_fails(earlier: Sequence[Sent]) -> bool:
            nonlocal case, outcome
            if not 0 < len(earlier) < len(case.earlier) or time.monotonic() > deadline:
                return False
            tried = self._fresh(shorter := replace(case, earlier=earlier))
            if tried.fault == outcome.fault:
                case, outcome = shorter, tried
            return case is shorter

        # Try the likeliest causes first: the last request, then those of the same op.
        same = [sent for sent in case.earlier if sent.op == case.op.name]
        any(map(still_fails, (case.earlier[-1:], same[-1:], same[:1], same)))
        size = len(case.earlier)
        while size > 1:
            start, size = 0, (size + 1) // 2
            while start < len(case.earlier) and time.monotonic() < deadline:
                if not still_fails([*case.earlier[:start], *case.earlier[start + size :]]):
                    start += size
        return case, outcome

    def _next(self, case: Case, name: str | None = None) -> Outcome:
        return examine(self.port, case, self.attempts, name)

    def _fresh(self, case: Case, name: str | None = None) -> Outcome:
        self.port.stop()
        return self._next(case, name)


def _shrink(trial: Trial, case: Case, outcome: Outcome) -> tuple[Case, Outcome]:
    """Shrink the case while `trial` gives the same fault, for up to `MAX_TRIES` and `MAX_SECONDS`.

    If the port times out, shrinking stops at once.
    """
    deadline, seen = time.monotonic() + MAX_SECONDS, {json.dumps(case.request)}

    def simpler(larger: Case) -> Iterator[Case]:
        for request in larger.op.simpler(larger.request):
            if time.monotonic() >= deadline:
                return
            if (key := json.dumps(request)) not in seen:
                seen.add(key)
                yield replace(larger, request=request, expected=None)

    def fails(smaller: Case) -> bool:
        nonlocal deadline, outcome
        if smaller.subject != case.subject:
            return False
        tried = trial(smaller, f"{case.id}/shrink-{len(seen) - 1}")
        deadline = -math.inf if tried.fault == "timeout" else deadline
        outcome = tried if tried.fault == outcome.fault else outcome
        return outcome is tried

    return shrink(case, simpler, fails, MAX_TRIES), outcome
