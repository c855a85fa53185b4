"""The parts of a check of a numbered statement."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from types import MappingProxyType, ModuleType
from typing import Any, NamedTuple

from prismatch_proofs.case import Case, Generator, Point

GROWTH_CASE = Case((Point((0,), 0),), (), seed=10**6)
"""The case that selects a statement's `growth` test, as does any single point with a larger seed.

It lets a failure of that test be stored and replayed like any other.
"""


class Refuted(Exception):
    """The conclusion of a statement does not hold in this case."""


class Outcome(NamedTuple):
    """The result of a case in which the statement held.

    `exercised` says that the case was not vacuous: the condition in `at_stake` occurred. `margin`
    is 1 - measured/bound for the bound that `Statement.bound` names, or None if there is none.
    `mechanisms` counts what the algorithm did in this case, by the names of `MECHANISMS`.
    """

    exercised: bool
    margin: float | None = None
    mechanisms: Mapping[str, int] = MappingProxyType({})


@dataclass(frozen=True)
class Statement:
    """A theorem, lemma, observation or definition, and the means to test it.

    The docstring of `check` restates the statement. `check` takes any case, however far shrunk, and
    raises if the statement fails. `errata` are the headings in docs/errata.md that repair the
    statement or its proof, apart from typos and degenerate cases.

    `at_stake` says when a case is exercised, and `bound` what the margin measures. Over its own
    cases, the check must meet each of the mechanisms that it `needs`. The check is too slow for a
    case of more than `most_points` points. That field is None if the check builds a metric space of
    its own. `always` generates slow but important cases, each of which is run exactly once.
    `growth` tests the running time on fixed inputs of several sizes. An unnumbered claim has the
    number 0, and its name in `claim`.
    """

    number: int
    kind: str
    name: str
    generate: Generator
    check: Callable[[Case], Outcome]
    code: tuple[Callable[..., object], ...] = ()
    cases: int = 100
    errata: tuple[str, ...] = ()
    at_stake: str = ""
    bound: str | None = None
    needs: tuple[str, ...] = ()
    most_points: int | None = 12
    always: tuple[Generator, ...] = ()
    growth: Callable[[], None] | None = None
    claim: str = ""

    @property
    def key(self) -> int | str:
        """The statement's name on the command line and in a counterexample."""
        return self.claim or self.number

    def __call__(self, case: Case) -> Outcome:
        if self.growth and len(case.points) == 1 and case.seed >= GROWTH_CASE.seed:
            self.growth()
        return self.check(case)


def checks(
    title: str, name: str, generate: Generator, **options: Any
) -> Callable[[Callable[[Case], Outcome]], Statement]:
    """A decorator that turns a check into a `Statement`, with the options of that class.

    `title` is a kind followed by a number or a name, as in "Lemma 5" or "Claim spanner".
    """
    kind, key = title.split()
    number, claim = (0, key) if kind == "Claim" else (int(key), "")
    return lambda check: Statement(number, kind, name, generate, check, claim=claim, **options)


def statements_in(*modules: ModuleType) -> list[Statement]:
    return [x for module in modules for x in vars(module).values() if isinstance(x, Statement)]


def require(condition: object, complaint: str) -> None:
    if not condition:
        raise Refuted(complaint)
