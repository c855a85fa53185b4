"""Test a port against the vectors and fresh instances, over the line protocol."""

import argparse
import json
import math
import os
from collections.abc import Callable
from typing import Any

from prismatch_cli.inputs import count_argument
from prismatch_cli.progress import progress_bar
from prismatch_io.formats.output import require_ending, require_writable, write_atomically
from prismatch_io.formats.text import read_source
from prismatch_io.terminal import note

_REPEATABLE: dict[str, Any] = {"action": "append", "default": []}
_PASSED_ON = (
    *("eps", "fuzz", "seed", "only", "exclude", "optional", "wide", "scale", "replay"),
    *("require", "timeout", "miss_probability", "fail_fast"),
)


def configure(parser: argparse.ArgumentParser) -> None:
    parser.usage = "%(prog)s [options] -- COMMAND..."
    parser.add_argument("command", metavar="COMMAND", nargs="+", help="the port; no shell reads it")
    add = parser.add_argument_group("what is asked").add_argument
    default = "default: the request's own, or 0.1"
    add("--eps", type=_number(0, 1e6), metavar="E", help=f"of all solve requests ({default})")
    add(
        "--fuzz",
        type=count_argument,
        metavar="N",
        help="small fresh requests for each op (default: 100)",
    )
    add("--seed", type=int, metavar="S", help="of fresh requests and draws (default: a new one)")
    add("--only", metavar="GLOB", help="an id, op or tag to run; repeatable", **_REPEATABLE)
    add("--exclude", metavar="GLOB", help="an id, op or tag to leave out", **_REPEATABLE)
    add("--optional", action="store_true", help="run the optional vectors too")
    add("--wide", action="store_true", help="add requests, or stages of a dump, with wide integers")
    add("--scale", action="store_true", help="then time the port on 1,000 to 100,000 points")
    add("--replay", metavar="FILE", help="run a reproducer or a dump, and nothing else")
    add = parser.add_argument_group("how it is judged").add_argument
    add(
        "--require",
        metavar="OP",
        help="fail if it is skipped or not asked; repeatable",
        **_REPEATABLE,
    )
    default = "default: 10, and 2 more for each kilobyte"
    add("--timeout", type=_number(0.001, 1e6), metavar="S", help=f"seconds a request ({default})")
    add("--known-failures", metavar="FILE", help="ids of vectors that must fail, one per line")
    add(
        "--miss-probability",
        type=_number(0, 0.5),
        default=0.0,
        metavar="P",
        help="that a randomized port's valid answer is above the bound (default: 0)",
    )
    add("--fail-fast", action="store_true", help="stop at the first failure")
    add = parser.add_argument_group("reports").add_argument
    add("--json", action="store_true", help="print the report as one JSON object")
    add("--junit", metavar="FILE", help="write a JUnit XML report")
    add("--save", metavar="FOLDER", help="for reproducers (default: prismatch-failures)")


def run(arguments: argparse.Namespace) -> int:
    from prismatch_conformance import conform
    from prismatch_conformance.runner.orphans import ending_orphans

    named = [arguments.known_failures, arguments.replay, *arguments.command]
    inputs = [path for path in named if path is not None and os.path.isfile(path)]
    if arguments.junit is not None:
        require_writable(arguments.junit, inputs=inputs)
        require_ending(arguments.junit, ".xml", "")
    options = {name: getattr(arguments, name) for name in _PASSED_ON}
    known = [] if arguments.known_failures is None else _read_ids(arguments.known_failures)
    save = arguments.save or ("prismatch-failures" if arguments.replay is None else None)
    with ending_orphans(), progress_bar() as bar:
        report = conform(
            arguments.command, known_failures=known, save=save, observer=bar, **options
        )
    print(json.dumps(report.to_json()) if arguments.json else report)
    if arguments.junit is not None:
        write_atomically(arguments.junit, report.to_junit(), inputs=inputs)
    return int(not report.conforms)


def _read_ids(path: str) -> list[str]:
    """The ids in a file that has one per line. `#` starts a comment."""
    lines = read_source(path, None, note).text.split("\n")
    return [name for line in lines if (name := line.partition("#")[0].strip())]


def _number(least: float, most: float) -> Callable[[str], float]:
    def parse(text: str) -> float:
        try:
            value = float(text)
        except ValueError:
            value = math.nan
        if not least <= value <= most:
            raise argparse.ArgumentTypeError(f"{text!r} is not a number from {least:g} to {most:g}")
        return value

    return parse
