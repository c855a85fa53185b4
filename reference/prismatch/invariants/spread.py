"""The guarantees of §6, checked for every pair, in about quadratic time and linear memory.

Only data classes and constants come from the code under test. The checks of the estimate are in
`spanner` and `hst`; those of scaling, nets and the decomposition are here. docs/book/symbols.md
lists the paper's symbols.
"""

from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from itertools import combinations

from prismatch.events import Event
from prismatch.invariants.hst import (
    check_hst_against_graph,
    check_hst_against_metric,
    check_tree_matching,
    check_tree_optimum,
)
from prismatch.invariants.lengths import ONE_TRIANGLE, TWO_TRIANGLES, allowing
from prismatch.invariants.spanner import Problem, check_spanner_edges, check_spanner_stretch
from prismatch.problem.errors import InvariantViolation
from prismatch.spread.decomposition import Decomposed
from prismatch.spread.estimate import TreeEstimate, TreeEstimated
from prismatch.spread.hst import HstBuilt
from prismatch.spread.net import KAPPA, Net, NetBuilt, Snapped, SnappedProblem
from prismatch.spread.scaling import C, Scaled, ScaledProblem
from prismatch.spread.spanner import SpannerBuilt


def check_spread(event: Event) -> None:
    """The observer that checks each stage of §6 as it ends."""
    if isinstance(event, SpannerBuilt):
        check_spanner_edges(event.problem, event.edges)
        check_spanner_stretch(event.problem, event.edges)
    elif isinstance(event, HstBuilt):
        check_hst_against_graph(event.size, event.edges, event.hst)
    elif isinstance(event, TreeEstimated):
        check_hst_against_metric(event.problem, event.hst)
        check_tree_matching(event.problem, event.hst, event.estimate)
        check_tree_optimum(event.problem, event.hst, event.estimate)
    elif isinstance(event, Scaled):
        check_scaling_range(event.problem.size, event.estimate, event.eps, event.scaled.factor)
        check_scaling_rounding(event.problem, event.scaled)
    elif isinstance(event, NetBuilt):
        check_net_packing(event.problem, event.net.centres, event.radius, event.packing)
        check_net_covering(event.problem, event.points, event.net, event.radius)
    elif isinstance(event, Snapped):
        check_snapping(event.problem, event.snapped)
    elif isinstance(event, Decomposed):
        check_partition(event.points, event.clusters)
        check_diameters(event.problem, event.clusters, event.bound)


def check_scaling_range(
    size: int, estimate: TreeEstimate, eps: float | Fraction, factor: Fraction
) -> None:
    """Check that the factor α is a power of two with Cn/ε ≤ αT < 2Cn/ε, for the estimate T."""
    if (factor.numerator * factor.denominator).bit_count() != 1:
        raise InvariantViolation("§6.1 (scaling)", "α is not a power of two", factor)
    least = C * size / Fraction(eps)
    if not least <= factor * estimate.optimum / max(1, 2 * size - 2) < 2 * least:
        raise InvariantViolation("§6.1 (scaling)", "αT is not in [Cn/ε, 2Cn/ε)", factor)


def check_scaling_rounding(problem: Problem, scaled: ScaledProblem) -> None:
    """Check that scaling multiplied each distance and penalty by its factor, and rounded it up."""
    up, down = scaled.factor.as_integer_ratio()

    def require_rounded_up(what: str, old: float, new: int, place: object) -> None:
        numerator, denominator = old.as_integer_ratio()
        unit = denominator * down
        if not (isinstance(new, int) and 0 <= new * unit - numerator * up < unit):
            message = f"a {what} is not ⌈α · {old}⌉ but {new}, at α = {scaled.factor}"
            raise InvariantViolation("§6.1 (scaling)", message, place)

    after = scaled.problem
    if (after.red_count, after.size) != (problem.red_count, problem.size):
        raise InvariantViolation("§6.1 (scaling)", "the points have changed", after.size)
    for u in range(problem.size):
        require_rounded_up("penalty", problem.penalties[u], after.penalties[u], u)
        for v in range(u + 1):
            require_rounded_up("distance", problem.distance(u, v), after.distance(u, v), (u, v))


