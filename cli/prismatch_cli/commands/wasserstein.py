"""The Wasserstein distance and matching between two persistence diagrams."""

import argparse
import math
import warnings
from functools import partial

from prismatch import Result, wasserstein
from prismatch.applications.diagram_conventions import DiagramWarning
from prismatch.problem.metrics import METRICS
from prismatch_cli.inputs import add_reading_options, count_argument, table_options
from prismatch_cli.outputs import Outputs, add_output_options
from prismatch_cli.progress import progress_bar
from prismatch_cli.summary import Fields, summary
from prismatch_conformance.verification.guarantee import proven
from prismatch_io.formats.diagram import read_diagrams
from prismatch_io.formats.diagram_table import Diagram
from prismatch_io.formats.matching import Matching
from prismatch_io.formats.text import read_sources
from prismatch_io.pictures.plot import draw_diagrams
from prismatch_io.terminal import note

NORMS = ("chebyshev", "manhattan", "euclidean")
NO_PARTNER = "a point at infinity has no partner of its kind in the other diagram"


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "first",
        metavar="FIRST",
        help="a diagram from Ripser, GUDHI or the like; - is standard input",
    )
    add("second", metavar="SECOND", help="the other diagram")
    add("--metric", choices=NORMS, default="chebyshev", help="ground norm (default: chebyshev)")
    add("--eps", type=float, default=0.0, metavar="E", help="relative error allowed (default: 0)")
    add("--order", type=float, default=1, metavar="P", help="the exponent, from 1 up (default: 1)")
    add("--dimension", type=count_argument, metavar="K", help="the homology dimension to compare")
    add_output_options(parser)
    add = add_reading_options(parser).add_argument
    add(
        "--infinity",
        type=float,
        action="append",
        default=[],
        metavar="DEATH",
        help="the value that marks essential classes, such as -1; give it once, or once per file",
    )


def run(arguments: argparse.Namespace) -> int:
    paths, metric, order = [arguments.first, arguments.second], arguments.metric, arguments.order
    outputs = Outputs(arguments, paths)
    sources, table = read_sources(paths, arguments.encoding, note), table_options(arguments)
    first, second = read_diagrams(
        sources, table, dimension=arguments.dimension, infinities=arguments.infinity, note=note
    )
    diagrams = first.points, second.points
    with progress_bar() as observer, warnings.catch_warnings():
        warnings.simplefilter("ignore", DiagramWarning)  # the reader has already warned
        result = wasserstein(*diagrams, metric, arguments.eps, order=order, observer=observer)
    matching = _matching(first, second, metric, result)
    proof: Fields = {"because": NO_PARTNER}
    if result.cost < math.inf:
        proof = {"lower bound": result.lower_bound or 0.0, "guarantee": proven(result)}
    fields = {
        "points": f"{len(first.points)} first, {len(second.points)} second",
        "metric": metric,
        "order": order if order != 1 else None,
        "distance": result.cost,
        **proof,
        "pairs": len(result.pairs),
        "unmatched": f"{len(result.unmatched_red)} first, {len(result.unmatched_blue)} second",
    }
    lines = summary(fields, matching, ("first", "second", "distance"))
    outputs.deliver(matching, lines, partial(draw_diagrams, *diagrams, result, order=order))
    return 0


def _matching(first: Diagram, second: Diagram, metric: str, result: Result) -> Matching:
    def norm(*vector: float) -> float:
        return METRICS[metric](vector, (0, 0))

    def distance(red: int, blue: int) -> float:
        coordinates = zip(first.points[red], second.points[blue], strict=True)
        return norm(*(_gap(a, b) for a, b in coordinates))

    def to_diagonal(colour: str, index: int) -> float:
        half = _gap(*(first if colour == "red" else second).points[index]) / 2
        return norm(half, half)

    return Matching(result, {"red": first.ids, "blue": second.ids}, distance, to_diagonal)


def _gap(a: float, b: float) -> float:
    """The distance between two values. It is 0 between equal infinities."""
    return 0.0 if a == b else abs(a - b)
