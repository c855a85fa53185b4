"""The arguments that say where the points are and how to read them."""

import argparse
from dataclasses import fields
from typing import Any

from prismatch import InputError
from prismatch.problem.metrics import METRICS
from prismatch.problem.values import MAX_MAGNITUDE
from prismatch_io.formats.columns import TableOptions
from prismatch_io.formats.numbers import INFINITY, PLAIN
from prismatch_io.formats.points import Points, read_groups
from prismatch_io.formats.text import Note
from prismatch_io.terminal import note


def add_point_files(parser: argparse.ArgumentParser, nargs: str | None = None) -> None:
    """Declare the one or two files that `point_files` returns."""
    add = parser.add_argument
    add("points", metavar="POINTS", nargs=nargs, help="a table or JSON; - is standard input")
    add("blue_points", metavar="BLUE", nargs="?", help="a table of blue points; POINTS are red")


def point_files(arguments: argparse.Namespace) -> list[str]:
    return [path for path in (arguments.points, arguments.blue_points) if path is not None]


def add_input_options(parser: argparse.ArgumentParser) -> None:
    """Declare the options that `load_points` reads."""
    add = parser.add_argument_group("the instance").add_argument
    add("--penalty", type=penalty_argument, metavar="P", help="one penalty for all points, or inf")
    add(
        "--metric",
        choices=METRICS,
        help="default: that of the JSON; haversine for lat, lon; sky for ra, dec; else euclidean",
    )
    add = add_reading_options(parser).add_argument
    add("--color-column", metavar="NAME", help="default: color")
    add("--penalty-column", metavar="NAME", help="default: penalty")
    add("--id-column", metavar="NAME", help="default: id")
    add("--red", metavar="VALUE", help="what marks a red point in the color column")
    add("--blue", metavar="VALUE", help="what marks a blue point in the color column")


def add_reading_options(parser: argparse.ArgumentParser) -> "argparse._ArgumentGroup":
    """Declare the options for reading any kind of table, and return their argument group."""
    group = parser.add_argument_group("reading files")
    add = group.add_argument
    add("--encoding", metavar="NAME", help="of files that have no byte-order mark, e.g. cp1251")
    add("--decimal", choices=("point", "comma"), help="the decimal mark, where it is ambiguous")
    add("--coordinates", type=_names, metavar="A,B", help="the coordinates' columns")
    add("--columns", type=_names, metavar="NAMES", help="names for a file that has no header")
    add("--header", choices=("yes", "no"), help="whether a first line of numbers is a header")
    return group


def table_options(arguments: argparse.Namespace) -> TableOptions:
    """The `TableOptions` given on the command line."""
    return TableOptions(**{f.name: getattr(arguments, f.name, None) for f in fields(TableOptions)})


def refuse_beside(arguments: argparse.Namespace, name: str, *others: str, because: str) -> None:
    """Raise `InputError` if the option `name` is given together with one of `others`."""
    if getattr(arguments, name, None) is not None:
        for other in others:
            if getattr(arguments, other, None) is not None:
                first, second = (option.replace("_", "-") for option in (other, name))
                raise InputError(f"--{first} does not go with --{second}: {because}")


def add_group_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--by", action="append", metavar="COLUMNS", help="one problem for each of their values")
    add("--preset", choices=["mot"], help="MOTChallenge's truth and tracks: box centres by frame")


def _group_columns(arguments: argparse.Namespace) -> list[str]:
    """The columns that divide the rows into groups: those of `--by`, or `frame` with `--preset`."""
    if not getattr(arguments, "preset", None):
        return getattr(arguments, "by", None) or []
    given = [name for name, value in vars(table_options(arguments)).items() if value is not None]
    if given := given + ["by"] * (arguments.by not in (None, ["frame"])):
        option = given[0].replace("_", "-")
        raise InputError(f"--{option} does not go with --preset, which says how to read the files")
    return ["frame"]


def group_title(arguments: argparse.Namespace) -> str | None:
    """The columns of `--by`, joined by commas, or None if the rows are not grouped."""
    return ",".join(columns) if (columns := _group_columns(arguments)) else None


def load_groups(
    paths: list[str], arguments: argparse.Namespace, say: Note = note, **overrides: Any
) -> dict[str, Points]:
    """Read an instance for each group. Without `--by` there is one group, whose name is empty.

    The `overrides` are passed to `read_groups`, and take precedence over the command line.
    """
    columns, names = _group_columns(arguments), ("penalty", "metric", "encoding", "preset")
    settings: dict[str, Any] = {name: getattr(arguments, name, None) for name in names}
    if settings["penalty"] is not None and arguments.penalty_column is not None:
        raise InputError("give --penalty or --penalty-column, not both")
    return read_groups(paths, table_options(arguments), columns, say, **settings | overrides)


def load_points(paths: list[str], arguments: argparse.Namespace) -> Points:
    """The instance in one file or two, read as the options say."""
    return load_groups(paths, arguments)[""]


def count_argument(text: str) -> int:
    if not (text.isascii() and text.isdigit()):
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number from 0 up")
    return int(text)


def penalty_argument(text: str) -> float:
    if INFINITY.fullmatch(text) and not text.startswith("-"):
        return float("inf")
    if PLAIN["."].fullmatch(text) and 0 <= float(text) <= MAX_MAGNITUDE:
        return float(text)
    raise argparse.ArgumentTypeError(
        f"{text!r} is not a penalty: give a number such as 2.5, from 0 to {MAX_MAGNITUDE:g}, or inf"
    )


def _names(text: str) -> tuple[str, ...]:
    return tuple(text.split(","))
