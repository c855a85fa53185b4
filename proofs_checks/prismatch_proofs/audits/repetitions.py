"""Check the random choices and the constants that each run of Theorem 1 really gets.

The constants are ω, θ, the decomposition's radius bound L, and the step budget, which limits a
run's path edges. ε' is the share of ε left for the prism graph, and H_n is the nth harmonic number.
"""

import math
import random
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from statistics import median_low

from prismatch import InvariantViolation
from prismatch.invariants.spread import check_partition
from prismatch.problem.indexed import IndexedProblem, Pair
from prismatch.split_tree.tree import SplitTreeBuilt, random_split_tree
from prismatch.spread.decomposition import low_diameter_decomposition
from prismatch.spread.estimate import TreeEstimated
from prismatch.spread.scaling import Scaled
from prismatch.theorem.algorithm import PaperAlgorithm
from prismatch.theorem.record import ClusterRun, Repetition, Run, SolveRecord
from prismatch_proofs.audits.stages import Prepared, require_same
from prismatch_proofs.bounds import at_most, harmonic
from prismatch_proofs.brute_force.phases import definitions_of
from prismatch_proofs.statement import require

REPETITION_FAILS = Fraction(2, 5)
"""An upper bound on the probability that a repetition fails.

Its decomposition separates an optimal pair with probability at most 1/4. If it does not, its split
trees stretch the optimal pairs too far with probability at most 1/5.
"""


def failure_allowed(n: int) -> Fraction:
    return Fraction(1, max(n, 240))


def audit_repetitions(record: SolveRecord, prepared: Prepared, seed: int) -> None:
    audit_repetition_count(len(record.repetitions), prepared.snapped.size)
    audit_random_choices(record, prepared, seed)
    for repetition in record.repetitions:
        thetas = tuple(run.theta for run in repetition.runs)
        require(thetas == prepared.guesses, f"the runs get θ = {thetas}, and not the guesses")
        for run in repetition.runs:
            _audit_run(run, repetition, prepared)
    _audit_budgets(record.runs, prepared)


def audit_repetition_count(count: int, n: int) -> None:
    require(REPETITION_FAILS**count <= failure_allowed(n), "there are too few repetitions")
    at_most(count, 6 + n.bit_length(), "the number of repetitions")


def audit_random_choices(record: SolveRecord, prepared: Prepared, seed: int) -> None:
    """Check that each repetition draws its own decomposition and split trees."""
    rng = random.Random(seed)
    for repetition in record.repetitions:
        _audit_clusters(repetition, prepared)
        _audit_random_stream(repetition, rng)


def is_lucky(repetition: Repetition, prepared: Prepared) -> bool:
    """Whether the repetition keeps every optimal pair in one cluster, and stretches them little.

    Under the split-tree distance, the optimal matching may cost `prepared.stretch` times as much.
    """
    length, uncut = Fraction(prepared.snapped.cost(prepared.optimal)), 0
    allowed = prepared.stretch * length
    for points, part in zip(repetition.decomposed.clusters, repetition.runs[0].parts, strict=False):
        own, index = definitions_of(part.graph), {v: i for i, v in enumerate(points)}
        for pair in ((index[r], index[b]) for r, b in prepared.optimal if {r, b} <= index.keys()):
            length += Fraction(own.measure(*pair)[1], own.unit) - own.problem.distance(*pair)
            uncut += 1
    return uncut == len(prepared.optimal) and length <= allowed


def _audit_clusters(repetition: Repetition, prepared: Prepared) -> None:
    """Check the bound L, the partition into clusters, and each cluster's problem.

    By Lemma 25, some pair of a matching of length w is separated with probability at most γw/L,
    where γ = 2H_n.
    """
    whole, decomposed = prepared.snapped, repetition.decomposed
    require_same(decomposed.problem, whole, "the problem that is decomposed")
    needed, bound = 4 * 2 * harmonic(whole.size) * prepared.optimum_bound, decomposed.bound
    require(needed <= bound <= 2 * needed, f"L is {bound}, and the proof needs {math.ceil(needed)}")
    require(bound % 2 == 0, "L is odd, for which Lemma 25 is not proved")
    check_partition(range(whole.size), decomposed.clusters)
    require(len(repetition.trees) == len(decomposed.clusters), "a cluster has no fresh split tree")
    for points, built in zip(decomposed.clusters, repetition.trees, strict=True):
        require_same(built.problem, _restricted(whole, points), "a cluster's problem")


def _restricted(whole: IndexedProblem[int], points: list[int]) -> IndexedProblem[int]:
    reds, penalties = sum(v in whole.reds for v in points), [whole.penalties[v] for v in points]
    return IndexedProblem(reds, tuple(penalties), lambda u, v: whole.distance(points[u], points[v]))


