"""§6.1: scale the problem until one unit is negligible, and continue in integers."""

import math
import sys
from dataclasses import dataclass
from fractions import Fraction
from typing import Generic

from prismatch.events import Event, Observer, ignore
from prismatch.problem.errors import InputError
from prismatch.problem.indexed import IndexedProblem, Length
from prismatch.spread.estimate import TreeEstimate

C = 48
"""The C of §6.1: an error of one unit for each point is at most ε/C of the scaled optimum."""


@dataclass(frozen=True)
class ScaledProblem:
    """The problem with its distances and penalties multiplied by `factor` and rounded up."""

    problem: IndexedProblem[int]
    factor: Fraction


@dataclass(frozen=True)
class Scaled(Event, Generic[Length]):
    problem: IndexedProblem[Length]
    estimate: TreeEstimate
    eps: float | Fraction
    scaled: ScaledProblem


def scale(
    problem: IndexedProblem[Length],
    estimate: TreeEstimate,
    eps: float | Fraction,
    observer: Observer = ignore,
) -> ScaledProblem:
    """Multiply all distances and penalties by a factor α, and round them up. O(n) time.

    α is the least power of two that is at least Cn/(εT), where T is the estimate's lower bound. The
    optimum times α is then at least Cn/ε and below 4Cn²/ε. Rounding up keeps the triangle
    inequality, which rounding to nearest would not. But if the floats break it in their last digit,
    the integers may break it by 1. Distances are scaled when they are asked for.

    >>> problem = IndexedProblem(1, (0.3, 0.3), lambda u, v: abs(u - v) / 2)
    >>> scaled = scale(problem, TreeEstimate(Fraction(1, 2), [(0, 1)], 2), eps=0.5)
    >>> scaled.factor, scaled.problem.penalties, scaled.problem.distance(0, 1)
    (Fraction(1024, 1), (308, 308), 512)
    """
    if not 0 < eps < math.inf:
        raise InputError(f"scaling needs a positive, finite eps, not {eps}")
    if estimate.optimum == 0:
        raise ValueError("an optimum of 0 cannot be scaled: the estimate's matching is the answer")
    factor = _power_of_two_from(C * problem.size / (Fraction(eps) * estimate.lower_bound))
    scaled = ScaledProblem(_multiplied(problem, factor), factor)
    observer(Scaled(problem, estimate, eps, scaled))
    return scaled


def _power_of_two_from(least: Fraction) -> Fraction:
    power = Fraction(2) ** (least.numerator.bit_length() - least.denominator.bit_length())
    return power if power >= least else 2 * power


def _multiplied(problem: IndexedProblem[Length], factor: Fraction) -> IndexedProblem[int]:
    up, down, distance = factor.numerator, factor.denominator, problem.distance
    power = float(factor) if max(up, down) <= sys.float_info.max else math.nan

    def round_up(value: Length) -> int:
        numerator, denominator = value.as_integer_ratio()
        return -(-numerator * up // (denominator * down))

    def scaled_distance(u: int, v: int) -> int:
        # A float times a power of two is exact, unless the product overflows or vanishes.
        length = distance(u, v)
        if isinstance(length, float) and 1.0 <= (product := length * power) < math.inf:
            return math.ceil(product)
        return round_up(length)

    penalties = tuple(map(round_up, problem.penalties))
    return IndexedProblem(problem.red_count, penalties, scaled_distance)
