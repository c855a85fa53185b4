"""The short cut for instances in which most points have a twin: an equal point of the other colour.

If no two penalties of one colour differ by more than the distance between their points, then some
optimal matching pairs off the twins. That is so for constant penalties and for diagrams. It is not
tested here: the answer is returned only if its duals prove it.
"""

import math
import random
from collections.abc import Callable

from prismatch.certified.balls import BallTree
from prismatch.certified.events import Meter
from prismatch.certified.pricing import Pricing
from prismatch.certified.space import BLUE, RED, Space
from prismatch.problem.indexed import Pair
from prismatch.problem.result import Result

Solver = Callable[[Space], tuple[list[Pair], list[float]]]
"""Gives a matching and its duals. It may renumber the space."""


def solve_twins(
    space: Space, tolerance: float, solve_rest: Solver, rng: random.Random, meter: Meter
) -> Result | None:
    """A result proven within 1 + `tolerance`, or None. The space is not yet renumbered."""
    pairs = _pair_twins(space)
    if 4 * len(pairs) < space.size:
        return None
    rest = space.part(sorted(set(range(space.size)).difference(*pairs)))
    if not _is_feasible(rest):
        return None
    others, duals = solve_rest(rest) if all(rest.sides) else ([], list(rest.penalties))
    pairs += [(rest.origin[r], rest.origin[b]) for r, b in others]
    if (result := space.result(pairs, [0.0] * space.size)).cost == 0:
        return result
    known = dict(zip(rest.origin, duals, strict=True))
    meter.begin("proving a bound")
    pricing = Pricing(space, BallTree(space, meter.tick), rng, meter.tick)
    colour = RED if rest.sides[RED] else BLUE
    result = space.result(pairs, _extend(known, colour, pricing))
    return result if result.cost <= (1 + tolerance) * (result.lower_bound or 0.0) else None


def _pair_twins(space: Space) -> list[Pair]:
    """At each place, the dearest reds with the dearest blues."""
    dearest_first = sorted(range(space.size), key=space.penalties.__getitem__, reverse=True)
    reds = space.by_site(u for u in dearest_first if u < space.red_count)
    blues = space.by_site(u for u in dearest_first if u >= space.red_count)
    return [pair for site in reds for pair in zip(reds[site], blues.get(site, ()), strict=False)]


def _is_feasible(space: Space) -> bool:
    return all(
        sum(space.penalties[u] == math.inf for u in space.sides[colour])
        <= len(space.sides[1 - colour])
        for colour in (RED, BLUE)
    )


def _extend(known: dict[int, float], colour: int, pricing: Pricing) -> list[float]:
    """Feasible duals for all points, from the known ones of this colour.

    The other colour takes the most that those allow, and then this one the most that it can.
    """
    space, cap = pricing.space, max(map(abs, known.values()), default=0.0)
    duals = [known.get(u, -cap) for u in range(space.size)]
    for targets in 1 - colour, colour:
        for u in space.sides[targets]:
            duals[u] = min(space.penalties[u], cap)
        duals, _ = pricing.run(duals, targets, theta=math.inf, blur=0.0, margin=0.0)
    return duals
