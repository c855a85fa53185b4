"""Check the proof of ACI in docs/second-proof.md, step by step, on a run of the dual search.

After an augmentation, a matched edge is called fresh if it was non-local before, and otherwise
settled. Costs, classes and shortest paths are computed from `Definitions`.

Each vertex has a dual, counted in quarter ticks. That unit keeps the duals whole: the search counts
in half ticks, and step 1 of the proof takes the mean of two duals.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice, pairwise

from prismatch.invariants.definitions import Arcs, Definitions, Mates, augmented
from prismatch.invariants.shortest_paths import shortest_distances
from prismatch.ours.dual_search import DualSearch
from prismatch.prism.augmenting import symmetric_phases
from prismatch.prism.graph import PrismGraph
from prismatch.prism.matching import PrismMatching
from prismatch.prism.paths import Path
from prismatch_proofs.brute_force.phases import definitions_of
from prismatch_proofs.statement import require

GROW, TIGHT, LOWER, MIRROR = (
    f"second proof, step {step}" for step in ("1 (grow)", "2 (tight)", "3 (lower)", "4 (mirror)")
)

CASES = (
    "a path with a link",
    "a path and its mirror",
    "a cheapest path that the search did not take",
    "one fresh edge, no settled one",
    "several fresh edges, no settled one",
    "one fresh edge beside settled ones",
    "several fresh edges beside settled ones",
    "a path brings fresh and local edges to one class",
    "a path replaces all edges of a class by fresh ones",
)
"""The situations that `check_second_proof` counts.

The last six are counted once for each class that gains a fresh edge in the path's first layer.
"""

MOST_PATHS, MOST_STEPS = 8, 500
"""The most tied paths that are checked in a phase, and the most steps spent on listing them.

Limits are needed because a path can cross a class of k edges in over k! ways.
"""

Pairs = list[tuple[int, int]]


def check_second_proof(graph: PrismGraph, theta: int) -> Counter[str]:
    """Check each step of the proof on a run, and count how often each of the `CASES` occurred.

    Raises `Refuted`, naming the step that failed.
    """
    definitions, seen = definitions_of(graph), Counter[str]()
    matching = PrismMatching(graph, theta)
    search = DualSearch(matching)
    state = Certificate(definitions, theta, (None,) * 2 * graph.n, (0,) * 2 * graph.n, 0)
    while not matching.is_perfect:
        found = search.cheapest_path()
        grown = replace(state, y=_duals_of(search), t=2 * search.t)
        _check_growth(state, grown)
        paths = symmetric_phases(graph, found)
        state = _check_round(grown, paths, seen)
        _check_other_paths(grown, found, seen)
        for path in paths:
            matching.augment(path)
        search.update(found)
        require(_duals_of(search) == state.y, f"{LOWER}: the search lowers its duals otherwise")
    return seen


def _duals_of(search: DualSearch) -> tuple[int, ...]:
    return tuple(2 * dual for dual in search.duals()) * 2


@dataclass(frozen=True)
class Certificate:
    """A matching of the prism graph with its duals `y`. Every free vertex has the dual `t`."""

    definitions: Definitions
    theta: int
    mate: Mates
    y: tuple[int, ...]
    t: int

    @cached_property
    def arcs(self) -> Arcs:
        return self.definitions.residual_graph(self.mate, self.theta)

    @cached_property
    def slack(self) -> Arcs:
        """The slack of each directed edge: its adjusted cost minus the duals of both ends."""
        return {
            u: {v: 4 * abs(weight) - self.y[u] - self.y[v] for v, weight in out.items()}
            for u, out in self.arcs.items()
        }

    def free(self, blue: bool) -> list[int]:
        unmatched = (v for v, mate in enumerate(self.mate) if mate is None)
        return [v for v in unmatched if self.definitions.is_blue(v) == blue]

    def check(self, step: str) -> None:
        """Require slacks ≥ 0, slack 0 on matched edges, and the dual t at every free vertex."""
        for u, out in self.slack.items():
            mate = self.mate[u]
            require(min(out.values(), default=0) >= 0, f"{step}: an edge at {u} has negative slack")
            require(mate not in out or out[mate] == 0, f"{step}: the edge matched at {u} has slack")
            require(mate is not None or self.y[u] == self.t, f"{step}: {u} is free, but not at t")


def _check_growth(old: Certificate, grown: Certificate) -> None:
    """Step 1: check the duals that the search grew, and compare their `t` with the proof's."""
    grown.check(GROW)
    by_the_proof = _grow(old)
    by_the_proof.check(GROW)
    require(grown.t == by_the_proof.t, f"{GROW}: 2t is not the least net cost")


