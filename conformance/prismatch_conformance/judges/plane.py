"""The geometric checks of the op `whole_run`, vectorized to run in near-linear time."""

import math
import random
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.spatial import KDTree

from prismatch.invariants.definitions import Definitions
from prismatch.problem.indexed import Pair
from prismatch_oracle import WrongAnswer

Floats = NDArray[np.float64]
Labels = NDArray[np.int64]

DIRECTIONS = 16
WIDTH_ERROR = 1.005
"""A bound on the ratio of a set's diameter to its greatest measured width.

Widths are measured in `DIRECTIONS` evenly spaced directions, so the bound is about 1/cos(π/32).
"""

NEAREST, SAMPLED = 16, 1_000
"""The limits on the search in `covered_pairs`.

Each point is compared with its `NEAREST` nearest points of the other colour. Up to `SAMPLED` points
of each colour are compared with all points of the other.
"""

ROUNDING = 1e-7
"""The relative error allowed for doubles, always in the port's favour."""


class SnappedPoints(NamedTuple):
    """The points after snapping, with the `factor` by which their distances are scaled (§6.1).

    For each point, `centres` has the index of its centre, and `places` has that centre's unscaled
    coordinates.
    """

    places: Floats
    centres: Labels
    factor: float

    @classmethod
    def of(cls, places: list[list[int]], centres: list[int], factor: float) -> "SnappedPoints":
        return cls(np.array(places, float)[centres], np.array(centres), factor)

    def restricted_to(self, points: list[int]) -> "SnappedPoints":
        return SnappedPoints(self.places[points], self.centres[points], self.factor)

    def check_clusters(
        self, clusters: list[list[int]], radius: int, pairs: list[Pair]
    ) -> list[list[Pair]]:
        """Check the clusters of §6.2. Return the pairs of each, as indices into that cluster."""
        home, rank = np.zeros_like(self.centres), np.zeros_like(self.centres)
        for number, cluster in enumerate(clusters):
            home[cluster], rank[cluster] = number, range(len(cluster))
        _refuse(home != home[self.centres], "is separated from its centre")
        _refuse(self._diameters(home)[0] >= 2 * radius, "is in a cluster of diameter 2L or more")
        is_covered = 2 * self._diameters(np.zeros_like(home))[1] <= radius
        _refuse(is_covered & (home != 0), "is split off, but any ball of §6.2 covers all points")
        inner: list[list[Pair]] = [[] for _ in clusters]
        for red, blue in pairs:
            if home[red] != home[blue]:
                raise WrongAnswer(f"the pair of {red} and {blue} joins two clusters")
            inner[home[red]].append((int(rank[red]), int(rank[blue])))
        return inner

    def check_tree(self, rows: Sequence[Sequence[int]]) -> None:
        """Check that the rows form a split tree (§3.2)."""
        tree, centres = np.array(rows), self.centres
        _refuse(centres[tree[0]] != centres, "shares level 0 with another location")
        if len(set(rows[0])) > len(np.unique(centres)):
            raise WrongAnswer("level 0 has two clusters for one location")
        _refuse(tree[-1] != tree[-1, 0], "is outside the root")
        for level, row in enumerate(tree):
            _refuse(row[row] != row, f"has a representative outside its cluster of level {level}")
        for level, (row, above) in enumerate(pairwise(tree), 1):
            _refuse(
                above[row] != above, f"shows that levels {level - 1} and {level} are not nested"
            )
            if (is_split := row != row[above]).any():  # else the level below had a stricter check
                least, most = self._diameters(above)
                _refuse(least > 2 ** (level + 1), f"is in too wide a cluster of level {level}")
                is_covered = 4 * most <= 2**level
                _refuse(is_split & is_covered, f"is split off a narrow cluster of level {level}")

    def check_feasibility(
        self, definitions: Definitions, theta: int, duals: list[int], rng: random.Random
    ) -> None:
        """Check that the duals, which are in half ticks, are feasible on non-local edges.

        A split-tree distance is at least the true distance (Lemma 3). So an edge needs checking
        only if its two duals sum to more than its scaled length in the plane plus θ.
        """
        unit = definitions.unit
        reach = np.array([(y - theta * unit) / (2 * unit) for y in duals]) / self.factor
        for red, blue in covered_pairs(self.places, definitions.problem.red_count, reach, rng):
            adjusted = 2 * (definitions.measure(red, blue)[1] + theta * unit)
            if (excess := duals[red] + duals[blue] - adjusted) > 0:
                raise WrongAnswer(f"the duals of {red} and {blue} exceed their edge by {excess}")

    def _diameters(self, labels: Labels) -> tuple[Floats, Floats]:
        """For each point, a lower and an upper bound on the snapped diameter of its cluster."""
        width = widths(self.places, labels)
        least, most = (np.ceil(self.factor * np.ceil(w)) for w in (width, WIDTH_ERROR * width))
        return least, most


