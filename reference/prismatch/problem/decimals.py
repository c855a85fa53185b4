"""Handle numbers whose rounding to doubles would change the problem."""

import math
import sys
import warnings
from collections.abc import Iterable, Sequence
from decimal import Context, Decimal, localcontext
from itertools import chain
from typing import Any

from prismatch.problem.metrics import NORMS

MAX_EXACT = 2**53
"""A double holds every integer up to this one."""

ROUNDED = (
    "integers beyond 2**53 are rounded to double precision, which can change the answer; "
    "subtract a common origin from them, or give them as floating-point numbers"
)

_FILL_VALUES = {2**63 - 1, 2**64 - 1, *(10**power for power in range(151))}
_EXACT = Context(prec=2000)


def as_typed(number: float) -> Decimal:
    """The shortest decimal that rounds to this double, or its exact value from 2^53 up to 2^64."""
    return Decimal(int(number) if MAX_EXACT < abs(number) < 2**64 else repr(number))


def is_within(metric: object, u: Sequence[float], v: Sequence[float], radius: float) -> bool:
    """Whether these points are at most `radius` apart, in exact arithmetic on their decimals.

    Under the sky metric, the answer is False unless the arc follows a meridian or the equator.

    >>> 0.4 - 0.1 <= 0.3, is_within("euclidean", [0.1], [0.4], 0.3)
    (False, True)
    """
    with localcontext(_EXACT):
        gaps = [abs(as_typed(a) - as_typed(b)) for a, b in zip(u, v, strict=True)]
        limit = as_typed(radius)
        if metric == "sky":
            turn = min(gaps[0] % 360, 360 - gaps[0] % 360)
            return (not turn or u[1] == v[1] == 0) and turn + gaps[1] <= limit
        if metric == "euclidean":
            return sum(gap * gap for gap in gaps) <= limit * limit
        return (sum(gaps) if metric == "manhattan" else max(gaps)) <= limit


def rounding_at(metric: object, points: Sequence[Any], radius: float) -> float:
    """A bound on how far rounding can push the distance of an allowed pair beyond `radius`.

    A coordinate whose own rounding error is comparable to the radius is ignored, so the result is
    below the radius.
    """
    if metric not in (*NORMS, "sky") or not points or not 0 < radius < math.inf:
        return 0.0
    dimension = len(points[0])
    spacings = set(map(math.ulp, chain.from_iterable(points)))
    errors = (dimension * spacing for spacing in spacings if 2 * dimension * spacing <= radius)
    return max(errors, default=0.0) + 16 * sys.float_info.epsilon * radius


def is_rounded(integer: int) -> bool:
    """Whether a double would round this integer. Stand-ins for infinity, like 10**30, are exempt.

    >>> is_rounded(2**53 + 1), is_rounded(2**60), is_rounded(sys.maxsize), is_rounded(10**30)
    (True, False, False, False)
    """
    size = abs(integer)
    return MAX_EXACT < size < 10**150 and float(size) != size and size not in _FILL_VALUES


def warn(message: str = ROUNDED) -> None:
    """Warn at the user's line of code. Python shows a warning only once for each line."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__name__", "").startswith("prismatch"):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, stacklevel=level)


def warn_if_rounded(numbers: Any) -> None:
    """Warn if doubles would round the integers of an array, or of a column of a data frame."""
    columns: Iterable[Any] = [numbers]
    if hasattr(numbers, "columns") and hasattr(numbers, "items"):
        has_integers = any(getattr(kind, "kind", "") in ("i", "u") for kind in numbers.dtypes)
        columns = (column.dropna() for _, column in numbers.items()) if has_integers else ()
    for column in columns:
        if getattr(getattr(column, "dtype", None), "kind", "") in ("i", "u"):
            flat = getattr(column, "A", column)  # a numpy.matrix would stay two-dimensional
            large = flat[(flat > MAX_EXACT) | (flat < -MAX_EXACT)]
            if any(map(is_rounded, set(large.tolist()))):
                warn()
                return
