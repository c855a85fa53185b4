"""The duals of a finished run, from any search. They are our addition: the paper needs none."""

from prismatch.ours.dual_forest import DualForest
from prismatch.ours.pricing.nearest import WeightedPoints
from prismatch.prism.augmenting import Search
from prismatch.prism.matching import PrismMatching
from prismatch.problem.errors import InvariantViolation


def final_duals(matching: PrismMatching, search: Search) -> list[int]:
    """Duals for a finished run, in the problem's unit of length instead of ticks, rounded down.

    They sum to the matching's cost under the split-tree distance, and no edge's two duals exceed
    its cost by more than θ. So no matching is cheaper by more than θ per pair, which is the
    argument of Lemma 9.
    """
    unit = matching.graph.distance.unit
    if isinstance(search, DualForest):
        return [y // (2 * unit) for y in search.duals()]
    return [y // unit for y in _by_bellman_ford(matching)]


def _by_bellman_ford(matching: PrismMatching) -> list[int]:
    """Compute duals by lowering each blue's dual until it is feasible, and raising its mate's.

    No alternating cycle is negative (ACI), so this ends within n rounds.
    """
    graph, pairs = matching.graph, matching.pairs()
    duals = [p * graph.distance.unit for p in graph.problem.penalties]
    # No path of the run cost more than this, so no dual need be larger. Huge duals lose digits.
    most = sum(matching.matched_cost) + graph.n * matching.surcharge
    for _, blue in pairs:
        duals[blue] = min(duals[blue], most)
    reds = WeightedPoints(graph.ball_trees[0], graph.distance, graph.distance.unit)
    for _ in range(len(pairs) + 1):
        for red, blue in pairs:
            duals[red] = matching.matched_cost[red] - duals[blue]
        for red in graph.problem.reds:
            reds.set(red, duals[red] - matching.surcharge)
        lowered = [
            (blue, found[0]) for _, blue in pairs if (found := reds.least(blue, duals[blue]))
        ]
        if not lowered:
            return duals
        for blue, dual in lowered:
            duals[blue] = dual
    raise InvariantViolation("Lemma 6 (ACI)", "the duals do not settle", lowered)
