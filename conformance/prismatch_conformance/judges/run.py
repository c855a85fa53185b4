"""Judge the op `run`, which asks for one repetition of the paper's algorithm (Theorem 1).

Each reply must have the properties that hold under all random choices. The replies to one request
under many seeds are also tested statistically.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import combinations

from prismatch import InputError
from prismatch.invariants.split_tree import check_split_tree
from prismatch.prism.theta import ThetaGuessed
from prismatch.problem.indexed import IndexedProblem, Pair
from prismatch.spread.decomposition import Decomposed
from prismatch.spread.scaling import Scaled
from prismatch_conformance.judges import at, repetition
from prismatch_conformance.judges.constants import harmonic, judge_constant, judge_guesses
from prismatch_conformance.judges.prism import read_paths, replay
from prismatch_conformance.pipeline import first_repetition
from prismatch_conformance.setting import MAX_POINTS, Setting, read_tree
from prismatch_io.formats.fields import MAX_INTEGER, MAX_WIDE, Field, Json
from prismatch_io.formats.matrices import read_metric
from prismatch_oracle import WrongAnswer
from prismatch_proofs.brute_force.optima import optimal_pairs

DRAWS = 25
"""The number of repetitions that the statistical tests of `Run.judge_draws` need.

Two of the tests wait for an event of probability at least 3/5. Each of them rejects a correct port
with probability at most (2/5)^25, which is just over 10⁻¹⁰.
"""


class Run(repetition.Repetition, op="run"):
    def __init__(self, request: Json) -> None:
        field = Field(request)
        matrix = read_metric(field, "exact", MAX_POINTS, MAX_INTEGER)
        if len(matrix) < 2:
            raise field["distances"].error("must have a red and a blue point")
        super().__init__(field, len(matrix), lambda u, v: matrix[u][v])

    def own_reply(self) -> Json:
        """Carry out one repetition and report its stages.

        No run is abandoned: on up to 200 points, a run's paths cannot exceed the limit on their
        total length.
        """
        seed = self.request["seed"].integer()
        algorithm, record, subproblems = first_repetition(self.problem, float(self.eps), seed)
        guessed, snapped = record.stage(ThetaGuessed), record.stage(Decomposed).problem
        runs = [algorithm.run(snapped, subproblems, theta)[0].pairs for theta in guessed.guesses]
        clusters = list(map(repetition.cluster_to_json, subproblems))
        for k, cluster in enumerate(clusters):
            cluster["paths"] = [[path for path, _ in run.parts[k].phases] for run in record.runs]
        return repetition.snapping_to_json(record) | {
            "snapped_estimate": int(guessed.tree_optimum),
            "guesses": guessed.guesses,
            "radius": record.stage(Decomposed).bound,
            "clusters": clusters,
            "pairs": sorted(min(runs, key=record.stage(Scaled).scaled.problem.cost)),
        }

    def expectation(self) -> Json:
        if not (best := optimum(self.problem)):
            raise InputError("the run ends at its estimate: the optimum is 0")
        return {"optimum": best}

    def check(self, reply: Field, expected: Json) -> None:
        estimate = self._check_estimate(reply["estimate"], int(expected["optimum"]))
        snapping = self.check_snapping(reply, estimate)
        second = self._check_estimate(reply["snapped_estimate"], optimum(snapping.snapped))
        guesses = judge_guesses(reply["guesses"], self.problem.size, second, self.eps)
        radius = self.check_radius(reply, *sorted((second, snapping.optimum_bound(estimate))))
        clusters = self.read_clusters(reply)
        _check_clusters(snapping.snapped, clusters, radius)
        runs: dict[int, list[Pair]] = {theta: [] for theta in guesses}
        for entry, points in zip(reply["clusters"].entries(), clusters, strict=True):
            part = snapping.snapped.restricted_to(points)
            for theta, pairs in self._check_cluster(entry, part, radius, guesses):
                runs[theta] += [(points[red], points[blue]) for red, blue in pairs]
        _check_choice(self._pairs(reply), runs, [self.problem, snapping.scaled, snapping.snapped])

    def _check_estimate(self, field: Field, best: int) -> int:
        return judge_constant(field, (best, 2 * (self.problem.size - 1) * best), "Lemma 20")

    def _check_cluster(
        self, field: Field, problem: IndexedProblem[int], radius: int, guesses: list[int]
    ) -> Iterator[tuple[int, list[Pair]]]:
        """Check a cluster's tree, ω and paths, and yield each guess with the resulting pairs."""
        tree = read_tree(field, problem.size, (16 * radius).bit_length())
        with at(place := f"cluster {field.path[-1]}"):
            check_split_tree(problem, tree)
        omega, count = self.check_omega(field, problem.size, tree.height), len(guesses)
        for theta, run in zip(guesses, field["paths"].entries(count, count), strict=True):
            setting = Setting(problem, tree, omega, theta)
            with at(f"{place}, theta {theta}"):
                mate = replay(setting, read_paths(run, setting))
            yield theta, [(red, v) for red in problem.reds for v in problem.blues if mate[red] == v]

    @classmethod
    def judge_draws(cls, request: Json, expected: Json, replies: Sequence[Json]) -> None:
        """Check that some repetition is within 1 + ε, and some passes `_keeps_closest_pair_low`.

        In one repetition, each of these two events has probability at least 3/5.

        If `expected` has `trees_differ`, also check that the split trees vary with the seed. On
        such a request no outcome has a probability above 1/3, so the chance that a correct port
        gives the same trees every time is below 10⁻¹¹.
        """
        if len(replies) < DRAWS:
            return
        run, best, fields = cls(request), int(expected["optimum"]), list(map(Field, replies))
        cheapest = min(run.problem.cost(run._pairs(field)) for field in fields)
        if cheapest > (1 + run.eps) * best:
            raise WrongAnswer(
                f"the best of {len(replies)} repetitions costs {cheapest}, which is not within "
                f"1 + eps of the optimum {best} (Theorem 1)"
            )
        if not any(map(run._keeps_closest_pair_low, fields)):
            raise WrongAnswer(
                f"in all {len(replies)} repetitions, the split tree cuts the closest two locations "
                "at a level far above their distance (inequality (1) of §3.2)"
            )
        if expected.get("trees_differ") and len(set(map(run._meetings, fields))) == 1:
            raise WrongAnswer(
                f"all {len(replies)} repetitions have the same split trees: the radii of §3.2, "
                "and the order of the centres, must be drawn at random, from the seed"
            )

    def _keeps_closest_pair_low(self, reply: Field) -> bool:
        """Whether the two closest locations share a cluster at a low level of the split tree.

        Let d be their distance, ℓ the lowest level at which they share a cluster, and H_n the n-th
        harmonic number. The test is 2^ℓ ≤ 20 H_n d. For any level i, the probability that ℓ ≥ i is
        at most 8 H_n d / 2^i.
        """
        factor = Fraction(2) ** reply["scale"].integer(-MAX_WIDE)
        scaled = repetition.scaled_by(self.problem, factor)
        snapped = repetition.snapped_to(scaled, reply["centres"].integers())
        meetings = [(snapped.distance(u, v), level) for u, v, level in self._meetings(reply)]
        distance, level = min((meeting for meeting in meetings if meeting[0]), default=(1, 0))
        return 1 << level <= 20 * harmonic(self.problem.size) * distance

    def _meetings(self, reply: Field) -> frozenset[tuple[int, int, int]]:
        """Each pair in one split tree, with the lowest level at which it shares a cluster."""
        meetings = set()
        for cluster in reply["clusters"].entries():
            points = cluster["points"].integers()
            tree = read_tree(cluster, len(points), MAX_WIDE)
            for (i, u), (j, v) in combinations(enumerate(points), 2):
                meetings.add((u, v, tree.common_level(i, j)))
        return frozenset(meetings)

    def _pairs(self, reply: Field) -> list[Pair]:
        n = self.problem.size
        ends = (pair.integers(2, n - 1) for pair in reply["pairs"].entries(0, n))
        return sorted((red, blue) for red, blue in ends)


