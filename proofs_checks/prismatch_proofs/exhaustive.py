"""The augmenting loop on every instance of a small grid, under every tie-break."""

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
    """All instances of up to `most` points on these places of a line, with these penalties.

    Points may coincide, and their order within a colour is ignored. An instance is run with each
    θ, on the one split tree that seed 0 gives.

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
    """Explore every case, the smallest first, and count what was seen. A failure names its case."""
    seen: Counter[str] = Counter()
    for case in grid.cases():
        try:
            seen += explore(case)
        except (Refuted, InvariantViolation) as error:
            raise Refuted(f"{error}, in {case}") from error
    return seen


def explore(case: Case) -> Counter[str]:
    """Check each symmetric matching that some choice of allowed paths reaches, once.

    The dual search can start only from the empty matching, so it runs once and is verified by its
    duals.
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

    At least one such path must exist (Lemma 5). Each search, built on this matching, must return
    one of them.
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
    """Run the one or two phases for this path. Check ACI after each, and LSI at the end."""
    for path in symmetric_phases(state.matching.graph, chosen):
        state = state.after(path)
        state.check_alternating_cycles()
    require(state.is_symmetric, f"the layers differ after {chosen}: {state.mate}")
    return state


def require_final_bound(state: State, optimum: int) -> None:
    """Require that the prism's matching is within nθ of the best, as Lemma 9 shows on any tree.

    A symmetric perfect matching costs twice what its upper layer does.
    """
    definitions = state.definitions
    excess = 2 * (split_cost(definitions, state.matching.pairs()) - optimum)
    allowance = definitions.n * state.theta * definitions.unit
    require(
        excess <= allowance, f"{state.mate} is {excess} ticks above the optimum; nθ is {allowance}"
    )
