"""Matchings, graph distances, trees and doubling constants by brute force, for §6 and App. A."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from functools import reduce
from itertools import combinations, count, permutations, product
from operator import or_
from typing import Any

from prismatch.problem.indexed import IndexedProblem, Pair

Distance = Callable[[int, int], int]
Parents = Sequence[int | None]


def every_matching(problem: IndexedProblem[int]) -> Iterator[list[Pair]]:
    """All matchings, from the empty one up."""
    for size in range(min(len(problem.reds), len(problem.blues)) + 1):
        for reds in combinations(problem.reds, size):
            for blues in permutations(problem.blues, size):
                yield list(zip(reds, blues, strict=True))


def graph_distances(size: int, edges: Iterable[tuple[int, int, float]], exact: bool = True) -> Any:
    """The table of shortest path lengths in a connected graph, by networkx's Floyd–Warshall.

    Without `exact` it is computed in doubles by NumPy, which is far quicker on hundreds of points.
    """
    import networkx

    graph = networkx.empty_graph(size, networkx.MultiGraph)
    graph.add_weighted_edges_from(edges)
    if exact:
        return networkx.floyd_warshall(graph)
    return networkx.floyd_warshall_numpy(graph).tolist()


def ancestors(parents: Parents, node: int) -> list[int]:
    """The node and its ancestors, from the bottom up."""
    chain = [node]
    while (parent := parents[chain[-1]]) is not None:
        chain.append(parent)
    return chain


def common_ancestor(parents: Parents, u: int, v: int) -> int:
    """The lowest common ancestor of two nodes."""
    above = set(ancestors(parents, v))
    return next(node for node in ancestors(parents, u) if node in above)


def tree_path(parents: Parents, u: int, v: int) -> set[int]:
    """The edges on the tree's path between two nodes, each named by its lower end."""
    return set(ancestors(parents, u)) ^ set(ancestors(parents, v))


def locations(problem: IndexedProblem[int]) -> list[int]:
    """The first point at each location."""
    return [u for u in range(problem.size) if all(problem.distance(u, v) for v in range(u))]


def diameter(problem: IndexedProblem[int]) -> int:
    return max(
        (problem.distance(*pair) for pair in combinations(range(problem.size), 2)), default=0
    )


def doubling_constant(points: Sequence[int], distance: Distance) -> int:
    """The least k such that k balls of half the radius can cover any closed ball.

    That is 2^ddim, for the doubling dimension ddim. It takes exponential time.

    >>> doubling_constant(range(2), lambda u, v: abs(u - v))
    2
    """

    def ball(centre: int, width: int) -> int:
        return sum(1 << v for v in points if 2 * distance(centre, v) <= width)

    def needed(centre: int, radius: int) -> int:
        whole = ball(centre, 2 * radius)
        halves = {ball(v, radius) & whole for v in points}
        covers = (chosen for size in count(1) for chosen in combinations(halves, size))
        return len(next(chosen for chosen in covers if reduce(or_, chosen) == whole))

    return max((needed(u, distance(u, v)) for u, v in product(points, points)), default=1)


def spread(points: Sequence[int], distance: Distance) -> Fraction:
    """The greatest distance divided by the least, for two or more points at distinct locations."""
    lengths = [distance(u, v) for u, v in combinations(points, 2)]
    return Fraction(max(lengths), min(lengths))


def packing_bound(doubling: int, ratio: Fraction) -> int:
    """The most points that a set of spread `ratio` ≥ 1 can have, by Lemma 23 as repaired.

    The bound is `doubling`^(⌊log₂ `ratio`⌋ + 2), where `doubling` is the `doubling_constant`.

    >>> packing_bound(2, Fraction(1)), packing_bound(3, Fraction(7, 2))
    (4, 27)
    """
    return int(doubling ** (math.floor(ratio).bit_length() + 1))
