"""§4.1: the edges that an augmentation makes cheaper, and the parts of an alternating cycle.

Phase i augments the matching M_(i-1) along the path Π_i, which gives M_i. The new edges are those
that the phase puts into the matching, Π_i ∩ M_i.

Lemmas 12 and 13 speak of a negative cycle, but by ACI a correct run has none. Lemma 12 holds for
any augmenting path, so it is tried on expensive paths, which do leave negative cycles. The proof of
Lemma 13 does not need its cycle to be negative, so its steps are checked on ordinary cycles.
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
"""The most tied paths that are tried as the next phase's path. Ties can be exponentially many."""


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
    """Alternating cycles of M_i, found by random walks. Each ends with its first vertex."""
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

    One edge could replace those three, so a negative cycle with the fewest edges has no shortcut.
    """
    matching, around = phase.after, (*cycle, *cycle[1:3])
    return any(
        matching.mate[red] == blue and matching.is_local(u, red) and matching.is_local(blue, v)
        for u, red, blue, v in (around[i : i + 4] for i in range(len(cycle) - 1))
    )


def phases_of_case(case: Case, observer: Observer) -> list[Phase]:
    """The phases of two runs, one on the split tree of grid cells and one on a random tree."""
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
    """Lemma 11, repaired: each reducing edge is next to its own new edge that was non-local.

    Take a cheapest augmenting path of M_i with the fewest edges. A new edge next to a reducing edge
    of that path is geometric, and is next to no other reducing edge of the path. Each reducing edge
    is next to one or two new edges, and at least one of them was non-local under M_(i-1).

    The solver supplies the runs and says which edges are local. The reducing edges and the cheapest
    paths are computed from the definitions. The lemma also covers a negative cycle, which does not
    exist, so cycles for which `has_shortcut` is false are checked in its place.
    """
    rng, on_paths, seen = case.rng(), 0, PhaseMechanisms()
    for phase in phases_of_case(case, seen):
        on_paths += sum(charge(phase, path) for path in islice(phase.next_paths(), MOST_PATHS))
        for cycle in random_cycles(phase, rng, walks=4):
            if not has_shortcut(phase, cycle):
                charge(phase, cycle)
    return Outcome(on_paths > 0, None, seen.counts)


def charge(phase: Phase, walk: Path) -> int:
    """Check the repaired Lemma 11 on one path or cycle, and return its number of reducing edges."""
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
    """Lemma 12: any cycle that phase i makes negative contains a new edge of that phase.

    Each phase of a run is replayed with a random augmenting path as Π_i. Once the new edges are
    taken out, Bellman-Ford must find no negative cycle under the solver's costs. The key step of
    the proof is checked too: an edge with no end on Π_i keeps its cost.
    """
    rng, seen = case.rng(), PhaseMechanisms()
    negative = [check_detour(with_random_path(phase, rng)) for phase in phases_of_case(case, seen)]
    return Outcome(any(negative), None, seen.counts)


def check_detour(phase: Phase) -> bool:
    """Check Lemma 12 on one phase, and return whether the phase left a negative cycle."""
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
    """The parts into which Π_i divides a cycle, each listed in the direction of the cycle.

    A forward part leaves Π_i and rejoins it later, a backward part rejoins it earlier, and a shared
    part lies on it. The paper calls these sets C⁺, C⁻ and C⁰.
    """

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
    bound="a forward part costs at least its subpath of Π_i, less θ for each reducing edge",
    needs=("reducing_edge", "pair_undone", "class_of_several_locations"),
    most_points=40,
)
def check_cycle_parts(case: Case) -> Outcome:
    """Lemma 13: lower bounds on the net cost of a cycle's forward, backward and shared parts.

    Let s be the net cost, before the phase, of the subpath of Π_i between a part's ends. After the
    phase, a forward part costs at least s and a backward part at least -s, in both cases minus θ
    for each reducing edge. A shared part costs at least -s, plus θ for each new edge that was
    non-local. The values s cancel around the cycle. So its net cost is at least (n⁰ - r⁺ - r⁻)θ,
    where n⁰ counts those new edges and r⁺ + r⁻ the reducing edges. This bound can be negative only
    if `has_shortcut` is true of the cycle.

    The inequalities are checked on random alternating cycles of real runs. The solver gives the
    parts' net costs, and the definitions give the bounds.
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
    """Check Lemma 13's lower bound on each part of a cycle, which implies the bounds on the sums.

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
    """Check that the subpaths of Π_i cancel around the cycle, and check the cycle's lower bound.

    Each edge of Π_i must be spanned as often by forward parts as by backward and shared ones.
    """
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
    """The number of new edges on the walk that were non-local before the phase: the paper's n⁰."""
    return sum(map(phase.was_non_local, phase.gained.intersection(pairwise(walk))))
