"""Read the files of the tracking benchmark MOTChallenge.

Each row describes a box, and begins with frame, id, left, top, width, height, confidence.
"""

import math

from prismatch import InputError
from prismatch.problem.decimals import as_typed
from prismatch_io.formats.cells import CellReader
from prismatch_io.formats.rows import Header, has_content, split_line
from prismatch_io.formats.table import Side
from prismatch_io.formats.text import Source

_NAMES = ["frame", "id", "left", "top", "width", "height", "confidence"]


def read_mot(source: Source, is_truth: bool) -> Side:
    """Read each box's centre, id and frame. If `is_truth`, skip boxes whose confidence is 0."""
    first = next((s for s in source.lines() if has_content(s)), "")
    delimiter = next((mark for mark in ";," if mark in first), " ")
    count = len(source.table.columns if source.table else split_line(first, delimiter))
    header = Header((_NAMES + [""] * count)[: max(count, 6)], 0, delimiter, headless=True)
    cells = CellReader(source, header, None if delimiter == ";" else "point")
    side, ignored = Side(source.name), 0
    for texts in cells.rows():
        row = cells.row_numbers(texts[: len(_NAMES)], 0)
        if len(row) < 6 or not row[0].is_integer() or not all(map(math.isfinite, row[:6])):
            where = source.place(cells.line)
            raise InputError(f"{where}: a row needs a whole frame and a finite box")
        if is_truth and row[6:] and row[6] == 0:
            ignored += 1
            continue
        left, top, width, height = map(as_typed, row[2:6])
        side.points.append((float(left + width / 2), float(top + height / 2)))
        side.groups.append((texts[0],))
        side.ids.append(texts[1])
        side.lines.append(cells.line)
    if ignored:
        said = "rows that are ignored because their confidence is 0"
        source.note(f"{source.name}: {said}: {ignored}")
    return side
