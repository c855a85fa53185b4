"""Write messages and tables to a terminal, with control characters escaped."""

import contextlib
import sys
import unicodedata
from collections.abc import Iterator, Sequence


def printable(text: str) -> str:
    r"""Return `text` with control characters, line breaks and invisible marks written as escapes.

    >>> print(printable("Zoë\x1b[2J\n"))
    Zoë\x1b[2J\n
    """
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def tell(message: str) -> None:
    """Print one line on standard error. Do nothing if standard error is closed."""
    if sys.stderr is not None:
        with contextlib.suppress(OSError):
            print(f"prismatch: {printable(message)}", file=sys.stderr)


def note(message: str) -> None:
    """Tell the user what was assumed or left out. The command continues."""
    tell(f"note: {message}")


def aligned(rows: Sequence[Sequence[object]], right: Sequence[int] = ()) -> Iterator[str]:
    """The lines of a table. The columns in `right` are aligned to the right. None is shown as -."""
    cells = [["-" if cell is None else str(cell) for cell in row] for row in rows]
    widths = [max(map(_width, column)) for column in zip(*cells, strict=True)]
    for row in cells:
        gaps = (" " * (width - _width(cell)) for cell, width in zip(row, widths, strict=True))
        pairs = enumerate(zip(row, gaps, strict=True))
        yield "  ".join(
            gap + cell if k in right else cell + gap for k, (cell, gap) in pairs
        ).rstrip()


def _width(text: str) -> int:
    r"""How many cells of a terminal the text takes.

    >>> _width("東京"), _width("e\u0301")
    (4, 1)
    """
    spacing = [c for c in text if not unicodedata.combining(c)]
    return len(spacing) + sum(unicodedata.east_asian_width(c) in "WF" for c in spacing)
