"""Test the numbered statements of the paper on the implementation."""

import argparse
import json
from typing import TYPE_CHECKING

from prismatch import InputError
from prismatch.events import Progress
from prismatch_cli.formats.strict_json import read_json
from prismatch_cli.progress import progress_bar

if TYPE_CHECKING:
    from prismatch_proofs.runner import Report

VERSION = 1
_ROW = "{:>3}  {:<{width}}  {:<18}  {:>5}  {:>9}  {:>6}"


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("numbers", metavar="NUMBER", type=int, nargs="*", help="statements to test (default: all)")
    add("--seed", type=int, default=0, metavar="S", help="of the generated cases (default: 0)")
    add("--cases", type=int, metavar="N", help="cases a statement (default: each has its own)")
    add("--json", action="store_true", help="print the table as one JSON object")
    add("--replay", metavar="FILE", help="run the counterexample that a failure printed")


def run(arguments: argparse.Namespace) -> int:
    reports = _generated(arguments) if arguments.replay is None else _replayed(arguments)
    rows = [_row(report) for report in reports]
    if arguments.json:
        print(json.dumps({"version": VERSION, "seed": arguments.seed, "statements": rows}))
    else:
        _print_table(rows)
    return int(any(report.status == "fails" for report in reports))


def _generated(arguments: argparse.Namespace) -> list["Report"]:
    from prismatch_proofs.runner import run_statement
    from prismatch_proofs.sections import all_statements

    statements = all_statements()
    if unknown := [number for number in arguments.numbers if number not in statements]:
        raise InputError(f"there is no statement {unknown[0]}: they are 1 to {len(statements)}")
    if arguments.cases is not None and arguments.cases < 1:
        raise InputError(f"--cases must be at least 1, not {arguments.cases}")
    numbers, reports = sorted(set(arguments.numbers) or statements), []
    with progress_bar() as observer:
        for done, number in enumerate(numbers):
            if observer is not None:
                observer(Progress(done / len(numbers), f"statement {number}"))
            reports.append(run_statement(statements[number], arguments.seed, arguments.cases))
    return reports


def _replayed(arguments: argparse.Namespace) -> list["Report"]:
    from prismatch_cli.formats.case import case_from_json
    from prismatch_proofs.runner import run_cases
    from prismatch_proofs.sections import all_statements

    if arguments.numbers or arguments.cases is not None:
        raise InputError("--replay takes its statement and its one case from the file")
    number, case = read_json(arguments.replay, case_from_json)
    return [run_cases(all_statements()[number], [case])]


def _row(report: "Report") -> dict[str, object]:
    from prismatch_cli.formats.case import case_to_json

    statement, case = report.statement, report.counterexample
    return {
        "number": statement.number,
        "kind": statement.kind,
        "name": statement.name,
        "status": report.status,
        "cases": report.cases,
        "exercised": report.exercised,
        "margin": report.margin,
        "errata": list(statement.errata),
        "reason": report.reason,
        "counterexample": None if case is None else case_to_json(statement.number, case),
    }


def _print_table(rows: list[dict[str, object]]) -> None:
    width = max(len(str(row["name"])) for row in rows)
    print(_ROW.format("no.", "name", "status", "cases", "exercised", "margin", width=width))
    for row in rows:
        cells = [row[key] for key in ("number", "name", "status", "cases", "exercised")]
        margin = "-" if row["margin"] is None else f"{row['margin']:.3f}"
        print(_ROW.format(*cells, margin, width=width))
    for row in rows:
        if row["reason"] is not None:
            print(f"\n{row['kind']} {row['number']} fails: {row['reason']}")
        if row["counterexample"] is not None:
            print("Save this line and run it again with `prismatch lemmas --replay FILE`:")
            print(json.dumps(row["counterexample"]))
