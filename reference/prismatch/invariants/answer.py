"""Checks that the answer is put together correctly from the matchings of the prism graphs."""

from prismatch.invariants.referee import Referee
from prismatch.problem.errors import InvariantViolation
from prismatch.problem.indexed import IndexedProblem, Pair


class AnswerChecks:
    """Checks that a run joins its clusters' upper layers, and that the cheapest run is returned."""

    def __init__(self) -> None:
        self._cluster_costs: list[int] = []
        self._runs: list[list[Pair]] = []

    def check_recovery(self, referee: Referee, pairs: list[Pair]) -> None:
        problem = referee.definitions.problem
        if pairs != [
            (r, referee.mate[r]) for r in problem.reds if referee.mate[r] in problem.blues
        ]:
            raise InvariantViolation("Lemma 2", "the pairs are not the upper layer's", pairs)
        self._cluster_costs.append(problem.cost(pairs))

    def check_union(self, problem: IndexedProblem[int], clusters: int, pairs: list[Pair]) -> None:
        if problem.cost(pairs) != sum(self._cluster_costs[-clusters:]):
            raise InvariantViolation(
                "§6.2", "the clusters' costs do not add up to the run's", pairs
            )
        self._runs.append(pairs)

    def check_choice(self, problem: IndexedProblem[int], pairs: list[Pair]) -> None:
        if pairs not in self._runs or problem.cost(pairs) > min(map(problem.cost, self._runs)):
            raise InvariantViolation("Theorem 1", "the answer is not the cheapest run", pairs)


def check_lower_bound(problem: IndexedProblem[int], duals: list[int]) -> None:
    """Check that the duals are feasible with a margin of 1, since scaling rounded the costs up."""
    for v, penalty in enumerate(problem.penalties):
        if duals[v] >= penalty:
            raise InvariantViolation("Lemma 9 (lower bound)", "a dual reaches its penalty", v)
    for red in problem.reds:
        for blue in problem.blues:
            if duals[red] + duals[blue] >= problem.distance(red, blue):
                message = "two duals reach their distance"
                raise InvariantViolation("Lemma 9 (lower bound)", message, (red, blue))
