"""The first step of every reader: open, decompress and decode the input, and limit its size."""

import codecs
import contextlib
import gzip
import io
import os
import re
import sys
import zlib
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, BinaryIO

from prismatch import InputError
from prismatch_io import terminal
from prismatch_io.formats import foreign
from prismatch_io.formats.arrays import NPY_SIGNATURE, Table, read_frame, read_npy

MAX_FILE_BYTES = 256 * 2**20
MAX_LINE_CHARACTERS = 2**20

Note = Callable[[str], None]
"""A function that tells the user what a reader assumed or left out."""

# UTF-32 comes first, because its little-endian byte order mark begins like that of UTF-16.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_GZIP = b"\x1f\x8b"
# These codecs encode host names and Python literals, not files.
_NOT_FOR_FILES = ("idna", "punycode", "unicode-escape", "raw-unicode-escape")


@dataclass(frozen=True)
class Source:
    """One input: a file's name and its text, with all line endings converted to line feeds.

    An array or a data frame has a `table` and no text. Readers report their assumptions to `note`.
    """

    name: str
    text: str
    table: Table | None = None
    note: Note = terminal.note

    @property
    def array(self) -> bool:
        """Whether this is an array without names for its columns."""
        return self.table is not None and not self.table.names

    def is_empty(self) -> bool:
        if self.table:
            return not self.table.names and not self.table.lines
        return not self.text or self.text.isspace()

    def place(self, line: int, column: int | str | None = None) -> str:
        unit = "row" if self.array else "line"
        return f"{self.name}, {unit} {line}" + ("" if column is None else f", column {column}")

    def place_of(self, offset: int) -> str:
        line = self.text.count("\n", 0, offset) + 1
        return self.place(line, offset - self.text.rfind("\n", 0, offset))

    def lines(self) -> Iterator[str]:
        """Yield the lines with their line feeds, one at a time, to avoid copying the whole text."""
        text, start = self.text, 0
        while start < len(text):
            end = text.find("\n", start) + 1 or len(text)
            if end - start > MAX_LINE_CHARACTERS:
                limit = f"{MAX_LINE_CHARACTERS:,} characters"
                raise InputError(f"{self.place_of(start)}: the line is longer than {limit}")
            yield text[start:end]
            start = end


def quoted(text: str) -> str:
    """Quote the user's text for a message, and shorten it if it is long."""
    return repr(text if len(text) <= 40 else text[:37] + "...")


def is_path(table: Any) -> bool:
    return isinstance(table, str | bytes | os.PathLike)


def read_sources(
    tables: Sequence[Any], encoding: str | None, note: Note, allow_empty: bool = True
) -> Iterator[Source]:
    """Yield a `Source` for each table. There is either one table, or a red and a blue one."""
    if sum(is_path(table) and os.fsdecode(table) == "-" for table in tables) > 1:
        raise InputError("standard input can stand for only one of the two files")
    names = ["the red table", "the blue table"] if tables[1:] else ["the table"]
    for table, name in zip(tables, names, strict=False):
        yield read_source(table, encoding, note, name, allow_empty)


def read_source(
    table: Any, encoding: str | None, note: Note, name: str = "", allow_empty: bool = False
) -> Source:
    """Read a file, a data frame or an array.

    The path `-` means standard input. `name` is what messages call a frame or an array.
    """
    if is_path(table):
        path = os.fsdecode(table)
        name = "standard input" if path == "-" else path
        source = as_source(name, _read_bytes(path, name), encoding, note)
    else:
        source = Source(name, "", read_frame(table, name), note)
    if source.is_empty() and not allow_empty:
        fault = "is empty" if is_path(table) else "has neither rows nor names for its columns"
        raise InputError(f"{name} {fault}")
    if source.is_empty() and is_path(table):
        note(f"{name} is empty, so it has no points")
    return source


