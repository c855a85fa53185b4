"""Whether only near pairs matter, and on what scale, as judged from a sample.

Nothing here bears on correctness: a wrong guess costs time, or the short cut's answer.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from prismatch.certified.nearby.strips import Strips
from prismatch.problem.instance import Instance

NORMS = ("euclidean", "manhattan", "chebyshev")
"""The metrics under which no distance is shorter than the difference in one coordinate."""

SAMPLE_SIZE = 200

LEAST_REACH = 1e-150
"""A coordinate over a smaller width might overflow."""

MOST_CROWDED = 200
"""With more pairs for each point within a box of their reach, too many pairs matter."""

NEIGHBOURS = 14
"""A red's dual seldom needs to exceed the radius that holds this many reds."""


@dataclass(frozen=True)
class Survey:
    """The reds' index, and some lengths that are typical of the instance."""

    reds: Strips
    reach: float
    """Few pairs that are longer than this cost less than their two penalties."""
    cost_per_blue: float
    """About the mean distance to the nearest red, or the penalty where that is less."""
    low_cap: float
    """Most optimal red duals are likely to be below this."""
    high_cap: float
    """The largest red penalty, unless that is far out of line."""


def survey(instance: Instance) -> Survey | None:
    """The survey, or None if far pairs may matter. It takes O(n log n) time."""
    reach = _quantile(instance.red_penalty, 0.9) + _quantile(instance.blue_penalty, 0.9)
    if instance.metric not in NORMS or not LEAST_REACH <= reach < math.inf:
        return None
    reds = Strips(instance.red, reach / 2)
    if (lengths := _sampled_lengths(instance, reds, reach)) is None:
        return None
    costs = [min(instance.blue_penalty[b], reach, *row) for b, row in lengths.items()]
    # Duplicates make the mean tiny, and a θ of that size would never settle their ties.
    cost_per_blue = max(math.fsum(costs) / len(costs), reach / 16)
    pooled = sorted(length for row in lengths.values() for length in row if length <= reach)
    rank = NEIGHBOURS * len(lengths)
    radius = pooled[rank] if rank < len(pooled) else math.inf
    high_cap = min(max(instance.red_penalty), 2 * reach)
    low_cap = min(max(radius, _quantile(instance.red_penalty, 0.5)), high_cap)
    return Survey(reds, reach, cost_per_blue, low_cap, high_cap)


def _sampled_lengths(
    instance: Instance, reds: Strips, reach: float
) -> dict[int, list[float]] | None:
    """The distances from some blues to the reds within their reach. None if those are too many."""
    red, blue, distance = instance.red, instance.blue, instance.distance
    sample = _sample(len(blue))
    room = MOST_CROWDED * (len(red) + len(blue)) * len(sample) / len(blue)
    near = {}
    for b in sample:
        near[b] = reds.around(blue[b], reach)
        if (room := room - len(near[b])) < 0:
            return None
    return {b: [distance(red[r], blue[b]) for r in row] for b, row in near.items()}


def _quantile(values: Sequence[float], share: float) -> float:
    sample = sorted(values[index] for index in _sample(len(values)))
    return sample[int(share * len(sample))]


def _sample(count: int) -> range:
    return range(0, count, math.ceil(count / SAMPLE_SIZE))
