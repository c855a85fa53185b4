"""Random instances for `solve`, which expose faults that appear only after many augmentations.

They come from three sources: plain random points, the families of `prismatch generate`, and the
generators that the check of Theorem 1 uses.
"""

import math
import random
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from prismatch_conformance.generators.solve.vectors import Case, Dice, Penalty, Point
from prismatch_io.formats.fields import Json
from prismatch_oracle.families import FAMILIES
from prismatch_oracle.hard import WITH_COORDINATES
from prismatch_proofs import case as proofs
from prismatch_proofs.generators import theorem_cases

EPSILONS = (0.001, 0.01, 0.01, 0.1, 0.1, 0.1, 0.25, 1.0, 4.0)
"""The values of ε for random requests. They leave out 0, because Theorem 1 needs ε > 0."""

_MOST = {"detections": 200, "uniform": 200, "diagrams": 200, "perfect": 100, "shifted": 100}
"""The largest number of points for each family.

In `perfect` and `shifted` most pairs are worth matching, which slows the paper's method.
"""

_MOST_OF_HARD = dict.fromkeys(WITH_COORDINATES, 100) | {"chains": 48}
"""The largest number of points for each hard family.

With more points, the numbers in `chains` would need more than `_BITS` bits.
"""

_GENERATORS: Sequence[Callable[[random.Random], proofs.Case]] = (
    theorem_cases.close_calls,
    theorem_cases.on_the_rim,
    theorem_cases.shared_locations,
    theorem_cases.unmatched_local,
    theorem_cases.below_the_refinement,
    theorem_cases.any_points,
    theorem_cases.must_match,
    theorem_cases.degenerate,
)

_BITS = 22
"""The limit on the bit length of every number, so that a port can use 1e9 as infinity."""


