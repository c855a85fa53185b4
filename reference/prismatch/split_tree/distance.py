"""The split-tree distance of §3.2 (Lemma 3). The root of the tree is at level δ + 1."""

import math
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple

from prismatch.problem.indexed import IndexedProblem
from prismatch.split_tree.tree import SplitTree, refined_level
from prismatch.spread.decomposition import separation_constant


class EdgeClass(NamedTuple):
    """The three numbers that determine the split-tree distance of a pair (u, v).

    `level` is that of their lowest common cluster, ℓ(u, v). `first` and `second` are c(U) and c(V),
    the representatives of its refined descendants that hold u and v. Matched edges that agree in
    all three form a class (§3.3).
    """

    level: int
    first: int
    second: int


@dataclass(frozen=True)
class SplitDistance:
    """The distance between the representatives of two points' refined descendants, plus a margin.

    The margin is 2^(ℓ-ω+2), where ℓ is the level of the points' lowest common cluster. It may be a
    fraction, so values are counted in ticks. A length of 1 is `unit` ticks.

    >>> line = IndexedProblem(1, (9, 9, 9), lambda u, v: abs(u - v))
    >>> distance = SplitDistance(line, SplitTree(((0, 1, 2), (0, 0, 2), (0, 0, 0))), omega=5)
    >>> distance(1, 2) / distance.unit
    1.5
    """

    problem: IndexedProblem[int]
    tree: SplitTree
    omega: int

    @cached_property
    def unit(self) -> int:
        return 1 << max(0, self.omega - 2)

    def edge_class(self, u: int, v: int) -> EdgeClass:
        """The class of the pair (u, v). O(δ) time."""
        level = self.tree.common_level(u, v)
        refined = self.tree.representatives[refined_level(level, self.omega)]
        return EdgeClass(level, refined[u], refined[v])

    def of_class(self, edge: EdgeClass) -> int:
        """The distance that all pairs of one class share, in ticks."""
        if edge.level == 0:
            return 0
        margin = self.unit << (edge.level + 2) >> self.omega
        return self.problem.distance(edge.first, edge.second) * self.unit + margin

    def __call__(self, u: int, v: int) -> int:
        return self.of_class(self.edge_class(u, v))


def split_constant(n: int) -> int:
    """The constant C_split of the paper's inequality (1), valid for any metric on n points.

    Level i separates two points at distance d with probability at most C_split · d / 2^i.
    """
    return 2 * separation_constant(n)


def refinement_depth(n: int, height: int, eps: Fraction) -> int:
    """The least ω for which distances grow by at most ε/2 on average, by the proof of Lemma 3.

    The condition is 16 C_split (δ + 1) 2^-ω ≤ ε/2, so the constant C of §3.2 is 32 C_split. The
    paper writes δ here, although its proof sums over δ + 1 levels.
    """
    return max(1, (math.ceil(32 * split_constant(n) * height / eps) - 1).bit_length())
