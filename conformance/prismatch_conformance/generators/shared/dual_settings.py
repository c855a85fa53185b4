"""Requests on which the dual search passes through classes of several edges.

Each is a *setting*: the distances, the penalties, a split tree, ω and θ. Most have two clusters
side by side on a line, so that all pairs between these clusters form one class. Changing the random
choices here changes the test vectors.
"""

import random

from prismatch_conformance.generators.shared.settings import of_case, setting
from prismatch_conformance.generators.shared.spaces import line
from prismatch_io.formats.fields import Json
from prismatch_proofs.generators import dual_cases

WIDTH, GAP, CLASS_COST, UNPAID = 32, 8, 72, 1000
"""The width of each cluster, the gap between them, the cost of their pairs, and a huge penalty."""

Placed = tuple[bool, int, int]
"""A point: whether it has the left cluster's colour, its position, and its penalty."""


def uneven_class(rng: random.Random) -> Json:
    """A setting in which a second pair joins a class, and its two duals must fall unequally.

    The amounts differ because one point of the pair was matched by its link. A point far to the
    right then has an augmenting path through the class to a point on the left that is matched by
    its link. The right point's own link costs a little more than that path. A port wrongly chooses
    that link if it has not lowered the pair's duals to those of the class.
    """
    half_theta, reach = rng.randint(12, 30), rng.randint(90, 200)
    slack, lead, skew = sorted(rng.sample(range(1, half_theta), 3))
    arrival = reach + 4 + 2 * half_theta - CLASS_COST // 2
    points = [
        (False, -reach, arrival - slack),
        (True, 0, UNPAID),
        (True, WIDTH, UNPAID),
        (False, WIDTH + GAP, UNPAID),
        (False, 2 * WIDTH + GAP, CLASS_COST // 2 + half_theta - skew),
        (True, 2 * WIDTH + GAP + reach, arrival + lead),
    ]
    return _around_one_class(points, 2 * half_theta, rng)


def class_in_a_tree(rng: random.Random) -> Json:
    """A setting in which a new pair joins a class that another search tree has already reached.

    That search tree grows from the right, and an augmenting path from the left creates the pair.
    The tree must then take in the new pair, because one of the pair's points has a link that gives
    a slightly cheaper path than the link of the tree's root.
    """
    half_theta, near, far = rng.randint(12, 24), rng.randrange(20, 50, 2), rng.randint(110, 170)
    skew, delay, lead = (rng.randint(2, half_theta - 2) for _ in range(3))
    joining = CLASS_COST // 2 + half_theta + skew  # the dual of the point that joins the class
    arrival = far - near + 2 * half_theta + joining - delay  # when the search reaches the class
    reach = arrival - 4 - 2 * half_theta + CLASS_COST // 2
    points = [
        (True, -near - far, UNPAID),
        (False, -near, UNPAID),
        (True, 0, joining + 1),
        (True, WIDTH, UNPAID),
        (False, WIDTH + GAP, joining - 2 * skew),
        (False, 2 * WIDTH + GAP, UNPAID),
        (True, 2 * WIDTH + GAP + reach, arrival + half_theta + skew + lead),
    ]
    return _around_one_class(points, 2 * half_theta, rng)


def busy_class(rng: random.Random) -> Json:
    """A setting in which points join and leave one class.

    Meanwhile, the searches from other points reach the class from both sides at equal times.
    """
    theta, reach = rng.choice((15, 32, 48)), rng.choice((40, 60, 68, 76))
    penalties = [UNPAID, UNPAID, *(rng.randint(20, 120) for _ in range(rng.randint(1, 4)))]
    places = [(True, 0), (True, WIDTH), (False, WIDTH + GAP), (False, 2 * WIDTH + GAP)]
    late = [(False, -reach), (True, 2 * WIDTH + GAP + reach)]
    chosen = places + rng.choices(places, k=rng.randint(2, 8)) + rng.choices(late, k=4)
    return _around_one_class([(*at, rng.choice(penalties)) for at in chosen], theta, rng)


def _around_one_class(points: list[Placed], theta: int, rng: random.Random) -> Json:
    """The setting of `points`, with a split tree that has a cluster on each side of the gap.

    Only edges across the gap are measured between the representatives of clusters. All others are
    measured between their own ends. The colours and the numbering are random, so that no
    tie-breaking rule always hides a mistake.
    """
    red = rng.random() < 0.5
    points = sorted(rng.sample(points, len(points)), key=lambda point: point[0] != red)
    colours, places, penalties = zip(*points, strict=True)
    sides = [WIDTH if x <= WIDTH else WIDTH + GAP for x in places]
    clusters = [
        side if 0 <= x <= 2 * WIDTH + GAP else x for x, side in zip(places, sides, strict=True)
    ]
    levels = [list(places)] * 4 + [clusters] * 4 + [sides] * 4 + [[WIDTH] * len(places)]
    tree = [[places.index(centre) for centre in level] for level in levels]
    return setting(colours.count(red), line(*places), penalties, tree, omega=8, theta=theta)


def outbidding(rng: random.Random) -> Json:
    return of_case(dual_cases.outbidding(rng))


def class_setting(rng: random.Random) -> Json:
    generators = [uneven_class, class_in_a_tree, busy_class, outbidding]
    return rng.choices(generators, [8, 4, 7, 1])[0](rng)
