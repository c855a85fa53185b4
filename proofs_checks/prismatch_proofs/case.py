"""The input of a check. It is small and made of integers, so that it can be shrunk and replayed."""

import math
import random
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from prismatch import Instance
from prismatch.prism.graph import PrismGraph
from prismatch.problem.indexed import IndexedProblem
from prismatch.problem.metrics import METRICS
from prismatch.split_tree.distance import SplitDistance
from prismatch.split_tree.tree import random_split_tree
from prismatch_io.formats.matrices import matrix_of, space

MATRIX = "matrix"
"""The metric of a case whose distances are given by a table."""


class Point(NamedTuple):
    position: tuple[int, ...]
    penalty: int


@dataclass(frozen=True)
class Case:
    """An instance and the parameters of a run. All random choices of a check come from `seed`.

    Under the metric `MATRIX`, a point's one coordinate is the number of its row in `distances`.
    """

    red: tuple[Point, ...]
    blue: tuple[Point, ...]
    metric: str = "manhattan"
    eps: float = 0.5
    omega: int = 2
    theta: int = 1
    seed: int = 0
    distances: tuple[tuple[int, ...], ...] = ()

    @property
    def points(self) -> tuple[Point, ...]:
        return self.red + self.blue

    @property
    def exact_eps(self) -> Fraction:
        return Fraction(self.eps)

    def rng(self) -> random.Random:
        return random.Random(self.seed)

    def problem(self) -> IndexedProblem[int]:
        """The case as an `IndexedProblem` in integers. Euclidean distances are rounded up."""
        at = [point.position for point in self.points]
        if self.metric == MATRIX:
            table = [[self.distances[u][v] for (v,) in at] for (u,) in at]
        else:
            metric = METRICS[self.metric]
            table = [[math.ceil(metric(u, v)) for v in at] for u in at]
        return space(table, len(self.red), [point.penalty for point in self.points])

    def instance(self) -> Instance:
        """The case as an `Instance`, which `solve` and the oracles take."""
        reds, problem = len(self.red), self.problem()
        return Instance.from_matrix(
            matrix_of(problem), problem.penalties[:reds], problem.penalties[reds:]
        )

    def prism_graph(self) -> PrismGraph:
        """The case's prism graph, with the case's ω and a random split tree drawn from `seed`."""
        problem = self.problem()
        return PrismGraph(
            SplitDistance(problem, random_split_tree(problem, self.rng()), self.omega)
        )


Generator = Callable[[random.Random], Case]
