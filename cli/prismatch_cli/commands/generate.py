"""Write an instance of one of several families, as a table that solve reads."""

import argparse
import json
import random
from collections.abc import Iterator

from prismatch import InputError, Instance
from prismatch.problem.values import show
from prismatch_cli.outputs import require_output, write_or_print
from prismatch_io.formats import table
from prismatch_io.formats.columns import VERSION_COLUMN
from prismatch_io.formats.instance import VERSION, instance_to_json
from prismatch_oracle import families, hard

FAMILIES = families.FAMILIES | hard.WITH_COORDINATES

MAX_POINTS = 1_000_000
"""The most points that are generated in the plane.

They make about 65 MB of text, which `solve` can still read. The limit is lower in more dimensions.
"""


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("family", metavar="FAMILY", choices=FAMILIES, help=", ".join(FAMILIES))
    add(
        "n", metavar="N", type=int, help=f"points of both colours, 1 to {MAX_POINTS:,} in the plane"
    )
    add("--seed", type=int, default=0, metavar="S", help="of the random points (default: 0)")
    add("--json", action="store_true", help="write JSON; implied by a FILE that ends in .json")
    add("--output", metavar="FILE", help="write to this .csv or .json file, not standard output")


def run(arguments: argparse.Namespace) -> int:
    family, n, seed, output = arguments.family, arguments.n, arguments.seed, arguments.output
    dimension = len(FAMILIES[family](1, random.Random(0)).red[0])
    most = 2 * MAX_POINTS // max(2, dimension)
    if not 1 <= n <= most:
        raise InputError(f"N must be from 1 to {most:,}, not {show(n)}, for {family}")
    if seed < 0:  # Python ignores a seed's sign, so -1 would give the same instance as 1
        raise InputError(f"--seed must be at least 0, not {show(seed)}")
    ending = require_output(output, (), ".csv", ".json")
    if arguments.json and ending == ".csv":
        raise InputError(f"cannot write {output}: with --json, the name must end in .json")
    instance = FAMILIES[family](n, random.Random(seed))
    if arguments.json or ending == ".json":
        text = json.dumps({"version": VERSION, **instance_to_json(instance)}) + "\n"
    else:
        text = "".join(_table(instance, dimension))
    write_or_print(output, text)
    return 0


def _table(instance: Instance, dimension: int) -> Iterator[str]:
    """The lines of a CSV file, with enough digits for each float to be read back exactly."""
    axes = "xyz"[:dimension] if dimension <= 3 else [f"x{k + 1}" for k in range(dimension)]
    yield f"color,{','.join(axes)},penalty,{VERSION_COLUMN}\n"
    for colour, points, penalties in (
        ("red", instance.red, instance.red_penalty),
        ("blue", instance.blue, instance.blue_penalty),
    ):
        for point, penalty in zip(points, penalties, strict=True):
            yield f"{colour},{','.join(map(repr, point))},{penalty!r},{table.VERSION}\n"
