"""Cases whose cheapest paths run through a class of several edges, as random ones hardly do."""

import random

from prismatch_proofs.case import Case, Point
from prismatch_proofs.generators import crowded


def through_a_class(rng: random.Random) -> Case:
    """On a line: latecomers, then k points of the other colour, then k partners for those.

    The k pairs are the shortest, so they are matched first, and form a class. A latecomer is too
    dear to leave out, and must push its way through that class, by any number of its edges. The
    path goes on to one more point at the far end, or to the link of a partner with a low penalty.
    """
    ends_at_link, gap = rng.random() < 0.6, rng.randint(20, 40)
    k, dear = 3 if ends_at_link else 4, 100 * gap
    left, right = -rng.randint(2 * gap, 3 * gap), rng.randint(3 * gap, 4 * gap)
    partner = Point((gap,), rng.randint(gap, 2 * gap) if ends_at_link else dear)
    ours = [partner] * k + [Point((left,), dear)] * rng.randint(1, 2)
    theirs = [Point((0,), dear)] * k + ([] if ends_at_link else [Point((right,), dear)])
    red, blue = rng.sample([tuple(rng.sample(side, len(side))) for side in (ours, theirs)], 2)
    omega, theta = rng.randint(6, 9), rng.randint(1, 5)
    return Case(red, blue, omega=omega, theta=theta, seed=rng.randrange(10**6))


def tied(rng: random.Random) -> Case:
    """Such a case, or as often a few random crowds."""
    return through_a_class(rng) if rng.random() < 0.5 else crowded(rng, most=10)