def _audit_random_stream(repetition: Repetition, rng: random.Random) -> None:
    """Repeat the decomposition and the split trees with `rng`, and require the same results."""
    event, before = repetition.decomposed, rng.getstate()
    clusters = low_diameter_decomposition(event.problem, event.points, event.bound, rng)
    require(rng.getstate() != before, "the decomposition is not random")
    require(clusters == event.clusters, "a decomposition is not made from the next random numbers")
    for built in repetition.trees:
        before, tree = rng.getstate(), random_split_tree(built.problem, rng)
        require(built.problem.size < 2 or rng.getstate() != before, "a split tree is not random")
        require(tree == built.tree, "a split tree is not made from the next random numbers")


def _audit_run(run: Run, repetition: Repetition, prepared: Prepared) -> None:
    clusters = repetition.decomposed.clusters
    for part, built in zip(run.parts, repetition.trees, strict=False):
        require(part.theta == run.theta, "the clusters of a run differ in θ")
        _audit_graph(part, built, prepared.prism_eps)
    if run.pairs is None:
        return
    phases = [len(part.phases) for part in run.parts]
    require(phases == list(map(len, clusters)), "a run does not take one phase for each point")
    pairs: list[Pair] = []
    for points, part in zip(clusters, run.parts, strict=True):
        upper = enumerate(part.matching.mate[: len(points)])
        pairs += [(points[u], points[v]) for u, v in upper if v is not None and u < v < len(points)]
    require(sorted(pairs) == sorted(run.pairs), "a run's pairs are not those of its clusters")


def _audit_graph(part: ClusterRun, built: SplitTreeBuilt, prism_eps: Fraction) -> None:
    """Check a cluster's problem, split tree and ω.

    Lemma 3 needs 16 C_split (δ + 1) 2^-ω ≤ ε'/2, where the tree has δ + 1 levels above its leaves
    and its separation constant is C_split = 4H_n.
    """
    distance = part.graph.distance
    require_same(distance.problem, built.problem, "the problem of a run")
    require(distance.tree == built.tree, "a run is not given its repetition's fresh split tree")
    levels = len(built.tree.representatives) - 1
    needed = math.ceil(2 * 16 * 4 * levels * harmonic(built.problem.size) / prism_eps)
    complaint = f"ω is {distance.omega}, and the proof needs 2^ω ≥ {needed}"
    require(needed <= 2**distance.omega <= 4 * needed, complaint)


def _audit_budgets(runs: list[Run], prepared: Prepared) -> None:
    """Check the size of the step budget, and how each run spends it.

    Lemma 10 allows (stretch · W/θ + n) H_n non-local edges, 3 local ones for each, and n links.
    Here W is the prism's optimum, and `stretch` is that of `Prepared`.
    """
    n, budget = prepared.snapped.size, runs[0].parts[0].before or 0
    needed = 4 * (prepared.stretch * 6 * n / prepared.prism_eps + n) * harmonic(n) + n
    complaint = f"the step budget is {budget}, and the proof needs {math.ceil(needed)}"
    require(needed <= budget <= 3 * needed, complaint)
    for run in runs:
        left = budget
        for part in run.parts:
            require(part.before == left, "the budget is not fresh for a run, or is not shared")
            left -= part.edges
            require(part.after in (left, None), "the budget is not charged for each path edge")
        is_spent = left < 2 * n  # a path has under 2n edges, so more would cover the next one
        require(
            left >= 0 and (run.pairs is not None or is_spent),
            "a run exceeds its budget, or is ended before it is spent",
        )


@dataclass(frozen=True)
class ReducedBudget(PaperAlgorithm):
    """The paper's algorithm with a budget of `steps` for each run. It has no guarantee.

    The paper's own budget ends no run on up to 1,921 points. Before its ith phase a cluster's
    matching has i - 1 edges, so a run on n points has at most 1 + 3 + ... + (2n - 1) = n² path
    edges. The paper's budget is least at ε = 1, where it is 160n(1 + ⌈log₂(n + 1)⌉) + n.
    """

    steps: int = 0

    def step_budget(self, n: int) -> int:
        return self.steps


def runs_ended_by_reduced_budget(full: SolveRecord, eps: float, seed: int) -> int:
    """Repeat the solve recorded in `full`, with a step budget too small for its longest run.

    Exactly the runs that exceed the budget must be abandoned, and the cheapest of the others must
    be the answer. Returns the number of abandoned runs.
    """
    lengths, record = [run.edges for run in full.runs], SolveRecord()
    steps = median_low([edges for edges in lengths if edges < max(lengths)] or [max(lengths) - 1])
    search = full.runs[0].parts[0].search_type
    algorithm = ReducedBudget(eps, random.Random(seed), search, None, record, steps, full=True)
    answer = None
    with suppress(InvariantViolation):
        answer = algorithm.match(full.stage(TreeEstimated).problem)
    due = [run.pairs if run.edges <= steps else None for run in full.runs]
    complaint = "a reduced budget does not end exactly the runs that exceed it"
    require([run.pairs for run in record.runs] == due, complaint)
    if answer is not None:
        cost, kept = full.stage(Scaled).scaled.problem.cost, [p for p in due if p is not None]
        complaint = "under a reduced budget, the answer is not the cheapest finished run"
        require(answer in kept and cost(answer) == min(map(cost, kept)), complaint)
    return due.count(None)
