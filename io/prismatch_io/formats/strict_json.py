"""Read JSON strictly: refuse repeated keys and deep nesting, and give errors a line and column."""

import json
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import accumulate
from typing import Any, TypeVar

from prismatch import InputError
from prismatch_io.formats.text import Source, quoted, read_source
from prismatch_io.terminal import note

MAX_DEPTH = 32
T = TypeVar("T")

Path = tuple[str | int, ...]
"""The keys and indices that lead to a value."""

_STRING = re.compile(rb'"[^"]*"?')
_PUNCTUATION = re.compile(r"[\s,:]*")
_STEP = dict(zip(b"[]{}", (1, -1, 1, -1), strict=True))
_OTHER_BYTES = bytes(set(range(256)) - set(b'[]{}"'))


class JsonError(InputError):
    """An invalid JSON value. `path` holds the keys and indices that lead to it."""

    def __init__(self, path: Path, complaint: str) -> None:
        steps = "".join(f"[{s}]" if isinstance(s, int) else f".{s}" for s in path).removeprefix(".")
        super().__init__(f"{steps} {complaint}".lstrip())
        self.path = path


def read_json(path: str, convert: Callable[[object], T]) -> T:
    """Apply `convert` to the JSON value in a file. Any error is given its location in the file."""
    source = read_source(path, None, note)
    value = parse_json(source)
    try:
        return convert(value)
    except InputError as error:
        place = locate(source, error.path) if isinstance(error, JsonError) else source.name
        raise InputError(f"{place}: {error}") from error


@contextmanager
def locating_errors(source: Source) -> Iterator[None]:
    """A context that adds the value's file, line and column to any `JsonError`."""
    try:
        yield
    except JsonError as error:
        raise InputError(f"{locate(source, error.path)}: {error}") from error


def parse_json(source: Source) -> object:
    """Parse the text. NaN and Infinity are accepted, so that the caller can say where they are."""
    _require_shallow(source)
    try:
        return json.loads(source.text, object_pairs_hook=_object, parse_int=_integer)
    except json.JSONDecodeError as error:
        reason = error.msg.removesuffix(" at").removesuffix(" starting")
        raise InputError(f"{source.place_of(error.pos)}: not valid JSON: {reason}") from error
    except JsonError as error:
        spelled = json.dumps(error.path[0], ensure_ascii=False)
        found = [match.start() for match in re.finditer(re.escape(spelled) + r"\s*:", source.text)]
        place = source.place_of(found[-1]) if found else source.name
        raise InputError(f"{place}: the key {quoted(str(error.path[0]))} occurs twice") from error


def locate(source: Source, path: Path) -> str:
    """The file, line and column of the value at `path`, in a text that `parse_json` accepts."""
    offset = _skip(source.text, 0)
    for step in path:
        offset = next((at for key, at in _members(source.text, offset) if key == step), offset)
    return source.place_of(offset)


def _members(text: str, offset: int) -> Iterator[tuple[str | int, int]]:
    """The key and the offset of each value in the array or object that starts at `offset`."""
    decode = json.JSONDecoder(parse_int=_integer).raw_decode
    keyed, offset, index = text[offset] == "{", _skip(text, offset + 1), 0
    while text[offset] not in "]}":
        key, end = decode(text, offset) if keyed else (index, offset)
        offset = _skip(text, end)
        yield key, offset
        offset, index = _skip(text, decode(text, offset)[1]), index + 1


def _skip(text: str, offset: int) -> int:
    match = _PUNCTUATION.match(text, offset)
    return match.end() if match else offset


def _require_shallow(source: Source) -> None:
    data = source.text.encode("ascii", "ignore").replace(b"\\\\", b"").replace(b'\\"', b"")
    brackets = _STRING.sub(b"", data.translate(None, _OTHER_BYTES))
    if MAX_DEPTH + 1 in accumulate(map(_STEP.__getitem__, brackets)):
        raise InputError(f"{source.name}: JSON nested deeper than the limit of {MAX_DEPTH} levels")


def _integer(digits: str) -> float:
    # int() is slow on very long numbers, or refuses them. float() is always fast.
    return int(digits) if len(digits) < 20 else float(digits)


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    members: dict[str, Any] = {}
    for key, value in pairs:
        if key in members:
            raise JsonError((key,), "occurs twice")
        members[key] = value
    return members
