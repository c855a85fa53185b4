"""As many allowed pairs as possible, and of those the cheapest, by a big-M penalty.

Suppose that a matching has at most k pairs, and that all costs lie in [−c, c]. An augmenting path
then adds less than 2kc to the cost of the pairs, and saves two penalties. So under a penalty above
kc the optimum has no augmenting path, which means that it has the most pairs.
"""

import math
from typing import Any

from prismatch.applications.within import WithinResult, solve_big_m
from prismatch.events import Observer
from prismatch.problem.errors import InputError
from prismatch.problem.instance import Instance


def most_pairs(
    costs: Any, *, check: bool = False, observer: Observer | None = None
) -> WithinResult:
    """As many allowed pairs as possible, and of those the cheapest. The answer is always optimal.

    `costs` is what `Instance.from_costs` takes, or an instance from `from_costs` or `from_pairs`,
    whose penalties are ignored. `check` and `observer` are as in `solve`. Raises `InputError` for
    bad costs, and for an instance of points.

    >>> result = most_pairs([[1, 4], [2, math.inf], [math.inf, math.inf]])
    >>> result.pairs, result.cost
    ([(0, 1), (1, 0)], 6.0)
    """
    instance = costs if isinstance(costs, Instance) else Instance.from_costs(costs, 0, 0)
    if not instance.is_table:
        raise InputError("most_pairs takes a matrix or a list of pairs: for points, match_within")
    largest = max(map(abs, filter(math.isfinite, instance.costs.stored)), default=0.0)
    penalty = (min(len(instance.red), len(instance.blue)) + 1) * largest
    return solve_big_m(instance, penalty or 1.0, check, observer)
