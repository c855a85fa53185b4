"""The inputs of the benchmarks, by name.

They are the five random `FAMILIES`, the *shapes* below, which model real work, and the
persistence diagrams that the program Hera uses as tests.

Each shape takes the total number of points. Distances are Euclidean unless its docstring names a
metric. Where it gives two penalties, the first is for reds and the second for blues. In a
persistence diagram, a point's penalty is its distance from the diagonal.
"""

import itertools
import math
import os
import sys
from collections.abc import Callable, Iterable
from functools import cache
from pathlib import Path
from random import Random

from prismatch import Instance
from prismatch_oracle.families import FAMILIES
from tools.pages import DOCS

Point = list[float]
Shape = Callable[[int, Random], Instance]


def around(centre: Iterable[float], deviation: float, rng: Random) -> Point:
    return [rng.gauss(x, deviation) for x in centre]


def embeddings(n: int, rng: Random) -> Instance:
    """Gaussian points in 128 dimensions, with penalty 6.

    Three blues in four are copies of reds, with noise of standard deviation 0.5.
    """
    red = [around([0] * 128, 1, rng) for _ in range(n // 2)]
    blue = [around(point, 0.5, rng) for point in rng.sample(red, 3 * n // 8)]
    blue += [around([0] * 128, 1, rng) for _ in range(len(red) - len(blue))]
    rng.shuffle(blue)
    return Instance(red, blue, 6, 6)


def covariates(n: int, rng: Random) -> Instance:
    """Gaussian points in 10 dimensions, with three blues for each red and penalties 4 and 0.

    The means of the colours differ by 0.3 in each coordinate.
    """
    red = [around([0.3] * 10, 1, rng) for _ in range(n // 4)]
    return Instance(red, [around([0] * 10, 1, rng) for _ in range(n - len(red))], 4, 0)


def line(n: int, rng: Random) -> Instance:
    """Points on a line from two unit Gaussians whose means are 0.5 apart, with penalty 100."""
    red, blue = ([rng.gauss(mean, 1) for _ in range(n // 2)] for mean in (0, 0.5))
    return Instance(red, blue, 100, 100)


def dimension_0(n: int, rng: Random) -> Instance:
    """Persistence diagrams with all births at 0, and exponentially distributed deaths."""
    return _diagrams(n, lambda: (0, rng.expovariate(1)))


def image(n: int, rng: Random) -> Instance:
    """Persistence diagrams with integer coordinates and many equal points, as images give."""
    return _diagrams(n, lambda: (round(rng.gauss(128, 20)), 1 + int(rng.expovariate(1 / 6))))


def zones(n: int, rng: Random) -> Instance:
    """Points at 60 locations in the unit square, with Manhattan distances and penalties ≤ 0.5."""
    points = rng.choices([(rng.random(), rng.random()) for _ in range(60)], k=n)
    penalties = [rng.uniform(0, 0.5) for _ in points]
    return Instance(points[::2], points[1::2], penalties[::2], penalties[1::2], "manhattan")


def apart(n: int, rng: Random) -> Instance:
    """Reds in a unit square, and blues in one that is shifted by 3, with penalty 10."""
    red, blue = ([(x + rng.random(), rng.random()) for _ in range(n // 2)] for x in (0, 3))
    return Instance(red, blue, 10, 10)


def blocks(n: int, rng: Random) -> Instance:
    """Reds on a 200 × 200 integer grid, and blues on one that is shifted by (40, 40).

    Distances are Manhattan, and the penalty is 300.
    """
    red, blue = (
        [(shift + rng.randrange(200), shift + rng.randrange(200)) for _ in range(n // 2)]
        for shift in (0, 40)
    )
    return Instance(red, blue, 300, 300, "manhattan")


def voxels(n: int, rng: Random) -> Instance:
    """Each colour fills about half the cells of a cubic grid, with penalties ∞ and 0.

    Nine in ten of a colour's cells hold the other colour too.
    """
    cube = list(itertools.product(range(math.ceil(n ** (1 / 3))), repeat=3))
    own = n // 20
    cells = rng.sample(cube, n // 2 + own)
    return Instance(sorted(cells[: n // 2]), sorted(cells[own:]), math.inf, 0)


def couriers(n: int, rng: Random) -> Instance:
    """Two red couriers for every three blue orders, in 40 towns whose sizes follow Zipf's law.

    Distances are haversine. A courier's penalty is 2 km, and an order's is 5 to 30 km.
    """
    towns = [(rng.uniform(44, 54), rng.uniform(-2, 20)) for _ in range(40)]
    homes, reds = rng.choices(towns, _zipf(40), k=n), 2 * n // 5
    red = [around(town, 0.04, rng) for town in homes[:reds]]
    blue = [around(town, 0.08, rng) for town in homes[reds:]]
    return Instance(red, blue, 2, [rng.uniform(5, 30) for _ in blue], "haversine")


def colours(n: int, rng: Random) -> Instance:
    """The RGB pixels of two pictures, each made of shades of six colours. All must be matched."""

    def pixel(tint: Point) -> list[int]:
        light = rng.uniform(0.4, 1.1)
        return [min(max(round(rng.gauss(light * x, 6)), 0), 255) for x in tint]

    def picture() -> list[list[int]]:
        tints = [[rng.uniform(30, 255) for _ in "rgb"] for _ in range(6)]
        return [pixel(tint) for tint in rng.choices(tints, _zipf(6), k=n // 2)]

    return Instance(picture(), picture(), math.inf, math.inf)


def time_stamps(n: int, rng: Random) -> Instance:
    """Two logs of the same bursts of events, in Unix milliseconds, with penalty 500.

    Each log misses a tenth of the events.
    """
    gaps = (rng.expovariate(1 / (60_000 if rng.random() < 0.02 else 40)) for _ in range(5 * n // 9))
    events = list(itertools.accumulate(gaps, initial=1.7e12))
    red, blue = (
        sorted(round(rng.gauss(moment + lag, 15)) for moment in rng.sample(events, n // 2))
        for lag in (0, 120)
    )
    return Instance(red, blue, 500, 500)


def crystal(n: int, rng: Random) -> Instance:
    """The reds are sites of a face-centred cubic lattice, and the blues its displaced atoms.

    The atoms are rotated by 5° and have noise added. The penalty is 2.
    """
    cube = itertools.product(range(math.ceil((1.05 * n) ** (1 / 3))), repeat=3)
    sites = [site for site in cube if sum(site) % 2 == 0][: math.ceil(0.51 * n)]
    atoms = [around(_turned(x, y, z, math.radians(5)), 0.1, rng) for x, y, z in sites]
    return Instance(sites, rng.sample(atoms, n - len(sites)), 2, 2)


def cells(n: int, rng: Random) -> Instance:
    """Cell nuclei on a sphere, before and after it twists, with penalty 3.

    A nucleus moves by up to about the distance to its neighbours, and one in five divides.
    """
    reds = 5 * n // 11
    radius = math.sqrt(reds / (4 * math.pi))
    directions = [around([0] * 3, 1, rng) for _ in range(reds)]
    red = [around([radius * x / math.hypot(*v) for x in v], 0.2, rng) for v in directions]
    mothers = red + rng.sample(red, n - 2 * reds)
    blue = [around(_turned(x, y, z, 2 * z / radius**2), 0.3, rng) for x, y, z in mothers]
    rng.shuffle(blue)
    return Instance(red, blue, 3, 3)


def baskets(n: int, rng: Random) -> Instance:
    """Shopping baskets, as counts of 48 goods whose popularity follows Zipf's law.

    Distances are Manhattan, and a basket's penalty is half its number of items.
    """
    bought = [rng.choices(range(48), _zipf(48), k=rng.randint(1, 12)) for _ in range(n)]
    counts = [[basket.count(good) for good in range(48)] for basket in bought]
    penalties = [len(basket) / 2 for basket in bought]
    return Instance(counts[::2], counts[1::2], penalties[::2], penalties[1::2], "manhattan")


def boxes(n: int, rng: Random) -> Instance:
    """Red boxes of log-normal size, and on average four noisy blue copies of each.

    A box is given by two corners, and distances are Chebyshev. A red's penalty is its width, and a
    blue's is 0.
    """
    frame, sizes = 20 * math.sqrt(n), [rng.lognormvariate(3, 0.8) for _ in range(n // 5)]
    places = [(rng.uniform(0, frame), rng.uniform(0, frame), size) for size in sizes]
    red = [(x, y, x + size, y + size * rng.uniform(0.5, 2)) for x, y, size in places]
    seen = rng.choices(range(len(red)), k=n - len(red))
    return Instance(red, [around(red[i], sizes[i] / 5, rng) for i in seen], sizes, 0, "chebyshev")


def _diagrams(n: int, birth_and_life: Callable[[], tuple[float, float]]) -> Instance:
    bars = [birth_and_life() for _ in range(n)]
    points = [(birth, birth + life) for birth, life in bars]
    penalties = [life / math.sqrt(2) for _, life in bars]
    return Instance(points[::2], points[1::2], penalties[::2], penalties[1::2])


def _zipf(count: int) -> list[float]:
    return [1 / rank for rank in range(1, count + 1)]


def _turned(x: float, y: float, z: float, angle: float) -> Point:
    cos, sin = math.cos(angle), math.sin(angle)
    return [x * cos - y * sin, x * sin + y * cos, z]


def _by_name(*shapes: Shape) -> dict[str, Shape]:
    return {shape.__name__.replace("_", "-"): shape for shape in shapes}


REPORTED = _by_name(embeddings, covariates, line, dimension_0, image, zones, apart, blocks, voxels)
"""Shapes taken from bug reports on matching software. We used them to develop our solver."""

HELD_OUT = _by_name(couriers, colours, time_stamps, crystal, cells, boxes)
"""Shapes written without sight of our solver.

`baskets` was written in that way too, but is left out because we then changed the solver to suit
it.
"""

SHAPES = REPORTED | _by_name(baskets) | HELD_OUT
CASES = FAMILIES | SHAPES


def instance(case: str, n: int, seed: int = 0) -> Instance:
    """Return a seeded instance of n points, where n is even.

    The case "hera" ignores the seed, and reads the two diagrams of Hera's `test_{n/2}`.
    """
    return hera(f"test_{n // 2}") if case == "hera" else CASES[case](n, Random(seed))


def _hera_files(name: str) -> list[Path]:
    data = Path(os.environ.get("PRISMATCH_DATA", DOCS.parent.parent / "shared" / "data"))
    return [data / "hera" / f"{name}_{side}" for side in "AB"]


@cache
def has_hera(name: str) -> bool:
    """Tell whether this pair of Hera's diagrams is in the folder `$PRISMATCH_DATA`.

    Warn once if it is not.
    """
    if not (found := all(path.exists() for path in _hera_files(name))):
        print(f"skipping Hera's {name}: its files are absent (set PRISMATCH_DATA)", file=sys.stderr)
    return found


def hera(name: str, most: int | None = None) -> Instance:
    """Read two of Hera's diagrams as an instance under L∞, keeping up to `most` points of each."""
    red, blue = (
        [tuple(map(float, row.split())) for row in rows[:most] if row]
        for rows in (path.read_text("utf-8").splitlines() for path in _hera_files(name))
    )
    red_penalty, blue_penalty = ([abs(y - x) / 2 for x, y in side] for side in (red, blue))
    return Instance(red, blue, red_penalty, blue_penalty, "chebyshev")
