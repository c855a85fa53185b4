"""§6.1: a 2-spanner, from well-separated pairs of balls in the cover tree.

Take two balls with centres a and b whose radii sum to ρ. Suppose that the spanner has a path from a
to b whose length P satisfies

    P + 4ρ ≤ 2 d(a, b).

For x in one ball and y in the other, d(x, y) ≥ d(a, b) − ρ > ρ. By induction on distance, x reaches
a and y reaches b by paths of at most twice their distance, so x reaches y within P + 2ρ ≤ 2
d(x, y). It therefore suffices to cover all pairs of locations by pairs of balls with 4ρ ≤ d(a, b),
for which the edge a–b is such a path. The argument holds in any metric, and in a doubling metric
O(n) pairs of balls suffice.

Unlike Gottlieb and Roditty's spanner, this one is static and its degree is O(log Λ) for the spread
Λ, not O(1).
"""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import Any, Generic

from prismatch.events import Event, Observer, ignore
from prismatch.problem.indexed import IndexedProblem, Length
from prismatch.spread.cover_tree import CoverTree, Node, lower_bound

Edge = tuple[int, int, Length]
"""Two points and their distance."""

_BUCKETS_PER_DOUBLING = 64
"""The number of buckets into which the pairs with lengths between x and 2x are sorted."""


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
    """A 2-spanner G₂: O(n) edges with a path of at most twice each distance. O(n log Λ) time.

    >>> two_spanner(IndexedProblem(1, (1, 1, 1), lambda u, v: 5 * abs(u - v)))
    [(0, 1, 5), (1, 2, 5)]
    """
    nodes = _top_down(CoverTree(problem.distance, range(problem.size)))
    edges: list[Edge[Length]] = [(node.point, twin, 0) for node in nodes for twin in node.twins]
    pairs = (p for ball in _unions(nodes) for p in _separated_pairs(ball, problem.distance))
    neighbours: list[dict[int, Length]] = [{} for _ in range(problem.size)]
    for length, a, b, radii in _shortest_first(pairs):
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
    """Yield a binary tree of balls: each node's ball absorbs its children, nearest first."""
    whole: dict[int, _Ball[Length]] = {}
    for node in reversed(nodes):
        ball: _Ball[Length] = _Ball(node.point, 0, ())
        for child in reversed(node.children):
            ball = _Ball(node.point, child.reach, (ball, whole.pop(child.point)))
            yield ball
        whole[node.point] = ball


def _separated_pairs(
    union: _Ball[Length], distance: Callable[[int, int], Length]
) -> Iterator[tuple[Length, _Ball[Length], _Ball[Length]]]:
    """Yield (d(a, b), ball, ball) for well-separated balls that cover all pairs across `union`."""
    stack = [union.parts]
    while stack:
        large, small = stack.pop()
        length = distance(large.centre, small.centre)
        allowed = _allowed_length(length)
        while True:
            if large.radius < small.radius:
                large, small = small, large
            radii = large.radius + small.radius
            if not large.parts or length + 4 * radii < allowed:
                break
            large, outer = large.parts
            stack.append((outer, small))
        yield length, large, small


def _shortest_first(
    pairs: Iterable[tuple[Length, _Ball[Length], _Ball[Length]]],
) -> Iterator[tuple[Length, int, int, Length]]:
    """(d(a, b), a, b, ρ) for each pair of balls, in increasing order, by a bucket sort.

    The pairs take more memory than anything else in §6, so they wait in flat lists, not in tuples.
    """
    buckets: dict[int, list[Any]] = defaultdict(list)
    for pair in pairs:
        buckets[int(_BUCKETS_PER_DOUBLING * math.log2(pair[0] or math.ulp(0)))] += pair
    for key in sorted(buckets):
        flat = buckets.pop(key)
        bucket = zip(flat[0::3], flat[1::3], flat[2::3], strict=True)
        yield from sorted([(d, a.centre, b.centre, a.radius + b.radius) for d, a, b in bucket])


def _has_detour(
    from_a: dict[int, Length], from_b: dict[int, Length], length: Length, radii: Length
) -> bool:
    """Whether two edges of the spanner so far make a path short enough to replace a–b."""
    limit = _allowed_length(length) - 4 * radii
    # The latest edges are the likeliest to serve. A generator would slow down this inner loop.
    for via in reversed(from_a):  # noqa: SIM110
        if via in from_b and from_a[via] + from_b[via] < limit:
            return True
    return False


def _allowed_length(length: Length) -> Length:
    """The bound 2 d(a, b) on P + 4ρ, less the rounding that could add up in the induction."""
    return 2 * lower_bound(length)
