"""Match red points to blue ones at the least cost in distances and penalties."""

import argparse
from functools import partial

from prismatch import InputError, Instance, Result, match_within, most_pairs, solve
from prismatch.events import Observer, broadcast, ignore
from prismatch.solver import LARGE_EPS, METHODS, MOST_EXACT_POINTS, PAPER_EPS, SEARCHES, default_eps
from prismatch_cli.advice import SlowSearchAdvice
from prismatch_cli.answers import Answer, answer_all
from prismatch_cli.inputs import add_group_options, add_point_files, point_files, refuse_beside
from prismatch_cli.outputs import Outputs, add_output_options
from prismatch_cli.problems import add_problem_options, cost_file, load_problems
from prismatch_cli.summary import Fields, metric_name
from prismatch_conformance.verification import guarantee
from prismatch_io.cost_parts import CostParts
from prismatch_io.formats.matching import Matching
from prismatch_io.formats.points import Points

_PASSED_ON = "seed", "method", "check", "search", "omega", "full"
_NOT_METRICS = {
    "costs": "a matrix of costs",
    "pairs": "a list of pairs",
    "within": "a limit on the distance",
}


def configure(parser: argparse.ArgumentParser) -> None:
    add_point_files(parser, nargs="?")
    add_group_options(parser)
    add_output_options(parser)
    add_problem_options(parser)
    add = parser.add_argument_group("the method").add_argument
    default = f"0 up to {MOST_EXACT_POINTS:,} points, then {LARGE_EPS}; paper: {PAPER_EPS}"
    add("--eps", type=float, metavar="E", help=f"relative error allowed (default: {default})")
    add("--method", choices=METHODS, default="certified", help="default: certified")
    add("--search", choices=SEARCHES, default="dual", help="how the paper's method finds paths")
    add("--full", action="store_true", help="make all the paper's runs; do not stop at a proof")
    add("--omega", type=int, metavar="W", help="replace the default omega; voids its guarantee")
    add("--seed", type=int, default=0, metavar="S", help="of the random choices (default: 0)")
    add("--check", action="store_true", help="check every invariant after every phase")


def run(arguments: argparse.Namespace) -> int:
    paths = point_files(arguments)
    _require_no_clash(arguments)
    costs = cost_file(arguments)
    outputs = Outputs(arguments, paths if costs is None else [costs])
    is_most = arguments.within is not None or arguments.most_pairs
    solver = _most_within if is_most else partial(_cheapest, _advice(arguments))
    answer_all(arguments, load_problems(paths, arguments), solver, outputs)
    return 0


def _require_no_clash(arguments: argparse.Namespace) -> None:
    refuse_beside(arguments, "costs", "plot", because="a matrix has no coordinates to draw")
    refuse_beside(arguments, "pairs", "plot", because="a list has no coordinates to draw")
    for name in "within", "most_pairs":
        refuse_beside(arguments, name, "eps", because="it always finds the optimum")
    by_paper = arguments.method == "paper" or arguments.omega is not None or arguments.full
    if by_paper or arguments.search != "dual":
        for name, kind in _NOT_METRICS.items():
            if getattr(arguments, name) is not None:
                raise InputError(
                    f"the paper's method needs a metric, and {kind} breaks the triangle "
                    f"inequality: with --{name}, leave out --method, --search, --full and --omega"
                )
    if arguments.within is not None and arguments.seed:
        raise InputError("--seed does not go with --within: it always gives the same optimum")


def _advice(arguments: argparse.Namespace) -> Observer | None:
    """The observer that warns of a slow dual search, or None if no advice applies.

    No advice is given with `--full` or `--omega`, since their user wants to see the paper's
    algorithm, which the batched search would replace.
    """
    is_dual = arguments.method == "paper" and arguments.search == "dual"
    is_wanted = is_dual and not arguments.full and arguments.omega is None
    return SlowSearchAdvice() if is_wanted else None


def _cheapest(
    advice: Observer | None, arguments: argparse.Namespace, points: Points, bar: Observer | None
) -> Answer:
    instance = points.instance
    eps = default_eps(instance, arguments.method) if arguments.eps is None else arguments.eps
    observer = bar if advice is None else broadcast(advice, bar or ignore)
    options = {name: getattr(arguments, name) for name in _PASSED_ON}
    result = solve(instance, eps=eps, observer=observer, **options)
    parts = CostParts.of(instance, result.pairs)
    unavoidable = f" (the surplus must pay {parts.floor:.10g})" if parts.floor else ""
    costs: Fields = {
        "cost": result.cost,
        "pair costs" if instance.is_table else "length": parts.length,
        "penalties": f"{parts.penalties:.10g}{unavoidable}",
    }
    figures = {"cost": result.cost, "length": parts.length, "penalties": parts.penalties}
    proved = _guarantee(instance, result, parts, eps, arguments)
    return _answer(points, result, costs, proved, figures)


def _most_within(
    arguments: argparse.Namespace, points: Points, observer: Observer | None
) -> Answer:
    instance, radius, check = points.instance, arguments.within, arguments.check
    if arguments.most_pairs:
        result = most_pairs(instance, check=check, observer=observer)
    else:
        result = match_within(
            instance.red, instance.blue, radius, instance.metric, check=check, observer=observer
        )
    costs = {"within": radius, "pair costs" if radius is None else "length": result.cost}
    proved = guarantee.proven_within(guarantee.proven(result))
    return _answer(points, result, costs, proved, {"length": result.cost})


def _answer(
    points: Points, result: Result, costs: Fields, proved: str, figures: dict[str, float]
) -> Answer:
    instance, red, blue = points.instance, len(result.unmatched_red), len(result.unmatched_blue)
    fields = {
        "points": f"{len(instance.red)} red, {len(instance.blue)} blue",
        "metric": metric_name(instance),
        **costs,
        "lower bound": result.lower_bound,
        "guarantee": proved,
        "pairs": len(result.pairs),
        "unmatched": f"{red} red, {blue} blue",
    }
    header = "red", "blue", "cost" if instance.is_table else "distance"
    counts = {"pairs": len(result.pairs), "lone red": red, "lone blue": blue}
    return Answer(Matching.of(points, result), fields, header, figures | counts, instance)


def _guarantee(
    instance: Instance, result: Result, parts: CostParts, eps: float, arguments: argparse.Namespace
) -> str:
    if arguments.method != "paper":
        return guarantee.proven(result, parts.floor)
    claim = guarantee.paper_gap(instance, result, parts)
    if not result.unproved:
        return claim
    if arguments.omega is not None:
        promised = "nothing, as --omega voids its bound"
    elif arguments.search == "batched":
        promised = "nothing, as the batched search is not the paper's"
    else:
        promised = guarantee.likely_gap(instance, result, eps)
    missed = f"1 + {min(eps, 1):g} was not proved"
    return f"{missed}. By the lower bound: {claim}. By Theorem 1: {promised}"
