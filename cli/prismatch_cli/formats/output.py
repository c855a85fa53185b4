"""Write a file whole or not at all."""

import contextlib
import os
import shutil
from collections.abc import Iterable
from pathlib import Path

from prismatch import InputError

AnyPath = str | os.PathLike[str]


def write_atomically(path: AnyPath, data: bytes | str, *, inputs: Iterable[AnyPath] = ()) -> None:
    """Replace the file by `data` (text as UTF-8), unless it is one of `inputs` by any name.

    A failure raises `InputError` and leaves the old file as it was. A symbolic link is followed,
    and an old file keeps its permissions.
    """
    name = os.fspath(path)
    content = data.encode("utf-8", "backslashreplace") if isinstance(data, str) else data
    if not os.path.basename(name) or os.path.isdir(name):
        raise InputError(f"cannot write {name!r}: give the name of a file, not of a folder")
    if any(_same_file(name, source) for source in inputs):
        raise InputError(f"cannot write {name}: it is also an input; choose another name")
    try:
        if os.path.exists(name) and not os.path.isfile(name):
            Path(name).write_bytes(content)  # renaming would destroy a device or a pipe
        else:
            _replace(Path(os.path.realpath(name)), content)
    except OSError as error:
        raise InputError(f"cannot write {name}: {error.strerror}") from error


def _same_file(name: str, other: AnyPath) -> bool:
    try:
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
