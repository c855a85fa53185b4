"""Check each phase by the search's duals, which is fast enough for large instances.

Give both copies of point v the dual y(v). Suppose that no edge of the prism has negative slack, and
that every matched edge is tight. The net cost of an alternating cycle is then the sum of its
slacks, which proves ACI. If all free points also have the same dual t, an augmenting path has net
cost at least 2t.

The layers differ between the phase of a path and that of its mirror image. The duals from after the
augmentation then serve for one layer, and those from before it for the other.
"""

from collections.abc import Callable, Sequence

from prismatch.invariants.definitions import Definitions
from prismatch.invariants.referee import Path, Referee

SMALL = 40
"""The largest number of points for which shortest paths also check ACI and the minimum."""


class DualReferee(Referee):
    """A referee that is given duals, in half ticks, and needs no shortest paths.

    A phase takes O(n) time, plus a scan of `useful_edges` at each point whose dual has risen.
    """

    def __init__(
        self,
        definitions: Definitions,
        theta: int,
        duals: Callable[[], Sequence[int]],
        by_duals_alone: bool = False,
    ) -> None:
        super().__init__(definitions, theta)
        self.duals = duals
        self.uses_shortest_paths = definitions.n <= SMALL and not by_duals_alone
        self.t = 0  # t in half ticks, which is also the net cost 2t in ticks
        self._limits = [2 * definitions.unit * p for p in definitions.problem.penalties]
        self._verified: list[int] | None = None

    def play(self, path: Path) -> int:
        if self.is_symmetric:
            self.t = self.check_duals()
        return super().play(path)

    def check_settled(self) -> None:
        """Check the duals after a path and its mirror. An unchanged t proves both cheapest."""
        super().check_settled()
        if (t := self.check_duals()) != self.t:
            raise self._violation("Lemma 15 (duals)", f"t has moved from {self.t} to {t}", t)

    def check_duals(self) -> int:
        """Verify the duals on a symmetric matching, and return t."""
        y, n = list(self.duals()), self.definitions.n
        if len(y) != n or set(map(type, y)) - {int}:
            raise self._violation("Lemma 6 (duals)", "there is not one whole dual a point", y)
        self._check_links(y)
        self._check_classes(y)
        self._check_other_edges(y)
        free = {dual for dual, mate in zip(y, self.mate, strict=False) if mate is None}
        if len(free) > 1:
            raise self._violation("Lemma 8 (duals)", "the free points' duals differ", sorted(free))
        return free.pop() if free else self.t

    def check_cheapest(self, path: Path) -> int:
        if self.uses_shortest_paths:
            super().check_cheapest(path)
        if (net_cost := self.net_cost(path)) != self.t:
            message = f"the path has net cost {net_cost}, and the duals prove {self.t}"
            raise self._violation("Lemma 8 (duals)", message, path)
        return net_cost

    def check_alternating_cycles(self) -> None:
        if self.uses_shortest_paths:
            super().check_alternating_cycles()

    def _check_links(self, y: list[int]) -> None:
        """Check that each dual is at most its penalty, and equal to it if the link is matched."""
        n, mate = self.definitions.n, self.mate
        for v, limit in enumerate(self._limits):
            if y[v] != limit and (y[v] > limit or mate[v] == n + v):
                complaint = "exceeds its penalty" if y[v] > limit else "leaves its link slack"
                raise self._violation("Lemma 6 (duals)", f"a dual {complaint}", v)

    def _check_classes(self, y: list[int]) -> None:
        """Check that local edges are tight, by checking the matched ones and each class's reds.

        It is enough that the matched edges are tight and the reds of a class share one dual.
        """
        definitions = self.definitions
        first_red: dict[object, int] = {}
        for red in definitions.problem.reds:
            if (blue := self.mate[red]) is not None and blue < definitions.n:
                key, ticks = definitions.edge(red, blue)
                if y[red] + y[blue] != 2 * ticks:
                    message = "a matched edge is not tight"
                    raise self._violation("Lemma 6 (duals)", message, (red, blue))
                if y[peer := first_red.setdefault(key, red)] != y[red]:
                    message = "two reds of one class have different duals"
                    raise self._violation("Lemma 6 (duals)", message, (peer, red))

    def _check_other_edges(self, y: list[int]) -> None:
        """Check that the two duals of each geometric edge sum to at most its cost plus θ.

        An edge is skipped if neither of its duals has risen, or if it costs at least its two
        penalties, which bound the duals.
        """
        surcharge, old = self.theta * self.definitions.unit, self._verified
        for v, edges in enumerate(self.definitions.useful_edges):
            if old is None or y[v] > old[v]:
                own = y[v] - 2 * surcharge
                for w, ticks in edges:
                    if own + y[w] > 2 * ticks:
                        message = "two duals exceed their edge's adjusted cost"
                        raise self._violation("Lemma 6 (duals)", message, (v, w))
        self._verified = y
