"""§5.3: Ascend, which summarizes a cluster by shortest paths in its compressed graph."""

import math
from collections import defaultdict

from prismatch.compressed.compressed_graph import CompressedGraph, Route, Summary
from prismatch.compressed.directed_graph import DirectedInstance
from prismatch.compressed.subclusters import (
    State,
    Subcluster,
    Witnesses,
    containing_subcluster,
    merged_witnesses,
)
from prismatch.problem.errors import InvariantViolation


def ascend(
    instance: DirectedInstance,
    level: int,
    parts: dict[Subcluster, Witnesses],
    graph: CompressedGraph,
) -> Summary:
    """Summarize a cluster of this level, from its children's subclusters and its compressed graph.

    Takes time polynomial in the size of the graph (the paper's H_A), whatever the number of points
    in the cluster.
    """
    prism = instance.matching.graph
    whole = {part: containing_subcluster(prism.distance, part, level) for part in parts}
    unions = defaultdict(list)
    for part, subcluster in whole.items():
        unions[subcluster].append(part)
    subclusters = {y: merged_witnesses(prism, [parts[x] for x in unions[y]]) for y in unions}
    exits = {
        node: State(whole[state.subcluster], state.crossing)
        for state, node in graph.number.items()
        if whole[state.subcluster].is_exit
    }
    psi, predecessors = {}, {}
    operations = len(graph.nodes) + sum(map(len, graph.edges))
    for entry in (subcluster for subcluster in unions if subcluster.is_entry):
        sources = [graph.number[State(part)] for part in unions[entry]]
        reach, predecessors[entry], scanned = shortest_paths(graph, sources)
        psi[entry] = _best_routes(reach, exits)
        operations += scanned
    return Summary(subclusters, psi, graph, predecessors, operations)


def shortest_paths(
    graph: CompressedGraph, sources: list[int]
) -> tuple[dict[int, int], dict[int, int], int]:
    """Bellman-Ford: the distances from the sources, the predecessors, and a count of edges scanned.

    Weights may be negative, but by ACI no cycle is.
    """
    reach = dict.fromkeys(sources, 0)
    bound = [reach.get(node, math.inf) for node in range(len(graph.nodes))]  # quicker to index
    predecessor: dict[int, int] = {}
    pending, scanned = list(sources), 0
    for _ in range(len(graph.nodes) + 1):
        lowered = {}
        for tail in pending:
            so_far = reach[tail]
            scanned += len(graph.edges[tail])
            for head, weight in graph.edges[tail].items():
                if so_far + weight < bound[head]:
                    reach[head] = bound[head] = so_far + weight
                    predecessor[head] = lowered[head] = tail
        if not lowered:
            return reach, predecessor, scanned
        pending = list(lowered)
    witnesses = [graph.nodes[node].witness for node in pending]
    raise InvariantViolation("Lemma 6 (ACI)", "a compressed graph has a negative cycle", witnesses)


def _best_routes(reach: dict[int, int], exits: dict[int, State]) -> dict[State, Route]:
    """For each exit state of the cluster, the shortest route to any child's state within it."""
    routes: dict[State, Route] = {}
    for node, weight in reach.items():
        state = exits.get(node)
        if state is not None and (state not in routes or weight < routes[state].weight):
            routes[state] = Route(weight, node)
    return routes
