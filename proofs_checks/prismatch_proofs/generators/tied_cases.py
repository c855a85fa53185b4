"""Cases whose cheapest paths cross a class of several edges, which is rare in random cases."""

import random

from prismatch_proofs.case import Case, Point
from prismatch_proofs.generators import one_of, small_crowd
from prismatch_proofs.generators.dual_cases import hard_for_duals
from prismatch_proofs.generators.shared_class import HIGH_PENALTY, any_shared_class


def through_a_class(rng: random.Random) -> Case:
    """A case in which a path can cross a class by any number of its edges, at the same net cost.

    On a line lie one or two far points, then k points of the other colour, then k partners for
    those. The k pairs are the shortest, so they are matched first, and form a class. A far point
    has too high a penalty to stay unmatched, so its path must cross that class. The path ends at
    one more point beyond the partners, or at the link of a partner with a low penalty.
    """
    ends_at_link, gap = rng.random() < 0.6, rng.randint(20, 40)
    k, high = 3 if ends_at_link else 4, 100 * gap
    left, right = -rng.randint(2 * gap, 3 * gap), rng.randint(3 * gap, 4 * gap)
    partner = Point((gap,), rng.randint(gap, 2 * gap) if ends_at_link else high)
    ours = [partner] * k + [Point((left,), high)] * rng.randint(1, 2)
    theirs = [Point((0,), high)] * k + ([] if ends_at_link else [Point((right,), high)])
    red, blue = rng.sample([tuple(rng.sample(side, len(side))) for side in (ours, theirs)], 2)
    omega, theta = rng.randint(6, 9), rng.randint(1, 5)
    return Case(red, blue, omega=omega, theta=theta, seed=rng.randrange(10**6))


tied = one_of({through_a_class: 1, small_crowd: 1})


def tight_cycle(rng: random.Random) -> Case:
    """A case with a cycle of net cost 0 that has two non-local edges, on the tree of grid cells.

    A cheapest path may go round the cycle, and so add two non-local edges to one class. If the
    cycle cost more than 0, the path would go straight from the first edge's blue to the second
    edge's red.
    """
    scale = rng.choice([1, 2, 4, 8])

    def group(x: int, y: int, count: int = 1, penalty: int = HIGH_PENALTY) -> tuple[Point, ...]:
        return (Point((scale * x, scale * y), scale * penalty),) * count

    red = group(240, 48) + group(255, 48) + group(262, 171, 3) + group(1, 157, 2)
    blue = group(335, 112) + group(226, 224, 3) + group(320, 127, 3, penalty=3)
    return Case(red, blue, omega=5, theta=10 * scale, seed=rng.randrange(10**6))


changing_classes = one_of({tied: 2, hard_for_duals: 4, any_shared_class: 2, tight_cycle: 3})
"""Cases in which paths fill, cross and take apart classes in many ways, which tests ACI."""
