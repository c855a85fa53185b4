"""Save a failing request in a file, called a *reproducer*, and read files for `--replay`.

`--replay` takes a reproducer, or a *dump*, which is the list of stages that `prismatch dump`
writes. The replies and expected values in either file are ignored, so a user may edit its requests.
"""

import hashlib
import json
import re
import reprlib
from collections import Counter
from dataclasses import dataclass, replace
from pathlib import Path

from prismatch import InputError
from prismatch_conformance.op import Op, Vector
from prismatch_conformance.runner.diagnosis import Failure
from prismatch_conformance.runner.plan import Case, Plan, Planned
from prismatch_conformance.runner.port import Sent
from prismatch_io.formats.fields import Field, Json
from prismatch_io.formats.strict_json import JsonError, parse_json
from prismatch_io.formats.text import Source

VERSION, VERSION_WITH_EARLIER = 1, 2
"""The format versions of a reproducer without and with the key `earlier`.

That key lists requests to send first. It needs a new version because an older reader would ignore
it, and wrongly pass the port.
"""

DUMP_VERSION = 1
MAX_DRAWS = 10**6
_OMITTED = "anything outside the replayed file"


def reproducer_to_json(failure: Failure) -> Json:
    case, outcome = failure.case, failure.outcome
    return {
        "version": VERSION_WITH_EARLIER if case.earlier else VERSION,
        "id": case.id,
        "op": case.op.name,
        "fault": outcome.fault,
        "message": outcome.message,
        "retrial": failure.retrial,
        **({"earlier": [sent._asdict() for sent in case.earlier]} if case.earlier else {}),
        **({"seed": case.seed} if case.is_drawn else {}),
        "request": case.request,
        "reply": portable(outcome.reply),
        "expected": outcome.expected,
    }


def portable(reply: Json | None) -> Json | str | None:
    """The reply, or a short string in its place if it has NaN or is too deeply nested for JSON."""
    try:
        parse_json(Source("reply", json.dumps([[[reply]]], allow_nan=False)))
    except (ValueError, InputError, RecursionError):
        return reprlib.repr(reply)
    return reply


def save_reproducer(failure: Failure, folder: str) -> str:
    """Write the reproducer and return its path. An existing identical file is reused."""
    data = json.dumps(reproducer_to_json(failure)).encode() + b"\n"
    words = re.sub(r"[^A-Za-z0-9]+", "-", failure.case.id).strip("-")[:80]
    stem = f"{words}-{hashlib.sha256(data).hexdigest()[:8]}"
    Path(folder).mkdir(parents=True, exist_ok=True)
    path, copies = Path(folder, f"{stem}.json"), 1
    while not _holds(path, data):
        copies += 1
        path = Path(folder, f"{stem}-{copies}.json")
    return str(path)


def _holds(path: Path, data: bytes) -> bool:
    try:
        with path.open("xb") as file:
            file.write(data)
    except FileExistsError:
        return path.is_file() and path.read_bytes() == data
    return True


@dataclass(frozen=True)
class Replay:
    """Plans a file's requests. Stages that need integers beyond 2^53 are sent only if `wide`."""

    ops: dict[str, Op]
    vectors: list[Vector]
    wide: bool

    def plan(self, value: object) -> Plan:
        if "stages" in (field := Field(value)):
            field.require_version(DUMP_VERSION)
            stages = field["stages"].entries()
            if not stages:
                raise JsonError(("stages",), "is empty")
            return self._staged(list(map(self._case, stages)))
        if not isinstance(value, dict) or not isinstance(value.get("request"), dict):
            shape = 'a reproducer is an object with an "op" and a "request" object'
            raise InputError(f'{shape}, and a dump is one with "stages"')
        field.require_version(VERSION_WITH_EARLIER)
        earlier = list(map(self._sent, field.get("earlier", []).entries()))
        reason = "skipped, as when it was saved" if value.get("fault") == "skip" else None
        case = replace(self._case(field), earlier=earlier, must_answer=reason)
        return Plan([Planned.of(case)], omitted=_OMITTED)

    def _staged(self, stages: list[Case]) -> Plan:
        sent, left_out = [], Counter[str]()
        for case in stages:
            if self.wide or not case.op.is_wide(case.request):
                sent.append(Planned.of(case))
            else:
                left_out[case.op.name] += 1
        names = ", ".join(f"{count} of {op}" for op, count in left_out.items())
        omitted = f"{_OMITTED}; stages that need --wide ({names})" if names else _OMITTED
        return Plan(sent, omitted=omitted, staged=True)

    def _sent(self, field: Field) -> Sent:
        value = field.value
        if not isinstance(value, dict) or not isinstance(value.get("request"), dict):
            raise field.error('must be an object with an "op" and a "request" object')
        if not isinstance(name := value.get("id", "replay"), str):
            raise field["id"].error("must be a string")
        op = field["op"].one_of(*self.ops)
        return Sent(name, op, _without(value["request"], "version", "id", "op"))

    def _case(self, field: Field) -> Case:
        name, op, request = self._sent(field)
        if type(seed := field.get("seed", 0).value) is not int:
            raise field["seed"].error("must be an integer")
        case = Case(name, self.ops[op], request, self._shipped(op, request), seed=seed)
        draws = request["draws"] if case.is_drawn else 1
        if type(draws) is not int or not 1 <= draws <= MAX_DRAWS:
            raise field["request"]["draws"].error(f"must be from 1 to {MAX_DRAWS:,}")
        try:
            case.op.answer(case.sendings()[0])  # validates the request; `expect` may not
        except InputError as error:
            raise field["request"].error(f"is not valid: {error}") from error
        return case

    def _shipped(self, op: str, request: Json) -> Json | None:
        """The stored `expected` of a test vector with this request. Recomputing it can be slow."""
        free = ["eps"] if op == "solve" else []
        asked, vectors = _without(request, *free), (v for v in self.vectors if v.op == op)
        return next((v.expected for v in vectors if _without(v.request, *free) == asked), None)


def _without(request: Json, *keys: str) -> Json:
    return {key: value for key, value in request.items() if key not in keys}
