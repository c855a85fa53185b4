"""Textbook Bellman-Ford, for the checks alone."""

from collections.abc import Iterable

from prismatch.invariants.definitions import Arcs
from prismatch.problem.errors import InvariantViolation


def shortest_distances(arcs: Arcs, sources: Iterable[int]) -> dict[int, int]:
    """The distance from the nearest source to each vertex that one reaches. O(VE) time.

    A negative cycle on the way breaks ACI, and is raised as the witness.
    """
    distance = dict.fromkeys(sources, 0)
    parent: dict[int, int] = {}
    changed = list(distance)
    for _ in range(len(arcs) + 1):
        lowered = {}
        for u in changed:
            so_far = distance[u]
            for v, weight in arcs[u].items():
                if v not in distance or so_far + weight < distance[v]:
                    distance[v] = lowered[v] = so_far + weight
                    parent[v] = u
        changed = list(lowered)
        if not changed:
            return distance
    cycle = _cycle_above(changed[0], parent)
    raise InvariantViolation("Lemma 6 (ACI)", "an alternating cycle has negative net cost", cycle)


def _cycle_above(vertex: int, parent: dict[int, int]) -> tuple[int, ...]:
    trail: list[int] = []
    while vertex not in trail:
        trail.append(vertex)
        vertex = parent[vertex]
    return tuple(reversed(trail[trail.index(vertex) :]))