def optimum(problem: IndexedProblem[int]) -> int:
    """The optimum, by min-cost flow. Lengths are capped at 2^53, so it is exact if below that."""
    penalties = tuple(min(penalty, MAX_INTEGER) for penalty in problem.penalties)
    capped = IndexedProblem(
        problem.red_count, penalties, lambda u, v: min(problem.distance(u, v), MAX_INTEGER)
    )
    return problem.cost(optimal_pairs(capped))


def _check_clusters(problem: IndexedProblem[int], clusters: list[list[int]], radius: int) -> None:
    """Check the properties that the clusters of §6.2 have under all random choices."""
    home = {v: number for number, cluster in enumerate(clusters) for v in cluster}
    points = range(problem.size)
    for u in points:
        near = {v: d for v in points if (d := problem.distance(u, v)) < 2 * radius}
        if far := [v for v in clusters[home[u]] if v not in near]:
            raise WrongAnswer(f"points {u} and {far[0]} share a cluster, but are 2L or more apart")
        is_island = 4 * max(near.values()) <= radius  # then no ball can divide `near`
        for v, distance in near.items():
            if home[u] != home[v] and (is_island or distance == 0):
                raise WrongAnswer(f"points {u} and {v} are separated, which no ball of §6.2 can do")


def _check_choice(
    pairs: list[Pair], runs: dict[int, list[Pair]], problems: list[IndexedProblem[int]]
) -> None:
    """Check that `pairs` is the matching of a cheapest run, under at least one of the `problems`.

    The proof allows a port to compare its runs by the original, the scaled or the snapped costs.
    """
    theta = next((theta for theta, run in runs.items() if sorted(run) == pairs), None)
    if theta is None:
        raise WrongAnswer("the pairs are not those that the paths of any one guess leave (Lemma 2)")
    if all(problem.cost(pairs) > min(map(problem.cost, runs.values())) for problem in problems):
        raise WrongAnswer(f"the pairs are those of theta {theta}, and another guess is cheaper")
