"""The pricing step of column generation: find the pairs of negative reduced cost.

The same pass shows how far the duals must fall to be feasible, which gives the certificate.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from prismatch.certified.balls import Ball
from prismatch.certified.costs import EPSILON, Costs, Floats, Indices
from prismatch.certified.events import Meter
from prismatch.certified.network import Network

NEW_PAIRS = 10
"""The number of candidate pairs that a point gets at the start, and when its dual is infeasible."""


class Arcs(NamedTuple):
    first: Indices
    second: Indices
    costs: Floats


class Pricing:
    """Finds pairs of negative reduced cost at the places of one colour, the *targets*.

    The places of the other colour are the *sources*. See `balls` for their *offers*.
    """

    def __init__(self, costs: Costs, network: Network, meter: Meter) -> None:
        self.costs, self.network, self.meter = costs, network, meter
        self.balls = [Ball(costs, side.leaders) for side in network.sides]

    def best_offers(self, blues: Indices, duals: Floats) -> Floats:
        """For each red place, the highest dual that these blue points with these duals allow."""
        return self.balls[0].best_offers(
            self.network.penalties[self.network.places[0]], blues, duals
        )[0]

    def suggested(self, colour: int, guess: Floats) -> tuple[Arcs, Floats]:
        """Each target's best pairs under guessed duals, and the largest dual that it can have.

        Pairs that cost more than their two penalties are left out.
        """
        network, found = self.network, []
        targets, sources = network.places[colour], network.places[1 - colour]
        duals, penalties = guess[sources], network.penalties
        least = penalties[targets]
        ceilings = least + (penalties[sources] - duals).max()
        leaders = network.point_of[sources]
        for block in self.balls[colour].blocks(ceilings, leaders, duals, NEW_PAIRS):
            self.meter.report()
            offers = block.costs - duals[block.sources]
            i, j = _best(offers, NEW_PAIRS)
            found.append(
                Arcs(targets[block.targets[i]], sources[block.sources[j]], block.costs[i, j])
            )
            least[block.targets] = np.minimum(least[block.targets], offers.min(axis=1))
        arcs = _joined(found)
        is_useful = arcs.costs <= penalties[arcs.first] + penalties[arcs.second]
        return Arcs._make(part[is_useful] for part in arcs), least

    def price(self, colour: int) -> tuple[Arcs, Floats]:
        """Pairs of negative reduced cost, and how far each dual must fall to be feasible."""
        network, error, found = self.network, self.costs.error, []
        targets, sources = network.places[colour], network.places[1 - colour]
        rounded, falls = network.duals.rounded(), np.zeros(network.size)
        duals = self._duals_rounded_up(rounded)
        ceilings, given, sizes = duals[targets], duals[sources], abs(rounded)
        for block in self.balls[colour].blocks(
            ceilings, network.point_of[sources], given, NEW_PAIRS
        ):
            self.meter.report()
            offers = block.costs * (1 - error) if error else block.costs.copy()
            offers -= given[block.sources]
            here, there = targets[block.targets], sources[block.sources]
            for i, j in _suspects(offers, duals[here]):
                costs = block.costs[i, j]
                reduced = network.duals.reduced(costs, here[i], there[j])
                if (is_violated := reduced < -2 * error * costs).any():
                    found.append(
                        Arcs(here[i][is_violated], there[j][is_violated], costs[is_violated])
                    )
                    falls[here] = np.maximum(duals[here] - offers.min(axis=1), 0)
                    break
            else:
                # Only rounding errors remain. In each pair, lower the dual of larger magnitude. A
                # distant point then loses its rounding error once, and its many possible partners
                # lose nothing.
                ends = np.where(sizes[here[i]] < sizes[there[j]], there[j], here[i])
                np.maximum.at(falls, ends, error * costs - reduced)
        return _joined(found), falls * (1 + 4 * EPSILON)

    def _duals_rounded_up(self, rounded: Floats) -> Floats:
        """The duals rounded up, after shifting them so that the median red dual is 0.

        Reds fall and blues rise by the same amount. That changes no reduced cost, and fewer digits
        are lost in the rounding.
        """
        network, reds = self.network, self.network.places[0]
        median = int(rounded[reds].argpartition(len(reds) // 2)[len(reds) // 2])
        duals = network.duals.rounded(
            median, np.where(np.arange(network.size) < network.reds, 1.0, -1.0)
        )
        return duals + 4 * EPSILON * abs(duals)


def _suspects(offers: Floats, ceilings: Floats) -> Iterator[tuple[Indices, Indices]]:
    """Yield (rows, columns) of the offers that are at most their row's ceiling.

    If there are many, a smaller batch with each row's lowest offers comes first.
    """
    is_below = offers <= ceilings[:, None]
    if np.count_nonzero(is_below) > NEW_PAIRS * len(offers):
        i, j = _best(offers, NEW_PAIRS)
        yield i[is_below[i, j]], j[is_below[i, j]]
    yield np.divmod(np.flatnonzero(is_below), offers.shape[1])


def _best(offers: Floats, count: int) -> tuple[Indices, Indices]:
    count = min(count, offers.shape[1])
    columns = offers.argpartition(count - 1, axis=1)[:, :count]
    return np.arange(len(offers)).repeat(count), columns.ravel()


def _joined(found: list[Arcs]) -> Arcs:
    empty = Arcs(np.zeros(0, np.intp), np.zeros(0, np.intp), np.zeros(0))
    return Arcs(*map(np.concatenate, zip(empty, *found, strict=True)))
