"""The Wasserstein distance and matching between two persistence diagrams."""

import argparse
import math
import warnings
from collections.abc import Iterator

from prismatch import Result, wasserstein
from prismatch.applications.diagram_conventions import DiagramWarning
from prismatch.problem.metrics import METRICS
from prismatch_cli.inputs import add_reading_options, table_options
from prismatch_cli.outputs import Outputs, add_output_options
from prismatch_cli.progress import progress_bar
from prismatch_cli.summary import first_pairs, proof
from prismatch_io.formats.diagram import read_diagrams
from prismatch_io.formats.diagram_table import Diagram
from prismatch_io.formats.matching import Matching
from prismatch_io.formats.text import read_sources
from prismatch_io.pictures.plot import draw_diagrams
from prismatch_io.terminal import note

NORMS = ("chebyshev", "manhattan", "euclidean")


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
    add("--dimension", type=_dimension, metavar="K", help="the homology dimension to compare")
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
    first, second = read_diagrams(
        read_sources(paths, arguments.encoding, note),
        table_options(arguments),
        dimension=arguments.dimension,
        infinities=arguments.infinity,
        note=note,
    )
    with progress_bar() as observer, warnings.catch_warnings():
        warnings.simplefilter("ignore", DiagramWarning)  # the reader has already warned
        result = wasserstein(
            first.points,
            second.points,
            metric,
            arguments.eps,
            order=order,
            observer=observer,
        )
    matching = _matching(first, second, metric, result)
    outputs.deliver(
        matching,
        _summary(first, second, metric, order, matching),
        lambda file_format: draw_diagrams(first.points, second.points, result, file_format, order),
    )
    return 0


def _dimension(text: str) -> int:
    if not (text.isascii() and text.isdigit()):
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number from 0 up")
    return int(text)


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


def _summary(
    first: Diagram, second: Diagram, metric: str, order: float, matching: Matching
) -> Iterator[str]:
    result = matching.result
    yield f"points       {len(first.points)} first, {len(second.points)} second"
    yield f"metric       {metric}"
    if order != 1:
        yield f"order        {order:.10g}"
    yield f"distance     {result.cost:.10g}"
    if result.cost == math.inf:
        yield "because      a point at infinity has no partner of its kind in the other diagram"
    else:
        yield from proof(result)
    yield f"pairs        {len(result.pairs)}"
    yield f"unmatched    {len(result.unmatched_red)} first, {len(result.unmatched_blue)} second"
    yield from first_pairs(matching, "first", "second")
