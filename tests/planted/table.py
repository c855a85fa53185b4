"""Generate the table of planted mistakes in docs/checks.md: `python -m tests.planted.table`."""

from prismatch import InvariantViolation
from prismatch_proofs.sections import all_statements
from tests.planted.mistakes import MISTAKES, first_failure
from tools.pages import DOCS, markdown_table, replace_block

PAGE = DOCS / "checks.md"


def row(mistake, failure):
    statement = all_statements()[mistake.caught_by]
    how = failure.statement if isinstance(failure, InvariantViolation) else "its own test"
    return [mistake.name, f"{statement.kind} {statement.number}", how]


if __name__ == "__main__":
    rows = [row(mistake, first_failure(mistake, mistake.caught_by)) for mistake in MISTAKES]
    header = ["Mistake", "Check that fails", "Through"]
    replace_block(PAGE, "planted", markdown_table(header, rows))
