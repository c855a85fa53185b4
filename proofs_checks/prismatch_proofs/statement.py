"""The parts of a check of a numbered statement."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from types import MappingProxyType, ModuleType
from typing import Any, NamedTuple

from prismatch_proofs.case import Case, Generator, Point

GROWTH_CASE = Case((Point((0,), 0),), (), seed=10**6)
"""A placeholder case that makes a statement run its `growth` test of the running time.

Through this case, a failure of that test is stored and replayed like any other. Every one-point
case whose seed is at least as large has the same effect.
"""


class Refuted(Exception):
    """The conclusion of a statement does not hold in this case."""


class Outcome(NamedTuple):
    """The result of a case in which the statement held.

    `exercised` says that the case was not vacuous: it met the condition in `Statement.at_stake`.
    `margin` is 1 - (measured value / bound) for the inequality in `Statement.bound`, or None if
    nothing was measured. `mechanisms` counts how often each situation in `MECHANISMS` occurred.
    """

    exercised: bool
    margin: float | None = None
    mechanisms: Mapping[str, int] = MappingProxyType({})


@dataclass(frozen=True)
class Statement:
    """A theorem, lemma, observation or definition, and the means to test it.

    `generate` makes a random case, and `check` raises if the statement fails on it. `check` must
    accept any case, even a shrunk one, and its docstring restates the statement. `errata` are the
    headings in docs/errata.md that repair the statement or its proof, apart from typos and
    degenerate cases. An unnumbered claim has the number 0, and its name in `claim`.

    `at_stake` says in words when a case is non-vacuous, and `bound` names the inequality whose
    margin is reported. `needs` lists the mechanisms that the generated cases must reach.
    `most_points` is the size of the largest case that the check finishes quickly. It is None if the
    check ignores a case's distances and builds its own metric space. `always` holds generators of
    slow but important cases, and each is called once. `growth` tests the running time on fixed
    inputs of several sizes.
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
    """A decorator that turns a check into a `Statement`, whose other fields are in `options`.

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
