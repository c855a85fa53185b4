"""Distances of order p: match with each length raised to the power p, then take the p-th root."""

import math
from collections.abc import Iterable
from dataclasses import replace
from typing import TypeVar

from prismatch.events import Observer
from prismatch.problem.errors import InputError
from prismatch.problem.instance import Instance
from prismatch.problem.result import Result
from prismatch.problem.values import MAX_MAGNITUDE, as_float
from prismatch.solver import solve

R = TypeVar("R", bound=Result)

SMALLEST = 1e-290
"""The smallest sum of powers that is trusted. A smaller one may have lost digits to underflow."""


def powers(lengths: Iterable[float], order: float) -> list[float]:
    """Raise each length to the power `order`. Raises `InputError` if a power is too large."""
    lengths = list(lengths)
    if order > 1 and (longest := max(lengths, default=0.0)) > MAX_MAGNITUDE ** (1 / order):
        raise InputError(
            f"a length of {longest:g} to the power {order:g} is beyond {MAX_MAGNITUDE:g}: "
            "lower the order, or choose a larger unit"
        )
    return [length**order for length in lengths]


def solve_powers(
    instance: Instance, order: float, eps: float, observer: Observer | None = None
) -> Result:
    """Solve with distances to the power `order`, so that the cost's root is within 1 + ε.

    The penalties must already be raised to that power.
    """
    if order == 1:
        return solve(instance, eps, observer=observer)
    if 0 < as_float(eps) < math.inf:
        eps = math.expm1(min(order * math.log1p(eps), 10))
    return solve(instance.with_costs(order=order), eps, observer=observer)


def rooted(result: R, order: float, paid: Iterable[float]) -> R:
    """Take the `order`-th root of the cost and the bound. `paid` lists the lengths in the cost."""
    if order == 1:
        return result
    if result.cost < SMALLEST and any(paid):
        raise InputError(
            f"the distances to the power {order:g} are too small for doubles: "
            "lower the order, or choose a smaller unit"
        )
    bound = max(0.0, result.lower_bound or 0.0)
    return replace(result, cost=result.cost ** (1 / order), lower_bound=bound ** (1 / order))
