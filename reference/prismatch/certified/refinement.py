"""Solve the candidate pairs exactly, by iterative refinement (Gleixner, Steffy and Wolter, 2012).

The network simplex sees only the leading bits of the reduced costs. Adding its duals to the
network's leaves a far smaller duality gap, so the next solve sees lower bits. Doubles have finitely
many bits, so this ends at the exact optimum.
"""

import math

import numpy as np

from prismatch.certified.duals import Duals
from prismatch.certified.engine import EXACT_BITS, network_simplex
from prismatch.certified.events import Meter
from prismatch.certified.network import Network

FIRST_CAP = 64
"""The cap on the penalties in the first solve, as a multiple of a pair's largest reduced cost."""

CANCELLATION = 2**16
"""The largest ratio of the duals' size to the cost. Larger duals lose too much when rounded."""


def solve_master(network: Network, allowed_gap: float, meter: Meter) -> float:
    """Improve the flow and duals until the duality gap is at most `allowed_gap`. Return the gap."""
    gap = _refine(network, allowed_gap, FIRST_CAP, meter)
    paid = network.flows @ abs(network.costs)
    if network.supplies @ abs(network.duals.rounded()) > CANCELLATION * paid:
        # Duals this large come from expensive arcs that an earlier flow used, so reset them to 0
        # and solve again. This time the penalties are not capped, so that flow cannot return, and
        # no dual moves by more than the gap.
        network.duals = Duals(network.size)
        gap = _refine(network, allowed_gap, math.inf, meter)
    return gap


def _refine(network: Network, allowed_gap: float, first_cap: float, meter: Meter) -> float:
    _tighten(network)
    arcs, (red_dummy, blue_dummy) = np.arange(len(network.costs)), network.dummies
    is_penalty = (network.tails == red_dummy) | (network.heads == blue_dummy)
    # Cap the first solve's costs by those of the pairs, in the hope that no larger penalty must be
    # paid.
    largest = network.reduced_costs(np.flatnonzero(~is_penalty)).max(initial=0)
    scale = first_cap * (largest or math.inf)
    while True:
        reduced = network.reduced_costs(arcs)
        least = reduced.min()  # 0, or a rounding error below it
        if (gap := float(network.flows[arcs] @ (reduced - least))) <= allowed_gap:
            return gap
        # No better flow uses an arc whose reduced cost exceeds the gap. The arcs to the dummies
        # stay, at a capped cost, and so limit how far the duals move.
        cap, scale = min(2 * gap, reduced.max() - least, scale), math.inf
        is_kept = is_penalty[arcs] | (reduced <= 4 * cap)
        arcs, reduced = arcs[is_kept], reduced[is_kept]
        bits = EXACT_BITS - network.size.bit_length()
        unit = max(math.ldexp(1, math.frexp(cap)[1] - bits), math.ulp(0))
        costs = np.floor(np.minimum(reduced, cap) / unit)
        costs -= costs.min()
        ends = network.tails[arcs], network.heads[arcs]
        flows, duals = network_simplex(network.supplies, network.reds, *ends, costs, meter)
        duals[: network.reds] -= duals[red_dummy]
        duals[network.reds :] -= duals[blue_dummy]
        network.flows[arcs] = flows
        network.duals.add(duals * unit)


def _tighten(network: Network) -> None:
    """Move each dual until its node's cheapest arc is tight, first the reds and then the blues."""
    for ends in network.tails, network.heads:
        least = np.full(network.size, math.inf)
        np.minimum.at(least, ends, network.reduced_costs())
        least[list(network.dummies)] = 0
        network.duals.add(np.where(least < math.inf, least, 0))
