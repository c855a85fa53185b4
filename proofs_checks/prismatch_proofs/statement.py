"""What a check of a numbered statement is made of."""

import random
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from prismatch_proofs.case import Case


class Refuted(Exception):
    """The conclusion of a statement does not hold in this case."""


class Outcome(NamedTuple):
    """A case in which the statement held.

    `exercised` says that its hypothesis really occurred. `margin` is the share of the statement's
    bound that was left unused, from 0 (tight, or an equality) to 1; None where there is no bound.
    """

    exercised: bool
    margin: float | None = None


@dataclass(frozen=True)
class Statement:
    """A theorem, lemma, observation or definition, and the means to test it.

    The docstring of `check` restates it. `check` takes any case, however far shrunk, and raises if
    the statement fails. `errata` are the headings in docs/errata.md that repair it or its proof.
    """

    number: int
    kind: str
    name: str
    generate: Callable[[random.Random], Case]
    check: Callable[[Case], Outcome]
    code: tuple[Callable[..., object], ...]
    cases: int = 100
    errata: tuple[str, ...] = ()


def require(condition: object, complaint: str) -> None:
    if not condition:
        raise Refuted(complaint)
