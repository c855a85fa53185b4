"""Read the requests of the ops on the prism graph, and check that the paper's hypotheses hold.

Each such request holds a *setting*: the distances, the penalties, a split tree, ω and θ. The
*referee* is the independent checker of augmenting paths in `prismatch.invariants`.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from prismatch import InvariantViolation
from prismatch.invariants.definitions import Definitions, Mates
from prismatch.invariants.referee import Referee
from prismatch.invariants.split_tree import check_split_tree
from prismatch.prism.graph import PrismGraph
from prismatch.prism.matching import PrismMatching
from prismatch.problem.indexed import IndexedProblem
from prismatch.split_tree.distance import SplitDistance
from prismatch.split_tree.tree import SplitTree
from prismatch_io.formats.fields import MAX_INTEGER, MAX_WIDE, Field, Json, written
from prismatch_io.formats.matrices import matrix_of, read_metric, space

MAX_POINTS = 200
"""The limit on the number n of points in a request. The referee scans n² distances per phase."""

MAX_LEVELS = 128

RELEASED_LEVELS = 50
"""The limit on the number of levels, and on ω, in requests that are sent without `--wide`."""


@dataclass(frozen=True)
class Setting:
    """The input of the loop over augmenting paths (§3.4), with all random choices already made."""

    problem: IndexedProblem[int]
    tree: SplitTree
    omega: int
    theta: int

    def path_bound(self) -> int:
        """An upper bound on the cost of any path, in ticks: 2n times a bound on an edge's cost."""
        n, unit = self.problem.size, 1 << max(0, self.omega - 2)
        diameter = max(self.problem.distance(u, v) for u in range(n) for v in range(u + 1))
        longest = (diameter + self.theta) * unit + (unit << (self.tree.height + 2) >> self.omega)
        return 2 * n * max(longest, 2 * max(self.problem.penalties) * unit)

    def is_wide(self) -> bool:
        """Whether the setting needs `--wide`, as its costs in ticks may not fit in doubles."""
        levels = max(self.omega, self.tree.height + 1)
        return levels > RELEASED_LEVELS or self.path_bound() > MAX_INTEGER

    def definitions(self) -> Definitions:
        """The prism graph that the judges use. It shares no code with `graph`."""
        return Definitions(self.problem, self.tree.representatives, self.omega)

    def graph(self) -> PrismGraph:
        return PrismGraph(SplitDistance(self.problem, self.tree, self.omega))

    def matching(self, mate: Mates) -> PrismMatching:
        matching = PrismMatching(self.graph(), self.theta)
        for u, v in enumerate(mate):
            if v is not None and u < v:
                matching.augment((u, v))
        return matching


def setting_of(request: Json) -> Setting:
    """Read a request that consists of a setting alone."""
    return read_setting(Field(request))


def is_wide_setting(request: Json) -> bool:
    return setting_of(request).is_wide()


def setting_to_json(graph: PrismGraph, theta: int, cap: int = MAX_WIDE) -> Json:
    """The inverse of `read_setting`, except that any penalty above `cap` is lowered to `cap`."""
    request = {
        "red_count": graph.problem.red_count,
        "distances": matrix_of(graph.problem),
        "penalties": [min(penalty, cap) for penalty in graph.problem.penalties],
        "tree": graph.distance.tree.representatives,
        "omega": graph.distance.omega,
        "theta": theta,
    }
    return dict(written(request))


def read_setting(request: Field) -> Setting:
    """Read and validate a setting. Its large integers may be written as decimal strings."""
    n = len(matrix := read_metric(request, "exact", MAX_POINTS))
    reds, penalties = request["red_count"].integer(0, n), request["penalties"].integers(n, MAX_WIDE)
    problem, tree = space(matrix, reds, penalties), read_tree(request, n, MAX_LEVELS)
    try:
        check_split_tree(problem, tree)
    except InvariantViolation as flaw:
        complaint = f"is not a split tree: {flaw.message} (see {flaw.witness})"
        raise request["tree"].error(complaint) from None
    omega, theta = request["omega"].integer(1, MAX_LEVELS), request["theta"].integer(1, MAX_WIDE)
    setting = Setting(problem, tree, omega, theta)
    if setting.path_bound() > MAX_WIDE:
        complaint = "could have paths of 2^4096 ticks or more: scale the lengths down"
        raise request.error(complaint if request.path else f"the request {complaint}")
    return setting


def read_tree(holder: Field, n: int, most_levels: int) -> SplitTree:
    """Read the rows of the `tree` on n points, without checking that they form a split tree."""
    rows = holder["tree"].entries(1, most_levels)
    return SplitTree(tuple(tuple(row.integers(n, n - 1)) for row in rows))


def read_matching(request: Field, setting: Setting) -> Mates:
    """Read the request's list of matched edges, and return the mate of each vertex."""
    n, reds = setting.problem.size, setting.problem.reds
    mate: list[int | None] = [None] * (2 * n)
    for edge in request["matching"].entries():
        u, v = edge.integers(2, 2 * n - 1)
        is_geometric = u // n == v // n and (u % n in reds) != (v % n in reds)
        if not is_geometric and abs(u - v) != n:
            raise edge.error("is not an edge of the prism graph")
        if mate[u] is not None or mate[v] is not None:
            raise edge.error("shares a vertex with an earlier edge")
        mate[u], mate[v] = v, u
    return mate


def read_state(request: Field, setting: Setting, statement: str) -> Referee:
    """Read the request's matching into a new referee, and check that LSI and ACI hold for it.

    An error names `statement`, the part of the paper that assumes these two invariants.
    """
    referee = Referee(setting.definitions(), setting.theta)
    referee.adopt(read_matching(request, setting))
    with assumed_by(statement, request["matching"]):
        referee.check_settled()
        referee.check_alternating_cycles()
    return referee


@contextmanager
def assumed_by(statement: str, field: Field) -> Iterator[None]:
    """A context that reports a violated invariant as an error in this field of the request."""
    try:
        yield
    except InvariantViolation as flaw:
        raise field.error(f"breaks {flaw.statement}, which {statement} assumes") from None
