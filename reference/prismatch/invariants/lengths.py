"""How the checks of §3.2 and §6 measure and compare lengths.

Comparisons are exact, except that each use of the triangle inequality may be off by `TOLERANCE`.
Scaled integer lengths inherit that error from the original floats, and their allowance is rounded
up to an integer. Distances are measured from one point at a time, so that memory stays linear.
"""

import math
from collections.abc import Iterable
from fractions import Fraction

from prismatch.problem.axioms import TOLERANCE
from prismatch.problem.indexed import IndexedProblem, Length

ONE_TRIANGLE = 1 + Fraction(TOLERANCE)
TWO_TRIANGLES = ONE_TRIANGLE**2


def distances_from(problem: IndexedProblem[Length], u: int, others: Iterable[int]) -> list[Length]:
    """The distance from u to each of `others`, always measured from the lower-numbered point."""
    distance = problem.distance
    return [distance(u, v) if u < v else distance(v, u) for v in others]


def allowing(allowance: Fraction, detour: float | Fraction) -> int | Fraction:
    """The longest that a distance may be, given a detour's length and the factor `allowance`."""
    longest = allowance * Fraction(detour)
    return math.ceil(longest) if isinstance(detour, int) else longest


def common_denominator(values: Iterable[float | Fraction]) -> int:
    """A scale factor that makes all the values integers."""
    return math.lcm(*{value.as_integer_ratio()[1] for value in values})


def in_units(value: float | Fraction, units: int) -> int:
    """⌊value · units⌋, exactly."""
    numerator, denominator = value.as_integer_ratio()
    return numerator * units // denominator
