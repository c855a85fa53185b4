"""Record the stages of the paper's algorithm on an instance, to make realistic requests from."""

import random
from dataclasses import dataclass
from typing import Any

from prismatch import InputError, Instance
from prismatch.prism.graph import PrismGraph
from prismatch.prism.theta import ThetaGuessed
from prismatch.problem.indexed import IndexedProblem
from prismatch.spread.estimate import tree_estimate
from prismatch.theorem.algorithm import Answer, PaperAlgorithm, Subproblem
from prismatch.theorem.finite import finite_problem
from prismatch.theorem.record import E, SolveRecord
from prismatch_oracle.families import FAMILIES
from prismatch_oracle.hard import HARD_FAMILIES
from prismatch_proofs.generators import theorem_cases


@dataclass(frozen=True)
class Stages:
    """A record of the algorithm, from its start to the split trees of its first repetition.

    `subproblems` are the clusters of that repetition's low-diameter decomposition. `eps` is the ε
    that was asked for, before it is shared among the stages.
    """

    instance: Instance
    eps: float
    seed: int
    problem: IndexedProblem[float]
    record: SolveRecord
    subproblems: list[Subproblem]

    def all(self, kind: type[E]) -> list[E]:
        return self.record.all(kind)

    @property
    def guesses(self) -> tuple[int, ...]:
        return self.record.stage(ThetaGuessed).guesses

    @property
    def largest_graph(self) -> PrismGraph:
        return max((graph for _, graph in self.subproblems), key=lambda graph: graph.n)


def record(instance: Instance, eps: float, seed: int) -> Stages:
    """Run the algorithm up to its first split trees, and return the stages.

    Raises `InputError` if the algorithm stops after its first estimate of the optimum, as it does
    when the optimum is 0.
    """
    problem = finite_problem(instance)
    _, seen, subproblems = first_repetition(problem, eps, seed)
    return Stages(instance, eps, seed, problem, seen, subproblems)


def first_repetition(
    problem: IndexedProblem[Any], eps: float, seed: int
) -> tuple[PaperAlgorithm, SolveRecord, list[Subproblem]]:
    """Run the algorithm up to its first search. Return it, its record and its subproblems."""
    seen = SolveRecord()
    algorithm = PaperAlgorithm(eps, random.Random(seed), observer=seen, full=True)
    prepared = algorithm.prepare(problem)
    if isinstance(prepared, Answer):
        raise InputError(
            "the run ends at its estimate: the optimum is 0, or a colour has no points"
        )
    algorithm.guesses(prepared.snapped)  # this records the guesses for `Stages.guesses`
    return algorithm, seen, algorithm.subproblems(prepared.snapped, prepared.optimum_bound)


def real_run(rng: random.Random, most: int) -> Stages:
    """The stages on a random instance of up to `most` points.

    The instance comes from `FAMILIES`, from `HARD_FAMILIES` or from the check of Theorem 1.
    """
    while True:
        if rng.random() < 0.6:
            name, family = rng.choice(list((FAMILIES | HARD_FAMILIES).items()))
            n = rng.randint(most // 2, most) // (1 if name in FAMILIES else 2)  # hard ones are slow
            instance = family(max(2, n), rng)
            eps = rng.choice([1.0, 0.5, 0.25, 0.1, 0.01])
        else:
            case = rng.choice(_GENERATORS)(rng)
            instance, eps = case.instance(), case.eps
        problem = finite_problem(instance)
        has_stages = problem.reds and problem.blues and problem.size <= most
        if has_stages and tree_estimate(problem).optimum:
            return record(instance, eps, rng.randrange(10**6))


def grid_run(rng: random.Random, n: int, eps: float) -> Stages:
    """The stages on n random grid points, whose Manhattan distances are exact on any platform."""
    points = [(rng.randrange(1000), rng.randrange(1000)) for _ in range(n)]
    penalties, half = [rng.randint(20, 400) for _ in points], n // 2
    sides = points[:half], points[half:], penalties[:half], penalties[half:]
    return record(Instance(*sides, "manhattan"), eps, rng.randrange(10**6))


_GENERATORS = (
    theorem_cases.close_calls,
    theorem_cases.on_the_rim,
    theorem_cases.shared_locations,
    theorem_cases.unmatched_local,
    theorem_cases.any_points,
)
