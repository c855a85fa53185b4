"""Compute the exact distribution of the random split tree, and test a port's trees against it.

A cluster is split by balls of a random radius around the centres of a net, taken in random order.
The distribution can be computed only for a metric on which every choice of nets gives the same one.
"""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from itertools import chain, combinations
from typing import NamedTuple

from prismatch.problem.values import grouped
from prismatch_io.formats.matrices import space
from prismatch_io.formats.strict_json import JsonError
from prismatch_oracle import WrongAnswer
from prismatch_proofs.statistics.decomposition_law import partition_law
from prismatch_proofs.statistics.significance import Evidence, Law

MAX_POINTS, MAX_CENTRES = 32, 6
"""The limits on the points of a request, and on the centres of one split.

Computing a split's distribution takes exponential time in its number of centres.
"""

PRIOR_DRAWS = 64
"""The weight, counted in draws, of the prior that `Evidence` puts on the correct distribution.

A larger weight makes the tests more sensitive to a small bias.
"""

Points = tuple[int, ...]
Parts = tuple[Points, ...]
Rows = tuple[tuple[int, ...], ...]


class Toss(NamedTuple):
    """One random split of `points` into clusters at `level`. Different tosses are independent."""

    level: int
    points: Points

    def __str__(self) -> str:
        return f"the split of {list(self.points)} at level {self.level}"


class SplitLaw:
    """Every `Toss` that can occur, with the probability of each of its outcomes."""

    def __init__(self, matrix: list[list[int]]) -> None:
        if len(matrix) > MAX_POINTS:
            raise JsonError(("draws",), f"is for at most {MAX_POINTS} points")
        self.matrix, self.top = matrix, max(0, max(map(max, matrix)) - 1).bit_length()
        self.laws: dict[Toss, Law] = {}
        self._tosses: dict[tuple[int, Points], list[Toss]] = {}
        clusters = {tuple(range(len(matrix)))}
        for level in range(self.top, -1, -1):
            for cluster in clusters:
                self._tosses[level, cluster] = [Toss(level, p) for p in self._parts(level, cluster)]
            tosses = {toss for cluster in clusters for toss in self._tosses[level, cluster]}
            self.laws |= {toss: self._law(toss) for toss in tosses}
            clusters = {part for toss in tosses for parts in self.laws[toss] for part in parts}

    def check(self, trees: Sequence[Rows]) -> None:
        """Test the trees against the distribution, and raise `WrongAnswer` if they are biased.

        Tosses with the same level and distances have the same distribution, so they are counted
        together. The outcome of each toss is also tested for independence from each earlier toss of
        its tree, and from each toss of the previous tree.
        """
        outcomes = {tree: list(self._outcomes(tree)) for tree in dict.fromkeys(trees)}
        draws = [outcomes[tree] for tree in trees]
        uncertain = sum(len(law) > 1 for law in self.laws.values())
        evidence = Evidence(tests=2 * uncertain**2 + uncertain, prior_draws=PRIOR_DRAWS)
        models = {self._shape(toss): toss for toss in sorted(self.laws, reverse=True)}
        for (toss, parts), count in Counter(chain.from_iterable(draws)).items():
            model = models[self._shape(toss)]
            renamed = tuple(tuple(model.points[toss.points.index(v)] for v in p) for p in parts)
            evidence.add(f"{model} and those like it", None, self.laws[model], renamed, count)
        evidence.add_independence(draws, self.laws)
        if bias := evidence.bias():
            raise WrongAnswer(bias)

    def _outcomes(self, tree: Rows) -> Iterator[tuple[Toss, Parts]]:
        """Yield each toss of the tree that has several possible outcomes, and the one it had.

        The order is from the top down. If the tree is too short, its root fills the missing levels.
        """
        clusters: list[Points] = [tuple(range(len(self.matrix)))]
        for level in range(self.top, -1, -1):
            row = tree[min(level, len(tree) - 1)]
            tosses = [toss for cluster in clusters for toss in self._tosses[level, cluster]]
            clusters, count = [], 0
            for toss in tosses:
                parts = tuple(_classes(toss.points, row))
                if parts not in self.laws[toss]:
                    raise WrongAnswer(f"no radius and order give {toss} the outcome {parts}")
                if len(self.laws[toss]) > 1:
                    yield toss, parts
                count += len(parts)
                clusters += (part for part in parts if len(part) > 1)
            if len({row[v] for toss in tosses for v in toss.points}) < count:
                raise WrongAnswer(f"level {level} joins points that no ball holds: {list(row)}")

    def _shape(self, toss: Toss) -> tuple[int, Rows]:
        return toss.level, tuple(tuple(self.matrix[u][v] for v in toss.points) for u in toss.points)

    def _parts(self, level: int, cluster: Points) -> list[Points]:
        """The subsets of a cluster that are split independently of each other.

        If the random radius can affect the split, the only subset is the whole cluster. Otherwise,
        connect any two points that are within the radius, and take the connected components.
        """
        bound, d = 2**level, self.matrix
        if any(bound // 2 < d[u][v] < bound for u, v in combinations(cluster, 2)):
            return [cluster]
        component = list(range(len(d)))
        for u, v in combinations(cluster, 2):
            if d[u][v] < bound:
                component = [component[u] if c == component[v] else c for c in component]
        return _classes(cluster, component)

    def _law(self, toss: Toss) -> Law:
        points, bound = toss.points, 2**toss.level
        d = [[self.matrix[u][v] for v in points] for u in points]
        if max(map(max, d)) <= bound // 2:
            return {(points,): 1.0}
        centre = [next(v for v, length in enumerate(row) if 8 * length <= bound) for row in d]
        is_forced = all(
            8 * length <= bound
            if centre[u] == centre[v]
            else 4 * length > bound and length == d[centre[u]][centre[v]]
            for u, row in enumerate(d)
            for v, length in enumerate(row)
        )
        beyond = [[v for v, length in enumerate(row) if length > bound // 2] for row in d]
        if is_forced and all(
            len(far) == 1 and row[far[0]] >= bound for row, far in zip(d, beyond, strict=True)
        ):
            return _one_left_out(points)
        if not is_forced or len(set(centre)) > MAX_CENTRES:
            complaint = f"needs every net to give one law, with at most {MAX_CENTRES} centres"
            raise JsonError(("draws",), f"{complaint}: see {toss}")
        return {
            tuple(sorted(tuple(points[v] for v in sorted(part)) for part in parts)): float(chance)
            for parts, chance in partition_law(space(d), sorted(set(centre)), bound).items()
        }


def _one_left_out(points: Points) -> Law:
    """The distribution of a split in which each ball misses exactly one point.

    All points are then centres, and the first centre determines the split.
    """
    splits = Counter(tuple(_classes(points, {v: v == out for v in points})) for out in points)
    return {parts: count / len(points) for parts, count in splits.items()}


def _classes(points: Points, name: Sequence[int] | Mapping[int, int]) -> list[Points]:
    return list(map(tuple, grouped(points, name.__getitem__).values()))
