"""The matchings and phases of a run, with their costs and cheapest paths found by brute force.

The residual graph of a matching directs each unmatched edge from blue to red, and each matched edge
from red to blue with its cost negated. Its edges are called arcs.
"""

import copy
import random
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property, reduce
from itertools import accumulate, chain, islice

from prismatch import InvariantViolation
from prismatch.compressed.search import CompressedSearch
from prismatch.events import Observer, broadcast, ignore
from prismatch.invariants.definitions import Arcs, Definitions, Mates, augmented
from prismatch.invariants.referee import Referee
from prismatch.invariants.shortest_paths import shortest_distances
from prismatch.prism.augmenting import SearchType, match_prism
from prismatch.prism.explicit_search import ExplicitSearch
from prismatch.prism.graph import PrismGraph
from prismatch.prism.matching import PrismMatching
from prismatch.prism.paths import Path
from prismatch.problem.indexed import Pair
from prismatch.theorem.record import ClusterRun, SolveRecord

Edge = tuple[int, int]
"""An edge in the direction of the residual graph: from its blue end, unless it is matched."""

SEARCHES: tuple[SearchType, ...] = (ExplicitSearch, CompressedSearch)
"""The searches that can start from any symmetric matching, which the dual search cannot."""

MOST_TIES = 60
"""The most tied paths that are listed. A class of k edges can be crossed in over k! ways."""


def definitions_of(graph: PrismGraph) -> Definitions:
    return Definitions(graph.problem, graph.distance.tree.representatives, graph.distance.omega)


class State(Referee):
    """A solver's matching, with its costs recomputed from the definitions.

    The matching must not change once the state is made.
    """

    def __init__(self, definitions: Definitions, matching: PrismMatching) -> None:
        self.definitions, self.theta, self.phase = definitions, matching.theta, matching.size
        self.matching = matching
        self.adopt(matching.mate)

    @classmethod
    def empty(cls, graph: PrismGraph, theta: int) -> "State":
        return cls(definitions_of(graph), PrismMatching(graph, theta))

    @classmethod
    def arbitrary(cls, graph: PrismGraph, theta: int, rng: random.Random) -> "State":
        """A state of random pairs and links, with some free points and no negative cycle."""
        edges = random_matching(cls.empty(graph, theta), rng)
        return reduce(State.after, edges, cls.empty(graph, theta))

    def after(self, path: Path) -> "State":
        """The state after the solver augments a copy of the matching along this path."""
        twin = copy.copy(self.matching)
        twin.mate, twin.class_of = list(twin.mate), list(twin.class_of)
        twin.matched_cost = list(twin.matched_cost)
        twin.augment(path)
        return State(self.definitions, twin)

    def has_link(self, path: Path) -> bool:
        return self.definitions.links(path) > 0

    def is_compact(self, path: Path) -> bool:
        local, non_local = self.count_edges(path)
        return local <= 3 * non_local

    def is_allowed(self, path: Path) -> bool:
        """Whether the path is symmetric and compact, as §3.4 requires of a cheapest path."""
        return self.definitions.is_symmetric_path(path) and self.is_compact(path)

    def cheapest_paths(self) -> Iterator[Path]:
        return cheapest_paths(self.definitions, self.mate, self.arcs)

    def some_cheapest_paths(self) -> list[Path]:
        return list(islice(self.cheapest_paths(), MOST_TIES))


@dataclass(frozen=True)
class Phase:
    """One augmentation: `path` leads from the state `old` to the state `new`.

    `before` and `after` are the solver's matchings in those states.
    """

    old: State
    path: Path
    new: State

    @property
    def before(self) -> PrismMatching:
        return self.old.matching

    @property
    def after(self) -> PrismMatching:
        return self.new.matching

    @cached_property
    def reducing(self) -> set[Edge]:
        """The reducing edges: those outside the path whose adjusted cost fell in this phase."""
        old, new = self.old.arcs, self.new.arcs
        return {(u, v) for u in new for v, cost in new[u].items() if cost < old[u].get(v, cost)}

    @cached_property
    def gained(self) -> set[Edge]:
        """The edges that the phase puts into the matching."""
        return set(zip(self.path[1::2], self.path[::2], strict=True))

    def was_non_local(self, edge: Edge) -> bool:
        """Whether the edge is geometric, and was not local before the phase."""
        return not self.before.graph.is_link(*edge) and not self.before.is_local(*edge)

    def next_paths(self) -> Iterator[Path]:
        """The cheapest paths of the next phase that have the fewest edges."""
        arcs = counting_edges(self.new.arcs, len(self.new.arcs))
        return cheapest_paths(self.new.definitions, self.new.mate, arcs)


