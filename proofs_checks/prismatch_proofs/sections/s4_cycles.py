"""§4.1: the edges that an augmentation makes cheaper, and the parts of an alternating cycle.

Lemmas 12 and 13 speak of a negative cycle, and ACI says that there is none. Lemma 12 holds for any
augmenting path, so it is tried on expensive ones, which do leave such cycles. The proof of Lemma 13
uses the sign only to reach the contradiction, so its steps are checked on the cycles that do exist.
"""

import random
from itertools import groupby, islice, pairwise
from typing import NamedTuple

from prismatch import InvariantViolation
from prismatch.events import Observer
from prismatch.invariants.definitions import Arcs
from prismatch.invariants.shortest_paths import shortest_distances
from prismatch.prism.augmenting import match_prism
from prismatch.prism.matching import PrismMatching
from prismatch.prism.paths import Path
from prismatch_proofs.bounds import at_most
from prismatch_proofs.brute_force.phases import Phase, phases_of_run
from prismatch_proofs.case import Case
from prismatch_proofs.generators.shared_class import (
    any_shared_class,
    dyadic_graph,
    reducing_edge_case,
    shared_class_or_crowded,
)
from prismatch_proofs.mechanisms.phases import PhaseMechanisms
from prismatch_proofs.statement import Outcome, checks, require

MOST_PATHS = 50
"""The most choices of Π_(i+1) that are tried. Ties can make their number exponential."""


def with_random_path(phase: Phase, rng: random.Random) -> Phase:
    """The phase with its path replaced by a random walk, or unchanged if the walk gets stuck."""
    before, arcs = phase.before, phase.old.arcs
    path = [rng.choice([v for v in arcs if before.mate[v] is None and arcs[v]])]
    while len(path) == 1 or before.mate[path[-1]] is not None:
        if not (onward := [v for v in arcs[path[-1]] if v not in path]):
            return phase
        path.append(rng.choice(onward))
    return Phase(phase.old, tuple(path), phase.old.after(tuple(path)))


def random_cycles(phase: Phase, rng: random.Random, walks: int = 12) -> list[Path]:
    """The alternating cycles under M_i that random walks close. The first vertex is also last."""
    matched = [v for v in phase.new.arcs if phase.after.mate[v] is not None]
    onward = {u: [v for v in phase.new.arcs[u] if v in matched] for u in matched}
    cycles = set()
    for _ in range(walks):
        walk = [rng.choice(matched)]
        while onward[walk[-1]] and walk[-1] not in walk[:-1]:
            walk.append(rng.choice(onward[walk[-1]]))
        if walk[-1] in walk[:-1]:
            cycles.add(tuple(walk[walk.index(walk[-1]) :]))
    return sorted(cycles)


def has_shortcut(phase: Phase, cycle: Path) -> bool:
    """Whether a matched edge of the cycle lies between two local edges.

    A minimal negative cycle has no such edge.
    """
    matching, around = phase.after, (*cycle, *cycle[1:3])
    return any(
        matching.mate[red] == blue and matching.is_local(u, red) and matching.is_local(blue, v)
        for u, red, blue, v in (around[i : i + 4] for i in range(len(cycle) - 1))
    )


def phases_of_case(case: Case, observer: Observer) -> list[Phase]:
    """The phases of two real runs: on the dyadic tree, and on the case's random tree."""
    graphs = dyadic_graph(case), case.prism_graph()
    return [each for g in graphs for each in phases_of_run(g, case.theta, observer=observer)]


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
        on_paths += sum(charge(phase, path) for path in islice(phase.next_paths(), MOST_PATHS))
        for cycle in random_cycles(phase, rng, walks=4):
            if not has_shortcut(phase, cycle):
                charge(phase, cycle)
    return Outcome(on_paths > 0, None, seen.counts)


def charge(phase: Phase, walk: Path) -> int:
    """Check the repaired lemma on one path or cycle, and count its reducing edges."""
    reducing = [edge for edge in pairwise(walk) if edge in phase.reducing]
    before, after = phase.before.adjusted_cost, phase.after.adjusted_cost
    off_path = (edge for edge in pairwise(walk) if edge[1] in phase.old.arcs[edge[0]])
    fell = [edge for edge in off_path if after(*edge) < before(*edge)]
    require(fell == reducing, f"on {walk} the solver reduces {fell}, the definition {reducing}")
    taken = set()
    for edge in reducing:
        neighbours = [found for end in edge for found in phase.gained if end in found]
        for neighbour in neighbours:
            require(not phase.after.graph.is_link(*neighbour), f"{edge} is next to a link")
            require(neighbour not in taken, f"{neighbour} is between reducing edges of {walk}")
            taken.add(neighbour)
        require(any(map(phase.was_non_local, neighbours)), f"{edge} has no non-local neighbour")
    return len(reducing)


@checks(
    "Lemma 12",
    "a negative cycle would meet the last path",
    shared_class_or_crowded,
    code=(PrismMatching.augment, PrismMatching.net_cost),
    cases=80,
    at_stake="a path that was not the cheapest left a negative cycle",
    needs=("reducing_edge", "pair_undone", "class_of_several_edges"),
    most_points=24,
)
def check_cycle_meets_path(case: Case) -> Outcome:
    """Lemma 12: a cycle that Π_i has made negative would have an edge of Π_i ∩ M_i.

    Each phase of a real run is replayed with a random augmenting path. Under the solver's costs,
    Bellman-Ford must find no negative cycle once the edges of Π_i ∩ M_i are taken out. The key step
    of the proof is checked too: an edge with no end on Π_i keeps the cost that the definitions gave
    it before.
    """
    rng, seen = case.rng(), PhaseMechanisms()
    negative = [check_detour(with_random_path(phase, rng)) for phase in phases_of_case(case, seen)]
    return Outcome(any(negative), None, seen.counts)


