"""Check the augmenting loop on every instance of a small grid, for every way to break ties.

A path is called allowed if §3.4 may take it: it is a cheapest one, compact and symmetric.
"""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations_with_replacement, product

from prismatch import InvariantViolation
from prismatch.prism.augmenting import symmetric_phases
from prismatch.prism.paths import Path
from prismatch_proofs.audits.runs import check_dual_run
from prismatch_proofs.brute_force.phases import SEARCHES, State, split_cost
from prismatch_proofs.brute_force.small_spaces import every_matching
from prismatch_proofs.case import Case, Point
from prismatch_proofs.sections.s4_invariants import (
    require_mirror_is_cheapest,
    require_symmetrized_is_cheapest,
)
from prismatch_proofs.statement import Refuted, require


@dataclass(frozen=True)
class Grid:
    """All instances of up to `most` points on a line, with the given places and penalties.

    Points may coincide, and their order within a colour is ignored. An instance is run with each θ
    in `thetas`, on the one split tree that seed 0 gives.

    >>> len(list(Grid(most=2, places=(0,), penalties=(1,)).cases()))
    5
    """

    most: int
    places: tuple[int, ...]
    penalties: tuple[int, ...]
    thetas: tuple[int, ...] = (1,)
    omega: int = 4

    def cases(self) -> Iterator[Case]:
        kinds = [Point((x,), penalty) for x in self.places for penalty in self.penalties]
        for n in range(1, self.most + 1):
            for reds in range(n + 1):
                sides = (combinations_with_replacement(kinds, size) for size in (reds, n - reds))
                for (red, blue), theta in product(product(*sides), self.thetas):
                    yield Case(red, blue, omega=self.omega, theta=theta)


def explore_grid(grid: Grid) -> Counter[str]:
    """Check every case of the grid, smallest first, and count the matchings and paths visited."""
    seen: Counter[str] = Counter()
    for case in grid.cases():
        try:
            seen += explore(case)
        except (Refuted, InvariantViolation) as error:
            raise Refuted(f"{error}, in {case}") from error
    return seen


def explore(case: Case) -> Counter[str]:
    """Check every symmetric matching that some sequence of allowed paths reaches.

    The dual search cannot resume from a given matching. So it makes one separate run, in which its
    duals prove that each path is a cheapest one.
    """
    start = State.empty(case.prism_graph(), case.theta)
    seen, visited, stack = Counter(instances=1), {tuple(start.mate)}, [start]
    optimum = min(split_cost(start.definitions, pairs) for pairs in every_matching(case.problem()))
    while stack:
        state = stack.pop()
        seen["states"] += 1
        if None not in state.mate:
            require_final_bound(state, optimum)
            continue
        for path in allowed_paths(state, seen):
            following = advance(state, path)
            if tuple(following.mate) not in visited:
                visited.add(tuple(following.mate))
                stack.append(following)
    check_dual_run(case)
    return seen


def allowed_paths(state: State, seen: Counter[str]) -> list[Path]:
    """Check Lemmas 14 and 15 on all cheapest paths, and return the compact symmetric ones.

    At least one such path must exist (Lemma 5). The explicit and the compressed search must each
    return one of them when started from this matching.
    """
    allowed = []
    for path in state.cheapest_paths():
        if state.has_link(path):
            require_symmetrized_is_cheapest(state, path)
        else:
            require_mirror_is_cheapest(state, path)
        seen["asymmetric paths"] += not state.definitions.is_symmetric_path(path)
        seen["paths that are not compact"] += not state.is_compact(path)
        if state.is_allowed(path):
            allowed.append(path)
    require(allowed, f"no cheapest path is compact and symmetric under {state.mate}")
    for search_type in SEARCHES:
        found = search_type(state.matching).cheapest_path()
        require(found in allowed, f"a search returns {found} under {state.mate}, not in {allowed}")
    seen["tie-breaks"] += len(allowed)
    seen["tie-breaks of several edges"] += sum(len(path) > 2 for path in allowed)
    return allowed


def advance(state: State, chosen: Path) -> State:
    """Augment along the path and any mirror image. Check ACI after each phase, and then LSI."""
    for path in symmetric_phases(state.matching.graph, chosen):
        state = state.after(path)
        state.check_alternating_cycles()
    require(state.is_symmetric, f"the layers differ after {chosen}: {state.mate}")
    return state


def require_final_bound(state: State, optimum: int) -> None:
    """Require that the final matching is within nθ of the prism's optimum, as in Lemma 9's proof.

    Costs are in split-tree distances. `optimum` is the least cost of one layer, and a symmetric
    perfect matching costs twice as much as its upper layer.
    """
    definitions = state.definitions
    excess = 2 * (split_cost(definitions, state.matching.pairs()) - optimum)
    allowance = definitions.n * state.theta * definitions.unit
    require(
        excess <= allowance, f"{state.mate} is {excess} ticks above the optimum; nθ is {allowance}"
    )
