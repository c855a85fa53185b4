"""The invariants of the augmenting loop, asserted on a sequence of paths."""

from collections.abc import Sequence
from itertools import pairwise

from prismatch.invariants.definitions import Arcs, Definitions, Mates, augmented
from prismatch.invariants.shortest_paths import shortest_distances
from prismatch.problem.errors import InvariantViolation

Path = Sequence[int]


class Referee:
    """Follows one run on a matching of its own, and raises at the first path that breaks a rule.

    It needs only the paths, each listed from its blue end. A phase takes O(n³) time at worst.
    """

    def __init__(self, definitions: Definitions, theta: int) -> None:
        self.definitions = definitions
        self.theta = theta
        self.phase = 0
        self.adopt([None] * (2 * definitions.n))

    def adopt(self, mate: Mates) -> None:
        """Replace the referee's matching by this one."""
        self.mate = list(mate)
        self._arcs: Arcs | None = None

    @property
    def arcs(self) -> Arcs:
        """The residual graph of the present matching. The first use takes O(n²) time."""
        if self._arcs is None:
            self._arcs = self.definitions.residual_graph(self.mate, self.theta)
        return self._arcs

    @property
    def is_symmetric(self) -> bool:
        return self.definitions.is_symmetric(self.mate)

    def net_cost(self, path: Path) -> int:
        """The net cost φ_M of an alternating path."""
        return sum(
            self.definitions.adjusted_cost(self.mate, self.theta, u, v)
            * (-1 if self.mate[u] == v else 1)
            for u, v in pairwise(path)
        )

    def play(self, path: Path) -> int:
        """Check a phase's path, augment along it, check the invariants; return its net cost."""
        self.phase += 1
        self.check_simple(path)
        self.check_augmenting(path)
        self.check_symmetric(path)
        self.check_compact(path)
        net_cost = self.check_cheapest(path)
        before = self.mate
        self.adopt(augmented(before, path))
        self.check_alternating_cycles()
        self.check_layer_symmetry(before)
        return net_cost

    def finish(self) -> None:
        """Check that the final matching is perfect and symmetric."""
        if None in self.mate:
            raise self._violation("§3.4", "the run left a vertex free", self.mate.index(None))
        self.check_settled()

    def check_settled(self) -> None:
        """Check that the matching is symmetric, as it must be whenever a search is called."""
        self.check_layer_symmetry(self.mate)

    def check_simple(self, path: Path) -> None:
        if len(set(path)) != len(path):
            raise self._violation("§3.4 (simple path)", "the path repeats a vertex", path)

    def check_augmenting(self, path: Path) -> None:
        alternates = len(path) > 1 and all(
            self.definitions.is_edge(u, v) and self.definitions.is_blue(u) != (self.mate[u] == v)
            for u, v in pairwise(path)
        )
        if not alternates or self.mate[path[0]] is not None or self.mate[path[-1]] is not None:
            message = "the path does not alternate from a free blue to a free red vertex"
            raise self._violation("§3.4 (augmenting path)", message, path)

    def check_symmetric(self, path: Path) -> None:
        if not self.definitions.is_symmetric_path(path):
            raise self._violation("Lemma 14 (symmetric path)", "the path is not symmetric", path)

    def count_edges(self, path: Path) -> tuple[int, int]:
        """The numbers of local and of non-local edges on the path."""
        local = sum(self.definitions.is_local(self.mate, u, v) for u, v in pairwise(path))
        return local, len(path) - 1 - local - self.definitions.links(path)

    def check_compact(self, path: Path) -> None:
        local, non_local = self.count_edges(path)
        if local > 3 * non_local:
            message = f"the path has {local} local edges for {non_local} non-local ones"
            raise self._violation("Lemma 5 (compact path)", message, path)

    def check_cheapest(self, path: Path) -> int:
        net_cost, least = self.net_cost(path), self.least_net_cost()
        if net_cost != least:
            statement = "Lemma 8" if self.is_symmetric else "Lemma 15"
            message = f"the path has net cost {net_cost}, and the minimum is {least}"
            raise self._violation(f"{statement} (minimum net cost)", message, path)
        return net_cost

    def least_net_cost(self) -> int:
        """The least net cost of any augmenting path, symmetric or not."""
        free = {v for v, mate in enumerate(self.mate) if mate is None}
        sources = free.intersection(self.definitions.blue_vertices)
        distance = shortest_distances(self.arcs, sorted(sources))
        return min(distance[v] for v in free - sources if v in distance)

    def check_alternating_cycles(self) -> None:
        """Check ACI. Each alternating cycle has a matched vertex, so search from all of those."""
        try:
            shortest_distances(self.arcs, (v for v in self.arcs if self.mate[v] is not None))
        except InvariantViolation as found:
            raise self._violation(found.statement, found.message, found.witness) from None

    def check_layer_symmetry(self, before: Mates) -> None:
        """Check LSI: of two successive matchings, at least one is symmetric."""
        if not self.definitions.is_symmetric(before) and not self.is_symmetric:
            mirror, mate = self.definitions.mirror, self.mate
            edges = ((u, v) for u, v in enumerate(mate) if v is not None)
            u, v = next((u, v) for u, v in edges if mate[mirror(u)] != mirror(v))
            message = f"vertices {u} and {v} are matched, but not {mirror(u)} and {mirror(v)}"
            raise self._violation("Lemma 7 (LSI)", f"the two layers still differ: {message}", mate)

    def check_agreement(self, mate: Mates, claimed: int, net_cost: int) -> None:
        """Check the solver's matching and claimed net cost against the definitions."""
        if claimed != net_cost:
            message = f"the solver puts the net cost at {claimed}, and the definition at {net_cost}"
            raise self._violation("§3.3 (net cost)", message, claimed)
        if list(mate) != self.mate:
            raise self._violation("§3.4 (augmentation)", "the matching is not M ⊕ Π", list(mate))

    def _violation(self, statement: str, message: str, witness: object) -> InvariantViolation:
        return InvariantViolation(statement, f"in phase {self.phase}, {message}", witness)
