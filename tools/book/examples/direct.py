"""Compare the total length of the paths in §2's direct approach with that in the prism graph.

The input is a line of points whose penalties are highest in the middle.
"""

import random
from fractions import Fraction
from functools import cache

from prismatch.ours.dual_search import DualSearch
from prismatch.theorem.algorithm import PaperAlgorithm
from prismatch.theorem.parameters import PRISM_SHARE
from prismatch_proofs.brute_force.phases import recorded_run
from prismatch_proofs.direct import direct_phases, peaked_line
from tools.pages import markdown_table

SIZES = 16, 32, 64, 128
EPS, GAP, THETA = Fraction(1, 4), 12, 1
"""The prism's optimum is n · GAP, so `THETA` is the largest θ that Lemma 4 allows.

The direct approach uses the same value for its surcharge c.
"""


@cache
def direct_edges(n: int) -> int:
    return sum(len(path) - 1 for path, _ in direct_phases(peaked_line(n // 2, GAP), THETA))


@cache
def prism_edges(n: int, seed: int = 0) -> int:
    algorithm = PaperAlgorithm(float(EPS / PRISM_SHARE), random.Random(seed))
    graph = algorithm.prism_graph(peaked_line(n // 2, GAP))
    return recorded_run(graph, THETA, DualSearch).edges


def counts() -> str:
    rows = [[str(each) for each in (n, direct_edges(n), prism_edges(n))] for n in SIZES]
    return markdown_table(["Points", "Direct approach", "Prism, both layers"], rows)
