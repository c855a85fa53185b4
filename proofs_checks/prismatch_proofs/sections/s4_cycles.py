"""§4.1: the parts of an alternating cycle.

Lemmas 12 and 13 speak of a negative cycle, and ACI says that there is none. Their proofs use its
sign only to reach the contradiction, so the steps are checked on the cycles that do exist.
"""

from itertools import groupby, pairwise
from typing import NamedTuple

from prismatch.prism.augmenting import match_prism
from prismatch.prism.matching import PrismMatching
from prismatch.prism.paths import Path
from prismatch_proofs.case import Case
from prismatch_proofs.statement import Outcome, Statement, require
from prismatch_proofs.support.phases import Phase, has_shortcut, random_cycles, weight
from prismatch_proofs.support.shared_class import any_shared_class, phases_of_case


def check_cycle_meets_path(case: Case) -> Outcome:
    """Lemma 12: a cycle that Π_i has made negative would have an edge of Π_i ∩ M_i.

    The proof's two steps, on random alternating cycles of real runs: one that has no vertex of Π_i
    alternated before, at the same net cost, and any other has such an edge. The solver's net cost
    after the phase is held against the definition's before. Exercised where both kinds occur.
    """
    rng = case.rng()
    kinds = {
        meets_path(phase, cycle)
        for phase in phases_of_case(case)
        for cycle in random_cycles(phase, rng)
    }
    return Outcome(len(kinds) == 2)


def meets_path(phase: Phase, cycle: Path) -> bool:
    """Whether the cycle has a vertex of Π_i. Raises if the step for its kind fails."""
    if not set(cycle).isdisjoint(phase.path):
        shared = phase.gained.intersection(pairwise(cycle))
        require(shared, f"the cycle {cycle} meets {phase.path} in no matched edge")
        return True
    require(all(v in phase.old[u] for u, v in pairwise(cycle)), f"{cycle} did not alternate before")
    was, now = weight(phase.old, cycle), phase.after.net_cost(cycle)
    require(was == now, f"{cycle} avoids {phase.path}, yet its net cost went from {was} to {now}")
    return False


class Parts(NamedTuple):
    """C⁺, C⁻ and C⁰, each component in the direction of the cycle."""

    forward: list[Path]
    backward: list[Path]
    shared: list[Path]


def check_cycle_parts(case: Case) -> Outcome:
    """Lemma 13: lower bounds on the net cost of a cycle's forward, backward and shared parts.

    Against the stretch of Π_i that it spans, a forward part costs at least as much and a backward
    part at least the negative, less θ for each reducing edge. A shared part costs at least the
    negative, plus θ for each new matched edge that was non-local. The stretches cancel, which
    leaves φ(C) ≥ (n⁰ - r⁺ - r⁻)θ, and that is not negative unless the cycle has a shortcut.

    On random alternating cycles of real runs, the solver gives the left sides and the definitions
    the right. Exercised where both a forward and a backward part have a reducing edge.
    """
    rng, margins, forward, backward = case.rng(), [], 0, 0
    for phase in phases_of_case(case):
        for cycle in random_cycles(phase, rng):
            if phase.gained.intersection(pairwise(cycle)):
                parts = decompose(phase, cycle)
                margins += bound_parts(phase, parts)
                margins.append(bound_cycle(phase, cycle, parts))
                forward += sum(count_reducing(phase, part) for part in parts.forward)
                backward += sum(count_reducing(phase, part) for part in parts.backward)
    return Outcome(forward > 0 and backward > 0, min(margins, default=None))


def decompose(phase: Phase, cycle: Path) -> Parts:
    """Cut a cycle where it joins and leaves Π_i, which it can only follow backwards."""
    on_path, edges = set(pairwise(reversed(phase.path))), list(pairwise(cycle))
    start = next(
        i for i, edge in enumerate(edges) if edge in on_path and edges[i - 1] not in on_path
    )
    parts = Parts([], [], [])
    for is_shared, run in groupby(edges[start:] + edges[:start], on_path.__contains__):
        tails, heads = zip(*run, strict=True)
        part = (tails[0], *heads)
        is_forward = phase.path.index(part[0]) < phase.path.index(part[-1])
        (parts.shared if is_shared else parts.forward if is_forward else parts.backward).append(
            part
        )
    return parts


def bound_parts(phase: Phase, parts: Parts) -> list[float]:
    """The three inequalities, for each component and so for their sums. Returns the margins."""
    theta, margins = phase.after.surcharge, []
    for name, sign, components in zip(parts._fields, (1, -1, -1), parts, strict=True):
        for part in components:
            surcharges = count_non_local(phase, part) - count_reducing(phase, part)
            bound = sign * weight(phase.old, stretch(phase, part)) + surcharges * theta
            margins.append(_at_least(phase.after.net_cost(part), bound, f"the {name} part {part}"))
    return margins


def bound_cycle(phase: Phase, cycle: Path, parts: Parts) -> float:
    """The covering identity, edge by edge, and the bound on the whole cycle. Returns its margin."""
    onward, back = (
        sorted(edge for part in components for edge in pairwise(stretch(phase, part)))
        for components in (parts.forward, parts.backward + parts.shared)
    )
    require(onward == back, f"the parts of {cycle} do not cover {phase.path} equally both ways")
    surcharges = count_non_local(phase, cycle) - count_reducing(phase, cycle)
    require(surcharges >= 0 or has_shortcut(phase, cycle), f"n⁰ < r⁺ + r⁻ on the cycle {cycle}")
    bound = surcharges * phase.after.surcharge
    return _at_least(phase.after.net_cost(cycle), bound, f"the cycle {cycle}")


def stretch(phase: Phase, part: Path) -> Path:
    """The subpath of Π_i between the ends of a part."""
    first, last = sorted((phase.path.index(part[0]), phase.path.index(part[-1])))
    return phase.path[first : last + 1]


def count_reducing(phase: Phase, walk: Path) -> int:
    return len(phase.reducing.intersection(pairwise(walk)))


def count_non_local(phase: Phase, walk: Path) -> int:
    """n⁰: the edges of Π_i ∩ M_i on the walk that were non-local."""
    return sum(map(phase.was_non_local, phase.gained.intersection(pairwise(walk))))


def _at_least(net_cost: int, bound: int, subject: str) -> float:
    require(net_cost >= bound, f"{subject} has net cost {net_cost}, below its bound {bound}")
    return (net_cost - bound) / max(1, abs(net_cost) + abs(bound))


STATEMENTS = [
    Statement(
        12,
        "Lemma",
        "a negative cycle would meet the last path",
        any_shared_class,
        check_cycle_meets_path,
        code=(PrismMatching.augment, PrismMatching.net_cost),
        cases=60,
    ),
    Statement(
        13,
        "Lemma",
        "bounds on the parts of a cycle",
        any_shared_class,
        check_cycle_parts,
        code=(PrismMatching.net_cost, match_prism),
        cases=120,
    ),
]
