"""§3.3 and §5.1: the edges of a class, and those between two subclusters, are all alike."""

import random
from functools import partial
from itertools import product

from prismatch.compressed.subclusters import containing_subcluster, location_subcluster
from prismatch.prism.matching import PrismMatching
from prismatch_proofs.brute_force.phases import definitions_of, phases_of_run
from prismatch_proofs.case import Case, Point
from prismatch_proofs.generators import crowded, one_of
from prismatch_proofs.mechanisms.phases import PhaseMechanisms
from prismatch_proofs.statement import Outcome, checks, require


def crossing_pairs(rng: random.Random) -> Case:
    """A case in which reds at each of two locations come to be matched with blues at the other.

    Far points cause these pairs, which belong to two classes of opposite direction.
    """
    k, side = rng.randint(1, 9), rng.choice([-1, 1])
    red = (0, 90), (10, 60), (-300, 10**5), (210, 10**5)
    blue = (10, 10**5), (0, 10**5), (2210, 10**5), (-3300, 10**5)
    reds, blues = (tuple(Point((side * k * x,), k * p) for x, p in each) for each in (red, blue))
    if rng.random() < 0.5:
        reds, blues = blues, reds
    return Case(reds, blues, omega=rng.randint(8, 12), theta=100 * k, seed=rng.randrange(10**6))


@checks(
    "Claim classes",
    "§3.3: classes and local edges",
    one_of({crossing_pairs: 7, partial(crowded, most=8): 3}),
    cases=60,
    at_stake="a path removed a pair, which changes the local edges",
    needs=("opposite_classes",),
)
def check_classes(case: Case) -> Outcome:
    """The local edges of a class are those from its reds to its blues, and all cost the same.

    A class is determined by the lowest cluster that holds both ends of an edge, the refined
    descendant that holds the red end, and the one that holds the blue end.

    After each phase of a run, the check asks the solver whether each geometric edge is local and
    what its adjusted cost is. Both answers must agree with the definitions.
    """
    graph, seen = case.prism_graph(), PhaseMechanisms()
    definitions, pairs = definitions_of(graph), product(graph.problem.reds, graph.problem.blues)
    edges = [(red + shift, blue + shift) for red, blue in pairs for shift in (0, graph.n)]
    for phase in phases_of_run(graph, case.theta, observer=seen):
        matching = phase.after
        for u, v in edges:
            local = definitions.is_local(matching.mate, u, v)
            require(matching.is_local(u, v) == local, f"the edge {u, v} has the wrong locality")
            cost = definitions.adjusted_cost(matching.mate, case.theta, u, v)
            require(matching.adjusted_cost(u, v) == cost, f"the edge {u, v} must cost {cost}")
    return Outcome(seen.counts["pair_undone"] > 0, None, seen.counts)


@checks(
    "Claim uniform-bridges",
    "§5.1: uniform edges between subclusters",
    crowded,
    at_stake="two edges join the same two subclusters",
    most_points=64,
)
def check_uniform_bridges(case: Case) -> Outcome:
    """All edges between two subclusters of different children have one distance and one direction.

    This holds under any matching. The check uses a random matching, because its long pairs give
    more subclusters whose mates lie outside their cluster than a run's matching does.
    """
    graph, rng = case.prism_graph(), case.rng()
    matching, definitions = PrismMatching(graph, case.theta), definitions_of(graph)
    reds, blues = graph.problem.reds, graph.problem.blues
    for red, blue in zip(reds, rng.sample(blues, len(blues)), strict=False):
        matching.augment((blue, red))
    bridges: dict[object, tuple[int, bool]] = {}
    repeated = False
    for red, blue in product(reds, blues):
        (level, _, _), ticks = definitions.edge(red, blue)
        parts = filter(None, (location_subcluster(matching, v) for v in (red, blue)))
        if level:
            ends = level, *(containing_subcluster(graph.distance, y, level - 1) for y in parts)
            edge = ticks, definitions.is_local(matching.mate, red, blue)
            repeated = repeated or ends in bridges
            require(bridges.setdefault(ends, edge) == edge, f"{red, blue} differs from its bridge")
    return Outcome(repeated)
