"""GOSPA (alpha = 2) between true targets and tracks, with its three parts."""

import argparse
import math
from dataclasses import replace

from prismatch import GospaResult, Instance, gospa
from prismatch.events import Observer
from prismatch.problem.metrics import METRICS
from prismatch_cli.answers import Answer, answer_all
from prismatch_cli.inputs import add_group_options, add_reading_options, load_groups
from prismatch_cli.outputs import Outputs, add_output_options
from prismatch_cli.summary import Fields, metric_name
from prismatch_conformance.verification.guarantee import proven, proven_gap
from prismatch_io.cost_parts import CostParts
from prismatch_io.formats.matching import Matching
from prismatch_io.formats.points import Points


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("truths", metavar="TRUTHS", help="a table of the true targets; - is standard input")
    add("tracks", metavar="TRACKS", help="a table of the estimates")
    add("--cutoff", type=float, required=True, metavar="C", help="no pair is this far apart")
    add("--order", type=float, default=1, metavar="P", help="the exponent, from 1 up (default: 1)")
    add("--metric", choices=METRICS, help="default: as the columns suggest, or euclidean")
    add("--eps", type=float, default=0.0, metavar="E", help="relative error allowed (default: 0)")
    add_group_options(parser)
    add_output_options(parser)
    add_reading_options(parser).add_argument("--id-column", metavar="NAME", help="default: id")


def run(arguments: argparse.Namespace) -> int:
    paths = [arguments.truths, arguments.tracks]
    outputs = Outputs(arguments, paths)
    answer_all(arguments, load_groups(paths, arguments, positions=True), _score, outputs)
    return 0


def _score(arguments: argparse.Namespace, points: Points, observer: Observer | None) -> Answer:
    bare, cutoff, order, eps = points.instance, arguments.cutoff, arguments.order, arguments.eps
    truths, tracks = bare.red, bare.blue
    result = gospa(truths, tracks, cutoff, eps, metric=bare.metric, order=order, observer=observer)
    fields: Fields = {
        "points": f"{len(truths)} truths, {len(tracks)} tracks",
        "metric": metric_name(bare),
        "order": f"{order:.10g} (the three parts are powers)" if order != 1 else None,
        "gospa": result.cost,
        "localisation": f"{result.localisation:.10g} (pairs: {len(result.pairs)})",
        "missed": f"{result.missed:.10g} (truths: {len(result.unmatched_red)})",
        "false": f"{result.false:.10g} (tracks: {len(result.unmatched_blue)})",
        "lower bound": result.lower_bound or 0.0,
        "guarantee": _guarantee(bare.with_uniform_penalty(cutoff**order / 2), result, order),
    }
    parts = {"localisation": result.localisation, "missed": result.missed, "false": result.false}
    figures = {"gospa": result.cost, **parts, "pairs": len(result.pairs)}
    # The output lists lengths, not their powers, so that GOSPA is their norm. An unmatched point is
    # therefore listed with the length whose power `order` is its penalty.
    priced = bare.with_uniform_penalty(cutoff / 2 ** (1 / order))
    matching = Matching.of(replace(points, instance=priced), result)
    header = "truth", "track", "distance"
    return Answer(matching, fields, header, figures, priced if order == 1 else bare)


def _guarantee(instance: Instance, result: GospaResult, order: float) -> str:
    """The sentence that says how close to the optimum the answer is proved to be.

    If the sides differ in size, some penalties are unavoidable, and the stated gap leaves them out.
    That gap refers to GOSPA raised to the power `order`.
    """
    parts = CostParts.of(instance.with_costs(order=order), result.pairs)
    if result.optimal or not parts.floor:
        return proven(result)
    bound = math.fsum([*(result.red_duals or ()), *(result.blue_duals or ())])
    return proven_gap(parts.length + parts.penalties, bound, parts.floor)
