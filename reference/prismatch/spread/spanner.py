"""§6.1: a 2-spanner, from well-separated pairs of balls in the cover tree.

Take balls around a and b whose radii sum to ρ, and a path from a to b of length P with

    P + 4ρ ≤ 2 d(a, b).

For x in one ball and y in the other, d(x, y) ≥ d(a, b) − ρ > ρ. By induction on distance, x
reaches a and y reaches b with stretch 2, so x reaches y within P + 2ρ ≤ 2 d(x, y). It therefore
suffices to cover all pairs of locations by pairs of balls with 4ρ ≤ d(a, b), for which the edge
a–b is such a path. The argument holds in any metric; a doubling one needs O(n) pairs of balls.

Unlike Gottlieb and Roditty's spanner, this one is static and its degree is O(log Λ), not O(1).
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Generic

from prismatch.events import Event, Observer, ignore
from prismatch.problem.indexed import IndexedProblem, Length
from prismatch.spread.cover_tree import CoverTree, Node, before_rounding, clearly_exceeds

Edge = tuple[int, int, Length]
"""Two points and their distance."""


@dataclass(frozen=True)
class SpannerBuilt(Event, Generic[Length]):
    problem: IndexedProblem[Length]
    edges: list[Edge[Length]]


@dataclass(frozen=True, slots=True)
class _Ball(Generic[Length]):
    """One location, or the union of two smaller balls, the first of which has the same centre."""

    centre: int
    radius: Length
    parts: "tuple[_Ball[Length], ...]"


def two_spanner(problem: IndexedProblem[Length], observer: Observer = ignore) -> list[Edge[Length]]:
    """G₂: O(n) edges on which no shortest path exceeds twice the distance. O(n log Λ) time.

    >>> two_spanner(IndexedProblem(1, (1, 1, 1), lambda u, v: 5 * abs(u - v)))
    [(0, 1, 5), (1, 2, 5)]
    """
    nodes = _top_down(CoverTree(problem.distance, range(problem.size)))
    edges: list[Edge[Length]] = [(node.point, twin, 0) for node in nodes for twin in node.twins]
    pairs = (p for ball in _unions(nodes) for p in _separated_pairs(ball, problem.distance))
    neighbours: list[dict[int, Length]] = [{} for _ in range(problem.size)]
    for length, a, b, radii in sorted(pairs):
        if not _has_detour(neighbours[a], neighbours[b], length, radii):
            neighbours[a][b] = neighbours[b][a] = length
            edges.append((a, b, length))
    observer(SpannerBuilt(problem, edges))
    return edges


def _top_down(tree: CoverTree[Length]) -> list[Node[Length]]:
    nodes = [] if tree.root is None else [tree.root]
    for node in nodes:
        nodes.extend(node.children)
    return nodes


def _unions(nodes: list[Node[Length]]) -> Iterator[_Ball[Length]]:
    """The cover tree made binary: each node's ball takes in its children, the nearest first."""
    whole: dict[int, _Ball[Length]] = {}
    for node in reversed(nodes):
        ball: _Ball[Length] = _Ball(node.point, 0, ())
        for child in reversed(node.children):
            ball = _Ball(node.point, child.reach, (ball, whole.pop(child.point)))
            yield ball
        whole[node.point] = ball


def _separated_pairs(
    union: _Ball[Length], distance: Callable[[int, int], Length]
) -> Iterator[tuple[Length, int, int, Length]]:
    """(d(a, b), a, b, ρ) for pairs of balls that cover all pairs between the two parts."""
    first, second = union.parts
    stack = [(first, second, distance(first.centre, second.centre))]
    while stack:
        large, small, length = stack.pop()
        if large.radius < small.radius:
            large, small = small, large
        radii = large.radius + small.radius
        if not large.parts or _is_short_enough(length, length, radii):
            yield length, large.centre, small.centre, radii
        else:
            inner, outer = large.parts
            stack += (inner, small, length), (outer, small, distance(outer.centre, small.centre))


def _has_detour(
    from_a: dict[int, Length], from_b: dict[int, Length], length: Length, radii: Length
) -> bool:
    """Whether two edges that are already there make a path short enough to replace a–b."""
    detours = [from_a[via] + from_b[via] for via in from_a.keys() & from_b.keys()]
    return bool(detours) and _is_short_enough(min(detours), length, radii)


def _is_short_enough(path: Length, length: Length, radii: Length) -> bool:
    """P + 4ρ ≤ 2 d(a, b), with room for rounding so that it cannot add up in the induction."""
    return clearly_exceeds(2 * before_rounding(length), path + 4 * radii)
