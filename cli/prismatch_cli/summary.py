"""Format a result as text for the terminal."""

import unicodedata
from collections.abc import Iterator, Mapping, Sequence

from prismatch import Instance
from prismatch_io.formats.matching import Matching
from prismatch_io.terminal import printable

PAIRS_SHOWN = 10
NAME_WIDTH = 40
UNITS = {"haversine": " (kilometres)", "sky": " (degrees of arc)"}

Fields = Mapping[str, str | float | None]
"""The lines of a summary, by their titles. A line whose value is None is left out."""


def summary(fields: Fields, matching: Matching, header: Sequence[str]) -> Iterator[str]:
    """Yield a line for each field, then a table of the first few pairs under `header`."""
    yield from titled(fields)
    if pairs := matching.result.pairs:
        rows = [header]
        for r, b in pairs[:PAIRS_SHOWN]:
            red, blue = matching.id("red", r) or f"#{r}", matching.id("blue", b) or f"#{b}"
            rows.append((short(red), short(blue), f"{matching.distance(r, b):.6g}"))
        yield ""
        yield from aligned(rows)
    if len(pairs) > PAIRS_SHOWN:
        yield f"... and {len(pairs) - PAIRS_SHOWN} more; --output FILE.csv lists them all"


def titled(fields: Fields) -> Iterator[str]:
    """Yield a line for each field, with its title on the left."""
    for title, value in fields.items():
        if value is not None:
            yield f"{title:<13}{value if isinstance(value, str) else format(value, '.10g')}"


def metric_name(instance: Instance) -> str:
    """The name of the metric, and its unit if it has one."""
    if instance.costs.is_sparse:
        return f"none: the allowed pairs number {len(instance.costs.stored)}"
    if instance.is_table:
        return "none: the rows of the matrix are red and its columns blue"
    return f"{instance.metric}{UNITS.get(str(instance.metric), '')}"


def aligned(rows: Sequence[Sequence[str]]) -> Iterator[str]:
    """The rows of a table, with its columns lined up."""
    widths = [max(map(_width, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        padded = [c + " " * (width - _width(c)) for c, width in zip(row, widths, strict=True)]
        yield "  ".join([*padded[:-1], row[-1]])


def short(text: str) -> str:
    """The user's text, made printable and shortened to fit a table cell."""
    name = printable(text)
    # Cut out the middle, because long ids tend to differ at their ends.
    return name if len(name) <= NAME_WIDTH else f"{name[:20]}...{name[23 - NAME_WIDTH :]}"


def _width(text: str) -> int:
    r"""How many cells of a terminal the text takes.

    >>> _width("東京"), _width("e\u0301")
    (4, 1)
    """
    spacing = [c for c in text if not unicodedata.combining(c)]
    return len(spacing) + sum(unicodedata.east_asian_width(c) in "WF" for c in spacing)
