"""Read numbers and arrays out of parsed JSON, with errors that name the cause and the place."""

import json
import re
import sys
from dataclasses import dataclass
from typing import Any

from prismatch_io.formats.strict_json import JsonError, Path
from prismatch_io.formats.text import quoted

Json = dict[str, Any]

MAX_INTEGER = 2**53 - 1
"""The largest integer that is written as a JSON number. Up to it, doubles hold all integers."""

MAX_WIDE = 2**4096 - 1
"""The largest *wide* integer, meaning an integer that is written as a decimal string.

It exceeds the ratio of any two doubles, and is still quick to convert from decimal.
"""

MAX_LENGTH = 1e200
"""The largest length that a request may give as a double. Sums of such lengths do not overflow."""

_DECIMAL = re.compile(f"-?[0-9]{{1,{len(str(MAX_WIDE))}}}")


def written(value: Any) -> Any:
    """Prepare a value for JSON: each integer of absolute value 2^53 or more becomes a string.

    >>> written({"ticks": (2**53 - 1, -(2**53))})
    {'ticks': [9007199254740991, '-9007199254740992']}
    """
    if isinstance(value, dict):
        return {key: written(member) for key, member in value.items()}
    if isinstance(value, (list, tuple)):
        return [written(member) for member in value]
    return str(value) if isinstance(value, int) and abs(value) > MAX_INTEGER else value


@dataclass(frozen=True)
class Field:
    """A JSON value and the path to it. Reading a wrong type or range raises `JsonError`.

    >>> Field({"sizes": [3, 4.0]})["sizes"].integers()
    [3, 4]
    """

    value: Any
    path: Path = ()

    def __getitem__(self, key: str) -> "Field":
        if not isinstance(self.value, dict):
            raise self.is_not("an object")
        if key not in self.value:
            raise self.error(f"has no {key!r}" if self.path else f"{key!r} is missing")
        return Field(self.value[key], (*self.path, key))

    def __contains__(self, key: str) -> bool:
        return isinstance(self.value, dict) and key in self.value

    def get(self, key: str, default: object) -> "Field":
        """The object's member `key`, or a `Field` that holds `default` if there is none."""
        if isinstance(self.value, dict) and key not in self.value:
            return Field(default, (*self.path, key))
        return self[key]

    def require_version(self, newest: int) -> None:
        """Refuse an object whose `version`, if any, is not a whole number from 1 to `newest`."""
        version = (field := self.get("version", 1)).value
        if type(version) not in (int, float) or version < 1 or version % 1 != 0:
            raise field.is_not("a whole number from 1 up")
        if version > newest:
            raise field.error(
                f"is {version}, and this prismatch reads version {newest}; upgrade it"
            )

    def entries(self, least: int = 0, most: int = MAX_INTEGER, of: str = "") -> list["Field"]:
        """The entries of an array of `least` to `most` values. Errors call the entries `of`."""
        if not isinstance(self.value, list):
            raise self.is_not(f"an array of {of}" if of else "an array")
        if not least <= len(self.value) <= most:
            wanted = least if least == most else f"from {least} to {most}"
            raise self.error(f"has length {len(self.value)}, not {wanted}")
        return [Field(value, (*self.path, index)) for index, value in enumerate(self.value)]

    def integer(self, least: int = 0, most: int = MAX_INTEGER) -> int:
        """The value as an integer within these bounds.

        3.0 and "3" are accepted as 3. Booleans are refused. So are floats of 2^53 or more, because
        they may have been rounded.
        """
        value = self.value
        is_whole = isinstance(value, float) and value.is_integer() and abs(value) <= MAX_INTEGER
        if isinstance(value, (float, str)) and (is_whole or _DECIMAL.fullmatch(str(value))):
            value = int(value)
        if type(value) is int and least <= value <= most:
            return value
        if most < MAX_WIDE:
            raise self.is_not(f"an integer from {least} to {most}")
        lowest = "" if least == -MAX_WIDE else f" of at least {least}"
        raise self.is_not(f"an integer{lowest} (from 2^53 on, a decimal string below 2^4096)")

    def integers(self, length: int | None = None, most: int = MAX_INTEGER) -> list[int]:
        """An array of integers from 0 to `most`."""
        if plain := self._plain_array({int}, length, most):
            return plain
        entries = self.entries() if length is None else self.entries(length, length)
        return [entry.integer(0, most) for entry in entries]

    def double(self, most: float = sys.float_info.max) -> float:
        value = self.value
        if isinstance(value, (int, float)) and not isinstance(value, bool) and 0 <= value <= most:
            return float(value)
        raise self.is_not(f"a number from 0 to {most:g}")

    def doubles(self, length: int, most: float = MAX_LENGTH) -> list[float]:
        if plain := self._plain_array({int, float}, length, most):
            return list(map(float, plain))
        return [entry.double(most) for entry in self.entries(length, length)]

    def one_of(self, *words: str) -> Any:
        if self.value not in words:
            raise self.is_not(f"one of {', '.join(words)}")
        return self.value

    def _plain_array(self, types: set[type], length: int | None, most: float) -> list[Any]:
        """Check a whole array quickly. Return a copy, or [] if it must be read entry by entry."""
        values = self.value
        if not isinstance(values, list) or length not in (None, len(values)):
            return []
        is_plain = set(map(type, values)) <= types and all(0 <= value <= most for value in values)
        return list(values) if is_plain else []

    def error(self, complaint: str) -> JsonError:
        return JsonError(self.path, complaint)

    def is_not(self, wanted: str) -> JsonError:
        if isinstance(self.value, (list, dict)):
            shown = "an array" if isinstance(self.value, list) else "an object"
        elif isinstance(self.value, str):
            shown = f"the string {quoted(self.value)}"
        else:
            shown = json.dumps(self.value, default=repr)[:48]
        return self.error(f"{'' if self.path else 'this '}is {shown}, not {wanted}")
