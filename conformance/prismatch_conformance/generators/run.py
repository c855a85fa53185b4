"""The op `run`, with its random requests and its test vectors."""

import math
import random
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import combinations, count

from prismatch.spread.scaling import Scaled
from prismatch_conformance.generators.shared.building import (
    Requests,
    as_request,
    make_op,
    real_request,
)
from prismatch_conformance.generators.shared.spaces import manhattan
from prismatch_conformance.judges.constants import omega_limits
from prismatch_conformance.judges.repetition import MIN_EPS
from prismatch_conformance.judges.run import DRAWS, Run, optimum
from prismatch_conformance.op import Op
from prismatch_conformance.pipeline import Stages
from prismatch_io.formats.fields import MAX_INTEGER, Json
from prismatch_proofs.brute_force.small_spaces import graph_distances

Point = tuple[int, int, int]
"""Two coordinates and a penalty."""

FAR = 1024
"""Points this many times the estimated optimum apart never share a cluster of the decomposition."""


def expect(request: Json) -> Json:
    is_random = request in (random_radii(), random_orders())
    return Run.expect(request) | ({"trees_differ": True} if is_random else {})


def fits_64_bits(request: Json) -> bool:
    """Whether every path costs under 2^62 ticks, at the largest allowed scaling factor and ω."""
    problem, eps = (run := Run(request)).problem, run.eps
    n, best = problem.size, optimum(problem)
    if not best:
        return False
    longest = max(best, *problem.penalties, *map(max, request["distances"]))
    scaled = 256 * n * n / eps * Fraction(longest, best)
    return 8 * n * scaled * (1 << omega_limits(n, 50, eps)[1] - 2) < 2**62


def _planar(
    reds: Sequence[Point], blues: Sequence[Point], eps: float, cap: int = MAX_INTEGER
) -> Json:
    """A request with Manhattan distances capped at `cap`. Capped distances are still a metric."""
    points = [*reds, *blues]
    distances = [[min(cap, d) for d in row] for row in manhattan([(x, y) for x, y, _ in points])]
    penalties = [penalty for _, _, penalty in points]
    return as_request(red_count=len(reds), distances=distances, penalties=penalties, eps=eps)


