"""Doubles as exact integers, and back. Every double is an integer over a power of two."""

import math
from collections.abc import Iterable


def as_integers(values: Iterable[float]) -> tuple[list[int], int]:
    """Multiply finite values by a power of two that makes them whole. Return them and that power.

    >>> as_integers([0.25, 3.0])
    ([1, 12], 4)
    """
    ratios = list(map(float.as_integer_ratio, values))
    unit = max([denominator for _, denominator in ratios], default=1)
    return [numerator * (unit // denominator) for numerator, denominator in ratios], unit


def rounded_down(whole: int, unit: int) -> float:
    """The largest double that is at most `whole / unit`."""
    numerator, denominator = (nearest := whole / unit).as_integer_ratio()
    return math.nextafter(nearest, -math.inf) if numerator * unit > whole * denominator else nearest
