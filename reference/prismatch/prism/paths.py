"""Compact, mirrored and symmetric paths (Lemma 5, §3.4, Lemma 14)."""

from collections.abc import Callable
from itertools import pairwise

from prismatch.prism.graph import PrismGraph, Vertex

Path = tuple[Vertex, ...]
"""An augmenting path is listed from its free blue vertex to its free red vertex."""


def compacted(is_local: Callable[[Vertex, Vertex], bool], path: Path) -> Path:
    """Make an alternating path within one layer compact, at the same net cost (Lemma 5).

    Each stretch of consecutive local edges is cut to at most three. It lies in one class, whose
    edges all cost the same, so the net cost does not change.

    >>> compacted(lambda u, v: 0 < min(u, v) and max(u, v) < 7, tuple(range(8)))
    (0, 1, 2, 5, 6, 7)
    """
    kept: list[Vertex] = []
    run = 0
    for vertex in path:
        run = run + 1 if kept and is_local(kept[-1], vertex) else 0
        kept.append(vertex)
        if run == 5:
            del kept[-4:-2]
            run = 3
    return tuple(kept)


def mirrored_path(graph: PrismGraph, path: Path) -> Path:
    """The path's mirror image in the other layer, reversed so that it too starts at a blue."""
    return tuple(graph.mirror(vertex) for vertex in reversed(path))


def has_link(graph: PrismGraph, path: Path) -> bool:
    return any(graph.is_link(u, v) for u, v in pairwise(path))


def through_link(graph: PrismGraph, half: Path) -> Path:
    """The symmetric path that follows `half`, crosses the link at its end, and returns mirrored."""
    return half + mirrored_path(graph, half)


def symmetrized(graph: PrismGraph, path: Path) -> Path:
    """Lemma 14: make a cheapest path symmetric, by mirroring the part before its first link."""
    for length, (u, v) in enumerate(pairwise(path), start=1):
        if graph.is_link(u, v):
            return through_link(graph, path[:length])
    return path