def as_source(name: str, data: bytes, encoding: str | None, note: Note) -> Source:
    """Decode the bytes as text, or as an array if they are a .npy file. Unpack gzip first."""
    if data.startswith(_GZIP):
        data = _unpack(data, name)
    if data.startswith(NPY_SIGNATURE):
        table = read_npy(data, name)
        count = len(table.columns) * len(table.lines)
        _require_small(8 * count, f"{name}, at 8 bytes for each number,")
        return Source(name, "", table, note)
    text = _one_line_ending(_decode(data, name, encoding, note))
    source = Source(name, text.lstrip("\ufeff").rstrip("\x1a"), None, note)
    # Some encodings, such as UTF-7, can yield half of a surrogate pair.
    if found := re.search("[\0\ud800-\udfff]" if encoding else "\0", source.text):
        kind = "a NUL character" if found[0] == "\0" else "half of a surrogate pair"
        raise InputError(f"{source.place_of(found.start())}: {kind} cannot be part of a text")
    return source


def _unpack(data: bytes, name: str) -> bytes:
    try:
        with gzip.GzipFile(fileobj=io.BytesIO(data)) as file:
            return _read_limited(file, f"{name}, unpacked,")
    except (OSError, EOFError, zlib.error) as error:
        raise InputError(f"{name} is a damaged gzip file, or is cut short ({error})") from error


def _one_line_ending(text: str) -> str:
    return text.replace("\r\n", "\n").replace("\r", "\n")


def _read_bytes(path: str, name: str) -> bytes:
    if path == "-" and sys.stdin is None:
        raise InputError("cannot read standard input: it is closed")
    try:
        if path == "-":
            return _read_limited(sys.stdin.buffer, name)
        with open(path, "rb") as file:
            _require_small(os.fstat(file.fileno()).st_size, name)
            return _read_limited(file, name)
    except OSError as error:
        raise InputError(f"cannot read {name}: {error.strerror}") from error


def _read_limited(file: BinaryIO | gzip.GzipFile, name: str) -> bytes:
    data = io.BytesIO()
    # Stop at the first short chunk. Another read would make a terminal wait for a second Ctrl-D.
    while data.write(file.read(2**20)) == 2**20:
        _require_small(data.tell(), name)
    _require_small(data.tell(), name)
    return data.getvalue()


def _require_small(size: int, name: str) -> None:
    if size > MAX_FILE_BYTES:
        raise InputError(f"{name} is larger than the limit of {MAX_FILE_BYTES // 2**20} MiB")


def _decode(data: bytes, name: str, encoding: str | None, note: Note) -> str:
    head = data[: foreign.HEAD_BYTES]
    marked = next((codec for mark, codec in _MARKS.items() if data.startswith(mark)), None)
    foreign.refuse_by_signature(name, head.decode(marked or "latin-1", "replace").lstrip("\ufeff"))
    known = marked or (encoding and _checked(encoding)) or _unmarked_utf16(data)
    foreign.require_text(name, head, known or "latin-1")
    # One valid non-ASCII character shows that the file is UTF-8. Invalid bytes are then errors.
    if known or data.isascii() or not data.decode("utf-8", "ignore").isascii():
        return _decode_as(data, name, known or "utf-8")
    text = _decode_as(data, name, "windows-1252")
    # Digits are the same in all such encodings, so a wrong guess can affect only names.
    note(f"{name} is not UTF-8 and was read as Windows-1252; use --encoding to change that")
    return text


def _checked(encoding: str) -> str:
    with contextlib.suppress(LookupError, TypeError, ValueError):
        if codecs.lookup(encoding).name not in _NOT_FOR_FILES and "0".encode(encoding):
            return encoding
    raise InputError(f"--encoding {quoted(str(encoding))} is not an encoding of text files")


def _unmarked_utf16(data: bytes) -> str | None:
    """Detect UTF-16 without a byte order mark, and return its codec or None.

    In UTF-16, every other byte of digits, separators and Latin letters is zero.
    """
    even, odd = data[0:4096:2].count(0), data[1:4096:2].count(0)
    if 4 * abs(even - odd) <= min(len(data), 4096) // 2:
        return None
    return "utf-16-be" if even > odd else "utf-16-le"


def _decode_as(data: bytes, name: str, encoding: str) -> str:
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        before = _one_line_ending(data[: error.start].decode(encoding, "ignore"))
        raise InputError(
            f"{Source(name, before).place_of(len(before))}: these bytes are not {encoding}; "
            "if the file is text in another encoding, name that with --encoding"
        ) from error
