"""The problem on the candidate pairs alone, as a min-cost flow from reds to blues.

Each colour has three kinds of node, in this order:

- a *place* for each group of points at one location, which has the largest of their penalties;
- an *outlet* for each lower penalty at a place of the other colour, through which the points with
  that penalty can stay unmatched at their own price;
- a *dummy*, which takes the remaining unmatched points of the other colour.

The two dummies are joined at no cost, and their duals stay 0.
"""

import numpy as np
from numpy.typing import NDArray

from prismatch.certified.costs import Floats, Indices
from prismatch.certified.duals import Duals


class Places:
    """The points of one colour, grouped by location, and by falling penalty within a group."""

    def __init__(self, points: Indices, sites: Indices, penalties: Floats) -> None:
        position = np.empty_like(sites)
        position[sites[points]] = np.arange(len(points))  # this keeps the order of the points
        self.points = points = points[np.lexsort((-penalties[points], position[sites[points]]))]
        is_first = np.diff(sites[points], prepend=-1) != 0
        self.starts, self.place_of = np.flatnonzero(is_first), is_first.cumsum() - 1
        self.leaders, self.sizes = points[self.starts], np.bincount(self.place_of)
        steps = np.flatnonzero(is_first | (np.diff(penalties[points], prepend=0) != 0))
        is_lower = ~is_first[steps]
        self.outlet_places = self.place_of[steps[is_lower]]
        self.outlet_costs = penalties[points[steps[is_lower]]]
        self.outlet_sizes = np.diff(steps, append=len(points))[is_lower]

    def points_at(self, places: Indices) -> Indices:
        """Choose a different point for each entry of `places`, the highest penalties first."""
        order = places.argsort(kind="stable")
        ranks = np.empty_like(order)
        ranks[order] = np.arange(len(order)) - np.searchsorted(places[order], places[order])
        points: Indices = self.points[self.starts[places] + ranks]
        return points


class Network:
    """Nodes, arcs from red to blue, a flow on them, and duals. At first no point is matched."""

    def __init__(self, red: Places, blue: Places, penalties: Floats) -> None:
        self.sides = red, blue
        supplies = [np.r_[a.sizes, b.outlet_sizes] for a, b in ((red, blue), (blue, red))]
        # An extra unit flows between the dummies, so complementary slackness keeps that arc tight.
        self.supplies = np.r_[
            supplies[0], supplies[1].sum() + 1.0, supplies[1], supplies[0].sum() + 1.0
        ]
        self.size, self.reds = len(self.supplies), len(supplies[0]) + 1
        self.dummies = self.reds - 1, self.size - 1
        self.places = np.arange(len(red.leaders)), self.reds + np.arange(len(blue.leaders))
        self.point_of, self.penalties = np.full(self.size, -1), np.zeros(self.size)
        self.node_of, self.point_penalties = np.zeros(len(penalties), np.intp), penalties
        for nodes, side in zip(self.places, self.sides, strict=True):
            self.node_of[side.points] = nodes[side.place_of]
            self.point_of[nodes], self.penalties[nodes] = side.leaders, penalties[side.leaders]
        self.duals = Duals(self.size)
        # The arc to the other colour's dummy, from every node but the blue dummy.
        nodes = np.arange(self.size - 1)
        self.tails = np.minimum(nodes, self.dummies[0])
        self.heads = np.where(nodes < self.reds, self.dummies[1], nodes)
        self.costs, self.flows = self.penalties[nodes], self.supplies[nodes]
        self.flows[self.dummies[0]] = 1
        red_outlets = len(red.leaders) + np.arange(len(blue.outlet_places))
        blue_outlets = self.reds + len(blue.leaders) + np.arange(len(red.outlet_places))
        self.add(
            np.r_[red.outlet_places, red_outlets],
            np.r_[blue_outlets, self.reds + blue.outlet_places],
            np.r_[red.outlet_costs, blue.outlet_costs],
        )

    def add(self, first: Indices, second: Indices, costs: Floats) -> None:
        """Add each arc between `first[i]` and `second[i]` that is new, and keep the arcs sorted."""
        self.tails = np.r_[self.tails, np.minimum(first, second)]
        self.heads = np.r_[self.heads, np.maximum(first, second)]
        self.costs, self.flows = np.r_[self.costs, costs], np.r_[self.flows, np.zeros(len(costs))]
        self._keep(np.unique(self.tails * self.size + self.heads, return_index=True)[1])

    def add_pairs(self, reds: Indices, blues: Indices, costs: Floats) -> None:
        """Add the arcs between the places of these points, unless they are forbidden."""
        is_allowed = costs < np.inf
        self.add(self.node_of[reds[is_allowed]], self.node_of[blues[is_allowed]], costs[is_allowed])

    def prune(self, count: int) -> None:
        """Keep the `count` pairs of least reduced cost, and every pair that carries flow."""
        reduced = np.where(self.is_pair(), self.reduced_costs(), -np.inf)
        if (count := count + int(np.count_nonzero(reduced == -np.inf))) < len(reduced):
            is_kept = self.flows > 0
            is_kept[reduced.argpartition(count)[:count]] = True
            self._keep(np.flatnonzero(is_kept))

    def is_pair(self) -> NDArray[np.bool_]:
        """For each arc, whether it joins two places."""
        return (self.point_of[self.tails] >= 0) & (self.point_of[self.heads] >= 0)

    def reduced_costs(self, arcs: Indices | slice = slice(None)) -> Floats:
        return self.duals.reduced(self.costs[arcs], self.tails[arcs], self.heads[arcs])

    def matched_arcs(self) -> Indices:
        """The arc of each pair in the matching."""
        arcs = np.flatnonzero(self.is_pair() & (self.flows > 0))
        return arcs.repeat(self.flows[arcs].astype(np.intp))

    def matching(self) -> tuple[Indices, Indices]:
        """The red and the blue point of each pair."""
        (red, blue), arcs = self.sides, self.matched_arcs()
        return red.points_at(self.tails[arcs]), blue.points_at(self.heads[arcs] - self.reds)

    def certificate(self, falls: Floats) -> Floats:
        """Lower the duals by `falls`, and give each point its place's dual, rounded down."""
        self.duals.add(-falls)
        duals: Floats = self.duals.rounded_down(self.dummies[0])[self.node_of]
        return np.minimum(duals, self.point_penalties)

    def _keep(self, arcs: Indices) -> None:
        self.tails, self.heads = self.tails[arcs], self.heads[arcs]
        self.costs, self.flows = self.costs[arcs], self.flows[arcs]
