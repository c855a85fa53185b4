"""Write a page that steps through the paper's algorithm on a small instance."""

import argparse

from prismatch import InputError, solve
from prismatch.events import broadcast, ignore
from prismatch.solver import SEARCHES
from prismatch.theorem.record import SolveRecord
from prismatch_cli.inputs import add_input_options, add_point_files, load_points, point_files
from prismatch_cli.progress import progress_bar
from prismatch_io.formats.output import require_ending, require_writable, write_atomically
from prismatch_io.formats.points import Points
from prismatch_io.terminal import printable

MAX_POINTS = 40
"""The most points that the pictures can show legibly."""

EXPLAINED_SEARCHES = tuple(search for search in SEARCHES if search != "batched")
"""The searches that `explain` can show.

It shows split trees and guesses for θ, and the batched search has neither.
"""


def configure(parser: argparse.ArgumentParser) -> None:
    add_point_files(parser)
    add = parser.add_argument
    add("--output", required=True, metavar="FILE.html", help="the page to write")
    add_input_options(parser)
    add = parser.add_argument_group("the method").add_argument
    add("--eps", type=float, default=0.1, metavar="E", help="relative error allowed (default: 0.1)")
    add("--search", choices=EXPLAINED_SEARCHES, default="dual", help="how paths are found")
    add("--omega", type=int, metavar="W", help="replace the default omega; voids its guarantee")
    add("--seed", type=int, default=0, metavar="S", help="of the random choices (default: 0)")


def run(arguments: argparse.Namespace) -> int:
    from prismatch_io.pictures.explain.page import render_page
    from prismatch_io.pictures.explain.story import Story

    require_ending(arguments.output, ".html", ".htm")
    paths = point_files(arguments)
    require_writable(arguments.output, inputs=paths)
    points, record = load_points(paths, arguments), SolveRecord()
    names = _names(points)
    options = {name: getattr(arguments, name) for name in ("eps", "seed", "search", "omega")}
    with points.placing_errors(), progress_bar() as bar:
        observer = broadcast(record, bar or ignore)
        result = solve(
            points.instance, method="paper", check=True, observer=observer, full=True, **options
        )
    story = Story(points.instance, names, record, result, arguments.eps, arguments.omega)
    settings = " · ".join(f"{key} {value}" for key, value in options.items() if value is not None)
    write_atomically(arguments.output, render_page(story, settings), inputs=paths)
    print(f"wrote {printable(arguments.output)}: open it in a browser")
    return 0


def _names(points: Points) -> list[str]:
    """The name of each point, reds first.

    If a red and a blue point share a name, every name is prefixed with its colour.
    """
    sizes = {"red": len(points.instance.red), "blue": len(points.instance.blue)}
    if (n := sum(sizes.values())) > MAX_POINTS:
        raise InputError(
            f"explain takes at most {MAX_POINTS} points, and this instance has {n}: "
            "give it a part of them, or use solve"
        )
    ids = {colour: points.ids.get(colour) or [""] * size for colour, size in sizes.items()}
    names = {c: [printable(name) or f"#{i}" for i, name in enumerate(ids[c])] for c in ids}
    clash = not set(names["red"]).isdisjoint(names["blue"])
    return [f"{colour} {name}" if clash else name for colour in names for name in names[colour]]
