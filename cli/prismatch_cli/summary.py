"""Format a result as text for the terminal."""

from collections.abc import Iterator, Mapping, Sequence

from prismatch import Instance
from prismatch_io.formats.matching import Matching
from prismatch_io.terminal import aligned, printable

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


def short(text: str) -> str:
    """The user's text, made printable and shortened to fit a table cell."""
    name = printable(text)
    # Cut out the middle, because long ids tend to differ at their ends.
    return name if len(name) <= NAME_WIDTH else f"{name[:20]}...{name[23 - NAME_WIDTH :]}"
