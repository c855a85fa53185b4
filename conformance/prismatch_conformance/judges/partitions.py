"""Judge the random partitions: the low-diameter decomposition (§6.2) and the split tree (§3.2).

A decomposition draws a radius from [L/2, L), where L is its `bound`, and shuffles the centres of a
net. Each point then joins the first centre within that radius. A request with `"draws": k` is sent
with k seeds, to test the distribution of these choices.
"""

import random
from collections.abc import Sequence
from itertools import pairwise

from prismatch.invariants.split_tree import check_split_tree
from prismatch.invariants.spread import check_net_packing, check_partition
from prismatch.split_tree.tree import random_split_tree
from prismatch.spread.decomposition import CHI, carve
from prismatch.spread.net import greedy_net
from prismatch_conformance.judges import Judge
from prismatch_conformance.judges.split_law import PRIOR_DRAWS, SplitLaw
from prismatch_conformance.setting import read_tree
from prismatch_io.formats.fields import MAX_WIDE, Field, Json
from prismatch_io.formats.matrices import read_metric, space
from prismatch_oracle import WrongAnswer
from prismatch_proofs.statistics.significance import Evidence

MAX_DRAWS = 100_000
BINS, FINE_BINS, RESIDUES = 4, 64, 16
"""The numbers of bins in the three tests of whether the radius is uniform.

Two tests cut [L/2, L) into equal intervals. The third groups the radii modulo `RESIDUES`.
"""


class _RandomPartition(Judge):
    """Reads what both ops' requests hold: a metric, and a `seed` or a number of `draws`."""

    def __init__(self, request: Json) -> None:
        field = Field(request)
        self.matrix = read_metric(field, "rounded")
        self.draws = field["draws"].integer(1, MAX_DRAWS) if "draws" in field else 0
        self.rng = random.Random(0 if self.draws else field["seed"].integer())


