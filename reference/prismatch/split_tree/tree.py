"""The randomized split tree of §3.2. Its leaves are at level 0, and its root at level δ + 1."""

import random
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from prismatch.events import Event, Observer, ignore
from prismatch.problem.indexed import IndexedProblem
from prismatch.spread.decomposition import low_diameter_decomposition


class Cluster(NamedTuple):
    """A cluster A of the split tree, identified by its level and its representative point c(A)."""

    level: int
    representative: int


@dataclass(frozen=True)
class SplitTree:
    """Nested partitions P_0, ..., P_(δ+1) of the points, from single locations up to one cluster.

    `representatives[i][v]` is the representative of the level-i cluster that holds point v.

    >>> tree = SplitTree(((0, 1, 2), (0, 0, 2), (0, 0, 0)))
    >>> tree.least_common_ancestor(0, 1), tree.least_common_ancestor(1, 2)
    (Cluster(level=1, representative=0), Cluster(level=2, representative=0))
    """

    representatives: tuple[tuple[int, ...], ...]

    @property
    def height(self) -> int:
        """δ + 1, the level of the root."""
        return len(self.representatives) - 1

    def cluster(self, point: int, level: int) -> Cluster:
        """The cluster of that level which holds the point."""
        return Cluster(level, self.representatives[level][point])

    def least_common_ancestor(self, u: int, v: int) -> Cluster:
        """L(u, v): the lowest cluster that holds both points."""
        return self.cluster(u, self.common_level(u, v))

    def common_level(self, u: int, v: int) -> int:
        """ℓ(u, v): the level of the lowest cluster that holds both points."""
        width, paths = self._paths
        return ((paths[u] ^ paths[v]).bit_length() + width - 1) // width

    @cached_property
    def _paths(self) -> tuple[int, list[int]]:
        """The number of bits in a digit, and for each point an integer that encodes its clusters.

        Digit i is the point's representative at level i, for each level below the root. O(nδ) time.
        """
        paths = [0] * len(self.representatives[0])
        width = max(map(max, self.representatives)).bit_length() or 1
        for row in reversed(self.representatives[:-1]):
            paths = [path << width | digit for path, digit in zip(paths, row, strict=True)]
        return width, paths

    def refined_descendant(self, point: int, level: int, omega: int) -> Cluster:
        """The refined descendant that holds the point, below the point's cluster at this level."""
        return self.cluster(point, refined_level(level, omega))


def refined_level(level: int, omega: int) -> int:
    """The level of a cluster's refined descendants D[A]: ω below its own, but at least 0."""
    return level - omega if level > omega else 0


@dataclass(frozen=True)
class SplitTreeBuilt(Event):
    problem: IndexedProblem[int]
    tree: SplitTree


def random_split_tree(
    problem: IndexedProblem[int], rng: random.Random, observer: Observer = ignore
) -> SplitTree:
    """Build a split tree from the root down, by the low-diameter decomposition of §6.2.

    Each cluster of level i + 1 is split with the radius bound 2^i. A level-i cluster then has
    diameter at most 2^(i+1) and 2^O(ddim) children, for the doubling dimension ddim. The whole tree
    takes 2^O(ddim) n δ time.

    If two points at distance d are still together, level i separates them with probability at most
    γ d / 2^i, where γ is `separation_constant` (Lemma 25). Summing over the levels gives the
    paper's inequality (1) with C_split = 2γ.
    """
    clusters = [list(range(problem.size))] if problem.size else []
    levels = [_representatives(clusters, problem.size)]
    for level in range(top_level(problem), -1, -1):
        clusters = [part for whole in clusters for part in _split(problem, whole, level, rng)]
        levels.append(_representatives(clusters, problem.size))
    tree = SplitTree(tuple(reversed(levels)))
    observer(SplitTreeBuilt(problem, tree))
    return tree


def top_level(problem: IndexedProblem[int]) -> int:
    """The level δ just below the root, chosen so that 2^δ is at least the diameter. O(n) time.

    §3.2 takes δ from the spread, which is too small when the least distance is far above 1.
    """
    diameter_bound = 2 * max((problem.distance(0, v) for v in range(problem.size)), default=0)
    return max(0, diameter_bound - 1).bit_length()


def _split(
    problem: IndexedProblem[int], cluster: list[int], level: int, rng: random.Random
) -> list[list[int]]:
    if len(cluster) == 1:
        return [cluster]
    return low_diameter_decomposition(problem, cluster, 2**level, rng)


def _representatives(clusters: list[list[int]], n: int) -> tuple[int, ...]:
    representative = [0] * n
    for cluster in clusters:
        for point in cluster:
            representative[point] = cluster[0]
    return tuple(representative)
