"""Read costs in NIST's Matrix Market format.

Rows are red points and columns are blue ones. A point's id is the number of its row or column,
counted from 1.
"""

import math
import re
from array import array
from typing import Any

from prismatch import InputError, Instance
from prismatch.problem.values import MAX_LISTED_POINTS
from prismatch_io.formats.cells import CostReader
from prismatch_io.formats.pairs import from_arrays
from prismatch_io.formats.rows import Header, is_blank, line_of
from prismatch_io.formats.text import Source, quoted

_BANNER = re.compile(
    r"%%?matrixmarket matrix (coordinate|array(?! pattern)) (real|double|integer|pattern) "
    r"(general|symmetric|skew-symmetric)"
)
_COUNT = re.compile("[0-9]{1,18}")


def read_market(source: Source) -> Instance:
    """Read the stored entries as allowed pairs, with penalties of 0.

    A `pattern` matrix stores no values, so each of its pairs costs 1.
    """
    import numpy as np

    layout, field, symmetry = _read_banner(source)
    is_array, is_mirrored = layout == "array", symmetry != "general"
    size_line, (height, width, *stated) = _read_size(source, 2 if is_array else 3, is_mirrored)
    names = ["row", "column"] * (not is_array) + ["value"] * (field != "pattern")
    header = Header(names, size_line, " ", headless=True)
    skew = int(symmetry == "skew-symmetric")
    indices, costs = _read_entries(source, header, [] if is_array else [height, width])
    full = height * (height + 1 - 2 * skew) // 2 if is_mirrored else height * width
    if len(costs) != (count := full if is_array else stated[0]):
        raise InputError(
            f"{source.place(size_line)}: this calls for {count} entries, but {len(costs)} follow"
        )
    if not is_array:
        reds, blues = indices
    elif is_mirrored:
        blues, reds = np.triu_indices(height, skew)
    else:
        blues, reds = np.divmod(np.arange(count), height)
    mirrored = np.flatnonzero((reds != blues) & is_mirrored)
    entry = np.r_[:count, mirrored]
    reds, blues = np.r_[reds, blues[mirrored]], np.r_[blues, reds[mirrored]]
    costs = costs[entry]
    if skew:  # negate the mirrored costs, but leave inf, which forbids a pair
        costs[count:] *= np.where(costs[count:] < math.inf, -1, 1)
    ids = tuple(range(1, height + 1)), tuple(range(1, width + 1))
    return from_arrays(reds, blues, costs, ids, source, lambda k: line_of(source, header, entry[k]))


def _read_banner(source: Source) -> tuple[str, ...]:
    number, line = next((n, s) for n, s in enumerate(source.lines(), 1) if s.strip())
    if banner := _BANNER.fullmatch(" ".join(line.lower().split())):
        return banner.groups()
    raise InputError(
        f"{source.place(number)}: costs need the banner %%MatrixMarket matrix, then coordinate or "
        "array, then real, integer or (with coordinate) pattern, then general, symmetric or "
        f"skew-symmetric, not {quoted(' '.join(line.split()[1:]))}"
    )


def _read_size(source: Source, count: int, is_square: bool) -> tuple[int, list[int]]:
    for number, line in enumerate(source.lines(), 1):
        if is_blank(line) or line.lstrip().startswith("%"):
            continue
        if len(cells := line.split()) != count or not all(map(_COUNT.fullmatch, cells)):
            nouns = "rows and columns" if count == 2 else "rows, columns and entries"
            complaint = f"{quoted(line.strip())} is not the numbers of {nouns}"
        elif max(size := list(map(int, cells[:2]))) > MAX_LISTED_POINTS:
            complaint = f"a matrix has at most {MAX_LISTED_POINTS:,} rows and columns"
        elif is_square and size[0] != size[1]:
            complaint = f"a symmetric matrix is square, not {size[0]} × {size[1]}"
        else:
            return number, list(map(int, cells))
        raise InputError(f"{source.place(number)}: {complaint}")
    raise InputError(f"{source.name} ends before the line that gives its size")


def _read_entries(source: Source, header: Header, sizes: list[int]) -> tuple[list[Any], Any]:
    """Return the entries' indices, counted from 0, and their costs.

    `sizes` is [rows, columns], or is empty if the file lists no indices.
    """
    import numpy as np

    cells, is_pattern = CostReader(source, header, "point"), "value" not in header.names
    indices, costs = [array("q") for _ in sizes], array("d")
    for block in cells.blocks():
        for axis, most in enumerate(sizes):
            texts = block.texts(axis)
            found = [int(c) - 1 if c.isdecimal() and len(c) < 19 else -1 for c in texts]
            if min(found) < 0 or max(found) >= most:
                k = next(k for k, index in enumerate(found) if not 0 <= index < most)
                where, noun = source.place(block.lines[k], axis + 1), header.names[axis]
                raise InputError(f"{where}: {quoted(texts[k])} is not a {noun} from 1 to {most}")
            indices[axis].fromlist(found)
        costs.extend([1] * len(block.lines) if is_pattern else cells.numbers(len(sizes)))
    return list(map(np.asarray, indices)), np.asarray(costs)
