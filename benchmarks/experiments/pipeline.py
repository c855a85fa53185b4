"""The inputs of the experiments, and the paper's algorithm cut into steps.

The steps let an experiment choose the split trees, ω and θ. Here W is the optimum of the prism
graph, and ε' = ε/4 is the relative error allowed on that graph. A *right* θ is one in Lemma 4's
interval, from ε'W/6n to ε'W/3n.
"""

import math
import random
from dataclasses import replace
from fractions import Fraction
from typing import Any, NamedTuple

from benchmarks.compare.cases import hera
from prismatch import Instance, solve
from prismatch.ours.dual_search import DualSearch
from prismatch.prism.augmenting import OutOfSteps, SearchType
from prismatch.prism.graph import PrismGraph
from prismatch.problem.indexed import Pair
from prismatch.theorem.algorithm import PaperAlgorithm, Prepared, Subproblem
from prismatch.theorem.finite import finite_problem
from prismatch.theorem.parameters import PRISM_SHARE
from prismatch.theorem.record import ClusterRun, SolveRecord
from prismatch_oracle.families import FAMILIES
from prismatch_proofs.bounds import harmonic

Record = dict[str, Any]
EPS = 0.25
PRISM_EPS = float(PRISM_SHARE * EPS)
PLACES = ((0.0, 0.0), (1.0, 0.0), (0.0, 2.0))


def generate(name: str, n: int, seed: int = 0) -> Instance:
    """Return an instance of n points. `name` is a family, "three places", or a test of Hera's."""
    if name in FAMILIES:
        return FAMILIES[name](n, random.Random(f"{name} {n} {seed}"))
    return three_places(n) if name == "three places" else hera(name, n // 2)


def three_places(n: int) -> Instance:
    """Put all points on three locations, with penalties up to 2.

    The location with the most reds has the fewest blues.
    """
    rng = random.Random(n)
    red, blue = (rng.choices(PLACES, weights, k=n // 2) for weights in ((3, 2, 1), (1, 2, 3)))
    blue += rng.choices(PLACES, k=n % 2)
    red_penalty, blue_penalty = ([2 * rng.random() for _ in side] for side in (red, blue))
    return Instance(red, blue, red_penalty, blue_penalty)


def error_bound(share: float) -> float:
    """Bound the expected relative error by ε'/2 + `share`, as Lemma 9's proof does.

    `share` is nθ/W.
    """
    return PRISM_EPS / 2 + share


def length_bound(share: float, n: int) -> float:
    """Bound the expected number of path edges per point, as Lemma 10's proof does.

    `share` is nθ/W, and must be positive. The proof counts (1 + ε'/2 + nθ/W) H_n W/θ non-local
    edges, three local ones for each, and n links. H_n is the nth harmonic number.
    """
    return 4 * (1 + error_bound(share)) * float(harmonic(n)) / share + 1


class Run(NamedTuple):
    """The result of one run: its relative error, its paths' total number of edges, and its parts.

    The error is cost / optimum - 1 on the original instance.
    """

    error: float
    path_edges: int
    parts: list[ClusterRun]

    def record(self) -> Record:
        return {"error": self.error, "path_edges": self.path_edges}


class Pipeline:
    """An instance that is ready for runs: `PaperAlgorithm` has estimated, scaled and snapped it.

    Its optimum must be positive. `right_thetas` holds the whole numbers in Lemma 4's interval for
    θ, and `right_guess` is the algorithm's guess that lies among them.
    """

    def __init__(self, instance: Instance, eps: float = EPS) -> None:
        self.original = finite_problem(instance)
        self.n, self.optimum = self.original.size, solve(instance, eps=0).cost
        self.algorithm = PaperAlgorithm(eps, random.Random(0))
        prepared = self.algorithm.prepare(self.original)
        if not isinstance(prepared, Prepared):
            raise ValueError("an instance without a pair to make, or of optimum 0, has no runs")
        self.problem, self.optimum_bound = prepared.snapped, prepared.optimum_bound
        self.prism_optimum = 2 * prepared.scaled.factor * Fraction(self.optimum)  # W
        self.guesses = self.algorithm.guesses(self.problem)
        most = self.algorithm.prism_eps * self.prism_optimum / (3 * self.n)
        self.right_thetas = range(math.ceil(most / 2), math.floor(most) + 1)
        self.right_guess = max(theta for theta in self.guesses if theta <= most)

    def error(self, pairs: list[Pair]) -> float:
        return self.original.cost(pairs) / self.optimum - 1

    def repetition(self, rng: random.Random) -> list[Subproblem]:
        """Draw a random decomposition, and a split tree for each part, with the default ω."""
        return replace(self.algorithm, rng=rng).subproblems(self.problem, self.optimum_bound)

    def run(self, repetition: list[Subproblem], theta: int, search: SearchType = DualSearch) -> Run:
        """Match every part with this θ (§3.4). Raises `OutOfSteps` if the paths grow too long."""
        record = SolveRecord()
        algorithm = replace(self.algorithm, search_type=search, observer=record)
        if not (runs := algorithm.run(self.problem, repetition, theta)):
            raise OutOfSteps
        return Run(self.error(runs[0].pairs), record.runs[0].edges, record.runs[0].parts)


def with_omega(repetition: list[Subproblem], omega: int) -> list[Subproblem]:
    """Return the same split trees under another ω."""
    return [
        Subproblem(points, PrismGraph(replace(graph.distance, omega=omega)))
        for points, graph in repetition
    ]


def omega_of(repetition: list[Subproblem]) -> int:
    return max(graph.distance.omega for _, graph in repetition)
