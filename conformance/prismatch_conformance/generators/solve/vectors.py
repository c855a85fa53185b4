"""Turn instances of `solve` into test vectors, each with an optimum on which two oracles agree."""

import json
import math
import random
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any, TypeVar

from prismatch import InfeasibleError, Instance
from prismatch_conformance.op import Vector
from prismatch_io.formats.fields import Json
from prismatch_io.formats.instance import instance_from_json
from prismatch_oracle import Optimum, WrongAnswer, brute_force_optimum, flow_optimum, lp_optimum

T = TypeVar("T")
Penalty = float | str
Point = tuple[Sequence[float], Penalty]
"""Coordinates and a penalty, which is a number or "inf"."""
DIGITS = 12
"""The number of significant digits to which an optimum is stored.

It is few enough that all maths libraries agree, and enough for the checker's tolerance of 1e-9.
"""

LARGE = 1000
"""The least number of points for which a vector is tagged `large`."""

_FEW = 10
"""Up to this many points, the second oracle is brute force, which handles any range of costs."""

MISTAKES = {
    "greedy": "Matching the closest free pair first, and never undoing a pair.",
    "short-paths": "Stopping at short augmenting paths when only a long one improves the matching.",
    "squared": "Minimising squared distances.",
    "cut-off-afterwards": "Assigning by distance first and then dropping the expensive pairs.",
    "always-match": "Matching as many points as possible when paying penalties is cheaper.",
    "nearest-only": "Considering only the few nearest neighbours of each point.",
    "zero-distance": "Reading a zero distance as a missing edge.",
    "zero-penalty": "Reading a zero penalty as a missing or an infinite one.",
    "zero-dropped": "Dropping the points with zero penalty, which can still serve as partners.",
    "red-penalty": "Ignoring the penalties of the red points.",
    "blue-penalty": "Ignoring the penalties of the blue points.",
    "first-penalty": "Using the penalty of a colour's first point for all of that colour.",
    "last-point": "Ignoring the last point of a colour, or its penalty.",
    "one-threshold": "Allowing pairs up to one penalty apart, instead of p(r) + p(b).",
    "twice-smaller": "Allowing pairs up to twice the smaller penalty, instead of p(r) + p(b).",
    "twice-larger": "Pricing two unmatched points at twice the larger penalty.",
    "merged": "Merging the points of a colour that coincide.",
    "coincident-first": "Pairing coincident points first, whatever their penalties.",
    "small-infinity": "Replacing an infinite penalty by a number that is too small.",
    "infeasible": "Returning a matching when more points must be matched than have partners.",
    "false-infeasible": "Reporting as infeasible an instance with just enough partners.",
    "empty-side": "Failing, or forgetting the penalties, when a colour has no points.",
    "absolute-tolerance": "Comparing with an absolute tolerance, or rounding to fixed decimals.",
    "overflow": "Holding costs or their squares in a type that is too narrow.",
    "underflow": "Squaring offsets so small that the square is zero in double precision.",
    "float32": "Holding coordinates in single precision.",
    "drowning": "Losing small costs in a sum with huge ones, such as a stand-in for infinity.",
    "two-coordinates": "Reading only the first two coordinates.",
    "wrong-norm": "Measuring Euclidean distance whatever the metric.",
    "swapped-axes": "Reading (longitude, latitude) for (latitude, longitude).",
    "flat-earth": "Treating degrees as plane coordinates, at the date line or near a pole.",
    "wrong-unit": "Measuring great circles in miles or metres, not kilometres.",
    "arc-cosine": "Taking great circles from an arc cosine, which cannot resolve short ones.",
    "antipodes": "Taking the arc sine of a number that rounding has pushed past 1, or just short.",
    "cycling": "Looping on equal costs, or on sums that differ only by rounding.",
    "ties": "Breaking ties inconsistently, so that a search loops or takes a point twice.",
    "bookkeeping": "Updating duals, indices or paths wrongly over many augmentations.",
    "fixed-eps": "Ignoring the request's eps, and working to a fixed precision such as 0.1.",
    "one-guess": "Taking θ from the tree's estimate, and trying no smaller guess.",
    "size-limit": "Dropping points, or falling back on a heuristic, above some thousands of them.",
    "real-size": "Any fault that takes a realistic instance of 100 to 200 points to show.",
    "stages": "Losing a pair, or the bound, in one of the stages of Theorem 1.",
}
"""The description of each mistake that a test vector catches, by its name in the vector's id."""


@dataclass(frozen=True)
class Case:
    """An instance from which a test vector is made.

    `mistake` is a key of `MISTAKES`. The vector's id consists of `mistake` and `name`, so neither
    may ever change. If `eps` is None, the runner supplies its own. A `slow` case takes too long for
    the paper's method, so its vector is optional.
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
    """Parse points that are written as `coordinates:penalty` and separated by spaces.

    >>> points("0,1:2.5 3,4:inf")
    [([0, 1], 2.5), ([3, 4], 'inf')]
    """
    words = (word.split(":") for word in text.split())
    return [(json.loads(f"[{at}]"), p if p == "inf" else json.loads(p)) for at, p in words]


def written(mistake: str, name: str, red: str, blue: str, **others: Any) -> Case:
    """A case whose `red` and `blue` points are given as text, which `points` parses."""
    return Case(mistake, name, points(red), points(blue), **others)


class Dice(random.Random):
    """A random number generator that gives the same results in every version of Python.

    It calls only `random()`, the one method whose sequence Python promises to keep.
    """

    def below(self, limit: int) -> int:
        return int(self.random() * limit)

    def shuffled(self, items: Sequence[T]) -> list[T]:
        return sorted(items, key=lambda _: self.random())


def to_vector(case: Case) -> Vector:
    """The vector of a case. Raises `WrongAnswer` if the oracles disagree."""
    return Vector(
        id=case.id,
        op="solve",
        catches=MISTAKES[case.mistake],
        tags=_tags(case),
        optional=case.optional or case.slow,
        request=case.request(),
        expected=_expected(case),
    )


def _expected(case: Case) -> Json:
    instance = instance_from_json(case.instance())
    other = brute_force_optimum if len(case.red) + len(case.blue) <= _FEW else lp_optimum
    first, second = _cost(flow_optimum, instance), _cost(other, instance)
    if not math.isclose(first, second, rel_tol=10.0**-DIGITS):
        raise WrongAnswer(f"the oracles disagree on {case.id}: {first} and {second}")
    return {"infeasible": True} if math.isinf(first) else {"optimum": float(f"{first:.{DIGITS}g}")}


def _cost(oracle: Callable[[Instance], Optimum], instance: Instance) -> float:
    try:
        return oracle(instance).cost
    except InfeasibleError:
        return math.inf


def _tags(case: Case) -> list[str]:
    penalties = [penalty for _, penalty in (*case.red, *case.blue)]
    sides = case.red, case.blue
    traits = {
        "large": len(penalties) >= LARGE,
        "slow": case.slow,
        "must-match": "inf" in penalties,
        "per-point": any(len({penalty for _, penalty in side}) > 1 for side in sides),
        "duplicates": any(len({tuple(at) for at, _ in side}) < len(side) for side in sides),
    }
    return [case.mistake, case.metric, *(trait for trait, has in traits.items() if has)]
