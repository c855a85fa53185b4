"""Textbook Bellman-Ford, for the checks alone."""

from collections.abc import Iterable, Sequence

from prismatch.invariants.definitions import Arcs
from prismatch.problem.errors import InvariantViolation


def shortest_distances(
    arcs: Arcs, sources: Iterable[int], start: Sequence[int] = ()
) -> dict[int, int]:
    """The distance of each reachable vertex from the nearest source. O(VE) time.

    If `start` is given, source v starts at the distance `start[v]` instead of 0. A reachable
    negative cycle breaks ACI, so it raises `InvariantViolation` with that cycle.
    """
    distance = {v: start[v] if start else 0 for v in sources}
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