def _refuse(is_wrong: NDArray[np.bool_], complaint: str) -> None:
    if is_wrong.any():
        raise WrongAnswer(f"point {is_wrong.argmax()} {complaint}")


def nearest_distances(places: list[list[int]], red_count: int) -> Floats:
    """The distance from each point to the nearest point of the other colour."""
    red, blue = places[:red_count], places[red_count:]
    return np.concatenate([KDTree(blue).query(red)[0], KDTree(red).query(blue)[0]])


def closest_pair(places: list[list[int]], among: list[int]) -> list[int]:
    """The two closest of the points `among`, or an empty list if there are fewer than two."""
    if len(among) < 2:
        return []
    chosen = np.array(places, float)[among]
    lengths, near = KDTree(chosen).query(chosen, 2)
    return [among[v] for v in near[lengths[:, 1].argmin()]]


def widths(places: Floats, labels: Labels) -> Floats:
    """For each point, a lower bound on the diameter of the points with its label."""
    order = np.argsort(labels, kind="stable")
    names, starts = np.unique(labels[order], return_index=True)
    angles = np.arange(DIRECTIONS) * math.pi / DIRECTIONS
    x, y = places[order].T
    along = np.outer(np.cos(angles), x) + np.outer(np.sin(angles), y)
    extent = np.maximum.reduceat(along, starts, 1) - np.minimum.reduceat(along, starts, 1)
    greatest: Floats = extent.max(0)[np.searchsorted(names, labels)]
    return greatest * (1 - ROUNDING)


def covered_pairs(
    places: Floats, red_count: int, reach: Floats, rng: random.Random
) -> Iterator[tuple[int, int]]:
    """Yield red-blue pairs whose distance is at most the sum of their two values in `reach`.

    A reach may be negative. Each point is first compared with its `NEAREST` nearest points of the
    other colour. A pair's distance is at most twice its larger reach, so a point needs no further
    search if the last of those neighbours is more than twice its reach away. Of the remaining
    points, only a sample is compared with all points of the other colour, so pairs may be missed.
    """
    reach = reach + ROUNDING * np.abs(reach)
    reds, blues = np.split(np.arange(len(places)), [red_count])
    for own, other in ((reds, blues), (blues, reds)) if len(reds) and len(blues) else ():
        there, their_reach = places[other], reach[other]
        lengths, near = KDTree(there).query(places[own], range(1, min(NEAREST, len(other)) + 1))
        rows, columns = np.nonzero(lengths <= reach[own, None] + their_reach[near])
        yield from _red_first(own[rows], other[near[rows, columns]])
        radius = reach[own] + np.minimum(reach[own], their_reach.max())
        unsettled = own[lengths[:, -1] <= radius].tolist()
        x, y = there.T.copy()
        for v in rng.sample(unsettled, min(SAMPLED, len(unsettled))):
            lengths = np.sqrt((x - places[v, 0]) ** 2 + (y - places[v, 1]) ** 2)
            yield from _red_first(v, other[lengths <= reach[v] + their_reach])


def _red_first(u: Labels, v: Labels) -> Iterator[tuple[int, int]]:
    return zip(np.minimum(u, v).tolist(), np.maximum(u, v).tolist(), strict=True)
