"""Compare the work of one task at two sizes, counted from outside the code that does it."""

import gc
import math
import sys
from collections.abc import Callable
from types import FrameType
from typing import Any

from prismatch_proofs.statement import Refuted

Task = Callable[[], object]
Meter = Callable[[int, float], float]
"""A function of an input size and a limit, which measures the work per point or per path edge.

It may stop counting once that work exceeds the limit.
"""


class _OverLimit(Exception):
    """Ends a task that has run more lines than its limit."""


def executed_lines(task: Task, limit: float = math.inf) -> int:
    """Count the lines of Python that the task runs, and stop it once the count exceeds `limit`.

    A debugger's or a coverage tool's tracer is put back afterwards.
    """
    lines = 0

    def trace(frame: FrameType, event: str, argument: object) -> Any:
        nonlocal lines
        lines += event == "line"
        if lines > limit:
            raise _OverLimit
        return trace

    previous, collecting = sys.gettrace(), gc.isenabled()
    gc.disable()  # a collection may run finalizers and callbacks that are not the task's
    sys.settrace(trace)
    try:
        task()
    except _OverLimit:
        pass
    finally:
        sys.settrace(previous)
        if collecting:
            gc.enable()
    return lines


class Traced(int):
    """An integer whose comparisons run as Python lines, so that built-in sorts are counted too."""

    __hash__ = int.__hash__

    def __eq__(self, other: object) -> bool:
        return int.__eq__(self, other)

    def __lt__(self, other: int) -> bool:
        return int.__lt__(self, other)

    def __gt__(self, other: int) -> bool:
        return int.__gt__(self, other)

    def __neg__(self) -> "Traced":
        return Traced(-int(self))


def require_growth(meter: Meter, sizes: tuple[int, int], factor: float, what: str) -> None:
    """Require that the work per point or path edge grows at most `factor`-fold between `sizes`."""
    small, large = sizes
    before = meter(small, math.inf)
    after = meter(large, factor * before + 1)
    if after > factor * before:
        raise Refuted(
            f"{what} grow more than {factor:.2f}-fold from {small} to {large} points: "
            f"from {before:.1f} to {after:.1f} or more"
        )


def logarithmic(sizes: tuple[int, int], power: int = 1) -> float:
    """The factor by which (log n)^power grows between the sizes, times 1.5 for lower-order terms.

    >>> round(logarithmic((16, 256)), 2)
    3.0
    """
    return 1.5 * math.log(sizes[1], sizes[0]) ** power
