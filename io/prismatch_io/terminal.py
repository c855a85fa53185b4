"""Write messages to a terminal, with control characters escaped."""

import contextlib
import sys


def printable(text: str) -> str:
    r"""Return `text` with control characters, line breaks and invisible marks written as escapes.

    >>> print(printable("Zoë\x1b[2J\n"))
    Zoë\x1b[2J\n
    """
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def tell(message: str) -> None:
    """Print one line on standard error. Do nothing if standard error is closed."""
    if sys.stderr is not None:
        with contextlib.suppress(OSError):
            print(f"prismatch: {printable(message)}", file=sys.stderr)


def note(message: str) -> None:
    """Tell the user what was assumed or left out. The command continues."""
    tell(f"note: {message}")
