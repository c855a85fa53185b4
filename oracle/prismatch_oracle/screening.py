"""Filter out the pairs whose reduced cost is certainly not negative, to speed up the checker.

All rounding here is conservative: a pair is dropped only if the sum of its duals, y(r) + y(b),
rounded up, is at most its distance, rounded down.
"""

from __future__ import annotations

import math
import sys
from collections.abc import Collection, Iterator, Sequence
from typing import TYPE_CHECKING, Any, cast

from prismatch.problem.costs import CostTable, Powered
from prismatch.problem.instance import Instance
from prismatch.problem.metrics import EARTH_RADIUS_KM
from prismatch_oracle.optimum import row

if TYPE_CHECKING:
    from numpy.typing import NDArray

    Array = NDArray[Any]

FEW_PAIRS = 2500
"""The most pairs that are checked by a plain loop, which is faster than importing NumPy."""

BLOCK = 128
"""The most blues that share one bounding box."""

RADII = {"haversine": EARTH_RADIUS_KM, "sky": 180 / math.pi}

Suspects = Iterator[tuple[int, Collection[int], float]]


def suspects(
    instance: Instance, red: list[float], blue: list[float], every: bool = False
) -> Suspects:
    """Yield (b, reds, ceiling) for each blue b at which the duals may be infeasible.

    If the excess y(r) + y(b) - d(r, b) is positive for some r, then b is listed. One of `reds`
    attains the largest excess, which is at most `ceiling`. With `every`, `reds` holds every r whose
    excess is positive. It uses O(n) memory.
    """
    if instance.costs.is_sparse:
        return _screen_list(instance, red, blue)
    if len(red) * len(blue) > FEW_PAIRS:
        if instance.is_table:
            return _screen_table(instance, red, blue)
        if instance.as_power.metric in ("euclidean", "manhattan", "chebyshev", "haversine", "sky"):
            return _screen(instance, red, blue, every)
    return ((b, range(len(red)), math.inf) for b in range(len(blue)) if red)


def _screen_list(instance: Instance, red: list[float], blue: list[float]) -> Suspects:
    """Screen a list of pairs as `_screen_table` does, in time linear in its length."""
    found: list[list[int]] = [[] for _ in blue]
    for r, y in enumerate(red):
        for b, cost in row(instance, r):
            if y + blue[b] >= cost:
                found[b].append(r)
    return ((b, reds, math.inf) for b, reds in enumerate(found) if reds)


def _screen_table(instance: Instance, red: list[float], blue: list[float]) -> Suspects:
    """Screen a table of costs. If a rounded sum of duals is below a cost, so is the exact sum."""
    import numpy as np

    table = cast(CostTable, instance.costs)
    costs = np.frombuffer(table.values).reshape(-1, table.width)
    duals, rows = np.array(red), np.array(instance.red)
    for b, (column, y) in enumerate(zip(instance.blue, blue, strict=True)):
        if len(reds := np.flatnonzero(duals + y >= costs[rows, column])):
            yield b, reds, math.inf


def _screen(instance: Instance, red: list[float], blue: list[float], every: bool) -> Suspects:
    """Screen points by their coordinates, one block of blues at a time.

    All reds are tested against the block's bounding box, and those that remain against each blue.
    """
    import numpy as np

    power, duals = instance.as_power, np.array(blue)
    metric = str(power.metric)
    # Of the reds at one place, only that with the highest dual matters.
    highest = {instance.red[r]: r for r in sorted(range(len(red)), key=red.__getitem__)}
    reds = np.arange(len(red)) if every else np.array(list(highest.values()))
    red_at, red_y = _embed(instance.red if every else list(highest), metric), np.array(red)[reds]
    blue_at = _embed(instance.blue, metric)
    for block in _blocks(blue_at):
        box = blue_at[:, block]
        nearest = red_at.clip(box.min(axis=1, keepdims=True), box.max(axis=1, keepdims=True))
        kept = _ceilings(red_y + duals[block].max(), red_at - nearest, power) > 0
        near, near_at, near_y = reds[kept], red_at.compress(kept, axis=1), red_y[kept]
        for b in block.tolist():
            ceilings = _ceilings(near_y + blue[b], near_at - blue_at[:, b : b + 1], power)
            if (ceiling := ceilings.max(initial=0)) > 0:
                yield b, near[ceilings > 0], float(ceiling)


def _embed(points: Sequence[Any], metric: str) -> Array:
    """An array with one column for each point. A point on a sphere becomes a unit vector."""
    import numpy as np

    columns = np.array(points).T.copy()
    if metric not in RADII:
        return columns
    north, east = np.radians(columns[::-1] if metric == "sky" else columns)
    return np.array([np.cos(north) * np.cos(east), np.cos(north) * np.sin(east), np.sin(north)])


def _blocks(columns: Array) -> Iterator[Array]:
    """Yield the column indices in groups of nearby points, by halving along the widest axis."""
    import numpy as np

    pending = [np.arange(columns.shape[1])]
    while pending:
        block = pending.pop()
        if len(block) <= BLOCK:
            yield block
        else:
            widest = np.ptp(columns[:, block], axis=1).argmax()
            pending += np.array_split(block[columns[widest, block].argsort()], 2)


def _ceilings(sums: Array, offsets: Array, power: Powered) -> Array:
    """For each pair, the sum of its duals minus its cost, rounded up if it is positive.

    Each column of `offsets` is the difference between the coordinates of one pair.
    """
    import numpy as np

    metric = str(power.metric)
    with np.errstate(under="ignore"):
        if metric == "manhattan":
            lengths = abs(offsets).sum(axis=0)
        elif metric == "chebyshev":
            lengths = abs(offsets).max(axis=0)
        else:
            # The square of a tiny offset is subnormal, and may have been rounded far up.
            lengths = np.sqrt((offsets * offsets).sum(axis=0)) - 1e-150
        if metric in RADII:
            # A chord between rounded unit vectors has an absolute error, however short it is.
            lengths = 2 * RADII[metric] * np.arcsin(lengths / 2 - 1e-14)
        margin = (len(offsets) + 8) * sys.float_info.epsilon
        costs = lengths = np.maximum(lengths, 0) * (1 - margin)
        if power.order != 1:
            costs = np.minimum(lengths, power.longest) ** power.order * (1 - margin) - 1e-300
        if power.limit < math.inf:
            costs = np.where(lengths > power.reach, math.inf, costs)
        ceilings: Array = sums * (1 + margin) - costs
    return ceilings
