"""Write a file atomically."""

import contextlib
import os
import shutil
import stat
import sys
import tempfile
from collections.abc import Iterable
from pathlib import Path

from prismatch import InputError

AnyPath = str | os.PathLike[str]


def write_atomically(path: AnyPath, data: bytes | str, *, inputs: Iterable[AnyPath] = ()) -> None:
    """Replace the file by `data` (text as UTF-8). Refuse if it is also one of `inputs`.

    A failure raises `InputError` and leaves the old file as it was. A symbolic link is followed,
    and an old file keeps its permissions.
    """
    name = os.fspath(path)
    content = data.encode("utf-8", "backslashreplace") if isinstance(data, str) else data
    require_writable(name, inputs=inputs)
    try:
        if os.path.exists(name) and not os.path.isfile(name):
            # Renaming a file over a device or pipe would destroy it.
            Path(name).write_bytes(content)
        else:
            _replace(Path(os.path.realpath(name)), content)
    except OSError as error:
        raise InputError(f"cannot write {name}: {error.strerror}") from error


def require_writable(path: AnyPath, *, inputs: Iterable[AnyPath] = ()) -> None:
    """Raise `InputError` in advance if `write_atomically` is certain to fail."""
    name = os.fspath(path)
    if not os.path.basename(name) or os.path.isdir(name):
        raise InputError(f"cannot write {name!r}: give the name of a file, not of a folder")
    if any(same_file(name, source) for source in inputs):
        raise InputError(f"cannot write {name}: it is also an input; choose another name")
    try:
        with contextlib.suppress(FileNotFoundError):
            mode = os.stat(name).st_mode
            # `write_atomically` renames a new file over the old, which would ignore that it is
            # read-only.
            if not os.access(name, os.W_OK):
                raise InputError(f"cannot write {name}: it is read-only")
            if not stat.S_ISREG(mode):
                return
        tempfile.TemporaryFile(dir=os.path.dirname(os.path.realpath(name))).close()
    except OSError as error:
        raise InputError(f"cannot write {name}: {error.strerror}") from error


def require_ending(path: AnyPath, *endings: str) -> str:
    """Return the path's extension in lower case, or raise an error if it is not in `endings`.

    The ending "" allows a name without an extension.
    """
    name = os.fspath(path)
    _, dot, last = os.path.basename(name).lower().rpartition(".")
    if (ending := dot and dot + last) not in endings:
        allowed = " or ".join(filter(None, endings))
        raise InputError(f"cannot write {name}: the name must end in {allowed}")
    return ending


def same_file(name: str, other: AnyPath) -> bool:
    """Whether both paths exist and are the same file. `other` may be `-`, for standard input."""
    try:
        if other == "-" and sys.stdin is not None:
            return os.path.samestat(os.stat(name), os.fstat(sys.stdin.fileno()))
        return os.path.samefile(name, other)
    except OSError:
        return False


def _replace(target: Path, content: bytes) -> None:
    draft = target.with_name(f".prismatch-{os.urandom(8).hex()}.tmp")
    try:
        with draft.open("xb") as file:
            with contextlib.suppress(FileNotFoundError):
                shutil.copymode(target, draft)
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        os.replace(draft, target)
    finally:
        draft.unlink(missing_ok=True)
