"""Check how a run's total path length grows with n, on inputs where it would be about n² without θ.

The inputs and the seeds are fixed, so these tests cannot fail by chance. θ is called right if it
lies in the interval of Lemma 4.
"""

import math
import random
from collections.abc import Callable
from fractions import Fraction

from prismatch import Instance
from prismatch.ours.dual_search import DualSearch
from prismatch.prism.graph import PrismGraph
from prismatch.split_tree.distance import SplitDistance
from prismatch.split_tree.tree import random_split_tree
from prismatch.theorem.algorithm import Answer, PaperAlgorithm
from prismatch.theorem.finite import finite_problem
from prismatch.theorem.record import ClusterRun, SolveRecord
from prismatch_proofs.audits.stages import audit_stages
from prismatch_proofs.brute_force.phases import recorded_run
from prismatch_proofs.generators.chains import widening_chain
from prismatch_proofs.statement import Refuted
from prismatch_proofs.work.counting import require_growth


def check_solve_growth() -> None:
    """For Theorem 1, require that path edges per n log n grow at most 1.5-fold when n triples.

    If the paths had n² edges, that ratio would double.
    """
    for sizes in (12, 36), (36, 108):
        _require_n_log_n(edges_between_rows, sizes, 1.5)


def check_chain_growth() -> None:
    """For Lemma 10, require that path edges per n log n at most double from 16 to 96 points.

    The input is `widening_chain`. Without θ, that ratio grows 3.6-fold.
    """
    for sizes in (16, 40), (16, 96):
        _require_n_log_n(edges_on_the_chain, sizes, 2)


def _require_n_log_n(edges: Callable[[int], int], sizes: tuple[int, int], factor: float) -> None:
    what = "the path edges per n log n"
    require_growth(lambda n, _: edges(n) / (n * math.log(n)), sizes, factor, what)


def run_on_the_chain(pairs: int, theta: int) -> ClusterRun:
    """A run on the widening chain, with an ω so large that the split tree hardly distorts it."""
    problem, _ = widening_chain(pairs)
    tree = random_split_tree(problem, random.Random(0))
    graph = PrismGraph(SplitDistance(problem, tree, tree.height + 12))
    return recorded_run(graph, theta, DualSearch)


def edges_on_the_chain(n: int) -> int:
    """The total path length on a widening chain of n points, for ε = 1 and the least right θ."""
    _, optimum = widening_chain(n // 2)
    return run_on_the_chain(n // 2, math.ceil(Fraction(2 * optimum, 6 * n))).edges


def edges_between_rows(n: int) -> int:
    """The total path length for a right θ, on a row of reds and a row of blues that diverge.

    The cheapest k pairs join the k innermost points of each row in order. So one more pair shifts
    all the others, unless θ outweighs what that gains.
    """
    k, record = n // 2, SolveRecord()
    rows = Instance([(-i, k) for i in range(k)], [(i, 0) for i in range(k)], 10 * k, 10 * k)
    algorithm = PaperAlgorithm(1, random.Random(0), observer=record)
    prepared = algorithm.prepare(finite_problem(rows))
    if isinstance(prepared, Answer):
        raise Refuted("the estimate is taken for exact on two rows of points")
    problem = prepared.snapped
    algorithm.guesses(problem)
    theta = audit_stages(record, Fraction(1)).right_guesses()[0]
    algorithm.run(problem, algorithm.subproblems(problem, prepared.optimum_bound), theta)
    return record.runs[-1].edges
