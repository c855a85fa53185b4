"""§4.1: the edges that an augmentation makes cheaper, and what their savings are charged to."""

from itertools import islice, pairwise

from prismatch.prism.augmenting import match_prism
from prismatch.prism.matching import PrismMatching
from prismatch.prism.paths import Path
from prismatch_proofs.brute_force.phases import Phase, has_shortcut, next_paths, random_cycles
from prismatch_proofs.case import Case
from prismatch_proofs.generators.shared_class import phases_of_case, reducing_edge_case
from prismatch_proofs.mechanisms.phases import PhaseMechanisms
from prismatch_proofs.statement import Outcome, checks, require

MOST_PATHS = 50
"""The most choices of Π_(i+1) that are tried. Ties can make their number exponential."""


@checks(
    "Lemma 11",
    "reducing edges",
    reducing_edge_case,
    code=(PrismMatching.is_local, PrismMatching.adjusted_cost, match_prism),
    cases=200,
    at_stake="a choice of the next path has a reducing edge",
    needs=("reducing_edge", "reducing_edge_used", "class_of_several_locations"),
    most_points=30,
    errata=("A reducing edge can be next to an edge that was local",),
)
def check_reducing_edges(case: Case) -> Outcome:
    """Lemma 11, repaired: each reducing edge has a neighbour of its own that was non-local.

    Take a cheapest augmenting path under M_i with the fewest edges. An edge of Π_i ∩ M_i next to a
    reducing edge of that path is geometric, and is next to no second one. Of the one or two such
    neighbours of a reducing edge, at least one was non-local under M_(i-1).

    The runs and locality are the solver's; reducing edges and the choices of path come from the
    definitions. Cycles without a shortcut stand in for the negative cycle, which does not exist.
    """
    rng, on_paths, seen = case.rng(), 0, PhaseMechanisms()
    for phase in phases_of_case(case, seen):
        on_paths += sum(charge(phase, path) for path in islice(next_paths(phase), MOST_PATHS))
        for cycle in random_cycles(phase, rng, walks=4):
            if not has_shortcut(phase, cycle):
                charge(phase, cycle)
    return Outcome(on_paths > 0, None, seen.counts)


def charge(phase: Phase, walk: Path) -> int:
    """Check the repaired lemma on one path or cycle, and count its reducing edges."""
    reducing = [edge for edge in pairwise(walk) if edge in phase.reducing]
    before, after = phase.before.adjusted_cost, phase.after.adjusted_cost
    off_path = (edge for edge in pairwise(walk) if edge[1] in phase.old[edge[0]])
    fell = [edge for edge in off_path if after(*edge) < before(*edge)]
    require(fell == reducing, f"on {walk} the solver reduces {fell}, the definition {reducing}")
    taken = set()
    for edge in reducing:
        neighbours = [found for end in edge if (found := phase.matched_edge_at(end))]
        for neighbour in neighbours:
            require(not phase.after.graph.is_link(*neighbour), f"{edge} is next to a link")
            require(neighbour not in taken, f"{neighbour} is between reducing edges of {walk}")
            taken.add(neighbour)
        require(any(map(phase.was_non_local, neighbours)), f"{edge} has no non-local neighbour")
    return len(reducing)
