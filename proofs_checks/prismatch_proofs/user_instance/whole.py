"""Check `solve` on all of the user's points, unrounded, with the paper's constants."""

import math
import time
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property
from typing import Any

from prismatch import InputError, Instance, InvariantViolation, Result, solve
from prismatch.events import Event, Observer, Progress, broadcast, ignore
from prismatch.prism.augmenting import Augmented
from prismatch.problem.axioms import TOLERANCE
from prismatch.theorem.algorithm import ClustersMatched
from prismatch.theorem.record import SolveRecord
from prismatch_oracle import WrongAnswer, check_result, flow_optimum
from prismatch_proofs.mechanisms import MECHANISMS
from prismatch_proofs.mechanisms.phases import PhaseMechanisms
from prismatch_proofs.mechanisms.pipeline import pipeline_mechanisms
from prismatch_proofs.statement import Refuted, require

MOST_FOR_THE_STRUCTURE = 16
MOST_FOR_ALL_RUNS = 200
MOST_FOR_ONE_RUN = 1000

SECONDS = 120
"""The processor time in seconds after which `solve` is stopped and the rest is left unchecked."""

MISSES = 4
"""The number of consecutive answers outside 1 + ε that is taken to refute Theorem 1.

A correct solver gives such an answer with probability at most 1/240.
"""

OF_THE_STRUCTURE = (
    "lemma_16_conversion",
    "subcluster_of_many_points",
    "subcluster_of_several_locations",
)
"""The mechanisms that only §5's search has."""


UNOBSERVED = "reduced_budget_ends_run", "first_run_proves", "later_run_proves", "no_run_proves"
"""The mechanisms that need the early stop or a reduced step budget, and so are not counted here."""


class _Stopped(Exception):
    """Ends `solve` early. Its message says what is left unchecked as a result."""


