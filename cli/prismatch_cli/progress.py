"""A progress bar on standard error. It appears only on a terminal, and only after a delay."""

import os
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from prismatch.events import Event, Observer, Progress
from prismatch_io.terminal import note, printable

PATIENCE_SECONDS = 1.0
TICK_SECONDS = 0.1


@contextmanager
def progress_bar() -> Iterator[Observer | None]:
    """Yield an observer that draws `Progress` events as a bar, and erase the bar on exit.

    Yields None if standard error is not a terminal.
    """
    if not _is_terminal():
        yield None
        return
    bar = _Bar()
    try:
        bar.start()
        yield bar.observe
    finally:
        bar.erase()


def share_of(bar: Observer, done: int, count: int, activity: str = "") -> Observer:
    """An observer that shows one task's progress on a bar that `count` tasks share equally.

    `done` is the number of tasks that are already finished.
    """
    furthest = 0.0

    def observe(event: Event) -> None:
        nonlocal furthest
        if isinstance(event, Progress):
            furthest = max(furthest, event.fraction)
            bar(Progress((done + furthest) / count, activity or event.activity))

    return observe


def note_above_bar(message: str) -> None:
    """Print a note on a line of its own, even while a bar is being drawn."""
    if not _is_terminal():
        note(message)
        return
    from tqdm import tqdm

    with tqdm.external_write_mode(file=sys.stderr):
        note(message)


def _is_terminal() -> bool:
    return sys.stderr is not None and sys.stderr.isatty()


class _Bar(threading.Thread):
    """A thread that redraws the bar regularly, so that its clock runs even without events.

    Ctrl-C goes to the main thread, so it never interrupts a redraw.
    """

    def __init__(self) -> None:
        # Import in the main thread. The bar's thread would be slow at it, because it would wait for
        # the global interpreter lock after reading each file.
        from tqdm import tqdm

        super().__init__(name="progress bar", daemon=True)
        tqdm.set_lock(threading.RLock())  # tqdm's default lock would import multiprocessing
        self._tqdm: Any = tqdm
        self._due = time.monotonic() + PATIENCE_SECONDS
        self._latest = Progress(0.0, "working")
        self._finished = threading.Event()

    def observe(self, event: Event) -> None:
        if isinstance(event, Progress):
            self._latest = event

    def erase(self) -> None:
        self._finished.set()
        if self.is_alive():
            self.join()

    def run(self) -> None:
        while time.monotonic() < self._due:
            if self._finished.wait(TICK_SECONDS):
                return
        with self._open(self._latest) as line:
            while not self._finished.wait(TICK_SECONDS):
                event = self._latest
                line.n = event.fraction
                line.set_description_str(printable(event.activity))
        # The terminal may have printed ^C after the bar, and tqdm would not erase that.
        print("\r" + " " * line.ncols, end="\r", file=sys.stderr, flush=True)

    def _open(self, event: Progress) -> Any:
        return self._tqdm(
            total=1.0,
            initial=event.fraction,
            desc=printable(event.activity),
            bar_format="{percentage:3.0f}%|{bar:20}| {elapsed} {desc}",
            file=sys.stderr,
            leave=False,
            ncols=min(_columns(), 100) - 3,  # leave room for the terminal to print ^C
            nrows=24,  # tqdm hides the bar on a terminal that reports no size
        )


def _columns() -> int:
    try:
        return os.get_terminal_size(sys.stderr.fileno()).columns or 80
    except OSError:
        return 80
