"""Mirrored and symmetric paths (§3.4, Lemma 14)."""

from itertools import pairwise

from prismatch.prism.graph import PrismGraph, Vertex

Path = tuple[Vertex, ...]
"""An augmenting path runs from a free vertex of B₀ ∪ B₁ to a free vertex of R₀ ∪ R₁."""


def mirrored_path(graph: PrismGraph, path: Path) -> Path:
    """The same points in the other layer; backwards, as the colours are swapped there."""
    return tuple(graph.mirror(vertex) for vertex in reversed(path))


def has_link(graph: PrismGraph, path: Path) -> bool:
    return any(graph.is_link(u, v) for u, v in pairwise(path))


def through_link(graph: PrismGraph, half: Path) -> Path:
    """π ∘ e ∘ π̂: a path in one layer, the link at its end, and its mirror image."""
    return half + mirrored_path(graph, half)


def symmetrized(graph: PrismGraph, path: Path) -> Path:
    """Lemma 14: keep a cheapest path up to its first link, and come back by the mirror image."""
    for length, (u, v) in enumerate(pairwise(path), start=1):
        if graph.is_link(u, v):
            return through_link(graph, path[:length])
    return path
