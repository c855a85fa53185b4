"""Each point's nearest point of the other colour."""

from prismatch.certified import small
from prismatch.certified.events import Meter
from prismatch.events import ignore
from prismatch.problem.instance import Instance
from prismatch.spread.cover_tree import CoverTree

Nearest = list[tuple[int, float]]


def nearest_partners(instance: Instance, factor: float = 1) -> list[Nearest]:
    """Two lists, for reds and blues, of each point's nearest partner and distance, rounded down.

    Computing blocks of pairs is quicker for a named metric, while a cover tree makes fewer calls of
    a callable one. With a `factor` above 1, the partner may be that many times as far as the
    nearest. The cover tree then takes near-linear time in every doubling metric.
    """
    reds, points = len(instance.red), instance.red + instance.blue
    sides = range(reds), range(reds, len(points))
    if factor == 1 and instance.costs.has_coordinates and not small.applies(instance):
        return _by_blocks(instance, sides)
    return [_by_tree(instance, *sides, factor), _by_tree(instance, *sides[::-1], factor)]


def _by_tree(instance: Instance, queries: range, members: range, factor: float) -> Nearest:
    points, distance = instance.red + instance.blue, instance.distance
    tree = CoverTree(lambda u, v: distance(points[u], points[v]), members)
    found = (tree.nearest(v, factor) for v in queries)
    return [(u - members.start, d) for u, d in filter(None, found)]


def _by_blocks(instance: Instance, sides: tuple[range, range]) -> list[Nearest]:
    import numpy as np

    from prismatch.certified.balls import Ball
    from prismatch.certified.costs import costs_of

    costs, found = costs_of(instance, Meter(ignore)), []
    for queries, members in sides, sides[::-1]:
        sources = members.start + np.unique(costs.sites[members], return_index=True)[1]
        ball, ceilings = Ball(costs, np.array(queries)), np.full(len(queries), np.inf)
        lengths, best = ball.best_offers(ceilings, sources, np.zeros(len(sources)))
        nearest, lengths = sources[best] - members.start, lengths * (1 - costs.error)
        found.append(list(zip(nearest.tolist(), lengths.tolist(), strict=True)))
    return found