def _in_groups(rng: random.Random, eps: float) -> Json:
    """A random request with up to nine points in one or two groups.

    Some requests have distances large enough that snapping merges points. Some have a gap between
    the groups that is long enough for the decomposition to separate them.
    """
    n, unit, side = rng.randint(2, 9), rng.choice((1, 1, 2**20 + 1, 2**36 + 1)), rng.randint(2, 30)
    gap = rng.choice((0, 0, 30, 300, 3000)) * side
    points = [
        (
            (rng.randrange(side) + rng.choice((0, gap))) * unit + rng.randrange(2),
            rng.randrange(side // rng.choice((1, side))) * unit,
            rng.randrange(2 * side * unit),
        )
        for _ in range(n)
    ]
    reds = rng.choice((n // 2, rng.randint(1, n - 1)))
    return _planar(points[:reds], points[reds:], eps) | {"seed": rng.randrange(2**31)}


def fuzz(rng: random.Random) -> Json:
    requests = (_in_groups(rng, rng.choice((2, 1, 0.5, 0.25, 0.1, 0.01))) for _ in count())
    return next(filter(fits_64_bits, requests))


def wide(rng: random.Random) -> Json:
    requests = (_in_groups(rng, MIN_EPS) for _ in count())
    return next(request for request in requests if optimum(Run(request).problem))


def of_run(stages: Stages) -> Iterator[Json]:
    """Yield the request for the scaled instance of `stages`, unless its ε is below `MIN_EPS`.

    Penalties are capped at an upper bound on the optimum, and distances at `FAR` times that bound.
    """
    event = stages.all(Scaled)[0]
    scaled = event.scaled.problem
    expensive = math.ceil(event.scaled.factor * event.estimate.optimum) + scaled.size
    if stages.eps >= MIN_EPS:
        cap = min(FAR * expensive, MAX_INTEGER)
        points = range(scaled.size)
        edges = [(u, v, min(scaled.distance(u, v), cap)) for u, v in combinations(points, 2)]
        # Shortest paths restore the triangle inequality where rounding violated it by one unit.
        shortest = graph_distances(scaled.size, edges)
        rows = [[shortest[u][v] for v in points] for u in points]
        penalties = [min(penalty, expensive) for penalty in scaled.penalties]
        request = as_request(red_count=scaled.red_count, distances=rows, penalties=penalties)
        yield request | {"eps": stages.eps, "seed": stages.seed % 2**31}


def random_radii() -> Json:
    """A request that tests whether the radii of the split tree are random.

    It has three pairs, so far apart that each gets its own split tree. However a port scales them,
    their lengths are 5/8, 6/8 and 7/8 of one power of 2. A radius is drawn between half that power
    and the power, and separates each pair that is longer. So the pairs are separated with
    probabilities 1/4, 1/2 and 3/4. If each pair has its own radius, no outcome has a probability
    above 3/4 · 1/2 · 3/4. If they share a radius, each of four outcomes has probability 1/4.
    """
    reds = [(k << 16, 0, 9) for k in range(3)]
    blues = [((k << 16) + 5 + k, 0, 9) for k in range(3)]
    return _planar(reds, blues, 1) | {"draws": DRAWS}


def random_orders() -> Json:
    """A request that tests whether the centres of a split are shuffled.

    Its three points lie in a row, a power of 2 apart, so the tree does not depend on any radius.
    The first centre of one split decides the tree, so each of three trees has probability 1/3.
    """
    return _planar([(0, 0, 9)], [(4, 0, 9), (8, 0, 9)], 1) | {"draws": DRAWS}


def large_penalty() -> Json:
    """A request with one pair that is barely worth matching, and a scaled penalty above 2^32.

    The other points are isolated, and serve to raise the scaling factor, which grows with n. The
    pair is a cluster by itself, so its paths cost fewer than 2^62 ticks under any allowed
    constants. `fits_64_bits` still returns False, because it allows for paths through all the
    points.
    """
    lone = [(2000 * k, 0, 0) for k in range(2, 200)]
    return _planar([(0, 0, 5)], [(4, 0, 0), *lone], 0.001, 9999) | {"seed": 1}


_MISTAKES = {
    "exact-solver": "Pairs that do not come from the paths. The optimum has a pair that saves less "
    "than theta.",
    "snapping": "No snapping, or scaled lengths that are not rounded up.",
    "decomposition": "One cluster for all points, or one for each.",
    "last-guess": "Keeping the run of the last guess for theta, not the cheapest.",
    "narrow-integers": "Lengths in 32 bits or in single precision.",
    "narrow-integers/wide": "Ticks in 64 bits.",
    "saturated-penalties": "Scaled penalties that saturate at 32 bits.",
    "limited-omega": "A limit on omega, or ticks in 32 bits.",
    "omega-above-31": "A limit of 31 on omega. A split tree of the paper's height needs 32 here.",
    "limited-size": "A limit on the number of points.",
    "first-guess": "Keeping the run of the first guess for theta, not the cheapest.",
    "mixed-guesses": "Choosing a guess for each cluster apart. One more pair is matched only by a "
    "small theta.",
    "rounded-choice": "Comparing the guesses' costs in single precision. The first guess costs 1 "
    "more.",
    "hidden-omega": "Computing with a smaller omega than the reply states. The pair saves 1 part "
    "in 2^16.",
    "rounded-ticks-first": "Ticks in single precision. Only its lower level makes the first red "
    "the cheaper.",
    "rounded-ticks-last": "Ticks in single precision. Only its lower level makes the last red the "
    "cheaper.",
    "biased-coins": "Clusters or trees that part close points.",
    "no-coins": "Split trees that are the same under every seed.",
    "unshuffled": "Taking a split's centres in the order of the net.",
}


def _requests() -> Requests:
    """For each mistake in `_MISTAKES` but one, a request that exposes it under any seed.

    The exception is "saturated-penalties", whose request is `large_penalty`.
    """
    bystanders = [(4**k, 0, 0) for k in range(4, 9)]
    close = _planar([(0, 0, 90), (61, 0, 90)], [(1, 0, 90), (99, 0, 90), *bystanders], 1)
    return {
        **{
            key: request | {"seed": 1}
            for key, request in (_missing_stages() | _close_calls()).items()
        },
        "biased-coins": close | {"draws": DRAWS},
        "no-coins": random_radii(),
        "unshuffled": random_orders(),
        "narrow-integers/wide": wide(random.Random(0)),
    }


def _missing_stages() -> Requests:
    """Requests that expose a port that omits a stage, or that limits its numbers or points."""
    ladder, big = [(k << 20, 0, 4**k) for k in range(1, 7)], 2**44 + 1
    powers = [(2**k + 1, 0, 2**21) for k in range(6, 16)]
    reds = [((v // 4 << 20) + v * v % 7, v % 3, 2 + v % 5) for v in range(100)]
    blues = [((v // 4 << 20) + v * v % 5, v % 4, 1 + v % 7) for v in range(100)]
    return {
        "exact-solver": _planar([(0, 0, 1), (2**22, 0, 2**20)], [(0, 0, 0)], 1),
        "snapping": _planar([(0, 0, 2**24)], powers, 1),
        "decomposition": _planar([(0, 0, 9), (20_001, 0, 9)], [(3, 0, 9), (20_005, 0, 9)], 0.5),
        "last-guess": _planar([*ladder, (0, 0, 2**19)], ladder, 1),
        "narrow-integers": _planar(
            [(0, 0, 3 * big), (big, 1, 3 * big), (MAX_INTEGER, 0, big + 2)],
            [(big + 2, big, 3 * big), (1, 0, 3 * big), (MAX_INTEGER - big, 0, big + 4)],
            0.25,
        ),
        "limited-omega": _planar([(0, 0, 40), (20, 0, 40)], [(11, 0, 40), (31, 0, 40)], 0.001),
        "omega-above-31": _planar([(0, 0, 20)], [(27, 0, 20)], 9e-6),
        "limited-size": _planar(reds, blues, 1, 199_999),
    }


def _close_calls() -> Requests:
    """Requests whose outcome depends on a small difference in cost.

    The locations in a cluster are a power of 2 apart, so no random choice matters.
    """
    # Two reds share a location, and their penalties differ by 16. With θ below 128, the run matches
    # either one, and θ outweighs the saving from a swap. With a larger θ, it first matches both by
    # their links, and then pairs the one with the higher penalty. The request has two copies of
    # this, with the reds in opposite orders.
    far, half = 2**26, 2048
    reds = [(x, 0, half + 64 + more) for x, more in ((0, 0), (0, 16), (far, 16), (far, 0))]
    blues = [(x, 2 * half, 4 * half) for x in (0, far)]
    unit = 2**20  # lengths are rounded up, so a difference of 1 survives the scaling
    large_reds = [(x * unit, 0, (half + 64) * unit + (p > half + 64)) for x, _, p in reds]
    large_blues = [(x * unit, y * unit, p * unit) for x, y, p in blues]
    return {
        "first-guess": _planar(reds, blues, 1),
        "mixed-guesses": _planar(
            [*reds, (2 * far, 0, 512 + 96)], [*blues, (2 * far, 1024, 512)], 1
        ),
        "rounded-choice": _planar(large_reds, large_blues, 1),
        "hidden-omega": _planar([(0, 0, 2**16 + 1)], [(2**17, 0, 2**16 + 1)], 2e-5),
        "rounded-ticks-first": _planar([(4, 0, 0), (2, 6, 4)], [(0, 0, 8)], 5e-5),
        "rounded-ticks-last": _planar([(2, 6, 4), (4, 0, 0)], [(0, 0, 8)], 5e-5),
    }


OP: Op = make_op(
    Run,
    "Theorem 1, a whole run",
    fuzz,
    _MISTAKES,
    _requests,
    {"run_large.json": lambda: {"saturated-penalties": large_penalty()}},
    expect=expect,
    real=lambda rng: real_request(rng, of_run, OP.is_wide, most=24),
    wide=wide,
    of_run=of_run,
    is_wide=lambda request: not fits_64_bits(request) and request != large_penalty(),
)
