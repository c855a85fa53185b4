"""Edge cases for `solve`: empty or infeasible instances, extreme numbers, and each metric."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import starmap

from prismatch_conformance.generators.solve.vectors import Case, Point, written

_EITHER_COLOUR = [
    ("empty-side", "two-pay", "", "1:2 4:3"),
    ("empty-side", "one-pays-nothing", "", "1,1:0"),
    ("empty-side", "in-space", "", "1,2,3:0.5 1,2,3:7 -4,0,2:0"),
    ("infeasible", "two-for-one", "0:inf 1:inf", "0:1"),
    ("infeasible", "no-partner-at-all", "0,0:inf", ""),
    ("infeasible", "all-must-match", "0,0:inf 1,0:inf 2,0:inf", "0,1:inf 1,1:inf"),
    ("infeasible", "among-finite", "0:1 1:inf 2:0 3:inf 4:inf", "1:9 3:9"),
    ("infeasible", "coincident", "5,5:inf 5,5:inf", "5,5:0"),
    ("false-infeasible", "just-enough", "0:inf 1:inf 2:3", "10:0 20:0"),
    ("false-infeasible", "must-match-each-other", "0:inf 9:1 8:1", "7:inf"),
    ("small-infinity", "distant-partner", "0:inf", "5000000:1"),
    ("small-infinity", "against-a-dear-rival", "900:inf 0:2000000", "1:1"),
]

_AS_WRITTEN = [
    ("empty-side", "no-points", "", ""),
    ("cycling", "repeated-points", "0:5 0:5 0:5 0:5", "1:5 1:5 1:5"),
    ("cycling", "tenths", "0.8:0.5 0.6:0.5", "0.4:0.5 0.5:0.5"),
    ("cycling", "all-zero", "0,0:0 0,0:0 0,0:0", "0,0:0 0,0:0"),
    ("cycling", "one-place", "1,1:2 1,1:2 1,1:2 1,1:2", "1,1:2 1,1:2 1,1:2 1,1:2"),
    ("ties", "distance-equals-penalties", "0:2 10:1", "5:3 13:2"),
    ("ties", "square", "0,0:5 1,1:5", "0,1:5 1,0:5"),
    ("ties", "circle", "0,0:9 0,0:9", "3,4:1 4,3:1 -5,0:1 0,5:1 -3,-4:1"),
    ("zero-distance", "two-exchanged", "2:1 7:1", "7:1 2:1"),
    ("zero-distance", "negative-zero", "0.0,-0.0:1", "-0.0,0.0:1"),
    ("cut-off-afterwards", "two-by-two", "0:2 3:2", "2.5:2 6:2"),
    ("always-match", "five-apart", "0:1", "5:1"),
    ("squared", "below-one", "0:0.01", "0.1:0.01"),
    ("float32", "timestamps", "1700000001:40 1700000031:40", "1700000032:40 1700000002:40"),
    ("float32", "far-from-origin", "1e9,0:3 2e9,0:3", "1000000020,0:3 2000000001,0:3"),
    ("float32", "ninth-decimal", "1.00000001:1e-9", "1.00000003:1e-9"),
    ("float32", "map-grid", "0,9000000.1:0.01 0,9000005.4:0.01", "0,9000000.3:0.01"),
    ("two-coordinates", "height", "0,0,0:20 1,0,30:20", "0,0,30:20 1,0,0:20"),
    ("two-coordinates", "overhead", "0,0,0:2", "0,0,50:2"),
    ("two-coordinates", "fourth", "0,0,0,0:9 1,0,0,9:9", "0,0,0,9:9 1,0,0,0:9"),
    ("two-coordinates", "eighth", "1,1,1,1,1,1,1,0:2", "1,1,1,1,1,1,1,30:2"),
]

_BY_METRIC = {
    "manhattan": [
        ("wrong-norm", "manhattan-diagonal", "0,0:7.5", "10,10:7.5"),
        ("wrong-norm", "manhattan-rivals", "0,0,0,0:50", "4,4,4,4:0 9,0,0,0:0"),
        ("wrong-norm", "manhattan-signs", "5,-5,5:9", "-5,5,-5:9"),
        ("two-coordinates", "manhattan", "0,0,0:2", "1,0,-40:2"),
        ("infeasible", "manhattan", "0,0:inf 1,1:inf", "2,2:inf"),
        ("empty-side", "manhattan", "3,4:2", ""),
    ],
    "chebyshev": [
        ("wrong-norm", "chebyshev-diagonal", "0,0:7", "10,10:7"),
        ("wrong-norm", "chebyshev-rivals", "0,0,0,0:50", "5,5,5,5:0 9,0,0,0:0"),
        ("wrong-norm", "chebyshev-signs", "5,-5,5:8", "-5,5,-5:8"),
        ("two-coordinates", "chebyshev", "0,0,0:2", "1,0,-40:2"),
        ("infeasible", "chebyshev", "0,0:1", "1,1:inf 2,2:inf"),
        ("empty-side", "chebyshev", "", "3,4:2"),
    ],
    "haversine": [
        ("wrong-norm", "haversine-degrees", "0,0:20", "3,4:20"),
        ("swapped-axes", "arctic-rivals", "80,0:2000", "80,10:0 75,0:0"),
        ("swapped-axes", "antarctic", "-75,10:400", "-75,20:400"),
        ("swapped-axes", "high-longitude", "0,85:100", "10,85:100"),
        ("flat-earth", "date-line", "10,179.5:500", "10,-179.5:500"),
        ("flat-earth", "across-the-pole", "89,0:900", "89,180:900"),
        # A third point keeps the optimum above 0, since the pair's distance may not round to 0.
        ("flat-earth", "at-the-pole", "90,-60:5 0,0:1", "90,100:5"),
        ("flat-earth", "one-meridian", "-30,180:5 0,0:1", "-30,-180:5"),
        ("wrong-unit", "miles", "0,0:36", "1,0:36"),
        ("wrong-unit", "metres", "48,2:400", "49,3:400"),
        ("arc-cosine", "a-centimetre", "0,0:1e-6", "0,1e-7:1e-6"),
        ("false-infeasible", "other-hemisphere", "30,40:inf", "-20,-120:inf"),
        ("infeasible", "haversine", "0,0:inf 1,1:inf", "2,2:3"),
        ("empty-side", "haversine", "52,13:2", ""),
    ],
}

_OPTIONAL = [
    ("drowning", "magnitudes", "0:1e18 10:1 1e9:1e-9", "0.25:1e18 10.5:1 -1e9:1e-9"),
    ("drowning", "huge-penalties", "0:1e30 10:1e30", "11:1e30 1:1e30"),
    ("drowning", "tiny-must-match", "0:inf 1e-19:inf", "1.1e-19:inf 1e-20:inf"),
    ("drowning", "one-huge-penalty", "0:1e100 5:1 20:3", "9:1 1:1 21:3"),
    ("small-infinity", "beyond-1e12", "0:inf", "1e13:1"),
    ("small-infinity", "beyond-1e100", "1:inf 0:1e120", "0:1"),
]


def edges() -> Iterator[Case]:
    for case in starmap(written, _EITHER_COLOUR):
        yield from (case, case.mirrored())
    yield from starmap(written, _AS_WRITTEN)
    for metric, rows in _BY_METRIC.items():
        yield from (written(*row, metric=metric) for row in rows)
    yield from (written(*row, optional=True) for row in _OPTIONAL)
    antipodes = written("antipodes", "must-match", "8,40:inf", "-8,-140:inf", metric="haversine")
    yield replace(antipodes, optional=True)
    yield from _scales()


def _scales() -> Iterator[Case]:
    """One instance, multiplied by many powers of 10.

    A port cannot pass by luck: matching all points, matching none, and matching the i-th red to the
    i-th blue are all far from optimal.
    """
    red, blue = "0,0:9 20,0:9 0,70:1", "20,1:9 60,70:1 1,0:9"
    for mistake, exponents, optional in [
        ("absolute-tolerance", (-5, -8, -11, -14, -18, -30, -100), False),
        ("overflow", (4, 5, 6), False),
        # From this scale on, a fixed big-M for the forbidden entries of a matrix is too small.
        ("overflow", (9, 18, 40, 140), True),
        ("underflow", (-170, -250), True),
    ]:
        for exponent in exponents:
            case = written(mistake, f"times-1e{exponent}", red, blue, optional=optional)
            yield replace(case, red=_scaled(case.red, exponent), blue=_scaled(case.blue, exponent))


def _scaled(side: Sequence[Point], exponent: int) -> list[Point]:
    # Parsing is correctly rounded on every platform, but `pow` is not.
    return [([float(f"{x}e{exponent}") for x in at], float(f"{p}e{exponent}")) for at, p in side]
