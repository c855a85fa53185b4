"""Load the problems of `solve` and `verify`: points, groups of points, or costs."""

import argparse
import math
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

from prismatch import InfeasibleError, InputError, InvariantViolation
from prismatch_cli.inputs import (
    add_input_options,
    load_groups,
    penalty_argument,
    refuse_beside,
    table_options,
)
from prismatch_io.formats.columns import listed
from prismatch_io.formats.costs import read_cost_file
from prismatch_io.formats.points import Points
from prismatch_io.formats.text import quoted
from prismatch_io.terminal import note

SOURCES = "give files of points or --costs FILE or --pairs FILE"
_SIDES = ("red_penalty", "blue_penalty")
_OF_POINTS = ("metric", "coordinates", "red", "blue", "by", "preset", "within")
_COLUMNS = ("color_column", "penalty_column", "id_column")


def add_problem_options(parser: argparse.ArgumentParser) -> None:
    """Declare the options that `load_problems` reads."""
    add_input_options(parser)
    add = parser.add_argument_group("other problems").add_argument
    add("--costs", metavar="FILE", help="in place of points: a matrix, with reds as rows")
    add("--pairs", metavar="FILE", help="in place of points: rows of red, blue and cost")
    add("--most-pairs", action="store_true", default=None, help="the most pairs, then the cheapest")
    add("--red-penalty", type=penalty_argument, metavar="P", help="for every red point or row")
    add("--blue-penalty", type=penalty_argument, metavar="P", help="for every blue point or column")
    add(
        "--within", type=float, metavar="RADIUS", help="the most pairs this near, then the shortest"
    )


def cost_file(arguments: argparse.Namespace) -> str | None:
    """The file of `--costs` or of `--pairs`."""
    path: str | None = arguments.pairs if arguments.costs is None else arguments.costs
    return path


def load_problems(paths: list[str], arguments: argparse.Namespace) -> dict[str, Points]:
    """Read the problem of each group. Without `--by` there is one group, whose name is empty."""
    _require_no_clash(paths, arguments)
    if (path := cost_file(arguments)) is not None:
        return {"": _load_costs(path, arguments)}
    own = {side: getattr(arguments, side) for side in _SIDES}
    if arguments.within is None and None in own.values():
        groups = load_groups(paths, arguments)
    else:
        by_sides = "--red-penalty and --blue-penalty replace"
        subject = by_sides if arguments.within is None else "--within ignores"

        def say(text: str) -> None:
            note(text.replace("--penalty replaces", subject, 1))

        groups = load_groups(paths, arguments, say, penalty=0.0)
    return {name: _priced(points, own) for name, points in groups.items()}


@contextmanager
def naming_points(points: Points, by: str | None = None, group: str = "") -> Iterator[str]:
    """A context that adds to an error the location of its point, or else the name of its group.

    It yields a label for the group, such as `frame '7'`, which is empty without `by`.
    """
    label = "" if by is None else f"{by} {quoted(group)}"
    try:
        with points.placing_errors():
            yield label
    except InputError as error:
        instance = points.instance
        if isinstance(error, InfeasibleError) and instance.is_table and not instance.ids:
            cause = error.__cause__ if isinstance(error.__cause__, InfeasibleError) else error
            raise _shortage(points, cause) from error
        if label and error.point is None:  # a point's location already includes its group
            error.args = (f"{label}: {error}",)
        raise
    except InvariantViolation as violation:
        if label:
            violation.message = f"{label}: {violation.message}"
        raise


def _require_no_clash(paths: list[str], arguments: argparse.Namespace) -> None:
    refuse_beside(arguments, "costs", "pairs", because="one file holds all the costs")
    if bool(paths) == (cost_file(arguments) is not None):
        raise InputError(SOURCES + ", not both" * bool(paths))
    if paths and arguments.most_pairs:
        raise InputError("--most-pairs is for --costs and --pairs: for points, give --within")
    because = "it is for tables of points, and this file holds only the costs of pairs"
    refuse_beside(arguments, "costs", *_OF_POINTS, *_COLUMNS, "columns", because=because)
    refuse_beside(arguments, "pairs", *_OF_POINTS, *_COLUMNS, because=because)
    because = "the most pairs are wanted, whatever an unmatched point would pay"
    for name in "within", "most_pairs":
        refuse_beside(arguments, name, "penalty", "penalty_column", *_SIDES, because=because)
    if arguments.red_penalty is not None:
        because = "with --red-penalty, every point has its penalty already"
        refuse_beside(arguments, "blue_penalty", "penalty", "penalty_column", because=because)
    if arguments.within is not None and not arguments.within >= 0:
        raise InputError(f"--within takes a distance of at least 0, not {arguments.within}")


def _priced(points: Points, penalties: dict[str, float | None]) -> Points:
    return replace(points, instance=points.instance.with_penalties(**penalties))


def _load_costs(path: str, arguments: argparse.Namespace) -> Points:
    is_list, options = arguments.pairs is not None, table_options(arguments)
    own = {side: getattr(arguments, side) for side in _SIDES}
    own = {side: arguments.penalty if p is None else p for side, p in own.items()}
    if None in own.values() and not (arguments.most_pairs or path.lower().endswith(".json")):
        raise InputError(
            f"--{'pairs' if is_list else 'costs'} needs --penalty, or --red-penalty and "
            "--blue-penalty, or --most-pairs: what an unmatched row and column pay; inf and 0 "
            "match every row"
        )
    points, has_penalties = read_cost_file(path, options, arguments.encoding, note, is_list=is_list)
    if has_penalties and (arguments.most_pairs or set(own.values()) != {None}):
        note(f"the options take the place of the penalties in {path}")
    return _priced(points, own)


def _shortage(points: Points, error: InfeasibleError) -> InfeasibleError:
    """An error that names the rows or columns that must be matched but have too few partners."""

    def named(colour: str, indices: list[int]) -> str:
        labels, noun = points.ids[colour], "row" if colour == "red" else "column"
        names = listed([labels[u] if labels else f"#{u}" for u in indices])
        return f"the {len(indices)} {noun}s {names}" if indices[1:] else f"the {noun} {names}"

    instance, cost = points.instance, points.instance.distance
    colour = error.point[0] if error.point else "red"
    other = "blue" if colour == "red" else "red"
    # An error that lists no points arises when no pair is forbidden. All points of the colour are
    # then short of partners, since they have the same penalty.
    needy = [u for _, u in error.points] or list(getattr(instance, colour))
    partners = [
        v
        for v in getattr(instance, other)
        if any((cost(u, v) if colour == "red" else cost(v, u)) < math.inf for u in needy)
    ]
    lack = f"may take only {named(other, partners)}" if partners else "every pair is forbidden"
    where = points.place(colour, needy[0])
    return InfeasibleError(
        f"{where}: infeasible: {named(colour, needy)} must be matched, but {lack}"
    )
