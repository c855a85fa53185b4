"""Test the statements and unnumbered claims of the paper on the implementation."""

import argparse
import json
import math
import os
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any

from prismatch import InputError
from prismatch.events import Observer, Progress, ignore
from prismatch_cli.inputs import add_input_options, load_points, table_options
from prismatch_cli.progress import progress_bar, share_of
from prismatch_io.formats.points import Points
from prismatch_io.formats.strict_json import read_json

if TYPE_CHECKING:
    from prismatch_proofs.statement import Statement

EPS, LEAST_EPS = 0.1, 1e-9


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("numbers", metavar="NUMBER|NAME", type=_key, nargs="*", help="what to test (default: all)")
    add(
        "--seed",
        type=int,
        default=0,
        metavar="S",
        help="of the cases and random choices (default: 0)",
    )
    add("--cases", type=int, metavar="N", help="cases a statement (default: its own; 8 with --on)")
    add("--json", action="store_true", help="print the tables as one JSON object")
    add("--replay", metavar="FILE", help="run the counterexample that a failure printed")
    add = parser.add_argument_group("your own instance").add_argument
    add("--on", nargs="+", metavar=("POINTS", "BLUE"), help="one file or two, as solve reads them")
    add("--eps", type=float, metavar="E", help=f"relative error allowed (default: {EPS})")
    add_input_options(parser)


def _key(word: str) -> int | str:
    try:
        return int(word)
    except ValueError:
        return word


def run(arguments: argparse.Namespace) -> int:
    from prismatch_proofs.formats.report import as_text, entries

    _check_options(arguments)
    replayed = arguments.replay is not None
    document = (_replayed if replayed else _on_points if arguments.on else _generated)(arguments)
    print(json.dumps(document) if arguments.json else as_text(document, replayed=replayed))
    verdicts = [*entries(document), document.get("on", {})]
    return int(any(verdict.get("reason") is not None for verdict in verdicts))


def _check_options(arguments: argparse.Namespace) -> None:
    if arguments.replay is not None and (
        arguments.numbers or arguments.cases is not None or arguments.on
    ):
        raise InputError("--replay takes its statement and its one case from the file")
    if arguments.cases is not None and arguments.cases < 1:
        raise InputError(f"--cases must be at least 1, not {arguments.cases}")
    for name in "eps", "penalty", "metric", "encoding", *vars(table_options(arguments)):
        if getattr(arguments, name, None) is not None and not arguments.on:
            raise InputError(f"--{name.replace('_', '-')} is for your own instance: give --on")
    if arguments.eps is not None and not LEAST_EPS <= arguments.eps < math.inf:
        raise InputError(f"--eps must be finite and at least {LEAST_EPS:g}, not {arguments.eps}")


def _chosen(numbers: Sequence[int | str]) -> list["Statement"]:
    from prismatch_proofs.claims import all_claims
    from prismatch_proofs.sections import all_statements

    statements, claims = all_statements(), all_claims()
    if unknown := [key for key in numbers if key not in (*statements, *claims)]:
        raise InputError(
            f"there is no statement {unknown[0]!r}: they are 1 to {len(statements)}, "
            f"and the claims are {', '.join(claims)}"
        )
    return [s for s in (*statements.values(), *claims.values()) if not numbers or s.key in numbers]


def _with_progress(statements: list["Statement"], observer: Observer) -> Iterator["Statement"]:
    for done, statement in enumerate(statements):
        observer(Progress(done / len(statements), f"statement {statement.key}"))
        yield statement


def _generated(arguments: argparse.Namespace) -> dict[str, Any]:
    from prismatch_proofs.formats.report import reports_to_json
    from prismatch_proofs.runner import run_statement

    with progress_bar() as observer:
        statements = _with_progress(_chosen(arguments.numbers), observer or ignore)
        reports = [run_statement(each, arguments.seed, arguments.cases) for each in statements]
    return reports_to_json(reports, arguments.seed)


def _replayed(arguments: argparse.Namespace) -> dict[str, Any]:
    from prismatch_proofs.formats.counterexample import case_from_json
    from prismatch_proofs.formats.report import reports_to_json
    from prismatch_proofs.runner import run_cases

    number, case = read_json(arguments.replay, case_from_json)
    (statement,) = _chosen([number])
    if case.distances and statement.most_points is None:
        raise InputError(f"the check of statement {number} needs coordinates, not a matrix")
    return reports_to_json([run_cases(statement, [case])], arguments.seed)


def _on_points(arguments: argparse.Namespace) -> dict[str, Any]:
    from prismatch_proofs.formats.report import findings_to_json
    from prismatch_proofs.user_instance.pieces import Pieces
    from prismatch_proofs.user_instance.whole import examine_whole

    statements, points = _chosen(arguments.numbers), _load(arguments)
    instance, eps, seed = points.instance, min(arguments.eps or EPS, 1.0), arguments.seed
    with points.placing_errors(), progress_bar() as bar:
        instance.require_feasible()
        whole = examine_whole(instance, eps, seed, share_of(bar or ignore, 0, 2))
        pieces = Pieces(instance, eps, seed)
        each_statement = _with_progress(statements, share_of(bar or ignore, 1, 2))
        findings = [pieces.examine(statement, arguments.cases) for statement in each_statement]
    sides = {"red": len(instance.red), "blue": len(instance.blue)}
    return findings_to_json(findings, whole, seed, sides | {"eps": eps, "case_eps": pieces.eps})


def _load(arguments: argparse.Namespace) -> Points:
    from prismatch_proofs.claims import all_claims

    if any((p.isdecimal() or p in all_claims()) and not os.path.exists(p) for p in arguments.on):
        raise InputError("--on takes files: put the numbers of statements before it, and names too")
    if len(arguments.on) > 2:
        raise InputError(f"--on takes one file or two, not {len(arguments.on)}")
    points = load_points(arguments.on, arguments)
    if not points.instance.red and not points.instance.blue:
        raise InputError("the instance has no points, so there is nothing to test")
    return points
