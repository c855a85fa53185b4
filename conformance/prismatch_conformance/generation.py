"""Write the data files of the test vectors anew, byte for byte the same on every platform."""

import argparse
import json
from collections.abc import Sequence
from dataclasses import asdict, replace
from pathlib import Path

from prismatch import InputError
from prismatch_conformance.op import Vector
from prismatch_conformance.ops import all_ops
from prismatch_conformance.vector import VERSION, load_vectors
from prismatch_io.formats.output import write_atomically
from prismatch_io.terminal import printable

DATA = Path(__file__).parent / "data"

RECORDED = (
    "locality/size-limit/grid-seed-0",
    "min_net_cost/size-limit/grid-seed-0",
    "summaries/size-limit/200-points",
)
"""The test vectors whose matchings and paths came from a search that broke ties unlike ours."""

RUN_KEYS = ("matching", "updates")


def file_names() -> list[str]:
    return sorted({name for op in all_ops().values() for name in op.vectors})


def document(name: str) -> bytes:
    """The contents of a data file, with one vector per line so that a diff shows which changed."""
    vectors = [v for op in all_ops().values() if name in op.vectors for v in op.vectors[name]()]
    if any(vector.id in RECORDED for vector in vectors):
        shipped = {vector.id: vector for vector in load_vectors() if vector.id in RECORDED}
        vectors = [with_run_of(v, shipped[v.id]) if v.id in shipped else v for v in vectors]
    lines = [json.dumps(asdict(v), separators=(",", ":"), allow_nan=False) for v in vectors]
    body = ",\n".join(lines)
    return f'{{"version":{VERSION},"vectors":[\n{body}\n]}}\n'.encode()


def with_run_of(vector: Vector, shipped: Vector) -> Vector:
    """Return `vector` with the matching and paths of `shipped`, its released version.

    Our search may choose others among equally cheap paths, so it cannot reproduce the released
    ones. The rest of the request comes from `vector`. Computing `expected` checks that the released
    matching and paths are valid for it.
    """
    request = vector.request | {k: v for k, v in shipped.request.items() if k in RUN_KEYS}
    if request == vector.request:
        return vector
    return replace(vector, request=request, expected=all_ops()[vector.op].expect(request))


def main(argv: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(f"python -m {__package__}.generation", description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path, default=DATA, help="default: the package's")
    parser.add_argument("--only", action="append", choices=file_names(), help="default: all files")
    arguments = parser.parse_args(argv)
    folder = arguments.folder
    if not folder.is_dir():
        parser.error(printable(f"{folder} is not a folder"))
    try:
        # Generate every file before writing any, so that a failure leaves the folder as it was.
        contents = {folder / name: document(name) for name in arguments.only or file_names()}
        for path, content in contents.items():
            write_atomically(path, content)
            print(printable(str(path)))
    except InputError as error:
        parser.error(printable(str(error)))


if __name__ == "__main__":
    main()
