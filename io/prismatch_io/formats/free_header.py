"""Find the header of a table of costs, whose columns may have arbitrary names."""

import re
from dataclasses import replace
from itertools import islice

from prismatch_io.formats.columns import TableOptions, canonical
from prismatch_io.formats.header import Known, find_header
from prismatch_io.formats.numbers import is_number, is_word
from prismatch_io.formats.rows import Header, has_content, split_line
from prismatch_io.formats.text import Source

CORNERS = ("", "id", "name", "label", "index")
"""The names that the top left cell may have, above the labels of the rows."""

SAMPLE_ROWS = 20
_DASHES = re.compile("-+|===+")


def find_free_header(source: Source, options: TableOptions, known: Known, ids: int) -> Header:
    """Find the header as `find_header` does, but allow rows that contain no number.

    `ids` is the largest number of label cells that may precede the costs in a row.
    """
    notes: list[str] = []
    header = find_header(replace(source, note=notes.append), options, known)
    if not header.given and not known(header.names, options):
        found = _look_above(source, header, options, ids)
        if (found.line, found.headless) != (header.line, header.headless):
            said = "is read as the header; if that line is a title, begin it with #"
            notes = [] if found.headless else [f"{source.place(found.line)} {said}"]
            header = found
    for text in notes:
        source.note(text)
    below = next(islice(source.lines(), header.line, None), "")
    cells = split_line(below, header.delimiter)
    if not (header.headless or header.more) and cells and all(map(_DASHES.fullmatch, cells)):
        source.note(f"{source.place(header.line + 1)} only underlines the header, and is skipped")
        return replace(header, more=1)
    return header


def are_words(labels: list[str]) -> bool:
    """Whether a column holds labels, which means that it has a word and no number.

    A word among numbers is taken for a malformed cost.
    """
    return any(map(is_word, labels)) and not any(map(is_number, labels))


def _look_above(source: Source, header: Header, options: TableOptions, ids: int) -> Header:
    """Search for the header above the first numbers, among the lines that are as wide as a row.

    The header is the nearest such line that begins with one of `CORNERS`, or else the topmost line
    of labels. If there is neither, the table has no header and starts at the topmost such line.
    `header` is the result of `find_header`, and `ids` is as in `find_free_header`.
    """
    head = enumerate(islice(source.lines(), header.line + SAMPLE_ROWS), 1)
    texts = {number: line for number, line in head if has_content(line)}
    lines = [(number, split_line(line, header.delimiter)) for number, line in texts.items()]
    rows = [cells for number, cells in lines if number > header.line and cells]
    firsts, width = [cells[0] for cells in rows], len(header.names)
    found = replace(header, headless=True)
    may_be_labelled, is_numbered = ids == 1 and options.header != "no", header.names[0] == "1"
    for number, cells in reversed([line for line in lines if line[0] <= header.line]):
        names = cells[: max((k for k, cell in enumerate(cells, 1) if cell), default=0)]
        if not cells and rows and any(cell.endswith('"') for cell in rows[0]):
            # The first row has a line break within quotes.
            found = Header.absent(width, number, header.delimiter)
            continue
        if not names or not rows:
            break
        has_corner, labels = canonical(names[0]) in CORNERS, set(cells[ids:] or cells)
        # If rows begin with words, the header found so far may really be a malformed row, and this
        # line the header. But a line that is spaced like a sentence is more likely a title.
        is_prose = header.delimiter == " " or (
            ", " in texts[number] and ", " not in texts.get(number + 1, "")
        )
        is_next = number == found.line - 1 and any(map(is_word, firsts)) and not is_prose
        repeats_a_mark = len(labels) == 1 < len(cells) - ids
        if repeats_a_mark or not any(is_word(s) or s.isdigit() for s in labels):
            is_labelled = ids == 1 and are_words(firsts) and number == found.line
            if len(cells) != width or not (names[1:] or is_labelled or not header.headless):
                break
            if found.headless and not has_corner:
                found = Header.absent(width, number, header.delimiter)
        elif number == header.line and not header.headless:
            found = header
            if has_corner:
                break
        elif has_corner and len(names) >= width:
            return Header(names, number, header.delimiter)
        elif (found.headless or is_next) and width <= len(names) <= len(rows[0]):
            found = Header(names, number, header.delimiter)
        elif may_be_labelled and len(names) == width - 1 and (found.headless or is_numbered):
            if are_words(firsts) or options.header or (header.delimiter == "\t" and names[1:]):
                return Header(["", *names], number, header.delimiter)
            break
        else:
            break
    return header if found.headless and found.line == header.line else found
