"""A progress bar on standard error, for a terminal and for long work only."""

import os
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from prismatch.events import Event, Observer, Progress
from prismatch_cli.terminal import printable

PATIENCE_SECONDS = 1.0


@contextmanager
def progress_bar() -> Iterator[Observer | None]:
    """An observer that draws `Progress`, or None off a terminal. The bar is gone on leaving."""
    if sys.stderr is None or not sys.stderr.isatty():
        yield None
        return
    bar = _Bar()
    try:
        yield bar.observe
    finally:
        bar.erase()


class _Bar:
    def __init__(self) -> None:
        self._due = time.monotonic() + PATIENCE_SECONDS
        self._tqdm: Any = None
        self._width = 0

    def observe(self, event: Event) -> None:
        if not isinstance(event, Progress) or time.monotonic() < self._due:
            return
        if self._tqdm is None:
            self._open(event)
        self._tqdm.set_description_str(printable(event.activity), refresh=False)
        self._tqdm.update(event.fraction - self._tqdm.n)

    def erase(self) -> None:
        if self._tqdm is not None:
            self._tqdm.close()
        if self._width:
            # Ctrl-C can come while tqdm is drawing, before it knows that it has a line to clear.
            print("\r" + " " * self._width, end="\r", file=sys.stderr, flush=True)

    def _open(self, event: Progress) -> None:
        from tqdm import tqdm

        self._width = min(_columns(), 100) - 3  # room for the echo of Ctrl-C
        self._tqdm = tqdm(
            total=1.0,
            initial=event.fraction,
            desc=printable(event.activity),
            bar_format="{percentage:3.0f}%|{bar:20}| {elapsed} {desc}",
            file=sys.stderr,
            leave=False,
            miniters=0,
            ncols=self._width,
            nrows=24,  # tqdm hides the bar on a terminal that reports no size
        )


def _columns() -> int:
    try:
        return os.get_terminal_size(sys.stderr.fileno()).columns or 80
    except OSError:
        return 80