class Whole:
    """The check of `solve` on the whole instance, and its results.

    `checked` and `left_out` hold sentences for the report, and `reason` describes a failure.
    `mechanisms` has None for each mechanism that could not be observed.
    """

    def __init__(self, instance: Instance, eps: float, observer: Observer) -> None:
        self.instance, self.eps, self.observer = instance, eps, observer
        self.size = len(instance.red) + len(instance.blue)
        self.deadline = time.process_time() + SECONDS
        self.checked: list[str] = []
        self.left_out: list[str] = []
        self.reason: str | None = None
        self.mechanisms: dict[str, int | None] = dict.fromkeys(OF_THE_STRUCTURE + UNOBSERVED)
        self._phases = 0

    @contextmanager
    def until_stopped(self) -> Iterator[None]:
        try:
            yield
        except _Stopped as stop:
            self.left_out.append(str(stop))

    @cached_property
    def optimum(self) -> float:
        return flow_optimum(self.instance).cost

    def examine_early_stop(self, search: str, seed: int) -> None:
        """Solve with the early stop, and check the answer's certificate."""
        if (result := self._judged(search, seed, self._watch_time, full=False)) is None:
            self.left_out.append(f"the certificate of the {search} search, which gave up")
            return
        verdict = f"{result.lower_bound:.9g} {'does not prove' if result.unproved else 'proves'}"
        self.checked.append(
            f"the early stop with the {search} search: its lower bound {verdict} 1 + ε"
        )

    def _judged(self, search: str, seed: int, observer: Observer, full: bool) -> Result | None:
        """Solve, verify and return the result. Return None if the method gives up."""
        options: dict[str, Any] = {"search": search, "check": full, "full": full}
        try:
            result = solve(self.instance, self.eps, seed, "paper", observer=observer, **options)
        except InvariantViolation as violation:
            if violation.message.startswith("every repetition failed"):
                return None
            raise
        check_result(self.instance, result, None if result.unproved else self.eps)
        if (bound := result.lower_bound) is None:
            raise Refuted("the answer has no lower bound")
        complaint = f"the lower bound {bound} is above the optimum {self.optimum}"
        require(bound <= (1 + TOLERANCE) * self.optimum, complaint)
        return result

    def examine(self, search: str, seed: int) -> None:
        """Solve with this search, and with further seeds if the answer misses 1 + ε."""
        for each in range(seed, seed + MISSES):
            cost, optimum = self._solve(search, each), self.optimum
            allowed = (1 + min(self.eps, 1)) * (1 + TOLERANCE) * optimum
            verdict = "is within" if cost <= allowed else "misses"
            self.checked.append(
                f"its answer {verdict} 1 + ε: it costs {cost:.9g}, and the optimum {optimum:.9g}"
            )
            if cost <= allowed:
                return
        raise Refuted(f"Theorem 1 is violated: {MISSES} seeds in a row miss 1 + ε")

    def _solve(self, search: str, seed: int) -> float:
        """The answer's cost, which is infinite if the method gives up."""
        seen, record, self._phases = PhaseMechanisms(), SolveRecord(), 0
        try:
            result = self._judged(search, seed, broadcast(seen, record, self._watch), full=True)
        finally:
            self._record(search, seed, seen.counts + pipeline_mechanisms(record))
        return math.inf if result is None else result.cost

    def _record(self, search: str, seed: int, counts: Counter[str]) -> None:
        """Add a call of `solve` to the report. A mechanism keeps the first count made of it."""
        if search == "compressed":
            unknown = (name for name in OF_THE_STRUCTURE if self.mechanisms[name] is None)
            self.mechanisms |= {name: counts[name] for name in unknown}
        elif not self.checked:
            self.mechanisms |= counts
        phases = self._phases
        work = f"invariants after each of {phases:,} phases" if phases else "no path was sought"
        self.checked.append(f"solve with the {search} search and seed {seed}: {work}")

    def _watch(self, event: Event) -> None:
        self._phases += isinstance(event, Augmented)
        one_run = self.size > MOST_FOR_ALL_RUNS
        if one_run and isinstance(event, Progress):
            event = Progress(min(1, self._phases / self.size), event.activity)
        self.observer(event)
        if one_run and isinstance(event, ClustersMatched):
            raise _Stopped(
                "the runs after the first, and so the answer; "
                f"they are checked on up to {MOST_FOR_ALL_RUNS} points"
            )
        if time.process_time() > self.deadline:
            raise _Stopped(f"the rest of solve, and so the answer: it was stopped at {SECONDS} s")

    def _watch_time(self, event: Event) -> None:
        if time.process_time() > self.deadline:
            raise _Stopped(f"the early stop's certificate: it was stopped at {SECONDS} s")


def examine_whole(instance: Instance, eps: float, seed: int, observer: Observer = ignore) -> Whole:
    """Check `solve` on the whole instance, as far as its size allows.

    The full schedule is run with the dual search, and on up to 16 points also with the compressed
    search. Above 200 points only its first run is made. The early stop's certificate is checked
    afterwards. Above 1,000 points nothing is checked.
    """
    whole = Whole(instance, eps, observer)
    if whole.size > MOST_FOR_ONE_RUN:
        whole.left_out.append(
            f"all of solve, which is checked on up to {MOST_FOR_ONE_RUN:,} points"
        )
        whole.mechanisms = dict.fromkeys(MECHANISMS)
        return whole
    try:
        with whole.until_stopped():
            whole.examine("dual", seed)
            if whole.size <= MOST_FOR_THE_STRUCTURE:
                whole.examine("compressed", seed)
        with whole.until_stopped():
            for search in "batched", "dual":
                whole.examine_early_stop(search, seed)
    except (InputError, MemoryError):
        raise
    except Exception as error:  # a crash is a failure too
        is_verdict = isinstance(error, InvariantViolation | WrongAnswer | Refuted)
        whole.reason = str(error) if is_verdict else repr(error)
    if whole.size > MOST_FOR_THE_STRUCTURE:
        whole.left_out.append(f"§5's search, which runs up to {MOST_FOR_THE_STRUCTURE} points")
    return whole
