"""Answer the conformance protocol: read JSON requests and write replies, one per line."""

import argparse
import json
import sys
from collections.abc import Callable, Iterator, Mapping
from itertools import count
from typing import BinaryIO

from prismatch import InputError, Instance, InvariantViolation, solve
from prismatch.solver import METHODS, SEARCHES
from prismatch_io.formats.fields import Json
from prismatch_io.formats.strict_json import parse_json
from prismatch_io.formats.text import Source

MAX_LINE_BYTES = 64 * 2**20

Answers = Mapping[str, Callable[[Json], Json]]


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("the solve op").add_argument
    add("--method", choices=METHODS, default="certified", help="default: certified")
    add("--search", choices=SEARCHES, default="dual", help="how the paper's method finds paths")
    add("--full", action="store_true", help="make all the paper's runs; do not stop at a proof")
    add("--seed", type=int, default=0, metavar="S", help="of the first request (default: 0)")


def run(arguments: argparse.Namespace) -> int:
    from prismatch_conformance.ops import all_ops

    if sys.stdin is None:
        raise InputError("cannot read standard input: it is closed")
    answers = {name: op.answer for name, op in all_ops().items()} | {"solve": _solver(arguments)}
    for number, line in enumerate(_lines(sys.stdin.buffer), start=1):
        print(json.dumps(_reply(line, number, answers), allow_nan=False), flush=True)
    return 0


def _solver(arguments: argparse.Namespace) -> Callable[[Json], Json]:
    from prismatch_conformance.judges.solve import answer

    options = {name: getattr(arguments, name) for name in ("method", "search", "full")}
    solve(Instance([], [], 0, 0), **options)  # reject conflicting options before any request

    # The paper's method may miss the factor 1 + ε by chance. Each request gets a new seed, so that
    # repeating a request is an independent trial.
    seeds = count(arguments.seed, step=int(arguments.method == "paper"))
    return lambda request: answer(request, seed=next(seeds), **options)


def _lines(stream: BinaryIO) -> Iterator[bytes | None]:
    """Yield each line once it is complete, or None for a line longer than `MAX_LINE_BYTES`."""
    try:
        while line := stream.readline(MAX_LINE_BYTES + 1):
            fits = len(line.removesuffix(b"\n")) <= MAX_LINE_BYTES
            while not fits and line and not line.endswith(b"\n"):
                line = stream.readline(MAX_LINE_BYTES)
            yield line if fits else None
    except OSError as error:
        raise InputError(f"cannot read standard input: {error.strerror}") from error


def _reply(line: bytes | None, number: int, answers: Answers) -> Json:
    name = None
    try:
        request = _request(line, f"request {number}")
        name, op = request.pop("id"), request.pop("op", None)
        if not isinstance(op, str):
            raise InputError('a request names its "op" in a string')
        return {"id": name} | (answers[op](request) if op in answers else {"skip": True})
    except (InputError, InvariantViolation) as error:
        return {"id": name, "error": str(error)}


def _request(line: bytes | None, place: str) -> Json:
    if line is None:
        raise InputError(f"{place} is longer than the limit of {MAX_LINE_BYTES:,} bytes")
    try:
        request = parse_json(Source(place, line.decode("utf-8-sig").rstrip("\r\n")))
    except UnicodeDecodeError as error:
        raise InputError(f"{place}: byte {error.start + 1} is not UTF-8") from error
    if not isinstance(request, dict) or type(request.get("id")) not in (str, int):
        raise InputError(f'{place} is not a JSON object with a string or an integer as its "id"')
    return request