def check_detour(phase: Phase) -> bool:
    """Lemma 12 for one phase. Returns whether its path left a negative cycle."""
    rest = {
        u: {v: phase.after.net_cost((u, v)) for v in heads if (u, v) not in phase.gained}
        for u, heads in phase.new.arcs.items()
    }
    cycle = _negative_cycle(rest)
    require(cycle is None, f"the negative cycle {cycle} has no matched edge of {phase.path}")
    for u in rest.keys() - phase.path:
        changed = [v for v in rest[u].keys() - phase.path if rest[u][v] != phase.old.arcs[u].get(v)]
        require(not changed, f"the edges from {u} to {changed} avoid {phase.path}, yet changed")
    return _negative_cycle(phase.new.arcs) is not None


def _negative_cycle(arcs: Arcs) -> object:
    try:
        shortest_distances(arcs, list(arcs))
    except InvariantViolation as found:
        return found.witness
    return None


class Parts(NamedTuple):
    """C⁺, C⁻ and C⁰, each component in the direction of the cycle."""

    forward: list[Path]
    backward: list[Path]
    shared: list[Path]


@checks(
    "Lemma 13",
    "bounds on the parts of a cycle",
    any_shared_class,
    code=(PrismMatching.net_cost, match_prism),
    cases=120,
    at_stake="both a forward and a backward part have a reducing edge",
    bound="a forward part saves at most θ for each reducing edge, against its stretch of Π_i",
    needs=("reducing_edge", "pair_undone", "class_of_several_locations"),
    most_points=40,
)
def check_cycle_parts(case: Case) -> Outcome:
    """Lemma 13: lower bounds on the net cost of a cycle's forward, backward and shared parts.

    Each part is compared with the subpath of Π_i between its ends. Let s be that subpath's net
    cost. A forward part costs at least s and a backward part at least -s, in both cases minus θ for
    each reducing edge. A shared part costs at least -s, plus θ for each new matched edge that was
    non-local. The subpaths cancel, which leaves φ(C) ≥ (n⁰ - r⁺ - r⁻)θ. This bound is not negative
    unless the cycle has a shortcut.

    The inequalities are checked on random alternating cycles of real runs. The solver gives their
    left sides, and the definitions give their right sides.
    """
    rng, seen, margins, backward = case.rng(), PhaseMechanisms(), [], 0
    for phase in phases_of_case(case, seen):
        for cycle in random_cycles(phase, rng):
            if phase.gained.intersection(pairwise(cycle)):
                parts = decompose(phase, cycle)
                margins += bound_parts(phase, parts)
                bound_cycle(phase, cycle, parts)
                backward += sum(count_reducing(phase, part) for part in parts.backward)
    return Outcome(bool(margins) and backward > 0, min(margins, default=None), seen.counts)


def decompose(phase: Phase, cycle: Path) -> Parts:
    """Split a cycle where it joins and leaves Π_i. The cycle can follow Π_i only backwards."""
    on_path, edges = set(pairwise(reversed(phase.path))), list(pairwise(cycle))
    start = next(
        i for i, edge in enumerate(edges) if edge in on_path and edges[i - 1] not in on_path
    )
    parts = Parts([], [], [])
    for is_shared, run in groupby(edges[start:] + edges[:start], on_path.__contains__):
        tails, heads = zip(*run, strict=True)
        part = (tails[0], *heads)
        is_forward = phase.path.index(part[0]) < phase.path.index(part[-1])
        off_path = parts.forward if is_forward else parts.backward
        (parts.shared if is_shared else off_path).append(part)
    return parts


def bound_parts(phase: Phase, parts: Parts) -> list[float]:
    """Check the three inequalities for each component, and hence for their sums.

    Returns the margins of the forward parts that have a reducing edge.
    """
    theta, margins = phase.after.surcharge, []
    for name, sign, components in zip(parts._fields, (1, -1, -1), parts, strict=True):
        for part in components:
            surcharges = count_non_local(phase, part) - count_reducing(phase, part)
            along_path = phase.old.net_cost(subpath_between(phase, part))
            saving = sign * along_path - phase.after.net_cost(part)
            margin = at_most(saving, -surcharges * theta, f"the saving of the {name} part {part}")
            if name == "forward" and surcharges:
                margins.append(margin)
    return margins


def bound_cycle(phase: Phase, cycle: Path, parts: Parts) -> None:
    """Check the covering identity, edge by edge, and the bound on the whole cycle."""
    onward, back = (
        sorted(edge for part in components for edge in pairwise(subpath_between(phase, part)))
        for components in (parts.forward, parts.backward + parts.shared)
    )
    require(onward == back, f"the parts of {cycle} do not cover {phase.path} equally both ways")
    surcharges = count_non_local(phase, cycle) - count_reducing(phase, cycle)
    require(surcharges >= 0 or has_shortcut(phase, cycle), f"n⁰ < r⁺ + r⁻ on the cycle {cycle}")
    saving = -phase.after.net_cost(cycle)
    at_most(saving, -surcharges * phase.after.surcharge, f"the saving of the cycle {cycle}")


def subpath_between(phase: Phase, part: Path) -> Path:
    """The subpath of Π_i between the ends of a part."""
    first, last = sorted((phase.path.index(part[0]), phase.path.index(part[-1])))
    return phase.path[first : last + 1]


def count_reducing(phase: Phase, walk: Path) -> int:
    return len(phase.reducing.intersection(pairwise(walk)))


def count_non_local(phase: Phase, walk: Path) -> int:
    """n⁰: the edges of Π_i ∩ M_i on the walk that were non-local."""
    return sum(map(phase.was_non_local, phase.gained.intersection(pairwise(walk))))