def random_matching(referee: Referee, rng: random.Random) -> list[Pair]:
    """The edges of a random symmetric matching with free vertices and no negative cycle.

    The referee's own matching is overwritten. Stored test vectors depend on this function, so it
    must keep making the same random choices.
    """
    problem, n = referee.definitions.problem, referee.definitions.n
    moves = [[(r, b), (n + r, n + b)] for r in problem.reds for b in problem.blues]
    moves += [[(v, n + v)] for v in range(n)]
    rng.shuffle(moves)
    size, edges = n - rng.choice((1, 2, 2, 3)), list[Pair]()
    for move in moves:
        is_free = set(chain(*edges)).isdisjoint(move[0])
        if is_free and len(edges) + len(move) <= size:
            referee.adopt(augmented([None] * 2 * n, list(chain(*edges, *move))))
            with suppress(InvariantViolation):
                referee.check_alternating_cycles()
                edges += move
    return edges


def recorded_run(
    graph: PrismGraph, theta: int, search_type: SearchType, observer: Observer = ignore
) -> ClusterRun:
    """Run the loop of §3.4, and return its record."""
    record = SolveRecord()
    match_prism(graph, theta, search_type, observer=broadcast(observer, record))
    return record.cluster_runs[0]


def phases_of_run(
    graph: PrismGraph,
    theta: int,
    search_type: SearchType = ExplicitSearch,
    observer: Observer = ignore,
) -> list[Phase]:
    """Run the solver's augmenting loop with this search, and return its phases."""
    run = recorded_run(graph, theta, search_type, observer)
    return phases_along(graph, theta, [path for path, _ in run.phases])


def phases_along(graph: PrismGraph, theta: int, paths: Sequence[Path]) -> list[Phase]:
    """The phases that augment along these paths in turn, from the empty matching."""
    states = list(accumulate(paths, State.after, initial=State.empty(graph, theta)))
    return list(map(Phase, states, paths, states[1:]))


def counting_edges(arcs: Arcs, scale: int) -> Arcs:
    """Reweight the arcs so that, of two equally cheap paths, the one with fewer edges is cheaper.

    `scale` must exceed the number of edges on any path.
    """
    return {u: {v: cost * scale + 1 for v, cost in out.items()} for u, out in arcs.items()}


def cheapest_paths(definitions: Definitions, mate: Mates, arcs: Arcs) -> Iterator[Path]:
    """Every simple augmenting path of least weight in this residual graph of the matching."""
    free = {v for v, partner in enumerate(mate) if partner is None}
    sources = sorted(filter(definitions.is_blue, free))
    distance = shortest_distances(arcs, sources)
    ends = sorted(free.intersection(distance).difference(sources))
    least = min((distance[end] for end in ends), default=None)
    return tight_paths(arcs, distance, sources, [end for end in ends if distance[end] == least])


def tight_paths(
    arcs: Arcs, distance: Mapping[int, int], sources: Sequence[int], ends: Sequence[int]
) -> Iterator[Path]:
    """Every simple shortest path from a source to one of the ends, given the shortest distances."""
    tight: dict[int, list[int]] = {v: [] for v in distance}
    for u in distance:
        for v, cost in arcs[u].items():
            if distance[u] + cost == distance[v]:
                tight[v].append(u)
    stack: list[Path] = [(end,) for end in ends]
    while stack:
        path = stack.pop()
        if path[0] in sources:
            yield path
        stack += [(u, *path) for u in tight[path[0]] if u not in path]


def split_cost(definitions: Definitions, pairs: list[Pair]) -> int:
    """The cost of a matching with penalties under the split-tree distance, in ticks."""
    penalties = definitions.problem.penalties
    unpaid = sum(penalties[red] + penalties[blue] for red, blue in pairs)
    lengths = sum(definitions.distance[red][blue] for red, blue in pairs)
    return lengths + (sum(penalties) - unpaid) * definitions.unit
