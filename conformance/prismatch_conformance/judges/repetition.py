"""The checks that the ops `run` and `whole_run` share.

Each stage is judged against the port's own output from the previous stage. Scaling multiplies all
lengths by a factor α and rounds them up (§6.1). L bounds the radius in the decomposition (§6.2).
"""

import math
from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

from prismatch.invariants.spread import check_net_packing, check_partition
from prismatch.problem.indexed import IndexedProblem
from prismatch.spread.net import KAPPA, Snapped
from prismatch.spread.scaling import Scaled
from prismatch.theorem.algorithm import Subproblem
from prismatch.theorem.record import SolveRecord
from prismatch_conformance.judges import Judge, constants
from prismatch_conformance.judges.constants import ROUNDING, SLACK, omega_limits, radius_limits
from prismatch_conformance.judges.snapping import read_centres
from prismatch_io.formats.fields import MAX_WIDE, Field, Json
from prismatch_oracle import WrongAnswer

MIN_EPS = 1e-6
"""The least ε that a request may have.

A smaller ε needs a larger α. At this ε, the scaled optimum of 200 points stays below 2^53, so the
oracle computes it exactly.
"""

LEAST_C = 32
"""The least constant C that a port may use in the scaling factor α = Cn/(εT) of §6.1.

T is the estimate of the optimum. If the stages of §3 get ε/4 as their allowed error, then the
errors of all stages add up to at most ε for any C ≥ 28.
"""


class Snapping(NamedTuple):
    """The result of §6.1: α, each point's centre, and the problem after scaling and snapping."""

    factor: Fraction
    centres: list[int]
    scaled: IndexedProblem[int]
    snapped: IndexedProblem[int]

    def optimum_bound(self, estimate: int) -> int:
        """An upper bound on the snapped optimum, if `estimate` is one on the original optimum."""
        return math.ceil(self.factor * estimate) + (KAPPA + 1) * len(self.centres)


class Repetition(Judge):
    """The base of the judges of one repetition, on `n` points with integer distances."""

    def __init__(self, request: Field, n: int, distance: Callable[[int, int], int]) -> None:
        reds, penalties = request["red_count"].integer(1, n - 1), request["penalties"].integers(n)
        self.problem = IndexedProblem(reds, tuple(penalties), distance)
        self.request, self.eps = request, constants.read_eps(request["eps"], MIN_EPS)

    def check_snapping(
        self, reply: Field, estimate: int, closest: Callable[[list[int]], list[int]] = list
    ) -> Snapping:
        """Check the scaling factor, and the net to which the points are snapped.

        The spacing is checked on `closest(centres)`. To save time, that may be just a closest pair.
        """
        factor = self._check_scale(reply["scale"], estimate)
        scaled = scaled_by(self.problem, factor)
        centres = read_centres(reply, scaled, KAPPA)
        check_net_packing(scaled, closest(sorted(set(centres))), KAPPA, KAPPA)
        return Snapping(factor, centres, scaled, snapped_to(scaled, centres))

    def _check_scale(self, field: Field, estimate: int) -> Fraction:
        n, bits = self.problem.size, MAX_WIDE.bit_length()
        exponent = field.integer(-bits, bits)
        factor = Fraction(2) ** exponent
        least = LEAST_C * n * 2 * (n - 1) / (self.eps * estimate)
        if not least * (1 - ROUNDING) <= factor <= SLACK * least * (1 + ROUNDING):
            wanted = f"from {LEAST_C}n/eps to {SLACK * LEAST_C}n/eps"
            raise WrongAnswer(f"scale is {exponent}, and 2^scale times T is not {wanted} (§6.1)")
        return factor

    def check_radius(self, reply: Field, low: int, high: int) -> int:
        """Check that L is allowed for some bound, from `low` to `high`, on the snapped optimum."""
        n = self.problem.size
        limits = radius_limits(n, low)[0], radius_limits(n, high)[1]
        return constants.judge_radius(reply["radius"], limits)

    def read_clusters(self, reply: Field) -> list[list[int]]:
        """Read the points of each cluster, which must partition the points."""
        n = self.problem.size
        clusters = [c["points"].integers(most=n - 1) for c in reply["clusters"].entries(1, n)]
        check_partition(range(n), clusters)
        return clusters

    def check_omega(self, cluster: Field, size: int, height: int) -> int:
        """Check ω. The port may compute it for the cluster's `size`, for n, or for any between."""
        least = omega_limits(size, height, self.eps)[0]
        most = omega_limits(self.problem.size, height, self.eps)[1]
        return constants.judge_constant(cluster["omega"], (least, most), "Lemma 3")


def scaled_by(problem: IndexedProblem[int], factor: Fraction) -> IndexedProblem[int]:
    up, down = factor.as_integer_ratio()
    penalties = tuple(-(-penalty * up // down) for penalty in problem.penalties)
    return IndexedProblem(
        problem.red_count, penalties, lambda u, v: -(-problem.distance(u, v) * up // down)
    )


def snapped_to(scaled: IndexedProblem[int], centres: list[int]) -> IndexedProblem[int]:
    return replace(scaled, distance=lambda u, v: scaled.distance(centres[u], centres[v]))


def snapping_to_json(record: SolveRecord) -> Json:
    scaled = record.stage(Scaled)
    up, down = scaled.scaled.factor.as_integer_ratio()
    return {
        "estimate": int(scaled.estimate.optimum),
        "scale": up.bit_length() - down.bit_length(),
        "centres": record.stage(Snapped).snapped.centre,
    }


def cluster_to_json(subproblem: Subproblem) -> Json:
    tree, omega = subproblem.graph.distance.tree, subproblem.graph.distance.omega
    return {"points": subproblem.points, "tree": tree.representatives, "omega": omega}
