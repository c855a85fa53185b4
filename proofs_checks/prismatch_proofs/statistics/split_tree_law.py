"""Test that each split of a split tree has the distribution of §6.2, whatever was drawn before.

The paper's inequality (1) only bounds the chance that two points are separated, and a wrong
distribution can easily satisfy it. So the tests use the exact probabilities.
"""

import random
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from functools import cache, partial
from typing import NamedTuple

from prismatch.problem.indexed import IndexedProblem
from prismatch.problem.values import grouped
from prismatch.split_tree.tree import SplitTree
from prismatch.spread.decomposition import CHI
from prismatch.spread.net import greedy_net
from prismatch_proofs.bounds import frequency_is
from prismatch_proofs.case import Case
from prismatch_proofs.generators import case_at
from prismatch_proofs.statement import require
from prismatch_proofs.statistics.decomposition_law import separation_probability
from prismatch_proofs.statistics.significance import Evidence


class Split(NamedTuple):
    """The division of a cluster into its children, which are at `level`.

    `chance` is the probability that it separates the cluster's first point from the point `other`.
    """

    level: int
    cluster: tuple[int, ...]
    other: int
    chance: float

    def __str__(self) -> str:
        return f"the split of {self.cluster} at level {self.level}"


def two_scales(rng: random.Random) -> Case:
    """Copies of a small point set placed at the points of a large one, so two levels are random."""
    outer, inner = _figure(rng, 2 ** rng.randint(8, 9)), _figure(rng, 2 ** rng.randint(3, 4))
    positions = [(x + y,) for x in outer for y in inner]
    rng.shuffle(positions)
    return case_at(rng, positions, 9)


def _figure(rng: random.Random, bound: int) -> tuple[int, ...]:
    """Points on a line whose split is random when the radius lies between `bound`/2 and `bound`.

    With two points the split depends on the radius, and with three on the order of the centres.
    """
    if rng.random() < 0.6:
        return 0, bound * rng.choice([5, 6, 6, 7]) // 8
    gap = bound * 9 // 16
    return 0, gap, 2 * gap


def check_split_probabilities(problem: IndexedProblem[int], trees: Sequence[SplitTree]) -> bool:
    """Test successive trees against the exact probabilities. Return whether a split was random."""
    split_of = cache(partial(_random_split, problem))
    tallies, draws, laws = defaultdict[Split, Counter[str]](Counter), [], {}
    for tree in trees:
        uncertain = []
        for split in (split_of(level, cluster) for level, cluster in _splits(tree)):
            row = tree.representatives[split.level]
            outcome = "a cut" if row[split.cluster[0]] != row[split.other] else "no cut"
            laws[split] = {"a cut": split.chance, "no cut": 1 - split.chance}
            tallies[split][outcome] += 1
            if 0 < split.chance < 1:
                uncertain.append((split, outcome))
        draws.append(uncertain[::-1])
    for split, tally in tallies.items():
        frequency_is(tally["a cut"], tally.total(), split.chance, str(split))
    evidence = Evidence(tests=1, prior_draws=2)  # each test has its own chance of a false alarm
    evidence.add_independence(draws, laws)
    require(not (bias := evidence.bias()), str(bias))
    return any(draws)


def _splits(tree: SplitTree) -> Iterator[tuple[int, tuple[int, ...]]]:
    """Each cluster of several points, with the level of its children."""
    for level, row in enumerate(tree.representatives[1:]):
        clusters = grouped(range(len(row)), row.__getitem__)
        yield from ((level, tuple(points)) for points in clusters.values() if len(points) > 1)


def _random_split(problem: IndexedProblem[int], level: int, cluster: tuple[int, ...]) -> Split:
    """The cluster's `Split`, with the `other` point whose chance of separation is nearest 1/2.

    The centres come from the solver's net, which is not random.
    """
    centres = greedy_net(problem, cluster, 2**level // 4, CHI).centres
    separation = partial(separation_probability, problem, centres, 2**level, cluster[0])
    chances = {v: float(separation(v)) for v in cluster[1:]}
    other = min(chances, key=lambda v: abs(chances[v] - 0.5))
    return Split(level, cluster, other, chances[other])
