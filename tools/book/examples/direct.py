"""The path edges of §2's direct approach and of the prism, on the line with peaked penalties."""

import random
from fractions import Fraction
from functools import cache

from prismatch.ours.dual_search import DualSearch
from prismatch.prism.graph import PrismGraph
from prismatch.split_tree.distance import SplitDistance, refinement_depth
from prismatch.split_tree.tree import random_split_tree
from prismatch_proofs.brute_force.phases import recorded_run
from prismatch_proofs.direct import direct_phases, peaked_line
from tools.pages import markdown_table

SIZES = 16, 32, 64, 128
EPS, GAP, THETA = Fraction(1, 4), 12, 1
"""The prism's optimum is n · GAP, so this is the largest right θ. It serves as c too."""


@cache
def direct_edges(n: int) -> int:
    return sum(len(path) - 1 for path, _ in direct_phases(peaked_line(n // 2, GAP), THETA))


@cache
def prism_edges(n: int, seed: int = 0) -> int:
    problem = peaked_line(n // 2, GAP)
    tree = random_split_tree(problem, random.Random(seed))
    graph = PrismGraph(SplitDistance(problem, tree, refinement_depth(n, tree.height, EPS)))
    return recorded_run(graph, THETA, DualSearch).edges


def counts() -> str:
    rows = [[str(each) for each in (n, direct_edges(n), prism_edges(n))] for n in SIZES]
    return markdown_table(["Points", "Direct approach", "Prism, both layers"], rows)
