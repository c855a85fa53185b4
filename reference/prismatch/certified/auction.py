"""A phase: a forward and a reverse auction on the candidate edges."""

from collections import deque
from collections.abc import Callable
from math import inf
from operator import sub

from prismatch.certified.paths import augment
from prismatch.certified.space import BLUE, RED
from prismatch.certified.state import FREE, State

PATIENCE = 16
"""Bids may read the graph this many times over before shortest paths come to their aid."""

BIDS_PER_PATH = 4
"""After that, bids may read this many edges for each that a shortest path reads."""

BID_OVERHEAD = 16
"""Apart from its edges, a bid takes about as long as reading this many."""

LONGEST_JUMP = 16
"""A bid moves a dual by at most about this many θ: further on, it would hit edges not yet seen."""


def run_phase(state: State, theta: float, tick: Callable[[], None]) -> None:
    """Establish the three conditions of `State` for the surcharge θ.

    While one colour bids, the points of the other only lose dual and never become unmatched. So
    the reds' turn keeps what the blues' turn achieved.
    """
    _release_violators(state, theta)
    mate, duals, penalties = state.mate, state.duals, state.penalties
    for colour in BLUE, RED:
        side = state.space.sides[colour]
        bidders = deque(u for u in side if mate[u] == FREE and duals[u] < penalties[u])
        _settle(state, bidders, theta, tick)


def _release_violators(state: State, theta: float) -> None:
    """Make a bidder of each blue that breaks condition 3."""
    duals, graph = state.duals, state.graph
    for b in state.space.sides[BLUE]:
        values = map(sub, graph.lengths[b], map(duals.__getitem__, graph.neighbours[b]))
        if (allowed := min(values, default=inf) + theta) < duals[b]:
            state.release(b)
            duals[b] = allowed


def _settle(state: State, bidders: deque[int], theta: float, tick: Callable[[], None]) -> None:
    """Go on until each bidder is matched or pays its penalty.

    Bids are cheap, but a price war takes about 1/θ of them, and for ever if θ is lost in
    rounding. A shortest path settles one bidder whatever θ is. So once patience runs out the two
    take turns, and k bidders take O(k m log m) time at worst on m edges.
    """
    neighbours = state.graph.neighbours
    budget = PATIENCE * (state.graph.edge_count + len(bidders))
    while bidders:
        tick()
        u = bidders.popleft()
        if budget <= 0:
            budget = BIDS_PER_PATH * augment(state, u, theta)
            continue
        budget -= BID_OVERHEAD + len(neighbours[u])
        if (outbid := bid(state, u, theta)) != FREE:
            bidders.append(outbid)


def bid(state: State, u: int, theta: float) -> int:
    """Let u take its best neighbour or pay its penalty. Returns who lost a mate, or FREE.

    y(u) rises no further than condition 3 allows at the second best neighbour, and the dual of
    the best falls by at least θ.
    """
    duals = state.duals
    best = second = inf
    choice, choice_length = FREE, 0.0
    for v, length in zip(state.graph.neighbours[u], state.graph.lengths[u], strict=True):
        if (value := length - duals[v]) < second:
            if value < best:
                second, best, choice, choice_length = best, value, v, length
            else:
                second = value
    if second > (limit := best + LONGEST_JUMP * theta):
        second = limit
    penalty = state.penalties[u]
    duals[u] = second + theta if second + theta < penalty else penalty
    if best + theta >= penalty:
        return FREE
    if (outbid := state.mate[choice]) != FREE:
        state.mate[outbid] = FREE
    state.match(u, choice, choice_length)
    return outbid