def _grow(old: Certificate) -> Certificate:
    """Update the duals as the Hungarian method does, starting from the free blue vertices.

    Both copies of each point then get the mean of their two duals.
    """
    definitions, reach = old.definitions, shortest_distances(old.slack, old.free(blue=True))
    gap = min(reach[v] for v in old.free(blue=False) if v in reach)
    z = [
        dual + (1 if definitions.is_blue(v) else -1) * max(0, gap - reach.get(v, gap))
        for v, dual in enumerate(old.y)
    ]
    mean = tuple((dual + z[definitions.mirror(v)]) // 2 for v, dual in enumerate(z))
    return replace(old, y=mean, t=old.t + gap // 2)


def _check_round(state: Certificate, paths: Sequence[Path], seen: Counter[str]) -> Certificate:
    """Check steps 2 to 4 on the one or two phases that lead to the next symmetric matching."""
    first, n = paths[0], state.definitions.n
    _check_tight(state, first, TIGHT)
    after = _lower(state, first)
    after.check(LOWER)
    seen["a path with a link" if state.definitions.links(first) else "a path and its mirror"] += 1
    seen.update(_cases_of(state, after, first))
    for path in paths[1:]:
        _check_tight(after, path, MIRROR)
        after = _lower(after, path)
        after.check(MIRROR)
    is_symmetric = state.definitions.is_symmetric(after.mate) and after.y[:n] == after.y[n:]
    require(is_symmetric, f"{MIRROR}: the layers differ in their matchings or their duals")
    return after


def _check_tight(state: Certificate, path: Path, step: str) -> None:
    augments = state.mate[path[0]] is state.mate[path[-1]] is None
    is_tight = all(state.slack[u].get(v) == 0 for u, v in pairwise(path))
    require(augments and is_tight, f"{step}: {path} is not an augmenting path of tight edges")


def _lower(old: Certificate, path: Path) -> Certificate:
    """Step 3: augment, and lower the duals at the fresh edges of each class."""
    new, y = replace(old, mate=augmented(old.mate, path)), list(old.y)
    for edges in old.definitions.classes(new.mate).values():
        fresh, settled = _split(old, edges)
        for red, blue in fresh:
            y[red], y[blue] = _lowered_duals(old, fresh, settled)
    require(all(map(int.__le__, y, old.y)), f"{LOWER}: a dual rises")
    return replace(new, y=tuple(y))


def _split(old: Certificate, edges: Pairs) -> tuple[Pairs, Pairs]:
    """Divide these matched edges into the fresh ones and the settled ones."""
    fresh = [edge for edge in edges if not old.definitions.is_local(old.mate, *edge)]
    return fresh, [edge for edge in edges if edge not in fresh]


def _lowered_duals(old: Certificate, fresh: Pairs, settled: Pairs) -> tuple[int, int]:
    """The new duals of a class's fresh edges, as (red, blue).

    They equal the duals of the settled edges. If there are none, each old dual is lowered by θ/2.
    """
    of_fresh, of_settled = ({(old.y[r], old.y[b]) for r, b in part} for part in (fresh, settled))
    require(
        len(of_fresh) == 1 >= len(of_settled), f"{LOWER}: edges of one kind differ in their duals"
    )
    (red, blue), half_theta = of_fresh.pop(), 2 * old.theta * old.definitions.unit
    return of_settled.pop() if settled else (red - half_theta, blue - half_theta)


def _cases_of(old: Certificate, new: Certificate, path: Path) -> Iterator[str]:
    before = old.definitions.classes(old.mate)
    for key, edges in old.definitions.classes(new.mate).items():
        fresh, settled = _split(old, edges)
        if not fresh or fresh[0][0] // old.definitions.n != path[0] // old.definitions.n:
            continue
        count = "one fresh edge" if len(fresh) == 1 else "several fresh edges"
        yield count + (" beside settled ones" if settled else ", no settled one")
        if any(old.mate[red] != blue for red, blue in settled):
            yield "a path brings fresh and local edges to one class"
        if key in before and not settled:
            yield "a path replaces all edges of a class by fresh ones"


def _check_other_paths(state: Certificate, found: Path, seen: Counter[str]) -> None:
    """Check steps 2 to 4 on cheapest symmetric paths that the search did not take."""
    known = state.definitions
    others = (path for path in _cheapest_paths(state) if path not in (found, known.image(found)))
    for path in islice(others, MOST_PATHS):
        seen["a cheapest path that the search did not take"] += 1
        _check_round(state, [path] if known.links(path) else [path, known.image(path)], seen)


def _cheapest_paths(state: Certificate) -> Iterator[Path]:
    """Symmetric paths of least net cost, found without the duals.

    Of a path and its mirror image, only the one in the upper layer is yielded.
    """
    arcs, starts, mirror = state.arcs, state.free(blue=True), state.definitions.mirror
    distance = shortest_distances(arcs, starts)
    ends = [v for v in state.free(blue=False) if v in distance]
    least, stack = min(distance[v] for v in ends), list[Path]((v,) for v in starts)
    for _ in range(MOST_STEPS):
        if not stack:
            return
        path = stack.pop()
        u = path[-1]
        if u in ends and distance[u] == least and u < state.definitions.n:
            yield path
        if mirror(u) in arcs[u] and 2 * distance[u] + arcs[u][mirror(u)] == least:
            yield path + state.definitions.image(path)
        onward = (v for v, weight in arcs[u].items() if distance[u] + weight == distance[v])
        stack += [(*path, v) for v in onward if v != mirror(u) and v not in path]
