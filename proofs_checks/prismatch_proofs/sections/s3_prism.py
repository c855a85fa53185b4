"""§3.1: the reduction to a perfect matching of the prism graph."""

import random
from functools import cache

from prismatch.prism.graph import PrismGraph
from prismatch.prism.matching import PrismMatching
from prismatch.split_tree.distance import EdgeClass, SplitDistance
from prismatch.split_tree.tree import SplitTree
from prismatch_oracle import brute_force_optimum, check_answer
from prismatch_proofs.case import Case
from prismatch_proofs.generators import case_at
from prismatch_proofs.generators.chains import costly
from prismatch_proofs.statement import Outcome, checks, require

Edges = tuple[tuple[int, int], ...]


class TrueDistance(SplitDistance):
    """The unrounded distance, as §3.1 uses it in the prism graph. Each pair is its own class."""

    def edge_class(self, u: int, v: int) -> EdgeClass:
        return EdgeClass(0, u, v)

    def of_class(self, edge: EdgeClass) -> int:
        return self.problem.distance(edge.first, edge.second) * self.unit


def with_ties(rng: random.Random) -> Case:
    """A small case, which half of the time has few distinct distances and penalties.

    The resulting ties allow an optimal matching of the prism graph whose two layers differ.
    """
    if rng.random() < 0.5:
        return costly(rng, most=8)
    return case_at(rng, [(rng.randrange(5),) for _ in range(rng.randint(4, 9))], 3)


@checks(
    "Lemma 2",
    "the prism's optimum is twice the optimum",
    with_ties,
    code=(PrismGraph, PrismMatching.pairs),
    at_stake="the optimum has both a pair and a penalty to pay",
    most_points=12,
)
def prism_optimum(case: Case) -> Outcome:
    """The prism graph's cheapest perfect matching costs twice the optimum with penalties.

    Its upper layer is an optimal matching of the points.

    The check solves the solver's prism graph by exhaustive search, with ties broken at random so
    that the layers may differ. It compares the result with brute force on the points.
    """
    problem, instance = case.problem(), case.instance()
    graph = PrismGraph(TrueDistance(problem, SplitTree(()), case.omega))
    optimum = int(brute_force_optimum(instance).cost)
    ticks, edges = _cheapest_perfect_matching(graph, case.rng())
    twice = 2 * optimum * graph.distance.unit
    require(ticks == twice, f"the prism's optimum is {ticks} ticks, and twice the optimum {twice}")
    priced = sum(graph.cost(*edge) for edge in edges)
    require(priced == ticks, f"the edges {edges} cost {priced} one by one, and {ticks} as listed")
    matching = PrismMatching(graph, theta=0)
    for edge in edges:
        matching.augment(edge)
    pairs = matching.pairs()
    check_answer(instance, [(red, blue - problem.red_count) for red, blue in pairs])
    require(problem.cost(pairs) == optimum, f"the recovered matching {pairs} is not optimal")
    return Outcome(bool(pairs) and sum(problem.distance(*pair) for pair in pairs) < optimum)


def _cheapest_perfect_matching(graph: PrismGraph, rng: random.Random) -> tuple[int, Edges]:
    """The cost and edges of a cheapest perfect matching, by exhaustive search with random ties."""
    blues = [v for v in graph.vertices if graph.is_blue(v)]
    require(len(blues) == graph.n, "the two sides of the prism graph differ in size")

    @cache
    def complete(taken: frozenset[int]) -> tuple[int, Edges] | None:
        if len(taken) == len(blues):
            return 0, ()
        blue, options = blues[len(taken)], []
        for red, cost in *graph.geometric_edges(blue), (graph.mirror(blue), graph.link_cost(blue)):
            if red not in taken and (rest := complete(taken | {red})):
                options.append((cost + rest[0], ((blue, red), *rest[1])))
        return min(options, key=lambda option: (option[0], rng.random()), default=None)

    return complete(frozenset()) or (-1, ())
