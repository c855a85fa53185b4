"""A result, for people to read."""

import math
import unicodedata
from collections.abc import Iterator

from prismatch import Result
from prismatch_cli.formats.points import Points
from prismatch_cli.terminal import printable

PAIRS_SHOWN = 10
NAME_WIDTH = 40


def summary(points: Points, result: Result, guarantee: str) -> Iterator[str]:
    """The lines of the summary. `guarantee` says how close to the optimum the cost is."""
    instance = points.instance
    unit = " (kilometres)" if instance.metric == "haversine" else ""
    yield f"points       {len(instance.red)} red, {len(instance.blue)} blue"
    yield f"metric       {instance.metric}{unit}"
    yield f"cost         {result.cost:.10g}"
    if result.lower_bound is not None:
        yield f"lower bound  {result.lower_bound:.10g}"
    yield f"guarantee    {guarantee}"
    yield f"pairs        {len(result.pairs)}"
    yield f"unmatched    {len(result.unmatched_red)} red, {len(result.unmatched_blue)} blue"
    if result.pairs:
        yield ""
        yield from _first_pairs(points, result.pairs)


def proven_gap(cost: float, lower_bound: float) -> str:
    """What the lower bound proves. The gap is rounded up, so that the claim stays true.

    >>> proven_gap(10.31234, 10)
    'proven at most 3.13% above the optimum'
    """
    if cost <= lower_bound * (1 + 1e-9) or cost == 0:
        return "proven optimal (to a relative 1e-9)"
    if not cost < lower_bound * 1e12:
        return "the optimum is proven to lie between the lower bound and the cost"
    hundredths = math.ceil((cost - lower_bound) / lower_bound * 10_000)
    return f"proven at most {hundredths / 100:.2f}% above the optimum"


def _first_pairs(points: Points, pairs: list[tuple[int, int]]) -> Iterator[str]:
    instance = points.instance
    rows = [("red", "blue", "distance")]
    for r, b in pairs[:PAIRS_SHOWN]:
        distance = instance.distance(instance.red[r], instance.blue[b])
        rows.append((_name(points, "red", r), _name(points, "blue", b), f"{distance:.6g}"))
    left, right = (max(_width(row[side]) for row in rows) for side in (0, 1))
    for red, blue, length in rows:
        yield "  ".join(
            [red + " " * (left - _width(red)), blue + " " * (right - _width(blue)), length]
        )
    if len(pairs) > PAIRS_SHOWN:
        yield f"... and {len(pairs) - PAIRS_SHOWN} more; --json lists them all"


def _name(points: Points, colour: str, index: int) -> str:
    name = printable(points.name(colour, index))
    # The middle goes, because long ids tend to differ at their ends.
    return name if len(name) <= NAME_WIDTH else f"{name[:20]}...{name[23 - NAME_WIDTH :]}"


def _width(text: str) -> int:
    r"""How many cells of a terminal the text takes.

    >>> _width("東京"), _width("e\u0301")
    (4, 1)
    """
    spacing = [c for c in text if not unicodedata.combining(c)]
    return len(spacing) + sum(unicodedata.east_asian_width(c) in "WF" for c in spacing)
