"""Tell the cells that hold numbers from those that hold words or mark a missing value."""

import re

PLAIN = {
    mark: re.compile(rf"[-+]?(?:\d+(?:[{mark}]\d*)?|[{mark}]\d+)(?:[eE][-+]?\d+)?", re.ASCII)
    for mark in ".,"
}
INFINITY = re.compile(r"[-+]?(?:inf|infinity|∞)", re.IGNORECASE)
MAYBE_THOUSANDS = re.compile(r"[-+]?[1-9]\d{0,2}[.,]\d{3}")
MISSING = re.compile(r"[-+]?nan|na|#?n/a", re.IGNORECASE)
_NUMERIC = re.compile(r"[-+−]?[.,]?\d[\d.,'’\s]*(?:[eE][-+]?\d+)?")
_GAP = re.compile(r"null|none|<na>|#.*[!?]", re.IGNORECASE)


def looks_numeric(cell: str) -> bool:
    """Whether the cell is a number in any common notation, even one that we refuse."""
    return bool(_NUMERIC.fullmatch(cell))


def is_number(cell: str) -> bool:
    """Whether the cell is one number, finite or not, or stands for a missing one."""
    cell = cell.replace("−", "-")
    return any(pattern.fullmatch(cell) for pattern in (*PLAIN.values(), INFINITY, MISSING))


def is_word(cell: str) -> bool:
    """Whether the cell is text. Numbers are not, nor are marks for a gap such as - or #REF!."""
    return any(map(str.isalnum, cell)) and not _GAP.fullmatch(cell) and not is_number(cell)
