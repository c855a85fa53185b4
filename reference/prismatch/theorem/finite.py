"""From an `Instance` to the paper's problem, in which every penalty is finite."""

import math

from prismatch.problem.indexed import IndexedProblem
from prismatch.problem.instance import Instance


def finite_problem(instance: Instance) -> IndexedProblem[float]:
    """Number the points, and replace an infinite penalty by a big-M that no good answer pays.

    The big-M is more than 2n times the cost of any feasible matching, so neither a 2-approximation
    nor the optimum on the HST (Lemma 20) pays it. O(n) time.
    """
    points, metric = instance.red + instance.blue, instance.distance
    penalties = instance.red_penalty + instance.blue_penalty
    radius = max((metric(points[0], point) for point in points), default=0.0)
    bound = len(points) * radius + math.fsum(filter(math.isfinite, penalties))
    stand_in = 4 * len(points) * bound or 1.0
    return IndexedProblem(
        len(instance.red),
        tuple(min(penalty, stand_in) for penalty in penalties),
        lambda u, v: metric(points[u], points[v]) if u < v else metric(points[v], points[u]),
    )
