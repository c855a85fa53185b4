"""A file of costs, in whichever format: a matrix, a list of pairs, Matrix Market or JSON."""

from prismatch import Instance
from prismatch_io.formats.columns import TableOptions
from prismatch_io.formats.instance import pairs_from_json
from prismatch_io.formats.market import read_market
from prismatch_io.formats.matrix import read_matrix
from prismatch_io.formats.pairs import as_points, read_pair_table
from prismatch_io.formats.points import Points, is_json, is_market
from prismatch_io.formats.strict_json import locating_errors, parse_json
from prismatch_io.formats.text import Note, read_source


def read_cost_file(
    path: str, options: TableOptions, encoding: str | None, note: Note, *, is_list: bool
) -> tuple[Points, bool]:
    """Read the costs, and report whether the file gave penalties. Missing penalties are 0.

    `is_list` says whether a table is a list of pairs or a matrix. Other formats ignore it.
    """
    source = read_source(path, encoding, note)
    if is_market(source):
        return as_points(read_market(source), lambda *_: source.name), False
    if is_json(source):
        with locating_errors(source):
            return as_points(pairs_from_json(parse_json(source)), lambda *_: source.name), True
    if is_list:
        return read_pair_table(source, options), False
    matrix = read_matrix(source, options)
    labels = {"red": matrix.row_labels, "blue": matrix.column_labels}
    return Points(Instance.from_costs(matrix.rows, 0, 0), labels, matrix.place), False
