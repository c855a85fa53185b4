"""The data files, as the bytes that we ship."""

import json
from collections.abc import Callable, Sequence
from dataclasses import asdict

from prismatch_cli.conformance.generation.solve import large_vectors, solve_vectors
from prismatch_cli.conformance.vector import VERSION, Vector

SOURCES: dict[str, Callable[[], list[Vector]]] = {
    "solve.json": solve_vectors,
    "solve_large.json": large_vectors,
}


def document(vectors: Sequence[Vector]) -> bytes:
    """One vector a line, so that a diff shows which ones changed."""
    lines = [json.dumps(asdict(v), separators=(",", ":"), allow_nan=False) for v in vectors]
    body = ",\n".join(lines)
    return f'{{"version":{VERSION},"vectors":[\n{body}\n]}}\n'.encode()
