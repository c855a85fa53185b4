"""Write caught.csv, the check that catches each mistake: `python -m tests.planted.table`."""

import csv
from pathlib import Path

from prismatch import InvariantViolation
from tests.planted.mistakes import CHECKS, MISTAKES, first_failure

TABLE = Path(__file__).with_name("caught.csv")


def row(mistake, failure):
    statement = CHECKS[mistake.caught_by]
    how = failure.statement if isinstance(failure, InvariantViolation) else "its own test"
    return [mistake.name, f"{statement.kind} {statement.key}", how]


def stored_rows():
    return list(csv.reader(TABLE.read_text("utf-8").splitlines()))


if __name__ == "__main__":
    rows = [row(mistake, first_failure(mistake, mistake.caught_by)) for mistake in MISTAKES]
    with TABLE.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file, lineterminator="\n").writerows(
            [["Mistake", "Check that fails", "Through"], *rows]
        )