def real(rng: random.Random) -> Json:
    if rng.random() < 0.5:
        return _of_generator(rng.choice(_GENERATORS), rng).request()
    family, most = rng.choice(list((_MOST | _MOST_OF_HARD).items()))
    return _of_family(family, rng.randint(most // 2, most), rng.choice(EPSILONS), rng).request()


def real_cases() -> Iterator[Case]:
    for family, points in _MOST.items():
        yield _of_family(family, points, 0.01, random.Random(family))
    for generator in _GENERATORS:
        case = _of_generator(generator, random.Random(generator.__name__))
        yield replace(case, metric="euclidean")  # the one metric that no port may skip


def _of_family(family: str, points: int, eps: float, rng: random.Random) -> Case:
    """A case from `family`, rounded so that it does not depend on the platform's maths library."""
    instance = (FAMILIES | WITH_COORDINATES)[family](points, rng)
    sides = (instance.red, instance.red_penalty), (instance.blue, instance.blue_penalty)
    red, blue = (
        [([round(x, 6) for x in at], round(p, 6)) for at, p in zip(*side, strict=True)]
        for side in sides
    )
    return Case("real-size", f"{family}-{points}", red, blue, eps=eps)


def _of_generator(generator: Callable[[random.Random], proofs.Case], rng: random.Random) -> Case:
    case, must = generator(rng), theorem_cases.MUST_MATCH
    largest = max(abs(x) for at, p in case.points for x in (*at, 0 if p == must else p))
    halvings = max(0, largest.bit_length() - _BITS)

    def shrunk(side: Sequence[proofs.Point]) -> list[Point]:
        return [
            ([math.ldexp(x, -halvings) for x in at], "inf" if p == must else p / (1 << halvings))
            for at, p in side
        ]

    name = generator.__name__.replace("_", "-")
    return Case("stages", name, shrunk(case.red), shrunk(case.blue), case.metric, eps=case.eps)


Place = Callable[[Dice], list[float]]
Price = Callable[[Dice], Penalty]


def _grid(width: int, dimension: int = 2) -> Place:
    return lambda dice: [dice.below(width) for _ in range(dimension)]


def _map(width: int) -> Place:
    """A function that draws the centre of a random cell of a map, in metres east and north."""
    return lambda dice: [origin + dice.below(width) for origin in (500_000.5, 4_000_000.5)]


def _clustered(dice: Dice) -> list[float]:
    centre = dice.below(4)
    return [(3000 * centre + dice.below(500)) / 100, (4000 * (centre % 2) - dice.below(500)) / 100]


def _globe(dice: Dice) -> list[float]:
    return [(dice.below(1801) - 900) / 10, (dice.below(3601) - 1800) / 10]


def _prices(typical: int) -> dict[str, Price]:
    mixed: list[Penalty] = [0, "inf", typical, typical, 3 * typical]
    return {
        "one-penalty": lambda _: typical,
        "own-penalties": lambda dice: dice.below(8 * typical + 1) / 4,
        "zero-and-infinite": lambda dice: mixed[dice.below(len(mixed))],
    }


# Each row has: mistake, name, metric, how to draw a point, typical penalty, numbers of reds, blues.
_SHAPES: list[tuple[str, str, str, Place, int, int, int]] = [
    ("bookkeeping", "line", "euclidean", _grid(1000, 1), 60, 20, 23),
    ("bookkeeping", "plane", "euclidean", _grid(1000), 150, 40, 36),
    ("bookkeeping", "space", "euclidean", _grid(100, 3), 30, 24, 24),
    ("bookkeeping", "ten-dimensions", "euclidean", _grid(10, 10), 6, 12, 14),
    ("bookkeeping", "clusters", "euclidean", _clustered, 25, 30, 30),
    ("bookkeeping", "few-reds", "euclidean", _grid(100), 20, 12, 35),
    ("bookkeeping", "few-blues", "euclidean", _grid(100), 20, 35, 12),
    ("bookkeeping", "manhattan", "manhattan", _grid(200, 3), 80, 22, 25),
    ("bookkeeping", "chebyshev", "chebyshev", _grid(200, 3), 40, 25, 22),
    ("bookkeeping", "globe", "haversine", _globe, 2500, 20, 20),
    ("ties", "small-grid", "euclidean", _grid(5), 1, 30, 30),
    ("ties", "few-places", "euclidean", _grid(6, 1), 1, 25, 28),
    ("ties", "manhattan-grid", "manhattan", _grid(8), 2, 36, 33),
    ("ties", "chebyshev-grid", "chebyshev", _grid(8), 1, 33, 36),
]


def seeded_cases() -> Iterator[Case]:
    for mistake, shape, metric, place, typical, reds, blues in _SHAPES:
        for pricing, price in _prices(typical).items():
            yield _drawn(mistake, f"{shape}-{pricing}", place, price, reds, blues, metric=metric)
    yield _drawn("bookkeeping", "plane-perfect", _grid(1000), lambda _: "inf", 30, 30)
    yield _drawn("bookkeeping", "grid-perfect", _grid(6), lambda _: "inf", 30, 30)


def large_seeded_cases() -> Iterator[Case]:
    """Cases with thousands of points.

    Each point is worth matching to only a few others, so the oracles need only seconds.
    """
    slow = partial(_drawn, slow=True)
    yield slow("bookkeeping", "plane-2400", _grid(1000), lambda _: 30, 1200, 1200)
    yield slow("ties", "grid-3000", _grid(40), lambda dice: 1 + dice.below(2), 1500, 1500)
    yield slow("ties", "manhattan-2000", _grid(36), lambda _: 2, 1040, 960, metric="manhattan")
    yield slow("ties", "line-2000", _grid(700, 1), lambda dice: dice.below(7), 950, 1050)
    # The same mistakes, at a size that the paper's method solves well within the time limit.
    yield _drawn("bookkeeping", "map-1000", _map(650), lambda _: 20, 500, 500, eps=0.01)
    yield _drawn("ties", "map-grid-1000", _map(26), lambda dice: dice.below(3), 520, 480, eps=0.01)


def _drawn(
    mistake: str, name: str, place: Place, price: Price, reds: int, blues: int, **others: Any
) -> Case:
    """A case of random points, seeded by `name`. `others` are further fields of `Case`.

    `place` draws each point's position, and `price` draws its penalty.
    """
    dice = Dice(name)
    drawn: list[Point] = [(place(dice), price(dice)) for _ in range(reds + blues)]
    return Case(mistake, name, drawn[:reds], drawn[reds:], **others)
