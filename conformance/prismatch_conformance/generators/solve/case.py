"""An instance from which a vector is made, and helpers to build one reproducibly."""

import json
import random
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, TypeVar

from prismatch_conformance.op import Json

T = TypeVar("T")
Penalty = float | str
Point = tuple[Sequence[float], Penalty]
"""Coordinates and a penalty, which is a number or "inf"."""


@dataclass(frozen=True)
class Case:
    """An instance from which a vector is made.

    `mistake` is a key of `MISTAKES`. The ID consists of `mistake` and `name`, so neither may ever
    change. If `eps` is None, the runner supplies its own. A `slow` case takes too long for the
    paper's method.
    """

    mistake: str
    name: str
    red: Sequence[Point]
    blue: Sequence[Point]
    metric: str = "euclidean"
    optional: bool = False
    eps: float | None = None
    slow: bool = False

    @property
    def id(self) -> str:
        return f"solve/{self.mistake}/{self.name}"

    def instance(self) -> Json:
        return {
            "metric": self.metric,
            "red": [list(at) for at, _ in self.red],
            "blue": [list(at) for at, _ in self.blue],
            "red_penalty": [penalty for _, penalty in self.red],
            "blue_penalty": [penalty for _, penalty in self.blue],
        }

    def request(self) -> Json:
        return ({} if self.eps is None else {"eps": self.eps}) | {"instance": self.instance()}

    def mirrored(self) -> "Case":
        """The same case with the colours exchanged."""
        return replace(self, name=f"{self.name}-mirrored", red=self.blue, blue=self.red)


def points(text: str) -> list[Point]:
    """Points written as `coordinates:penalty`.

    >>> points("0,1:2.5 3,4:inf")
    [([0, 1], 2.5), ([3, 4], 'inf')]
    """
    words = (word.split(":") for word in text.split())
    return [(json.loads(f"[{at}]"), p if p == "inf" else json.loads(p)) for at, p in words]


def written(mistake: str, name: str, red: str, blue: str, **others: Any) -> Case:
    """A case whose points are in the notation of `points`."""
    return Case(mistake, name, points(red), points(blue), **others)


class Dice(random.Random):
    """A random number generator that gives the same results in every version of Python.

    It calls only `random()`, the one method whose sequence Python promises to keep.
    """

    def below(self, limit: int) -> int:
        return int(self.random() * limit)

    def shuffled(self, items: Sequence[T]) -> list[T]:
        return sorted(items, key=lambda _: self.random())
