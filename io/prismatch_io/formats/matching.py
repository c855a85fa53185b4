"""Write a matching as CSV or JSON, with the user's ids for its points."""

import csv
import io
import json
import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass

from prismatch import Result
from prismatch_io.formats.output import require_ending
from prismatch_io.formats.points import Points
from prismatch_io.formats.solution import VERSION, result_to_json

CSV_VERSION = 1
CSV_COLUMNS = ("version", "status", "red_index", "red_id", "blue_index", "blue_id", "cost")
_SUMMED = ("cost", "lower_bound", "localisation", "missed", "false")
# `as_text` puts an apostrophe before a cell that starts with one of these. The apostrophe itself is
# among them, so that removing one leading apostrophe always restores the cell.
_NOT_PLAIN_TEXT = ("=", "+", "-", "@", "\t", "\r", "'")


@dataclass(frozen=True)
class Matching:
    """A result, with the ids of its points and the cost of each pair or unmatched point."""

    result: Result
    ids: Mapping[str, Sequence[str]]
    distance: Callable[[int, int], float]
    penalty: Callable[[str, int], float]

    @classmethod
    def of(cls, points: Points, result: Result) -> "Matching":
        instance = points.instance
        penalties = {"red": instance.red_penalty, "blue": instance.blue_penalty}
        return cls(
            result,
            points.ids,
            lambda red, blue: instance.distance(instance.red[red], instance.blue[blue]),
            lambda colour, index: penalties[colour][index],
        )

    def id(self, colour: str, index: int) -> str:
        """The point's id, which is empty if the user gave none."""
        ids = self.ids.get(colour)
        return ids[index] if ids else ""


@dataclass(frozen=True)
class Groups:
    """A matching for each value of the column `by`.

    `blank` is the result for an empty instance. It shows which totals exist even without groups.
    """

    by: str
    matchings: Mapping[str, Matching]
    blank: Result

    def totals(self) -> dict[str, float | None]:
        """Sum the costs and bounds over the groups. A sum is None if any of its terms is None."""
        results = [self.blank, *(matching.result for matching in self.matchings.values())]
        figures = {k: [getattr(r, k) for r in results] for k in _SUMMED if hasattr(self.blank, k)}
        return {key: None if None in each else math.fsum(each) for key, each in figures.items()}


def writer_for(path: str) -> Callable[[Matching | Groups], str]:
    """The function that writes the format given by the file's extension."""
    return matching_to_csv if require_ending(path, ".csv", ".json") == ".csv" else matching_to_json


def as_json(matching: Matching | Groups, *, with_ids: bool = False) -> dict[str, object]:
    """The object that `--json` prints. `with_ids` adds the ids of each colour that has any."""
    if isinstance(matching, Groups):
        each = matching.matchings.items()
        groups = [{"group": name, **as_json(one, with_ids=with_ids)} for name, one in each]
        return {"version": VERSION, "by": matching.by, **matching.totals(), "groups": groups}
    # A list of pairs has no row for each point, so indices alone would not identify the points.
    if (result := matching.result).ids:
        named = {"pairs_by_id": result.pairs_by_id, "red_ids": result.ids[0]}
        return result_to_json(result) | named | {"blue_ids": result.ids[1]}
    ids = {f"{colour}_ids": list(ids) for colour, ids in matching.ids.items() if ids and with_ids}
    return result_to_json(matching.result) | ids


def matching_to_json(matching: Matching | Groups) -> str:
    return json.dumps(as_json(matching, with_ids=True), allow_nan=False) + "\n"


def matching_to_csv(matching: Matching | Groups) -> str:
    """CSV with a row for each pair and each unmatched point. Groups add a last column."""
    file = io.StringIO()
    writer = csv.writer(file)
    if isinstance(matching, Groups):
        writer.writerow((*CSV_COLUMNS, "group"))
        for name, one in matching.matchings.items():
            writer.writerows((CSV_VERSION, *row, as_text(name)) for row in _rows(one))
    else:
        writer.writerow(CSV_COLUMNS)
        writer.writerows((CSV_VERSION, *row) for row in _rows(matching))
    text = file.getvalue()
    # Excel needs a byte order mark to read UTF-8.
    return text if text.isascii() else "\ufeff" + text


def as_text(cell: str) -> str:
    """Escape the cell so that no spreadsheet reads it as a formula.

    >>> as_text("=1+1"), as_text("van")
    ("'=1+1", 'van')
    """
    return "'" + cell if cell.startswith(_NOT_PLAIN_TEXT) else cell


def _rows(matching: Matching) -> Iterator[tuple[object, ...]]:
    def point(colour: str, index: int) -> tuple[int, str]:
        return index, as_text(matching.id(colour, index))

    for red, blue in matching.result.pairs:
        yield "matched", *point("red", red), *point("blue", blue), matching.distance(red, blue)
    for red in matching.result.unmatched_red:
        yield "unmatched", *point("red", red), "", "", matching.penalty("red", red)
    for blue in matching.result.unmatched_blue:
        yield "unmatched", "", "", *point("blue", blue), matching.penalty("blue", blue)
