"""The op `constants`, with its random requests and its test vectors."""

import math
import random
from collections.abc import Iterator

from prismatch.prism.theta import ThetaGuessed
from prismatch.spread.net import KAPPA
from prismatch.spread.scaling import Scaled
from prismatch_conformance.generators.shared.building import as_request, make_op
from prismatch_conformance.judges.constants import Constants
from prismatch_conformance.pipeline import Stages, real_run
from prismatch_io.formats.fields import MAX_INTEGER, Json, written


def is_wide(request: Json) -> bool:
    given = Constants(request)
    least = [low for low, _ in given.expectation().values()]
    return max(given.tree_optimum, *least) > MAX_INTEGER


def _request(n: int, eps: float, height: int, optimum: int, bound: int) -> Json:
    return as_request(n=n, eps=eps, height=height, tree_optimum=optimum, optimum_bound=bound)


def fuzz(rng: random.Random, bits: range = range(4, 44)) -> Json:
    n = rng.randint(2, 2 << rng.randint(0, 11))
    eps = rng.choice([3, 1, 0.5, 0.25, 0.1, 0.01, 0.001, rng.randint(1, 999) / 1000])
    optimum = rng.randint(1, 1 << rng.choice(bits))
    return _request(n, eps, rng.randint(1, 48), optimum, optimum + rng.randint(0, optimum))


def simpler(request: Json) -> Iterator[Json]:
    given = vars(Constants(request))
    if given.pop("eps") < 1:
        yield request | {"eps": 1}
    for key, value in given.items():
        least = 2 if key == "n" else 1
        for lower in sorted({least, value // 2}):
            if least <= lower < value:
                yield request | {key: written(lower)}


def of_run(stages: Stages) -> Iterator[Json]:
    n, scaled = stages.problem.size, stages.all(Scaled)[0]
    bound = math.ceil(scaled.scaled.factor * scaled.estimate.optimum) + (KAPPA + 1) * n
    height = max(graph.distance.tree.height for _, graph in stages.subproblems)
    yield _request(n, stages.eps, height, int(stages.all(ThetaGuessed)[0].tree_optimum), bound)


_FIXED: dict[str, tuple[str, int, float, int, int, int]] = {
    "whole-eps": ("Using eps where the proofs of §3 have eps/4.", 1000, 0.1, 20, 10**9 + 7, 10**9),
    "eps-above-one": ("Not lowering an eps above 1 to 1.", 40, 64, 12, 99_991, 100_003),
    "one-level-short": ("Putting delta for delta + 1 in omega.", 2, 0.5, 2, 801, 807),
    "theta-zero": ("Rounding a small guess for theta down to 0.", 50, 0.25, 9, 101, 251),
    "few-repetitions": ("Repeating only log n times where n is small.", 3, 1, 11, 1201, 1213),
    "odd-radius": ("Leaving the radius bound odd.", 5, 1, 8, 4001, 4006),
    "fixed-constants": ("Constants that do not grow with n.", 100_000, 0.5, 44, 2**41 + 1, 2**42),
    "narrow-product": ("Working out 3n(n - 1) in 32 bits.", 40_000, 1, 20, 10**13 + 1, 10**13),
    "limited-omega": ("A limit on omega, or a budget in 32 bits.", 5000, 1e-6, 50, 2**43 - 1, 9),
    "narrow-integers": ("Lengths in 32 bits.", 2, 1, 50, 2**53 - 1, 2**47 - 1),
    "narrow-integers/wide": ("Lengths in 128 bits.", 200, 1e-12, 90, 2**130 + 1, 2**131 + 1),
}
"""For each mistake of a port, a description and the arguments of `_request` that expose it."""

OP = make_op(
    Constants,
    "§3, §6 constants",
    fuzz,
    {key: row[0] for key, row in _FIXED.items()},
    lambda: {key: _request(*row[1:]) for key, row in _FIXED.items()},
    simpler=simpler,
    real=lambda rng: next(of_run(real_run(rng, 40))),
    wide=lambda rng: fuzz(rng, range(60, 110)),
    of_run=of_run,
    is_wide=is_wide,
)
