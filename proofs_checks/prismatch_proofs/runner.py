"""Run a statement's check on seeded cases, and report on it."""

import random
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from itertools import chain, repeat

from prismatch import InvariantViolation
from prismatch_proofs.case import Case
from prismatch_proofs.mechanisms import MIN_OCCURRENCES
from prismatch_proofs.shrinking import shrink, simpler_cases
from prismatch_proofs.statement import GROWTH_CASE, Outcome, Refuted, Statement

MIN_EXERCISED = 20
"""The least number of exercised (non-vacuous) cases that a check needs in order to pass."""


@dataclass(frozen=True)
class Report:
    """The result of checking a statement on a series of cases.

    `sizes` has the number of points in each case that ran. `exercised` counts the non-vacuous
    cases, and `margin` is the least `Outcome.margin` among them. If the check failed, `reason` says
    why, and `counterexample` is the failing case, if any, after shrinking.
    """

    statement: Statement
    sizes: list[int]
    exercised: int
    margin: float | None
    reason: str | None = None
    counterexample: Case | None = None
    mechanisms: Mapping[str, int] = field(default_factory=dict)

    @property
    def status(self) -> str:
        if self.reason is not None:
            return "fails"
        return "holds_with_erratum" if self.statement.errata else "holds"


def run_statement(statement: Statement, seed: int = 0, cases: int | None = None) -> Report:
    """Check the statement on `cases` generated cases, by default `statement.cases` of them."""
    return run_cases(statement, cases_of(statement, seed, cases), MIN_EXERCISED)


def cases_of(statement: Statement, seed: int = 0, count: int | None = None) -> Iterator[Case]:
    """The statement's seeded cases.

    The slow cases come last, so that a failure is likely to show on a small case first.
    """
    rng = random.Random(f"{statement.key} {seed}")
    count = statement.cases if count is None else count
    growth = [lambda _: GROWTH_CASE] if statement.growth else []
    always = [*growth, *statement.always][: max(0, count - MIN_EXERCISED)]
    return (make(rng) for make in chain(repeat(statement.generate, count - len(always)), always))


def run_cases(statement: Statement, cases: Iterable[Case], min_exercised: int = 0) -> Report:
    """Check the statement on these cases, up to the first that fails.

    If `min_exercised` is positive, the check also needs that many non-vacuous cases, and enough
    occurrences of each mechanism in `statement.needs`.
    """
    seen: Counter[str] = Counter()
    sizes, margins, reason, counterexample = [], [], None, None
    for case in cases:
        sizes.append(len(case.points))
        outcome = attempt(statement, case)
        if isinstance(outcome, Exception):
            counterexample, reason = _shrunk(statement, case, outcome)
            break
        seen.update(outcome.mechanisms)
        if outcome.exercised:
            margins.append(outcome.margin)
    if reason is None and len(margins) < min_exercised:
        reason = f"its hypothesis occurred in {len(margins)} cases, and {min_exercised} are needed"
    rare = [f"{name} {seen[name]}" for name in statement.needs if seen[name] < MIN_OCCURRENCES]
    if reason is None and min_exercised and rare:
        reason = f"it needs each mechanism {MIN_OCCURRENCES} times, and met {', '.join(rare)}"
    least = min((margin for margin in margins if margin is not None), default=None)
    return Report(statement, sizes, len(margins), least, reason, counterexample, seen)


def attempt(statement: Statement, case: Case) -> Outcome | Exception:
    """The outcome of one case, or the exception that the check raised. A crash is a failure too."""
    try:
        return statement(case)
    except Exception as error:
        return error


def _shrunk(statement: Statement, case: Case, error: Exception) -> tuple[Case, str]:
    smallest = shrink(
        case, simpler_cases, lambda simpler: type(attempt(statement, simpler)) is type(error)
    )
    again = attempt(statement, smallest)
    if not isinstance(again, Exception):  # the failure does not recur, so keep the original
        smallest, again = case, error
    return smallest, str(again) if isinstance(again, Refuted | InvariantViolation) else repr(again)
