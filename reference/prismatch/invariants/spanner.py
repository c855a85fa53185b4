"""The guarantees of §6.1's spanner, checked by exact shortest paths."""

import heapq
import math
from collections.abc import Iterable, Sequence
from typing import Any

from prismatch.invariants.lengths import (
    TWO_TRIANGLES,
    allowing,
    common_denominator,
    distances_from,
    in_units,
)
from prismatch.problem.errors import InvariantViolation
from prismatch.problem.indexed import IndexedProblem

Problem = IndexedProblem[Any]
Edges = Sequence[tuple[int, int, Any]]


class Graph:
    """An undirected graph whose lengths are multiplied by `units`, which makes them integers."""

    def __init__(self, size: int, edges: Edges) -> None:
        self.units = common_denominator(length for _, _, length in edges)
        self.neighbours: list[list[tuple[int, int]]] = [[] for _ in range(size)]
        for u, v, length in edges:
            whole = in_units(length, self.units)
            self.neighbours[u].append((v, whole))
            self.neighbours[v].append((u, whole))

    def shortest_paths(self, source: int, targets: Iterable[int]) -> dict[int, int]:
        """Dijkstra's distances to the reachable targets, and to all points up to twice as far."""
        settled: dict[int, int] = {}
        best = [math.inf] * len(self.neighbours)
        waiting, queue, horizon = set(targets), [(0, source)], 0
        while queue and (waiting or queue[0][0] < horizon):
            path, u = heapq.heappop(queue)
            if u in settled:
                continue
            settled[u] = path
            if u in waiting:
                waiting.remove(u)
                horizon = 2 * path
            for v, length in self.neighbours[u]:
                if v not in settled and path + length < best[v]:
                    best[v] = path + length
                    heapq.heappush(queue, (path + length, v))
        return settled


def check_spanner_edges(problem: Problem, edges: Edges) -> None:
    """Check that each edge joins two points and weighs their distance, in either direction."""
    for u, v, length in edges:
        if u == v or not (0 <= u < problem.size and 0 <= v < problem.size):
            raise InvariantViolation("§6.1 (spanner)", "an edge does not join two points", (u, v))
        if length not in (problem.distance(u, v), problem.distance(v, u)):
            message = f"an edge weighs {length}, which is not its length"
            raise InvariantViolation("§6.1 (spanner)", message, (u, v))


def check_spanner_stretch(problem: Problem, edges: Edges) -> None:
    """Check that every two points are joined by a path of at most twice their distance.

    Any short enough walk proves this for a pair. So each point extends the walks of a nearby
    earlier point, and runs Dijkstra's search only where those are too long. The search goes on past
    its last target, so that the next point has short walks to the points just beyond.

    At each end a point may use the path of another at its location, so the rounding of two triangle
    inequalities is allowed.
    """
    graph, message = Graph(problem.size, edges), "no path is within twice the distance"
    u, others = 0, list(range(1, problem.size))
    paths = graph.shortest_paths(u, others)
    if unreached := set(others).difference(paths):
        raise InvariantViolation("§6.1 (spanner)", message, (u, min(unreached)))
    walks, twice = [paths[v] for v in others], 2 * graph.units
    while others:
        lengths = distances_from(problem, u, others)
        doubts = {
            v: length
            for v, walk, length in zip(others, walks, lengths, strict=True)
            if walk > in_units(length, twice)
        }
        paths = graph.shortest_paths(u, doubts)
        for v, length in doubts.items():
            if paths[v] > in_units(length, twice) and (
                paths[v] > twice * allowing(TWO_TRIANGLES, length)
            ):
                raise InvariantViolation("§6.1 (spanner)", message, (min(u, v), max(u, v)))
        walks = list(map(paths.get, others, walks))
        nearest = walks.index(min(walks))
        u, step = others.pop(nearest), walks.pop(nearest)
        walks = [step + walk for walk in walks]