class Decomposition(_RandomPartition, op="decomposition"):
    """Judges a decomposition by whether its clusters follow from the radius and order it states."""

    def __init__(self, request: Json) -> None:
        super().__init__(request)
        field = Field(request)
        self.bound = field["bound"].integer(2, MAX_WIDE)
        if self.bound % 2:
            raise field["bound"].error("must be even")
        gaps = (sorted(row)[1] for row in self.matrix if len(row) > 1)
        if self.draws and any(gap <= self.bound // 4 for gap in gaps):
            raise field["draws"].error("needs points more than L/4 apart, so that all are centres")

    def own_reply(self) -> Json:
        problem = space(self.matrix)
        net = greedy_net(problem, range(problem.size), self.bound // 4, CHI)
        radius, order = self.rng.randrange(self.bound // 2, self.bound), net.centres.copy()
        self.rng.shuffle(order)
        return {"radius": radius, "order": order, "clusters": carve(problem, net, radius, order)}

    def expectation(self) -> Json:
        return {"radii": [self.bound // 2, self.bound - 1]}

    def check(self, reply: Field, expected: Json) -> None:
        n, bound = len(self.matrix), self.bound
        radius = reply["radius"].integer(bound // 2, bound - 1)
        order = [centre.integer(0, n - 1) for centre in reply["order"].entries(1, n)]
        clusters = [sorted(c.integers(most=n - 1)) for c in reply["clusters"].entries()]
        check_net_packing(space(self.matrix), order, bound // 4, CHI)
        check_partition(range(n), clusters)
        claimed: dict[int, list[int]] = {}
        for v, row in enumerate(self.matrix):
            if min(map(row.__getitem__, order)) > bound // 4:
                raise WrongAnswer(f"§6.2: the centres are not a net, as none is within L/4 of {v}")
            claimed.setdefault(next(c for c in order if row[c] <= radius), []).append(v)
        for centre, cluster in claimed.items():
            if cluster not in clusters:
                raise WrongAnswer(
                    f"§6.2: at radius {radius}, centre {centre} gets the cluster {cluster}"
                )

    @staticmethod
    def judge_draws(request: Json, expected: Json, replies: Sequence[Json]) -> None:
        """Test that the random choices are uniform and independent, which implies Lemma 25."""
        half = int(request["bound"]) // 2
        bins, fine = _stretches(half, BINS), _stretches(half, FINE_BINS)
        residues = {
            range(half + r, 2 * half, RESIDUES): ((half - 1 - r) // RESIDUES + 1) / half
            for r in range(min(half, RESIDUES))
        }
        n = len(request["distances"])
        ranks = [
            {f"rank {r} of {left} left": 1 / left for r in range(left)} for left in range(n, 1, -1)
        ]
        names = [list(law) for law in ranks]
        evidence, before = Evidence(tests=8, prior_draws=PRIOR_DRAWS), None
        for reply in map(Field, replies):
            radius, order = reply["radius"].integer(0, MAX_WIDE), reply["order"].integers()
            stretch = next(radii for radii in bins if radius in radii)
            evidence.add("the radius", None, bins, stretch)
            for test, law in ("the radius, finely", fine), ("the radius's last bits", residues):
                evidence.add(test, None, law, next(radii for radii in law if radius in radii))
            left = sorted(order)
            for place, centre in enumerate(order[:-1]):
                evidence.add("the order", place, ranks[place], names[place][left.index(centre)])
                left.remove(centre)
            for first, second in zip(order[::2], order[1::2], strict=False):
                step = "a rise" if first < second else "a fall"
                evidence.add("the order of neighbours", None, {"a rise": 0.5, "a fall": 0.5}, step)
            evidence.add("the radius, given the first centre", order[0], bins, stretch)
            evidence.add("the radius, given the last centre", order[-1], bins, stretch)
            evidence.add("the radius, given the seed before", before, bins, stretch)
            before = stretch
        if bias := evidence.bias():
            raise WrongAnswer(bias)


def _stretches(half: int, count: int) -> dict[range, float]:
    edges = sorted({half + half * step // count for step in range(count + 1)})
    return {range(low, high): (high - low) / half for low, high in pairwise(edges)}


class RandomSplitTree(_RandomPartition, op="split_tree"):
    """Judges a split tree, in which each cluster must be split by the decomposition of §6.2."""

    def own_reply(self) -> Json:
        return {"tree": random_split_tree(space(self.matrix), self.rng).representatives}

    def expectation(self) -> Json:
        """The most levels that a tree may have.

        The paper's tree has δ + 2, where δ is log₂ of the diameter, rounded up. Two more are
        allowed, because a port may use an upper bound on the diameter.
        """
        if self.draws:
            SplitLaw(self.matrix)  # raises if the distribution depends on the choice of nets
        return {"most_levels": max(0, max(map(max, self.matrix)) - 1).bit_length() + 4}

    def check(self, reply: Field, expected: Json) -> None:
        tree = read_tree(reply, len(self.matrix), expected["most_levels"])
        check_split_tree(space(self.matrix), tree)
        for level, (row, above) in enumerate(pairwise(tree.representatives)):
            _check_splits(self.matrix, level, row, above)

    @classmethod
    def judge_draws(cls, request: Json, expected: Json, replies: Sequence[Json]) -> None:
        """Test the trees against their exact distribution.

        By Lemma 25, trees with that distribution seldom separate two close points. This is
        inequality (1) of §3.2, from which Lemma 3 follows.
        """
        trees = [tuple(tuple(map(int, row)) for row in reply["tree"]) for reply in replies]
        SplitLaw(cls(request).matrix).check(trees)


def _check_splits(
    matrix: list[list[int]], level: int, row: Sequence[int], above: Sequence[int]
) -> None:
    """Check that each split of a cluster at this level leaves some ball in one piece.

    The radius drawn is at least 2^level / 2, so the first centre must get all of the cluster's
    points within that distance.
    """
    least = 2**level // 2
    for parent in {up for point, up in enumerate(above) if row[point] != row[up]}:
        cluster = [point for point, up in enumerate(above) if up == parent]
        if all(any(matrix[u][v] <= least and row[u] != row[v] for v in cluster) for u in cluster):
            raise WrongAnswer(
                f"§3.2: level {level} splits a cluster too finely, as no part holds a whole ball "
                f"of radius {least}: {cluster}"
            )
