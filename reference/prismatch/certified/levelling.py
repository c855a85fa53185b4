"""Move all duals at once, so that bids run straight to where they can end."""

from collections.abc import Iterable
from heapq import heapify, heappop, heappush

from prismatch.certified.state import FREE, State


def level_duals(state: State, colour: int, bidders: Iterable[int], theta: float) -> None:
    """Do in one sweep what many bids of this colour would do in steps of θ. O(m log m) time.

    A chain of bids ends at an unmatched point of the other colour, or with a point that pays its
    penalty. The *level* of a point is the slack on the best way from it to such an end. Lowering
    each dual by its level takes that slack away, and keeps the three conditions.
    """
    duals, mate, penalties = state.duals, state.mate, state.penalties
    others = state.space.sides[1 - colour]
    levels = [0.0] * state.space.size
    for v in others:
        if (u := mate[v]) != FREE:
            levels[v] = penalties[u] - duals[u]
    top = _spread_levels(state, others, levels, set(bidders), theta)
    for v in others:
        if (u := mate[v]) != FREE:
            raised = duals[u] + (levels[v] if levels[v] < top else top)
            duals[u] = raised if raised < penalties[u] else penalties[u]
            if (lowered := state.mate_length[v] - duals[u]) < duals[v]:
                duals[v] = lowered


def _spread_levels(
    state: State, others: range, levels: list[float], unreached: set[int], theta: float
) -> float:
    """Dijkstra's search from all ends, until it has met every bidder. Returns the level then."""
    duals, mate = state.duals, state.mate
    neighbours, lengths = state.graph.neighbours, state.graph.lengths
    heap, top = [(levels[v], v) for v in others], 0.0
    heapify(heap)
    while heap and unreached:
        level, v = heappop(heap)
        if level > levels[v]:
            continue
        top, offset = level, level + theta - duals[v]
        for u, length in zip(neighbours[v], lengths[v]):  # noqa: B905 (the keyword is slow)
            if (w := mate[u]) == FREE:
                unreached.discard(u)
            elif (reach := offset + length - duals[u]) < levels[w] and level < levels[w]:
                levels[w] = reach = reach if reach > level else level  # rounding may undercut
                heappush(heap, (reach, w))
    return top
