"""Write every stage of one run of the paper's method, as requests and replies for a port."""

import argparse
import json

from prismatch_cli.inputs import add_input_options, add_point_files, load_points, point_files
from prismatch_cli.outputs import require_output, write_or_print


def configure(parser: argparse.ArgumentParser) -> None:
    add_point_files(parser)
    add = parser.add_argument
    add("--output", default="-", metavar="FILE", help="a .json file, not standard output")
    add_input_options(parser)
    add = parser.add_argument_group("the method").add_argument
    add("--eps", type=float, default=0.1, metavar="E", help="relative error allowed (default: 0.1)")
    add("--seed", type=int, default=0, metavar="S", help="of the random choices (default: 0)")


def run(arguments: argparse.Namespace) -> int:
    from prismatch_conformance.dump import dump

    paths = point_files(arguments)
    require_output(arguments.output, paths, ".json", "")
    points = load_points(paths, arguments)
    with points.placing_errors():
        document = dump(points.instance, arguments.eps, arguments.seed)
    text = json.dumps(document, separators=(",", ":"), allow_nan=False) + "\n"
    write_or_print(arguments.output, text, paths)
    return 0
