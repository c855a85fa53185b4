"""The arguments that say where a matching goes: the terminal, a file, a picture."""

import argparse
import json
import os
from collections.abc import Callable, Iterable, Sequence

from prismatch import InputError
from prismatch_cli.inputs import refuse_beside
from prismatch_io.formats.matching import Groups, Matching, as_json, writer_for
from prismatch_io.formats.output import (
    require_ending,
    require_writable,
    same_file,
    write_atomically,
)
from prismatch_io.pictures.plot import plot_format


def add_output_options(parser: argparse.ArgumentParser) -> None:
    """Declare the options that `Outputs` reads."""
    add = parser.add_argument_group("the result").add_argument
    add("--json", action="store_true", help="print the whole result as one JSON object")
    add("--output", metavar="FILE", help="write the matching, with your ids, as .csv or .json")
    add("--plot", metavar="FILE", help="draw the matching as .svg or .png")


class Outputs:
    """The destinations of a result.

    They are checked at once, so that a bad path wastes no solve.
    """

    def __init__(self, arguments: argparse.Namespace, inputs: Sequence[str]) -> None:
        because = "a picture shows one matching, so plot a file that holds one group"
        for name in "by", "preset":
            refuse_beside(arguments, name, "plot", because=because)
        self._json, self._output, self._plot = arguments.json, arguments.output, arguments.plot
        self._inputs = inputs
        paths = [path for path in (self._output, self._plot) if path is not None]
        for path in paths:
            require_writable(path, inputs=inputs)
        if paths[1:] and (same_file(*paths) or len(set(map(os.path.realpath, paths))) == 1):
            raise InputError(f"--output and --plot are both {self._plot}; give each its own file")
        if self._output is not None:
            self._write = writer_for(self._output)
        if self._plot is not None:
            self._plot_format = plot_format(self._plot)

    def deliver(
        self,
        matching: Matching | Groups,
        summary: Iterable[str],
        draw: Callable[[str], bytes] | None = None,
    ) -> None:
        """Write the requested files, then print the result.

        `draw` takes a format, "svg" or "png", and returns the picture.
        """
        try:
            if self._output is not None:
                write_atomically(self._output, self._write(matching), inputs=self._inputs)
            if self._plot is not None and draw is not None:
                write_atomically(self._plot, draw(self._plot_format), inputs=self._inputs)
        except InputError:
            self._print(matching, summary)  # the answer is printed even if the disk is full
            raise
        self._print(matching, summary)

    def _print(self, matching: Matching | Groups, summary: Iterable[str]) -> None:
        print(json.dumps(as_json(matching), allow_nan=False) if self._json else "\n".join(summary))


def write_or_print(path: str | None, text: str, inputs: Sequence[str] = ()) -> None:
    """Write the text to the file, or to standard output if the path is None or `-`."""
    if path is None or path == "-":
        print(text, end="")
    else:
        write_atomically(path, text, inputs=inputs)


def require_output(path: str | None, inputs: Sequence[str], *endings: str) -> str | None:
    """Check in advance that `write_or_print` can write the file, and return its extension.

    The extension must be one of `endings`. For standard output, return None.
    """
    if path is None or path == "-":
        return None
    require_writable(path, inputs=inputs)
    return require_ending(path, *endings)