def check_net_packing(problem: Problem, centres: list[int], radius: int, packing: int) -> None:
    """Check that the centres are more than `radius` / `packing` apart (Definition 21)."""
    for u, v in combinations(centres, 2):
        if (gap := problem.distance(v, u)) * packing <= radius:
            least = Fraction(radius, packing)
            message = f"two centres are within {least} of each other: {u} and {v} are {gap} apart"
            raise InvariantViolation("Definition 21", message, (u, v))


def check_net_covering(problem: Problem, points: Sequence[int], net: Net, radius: int) -> None:
    """Check that each point has a centre within `radius`, among the points (Definition 21)."""
    centres = set(net.centres)
    if strangers := centres.difference(points):
        raise InvariantViolation("Definition 21", "a centre is not a point", min(strangers))
    for point in points:
        if (centre := net.centre.get(point, -1)) not in centres:
            raise InvariantViolation("Definition 21", "a point is not mapped to a centre", point)
        if (length := problem.distance(point, centre)) > radius:
            message = f"point {point} is {length} from its centre {centre}, more than {radius}"
            raise InvariantViolation("Definition 21", message, point)


def check_snapping(problem: Problem, snapped: SnappedProblem) -> None:
    """Check what Lemma 22 assumes of snapping.

    Colours and penalties are unchanged. Each new distance is that between the two points' centres,
    is 0 or above 1, and differs from the old one by at most twice the snapping radius κ.
    """
    after, centre = snapped.problem, snapped.centre
    if (after.red_count, after.penalties) != (problem.red_count, problem.penalties):
        raise InvariantViolation("Lemma 22", "colours or penalties have changed", after.penalties)
    for u, v in combinations(range(problem.size), 2):
        old, new = problem.distance(u, v), after.distance(u, v)
        stayed = centre[u] == u and centre[v] == v
        if new != (old if stayed else problem.distance(centre[u], centre[v])) or new == 1:
            message = f"d_s = {new} is not the distance between two centres of a κ-net"
            raise InvariantViolation("Lemma 22", message, (u, v))
        if new != old and _exceeds_detour(max(old, new), min(old, new) + 2 * KAPPA, TWO_TRIANGLES):
            message = f"snapping turned {old} into {new}, more than 2κ away"
            raise InvariantViolation("Lemma 22", message, (u, v))


def check_partition(points: Sequence[int], clusters: list[list[int]]) -> None:
    """Check that each point is in exactly one cluster, and each cluster is non-empty and sorted."""
    listed, due = Counter(point for cluster in clusters for point in cluster), Counter(points)
    if listed != due:
        point = min((listed - due) + (due - listed))
        fault = f"point {point} is listed {listed[point]} times"
        message = f"the clusters do not partition the points, as {fault}"
        raise InvariantViolation("§6.2", message, clusters)
    for number, cluster in enumerate(clusters):
        if not cluster or cluster != sorted(cluster):
            raise InvariantViolation("§6.2", f"cluster {number} is empty or out of order", cluster)


def check_diameters(problem: Problem, clusters: list[list[int]], bound: int) -> None:
    """Check that no cluster is wider than a ball of radius L − 1, where L is `bound`."""
    longest = allowing(ONE_TRIANGLE, 2 * (bound - 1))
    for cluster in clusters:
        for u, v in combinations(cluster, 2):
            if problem.distance(u, v) > longest:
                message = f"a cluster's diameter exceeds 2(L − 1) at L = {bound}"
                raise InvariantViolation("§6.2", message, (u, v))


def _exceeds_detour(direct: int, detour: int, allowance: Fraction) -> bool:
    return direct > detour and direct > allowing(allowance, detour)
