"""Chains: points of alternating colours on a line.

They mislead a greedy matching, and bring Lemmas 9 and 10 near their bounds.
"""

import random
from dataclasses import replace
from itertools import accumulate

from prismatch.problem.indexed import IndexedProblem
from prismatch_oracle import hard
from prismatch_proofs.case import Case, Point
from prismatch_proofs.generators import case_of, crowded, scattered

GAP = 2400
"""The length of every optimal pair. Lemma 4's interval for θ is then about εGAP/6 to εGAP/3."""


def barely_worth_correcting(rng: random.Random, theta_share: float) -> Case:
    """Chains in which a wrong matching is only about as costly as the surcharges for correcting it.

    The chains are laid out for θ = `theta_share` · εGAP. A chain's inner points first pair up
    across the wrong gaps, which leaves its two ends to pay their penalties. A path with k new edges
    corrects this, and saves about kθ. Usually it saves a little less, so the penalties are paid.
    Sometimes it saves more, so the path is taken.
    """
    case, points = scattered(rng), []
    theta = theta_share * case.eps * GAP
    worth = rng.uniform(0.9, 1) if rng.random() < 0.65 else rng.uniform(1, 1.1)
    for start in range(0, 20 * GAP * rng.randint(1, 3), 20 * GAP):
        k, short = rng.randint(1, 3), rng.randint(GAP // 4, GAP // 2)
        ends = k * GAP - (k - 1) * short + round(worth * k * theta)
        first = rng.randint(ends // 4, ends // 2)
        penalties = [first, *[5 * GAP] * (2 * k - 2), ends - first]
        places = accumulate(([GAP, short] * k)[:-1], initial=start)
        points += [Point((x,), p) for x, p in zip(places, penalties, strict=True)]
    return replace(case, red=tuple(points[::2]), blue=tuple(points[1::2]))


def near_the_bounds(rng: random.Random, theta_share: float) -> Case:
    return barely_worth_correcting(rng, theta_share) if rng.random() < 0.8 else costly(rng, most=10)


def widening_chain(pairs: int) -> tuple[IndexedProblem[int], int]:
    """A chain whose gaps widen from the middle outwards, in integers, and its optimal cost."""
    problem = case_of(hard.widening_chain(pairs), random.Random(0)).problem()
    return problem, sum(map(problem.distance, problem.reds, problem.blues))


def chain(rng: random.Random, most: int) -> Case:
    """Alternating colours on a line. The shortest gaps are the wrong ones to match across.

    Correcting such a matching takes a long augmenting path, which θ discourages.
    """
    pairs, short = rng.randint(2, most // 2), rng.randint(1, 19)
    gaps = [short if i % 2 else 20 for i in range(2 * pairs - 1)]
    penalty = rng.choice([30, 1000])
    points = tuple(Point((x,), penalty) for x in accumulate(gaps, initial=0))
    return replace(scattered(rng), red=points[::2], blue=points[1::2])


def costly(rng: random.Random, most: int) -> Case:
    """A chain, tight groups or scattered points, with both colours and a positive optimum."""
    case = rng.choice([chain, chain, crowded, scattered])(rng, most)
    # One more red, apart from all others and with a positive penalty, always costs something.
    dimension = len(case.points[0].position)
    stray = Point((-rng.choice([1, 50, 10**5]),) * dimension, rng.randint(1, 3))
    return replace(case, red=(*case.red, stray))
