"""On Linux, kill the processes that a port started, even those that left its process group."""

import contextlib
import ctypes
import os
import signal
import sys
from collections.abc import Iterator
from pathlib import Path

_PR_SET_CHILD_SUBREAPER = 36


@contextlib.contextmanager
def ending_orphans() -> Iterator[None]:
    """A context that adopts orphaned descendants, and on exit kills all new child processes.

    An adopted child cannot be distinguished from any other. So use this only in a process that
    starts no children other than the port.
    """
    spared = _children()
    _set_adopting(True)
    try:
        yield
    finally:
        while adopted := _children() - spared:
            for pid in adopted:
                try:
                    os.kill(pid, signal.SIGKILL)
                    os.waitpid(pid, 0)
                except OSError:
                    spared.add(pid)
        _set_adopting(False)


def _set_adopting(adopting: bool) -> None:
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(_PR_SET_CHILD_SUBREAPER, int(adopting), 0, 0, 0)


def _children() -> set[int]:
    pids: set[int] = set()
    for listing in Path("/proc/self/task").glob("*/children"):
        with contextlib.suppress(OSError):  # the thread may have ended
            pids.update(map(int, listing.read_text().split()))
    return pids
