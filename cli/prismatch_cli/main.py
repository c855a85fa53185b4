"""The entry point: run one command, and turn its result or error into an exit status."""

import contextlib
import io
import os
import sys
import warnings
from collections.abc import Sequence

from prismatch_io.terminal import note, tell

CHECK_FAILED, BAD_INPUT = 1, 2
INTERRUPTED, PIPE_CLOSED = 130, 141  # what a shell reports for SIGINT and SIGPIPE
_POT_BACKENDS = ("PYTORCH", "JAX", "CUPY", "TENSORFLOW")
"""Libraries that POT would spend seconds importing, although we do not need them."""


def main(argv: Sequence[str] | None = None) -> int:
    """Run `prismatch` with these arguments, and return its exit status."""
    for backend in _POT_BACKENDS:
        os.environ.setdefault(f"POT_BACKEND_DISABLE_{backend}", "1")
    if sys.stdout is None:
        tell("error: standard output is closed")
        return BAD_INPUT
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        status = _run(argv)
        sys.stdout.flush()
        return status
    except KeyboardInterrupt:
        status, message = INTERRUPTED, "interrupted"
    except MemoryError:
        status, message = BAD_INPUT, "error: out of memory"
    except OSError as error:  # the readers handle read errors, so this is a write error
        _abandon_output()
        if isinstance(error, BrokenPipeError):
            return PIPE_CLOSED
        status, message = BAD_INPUT, f"error: cannot write the output: {error.strerror}"
    tell(message)
    return status


def _run(argv: Sequence[str] | None) -> int:
    # These imports are inside `main`'s error handling, so Ctrl-C during them prints no traceback.
    from prismatch import InputError, InvariantViolation
    from prismatch_cli.parser import build_parser

    try:
        arguments = build_parser().parse_args(argv)
        with warnings.catch_warnings():
            warnings.simplefilter("default", UserWarning)
            warnings.showwarning = lambda message, *_, **__: note(str(message))
            return int(arguments.run(arguments))
    except SystemExit as stop:  # argparse's way to end --help, --version and a usage error
        return int(stop.code or 0)
    except InputError as error:
        tell(f"error: {error}")
        return BAD_INPUT
    except InvariantViolation as error:
        tell(f"check failed: {error}")
        return CHECK_FAILED


def _abandon_output() -> None:
    """Redirect standard output to the null device, so that Python's flush at exit cannot fail."""
    with contextlib.suppress(OSError), open(os.devnull, "wb") as sink:
        os.dup2(sink.fileno(), sys.stdout.fileno())
