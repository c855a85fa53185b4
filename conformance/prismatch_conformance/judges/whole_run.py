"""Judge the op `whole_run`: one run of the paper's algorithm on up to 100,000 planar points.

To take near-linear time, the judge checks the run's final duals instead of its paths. The module
`plane` is imported on first use, so that `prismatch serve` starts without SciPy.
"""

import math
import random
from collections import Counter
from fractions import Fraction
from functools import partial
from typing import Any, cast

from prismatch import InputError
from prismatch.events import ignore
from prismatch.invariants.definitions import Definitions
from prismatch.ours.dual_search import DualSearch
from prismatch.ours.pricing.greedy import completed
from prismatch.prism.augmenting import make_perfect
from prismatch.prism.matching import PrismMatching
from prismatch.prism.theta import largest_theta
from prismatch.problem.indexed import IndexedProblem, Pair
from prismatch.spread.decomposition import radius_bound
from prismatch.spread.net import KAPPA
from prismatch.theorem.algorithm import PaperAlgorithm, Prepared, Subproblem
from prismatch.theorem.record import SolveRecord
from prismatch_conformance.judges import at
from prismatch_conformance.judges.constants import ROUNDING, judge_constant
from prismatch_conformance.judges.repetition import Repetition, cluster_to_json, snapping_to_json
from prismatch_conformance.setting import read_tree
from prismatch_io.formats.fields import Field, Json
from prismatch_oracle import WrongAnswer

MAX_POINTS = 100_000
MAX_COORDINATE = 2**25
"""The largest coordinate.

It keeps squared distances below 2^52, so that `ceil(sqrt(x))` is exact in doubles.
"""

MAX_DUAL = 2**256
"""The limit on a dual's magnitude, in half ticks. It exceeds every penalty, and fits a double."""


