"""The certified method: a matching, and duals that prove it."""

import math

from prismatch.certified import line, small
from prismatch.certified.events import Certified, Meter
from prismatch.certified.shortage import shortage
from prismatch.events import Observer
from prismatch.problem.costs import HUGE
from prismatch.problem.errors import InputError
from prismatch.problem.instance import Instance
from prismatch.problem.result import Result


def solve_certified(instance: Instance, eps: float, observer: Observer) -> Result:
    """A matching within 1 + ε of the optimum. With stored costs or a radius it is optimal.

    >>> from prismatch.events import ignore
    >>> result = solve_certified(Instance([0, 3], [2.5, 6], 2, 2), 0, ignore)
    >>> result.pairs, result.cost, round(result.lower_bound, 6), result.optimal
    ([(1, 0)], 4.5, 4.5, True)
    """
    meter = Meter(observer)
    if line.applies(instance):
        meter.begin("matching along the line")
        result = line.solve(instance)
    elif small.applies(instance):
        meter.begin("following shortest paths")
        result = small.solve(instance, meter)
    else:
        meter.begin("choosing candidate pairs")
        from prismatch.certified import loop

        is_exact = instance.is_table or instance.as_power.limit < math.inf
        result = loop.solve(instance, 0 if is_exact else eps, meter)
    if result.cost == math.inf:
        raise shortage(instance, result)
    if result.cost >= HUGE:
        raise InputError(
            f"a pair that must be matched costs more than {HUGE:g}: "
            "lower the order, or choose a larger unit"
        )
    observer(Certified(result))
    meter.finish()
    return result
