"""Judge anyone's answer to an instance: its validity, its claims and its ratio to the optimum."""

import argparse
import json
import math
from dataclasses import asdict
from functools import partial
from typing import Any

from prismatch import InputError
from prismatch_cli.inputs import add_group_options, add_point_files, group_title
from prismatch_cli.problems import (
    SOURCES,
    add_problem_options,
    cost_file,
    load_problems,
    naming_points,
)
from prismatch_cli.progress import progress_bar
from prismatch_conformance.verification.findings import TOTALS, Finding, of_groups
from prismatch_conformance.verification.solutions import judge_any
from prismatch_io.formats.solution import KEYS, groups_from_json, solution_from_json
from prismatch_io.formats.strict_json import read_json
from prismatch_io.formats.text import quoted
from prismatch_io.terminal import note, printable

VERSION = 1


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add_point_files(parser)
    last = add("solution", metavar="SOLUTION", help="JSON as from solve --json; pairs is enough")
    last.required = False  # with --costs, argparse takes the only file for POINTS
    add("--eps", type=float, default=0.1, metavar="E", help="relative error allowed (default: 0.1)")
    add("--json", action="store_true", help="print the verdict as one JSON object")
    add_group_options(parser)
    add_problem_options(parser)


def run(arguments: argparse.Namespace) -> int:
    given = arguments.points, arguments.blue_points, arguments.solution
    *paths, answer = [path for path in given if path is not None]
    if not paths and cost_file(arguments) is None:
        raise InputError(f"{SOURCES}, and then the SOLUTION")
    if not 0 <= arguments.eps < math.inf:
        raise InputError(f"eps must be a finite number, at least 0, not {arguments.eps}")
    if answer == "-" and "-" in (*paths, cost_file(arguments)):
        raise InputError("standard input can stand for only one of the files")
    problems, by = load_problems(paths, arguments), group_title(arguments)
    radius = math.inf if arguments.most_pairs else arguments.within
    for name, points in problems.items():
        with naming_points(points, by, name):
            points.instance.require_feasible()
    whole, solutions = _read_solutions(answer, by, KEYS if radius is None else (*KEYS, "penalty"))
    findings: dict[str, Finding] = {}
    with progress_bar() as observer:
        for name in problems | solutions:
            if name in problems and name in solutions:
                with naming_points(problems[name]):
                    asked = problems[name], radius, solutions[name], arguments.eps
                    findings[name] = judge_any(*asked, observer)
            else:
                lacking = "the solution has" if name in problems else "the points have"
                findings[name] = Finding("wrong", f"{lacking} no such group")
    finding = findings[""] if by is None else of_groups(by, findings, whole)
    if arguments.json:
        report = {"version": VERSION, "eps": arguments.eps} | asdict(finding)
        groups = [{"group": name} | asdict(each) for name, each in findings.items()]
        report |= {} if by is None else {"by": by, "groups": groups}
        print(json.dumps(report, allow_nan=False))
    else:
        print("\n".join(_lines(finding)))
    return 0 if finding.verdict == "accepted" else 1


def _read_solutions(
    path: str, by: str | None, keys: tuple[str, ...]
) -> tuple[dict[str, Any], dict[str, dict[str, Any]]]:
    """Return the file's whole JSON object, and the solution of each group by its name.

    Without `by`, there is one solution, whose name is empty.
    """
    whole = read_json(path, solution_from_json if by is None else partial(groups_from_json, by))
    solutions = {"": whole} if by is None else whole["groups"]
    # Report unknown keys, or a misspelt claim would seem to have been checked. The keys below claim
    # nothing. Among them, "id" comes from a reply in the conformance protocol.
    labels = "version", "id", "group", "red_ids", "blue_ids", "pairs_by_id"
    unknown = [key for each in solutions.values() for key in each if key not in (*keys, *labels)]
    if by is not None:
        unknown += [key for key in whole if key not in ("version", "by", "groups", *TOTALS)]
    if unknown := list(dict.fromkeys(unknown)):
        shown = ", ".join(map(quoted, unknown[:5])) + ", ..." * (len(unknown) > 5)
        note(f"not checked: {shown}; a solution's keys are {', '.join(keys)}")
    return whole, solutions


def _lines(finding: Finding) -> list[str]:
    lines = [f"{finding.verdict}: {printable(finding.reason)}"]
    if finding.cost is not None:
        source = "by our own solver" if finding.solved else "from the solution alone"
        lines += [
            f"cost     {finding.cost:.10g}",
            f"optimum  from {finding.lower_bound:.10g} to {finding.upper_bound:.10g} ({source})",
        ]
    return lines