class WholeRun(Repetition, op="whole_run"):
    def __init__(self, request: Json) -> None:
        field = Field(request)
        points = field["points"].entries(2, MAX_POINTS)
        self.places = [point.integers(2, MAX_COORDINATE) for point in points]
        super().__init__(field, len(self.places), self._distance)
        if _is_free(self.problem, self.places):
            raise InputError("the run ends at its estimate: the optimum is 0")
        self.rng = random.Random(field["seed"].integer())

    def _distance(self, u: int, v: int) -> int:
        (ux, uy), (vx, vy) = self.places[u], self.places[v]
        return math.ceil(math.sqrt((ux - vx) ** 2 + (uy - vy) ** 2))

    def own_reply(self) -> Json:
        """Run the algorithm, and report its stages and duals.

        θ should be proportional to the unknown optimum, so the cost of a known matching stands in
        for it. The first such matching is the one from the HST, extended greedily. If the run finds
        a matching whose cost calls for less than half this θ, it is repeated with that smaller θ.
        """
        record = SolveRecord()
        algorithm = PaperAlgorithm(float(self.eps), self.rng, observer=record)
        estimate, _, snapped, bound = cast(Prepared, algorithm.prepare(cast(Any, self.problem)))
        subproblems = algorithm.subproblems(snapped, bound)
        n, eps = snapped.size, algorithm.prism_eps
        theta = largest_theta(snapped.cost(completed(snapped, estimate.pairs)), n, eps)
        clusters, pairs = _run(subproblems, theta)
        while theta > 2 * (right := largest_theta(snapped.cost(pairs), n, eps)):
            theta = right
            clusters, pairs = _run(subproblems, theta)
        constants = {"radius": radius_bound(bound, n), "theta": theta}
        return snapping_to_json(record) | constants | {"clusters": clusters, "pairs": sorted(pairs)}

    def expectation(self) -> Json:
        """A lower bound on the optimum.

        Each point pays its penalty, or at least half the distance to the nearest possible mate.
        """
        from prismatch_conformance.judges.plane import nearest_distances

        nearest = map(int, nearest_distances(self.places, self.problem.red_count))
        twice = sum(min(2 * p, d) for p, d in zip(self.problem.penalties, nearest, strict=True))
        return {"lower_bound": max(1, twice // 2)}

    def check(self, reply: Field, expected: Json) -> None:
        from prismatch_conformance.judges.plane import SnappedPoints, closest_pair

        n, least, pairs = self.problem.size, int(expected["lower_bound"]), self._pairs(reply)
        most = 2 * (n - 1) * self.problem.cost(pairs)
        estimate = judge_constant(reply["estimate"], (least, most), "Lemma 20")
        snapping = self.check_snapping(reply, estimate, partial(closest_pair, self.places))
        low = max(1, math.floor(snapping.factor * least) - KAPPA * n)
        radius = self.check_radius(reply, low, snapping.optimum_bound(estimate))
        theta = self._check_theta(reply["theta"], snapping.snapped.cost(pairs))
        clusters, entries = self.read_clusters(reply), reply["clusters"].entries()
        snapped = SnappedPoints.of(self.places, snapping.centres, float(snapping.factor))
        inner_pairs = snapped.check_clusters(clusters, radius, pairs)
        for entry, points, inner in zip(entries, clusters, inner_pairs, strict=True):
            with at(f"cluster {entry.path[-1]}, renumbered"):
                part, m = snapping.snapped.restricted_to(points), len(points)
                tree = read_tree(entry, m, (16 * radius).bit_length())
                omega = self.check_omega(entry, m, tree.height)
                cluster = snapped.restricted_to(points)
                cluster.check_tree(tree.representatives)
                definitions = Definitions(part, tree.representatives, omega)
                duals = [y.integer(-MAX_DUAL, MAX_DUAL) for y in entry["duals"].entries(m, m)]
                _check_slackness(definitions, inner, duals)
                cluster.check_feasibility(definitions, theta, duals, self.rng)

    def _pairs(self, reply: Field) -> list[Pair]:
        reds, last = self.problem.red_count, self.problem.size - 1
        ends = (pair.entries(2, 2) for pair in reply["pairs"].entries(0, reds))
        pairs = [(red.integer(0, reds - 1), blue.integer(reds, last)) for red, blue in ends]
        if len({v for pair in pairs for v in pair}) < 2 * len(pairs):
            raise WrongAnswer("a point is in two pairs")
        return pairs

    def _check_theta(self, field: Field, cost: int) -> int:
        """Check that θ is between a quarter of its ideal value and twice that value.

        The ideal is the largest θ that Lemma 4 allows, with `cost` in place of the optimum.
        """
        right = max(Fraction(1), self.eps * cost / (6 * self.problem.size))
        least, most = right / 4 * (1 - ROUNDING), 2 * right * (1 + ROUNDING)
        return judge_constant(field, (max(1, int(least)), int(most)), "Lemma 4")


def _is_free(problem: IndexedProblem[int], places: list[list[int]]) -> bool:
    """Whether the optimum is 0: every point with a penalty can be matched at its own location."""
    keys = [(*place, v < problem.red_count) for v, place in enumerate(places)]
    present = Counter(keys)
    paying = Counter(key for key, penalty in zip(keys, problem.penalties, strict=True) if penalty)
    return all(count <= present[x, y, not is_red] for (x, y, is_red), count in paying.items())


def _run(subproblems: list[Subproblem], theta: int) -> tuple[list[Json], list[Pair]]:
    clusters, pairs = [], []
    for subproblem in subproblems:
        points, graph = subproblem
        search = DualSearch(matching := PrismMatching(graph, theta))
        make_perfect(matching, search, None, ignore)
        pairs += [(points[red], points[blue]) for red, blue in matching.pairs()]
        clusters.append(cluster_to_json(subproblem) | {"duals": search.duals()})
    return clusters, pairs


def _check_slackness(definitions: Definitions, pairs: list[Pair], duals: list[int]) -> None:
    """Check complementary slackness on links and local edges.

    All local edges of a class cost the same. So they are all tight if and only if the class's
    matched edges are tight and its red points all have the same dual.
    """
    matched, first_red = {v for pair in pairs for v in pair}, dict[object, int]()
    for v, (y, penalty) in enumerate(zip(duals, definitions.problem.penalties, strict=True)):
        link = 2 * definitions.unit * penalty
        if y > link or (y < link and v not in matched):
            raise WrongAnswer(f"point {v} has the dual {y}, and a penalty of {link} half ticks")
    for red, blue in pairs:
        edge_class, ticks = definitions.measure(red, blue)
        if (total := duals[red] + duals[blue]) != 2 * ticks:
            raise WrongAnswer(f"the duals of pair {red}, {blue} sum to {total}, not {2 * ticks}")
        if duals[peer := first_red.setdefault(edge_class, red)] != duals[red]:
            raise WrongAnswer(f"the reds {peer} and {red} share a class, but not their dual")
