"""Instances on which one mistake in the algorithm raises the cost by far more than 10%.

Most lie on a line. These also appear with the colours exchanged, and as shuffled copies in the
plane (see `copies_of`), which catch the mistake for any order of the points and along any axis.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import starmap

from prismatch_conformance.generators.solve.vectors import Case, Dice, Point, written

_DIRECTIONS = [(3, 4), (-4, 3), (0, 5), (-5, 0), (4, -3), (-3, -4)]
"""Vectors of length 5, so that a rotated copy has integer coordinates and distances."""

_SPACING = 100_000

_ON_A_LINE = [
    ("greedy", "stolen-partner", "19:50 0:50", "10:50 29:50"),
    ("greedy", "stolen-must-match", "19:inf 0:inf", "10:inf 29:inf"),
    ("greedy", "nested", "19:90 0:90 76:90 57:90", "10:90 29:90 67:90 86:90"),
    ("greedy", "nearer-but-cheap", "1:1 3:40", "0:5"),
    ("squared", "against-penalties", "0:20", "10:20"),
    ("cut-off-afterwards", "staggered", "0:3 10:3 20:3 30:3", "9:3 19:3 29:3 39:3"),
    ("cut-off-afterwards", "outliers", "0:5 100:5", "99:5 200:5"),
    ("always-match", "too-far", "0:1", "9:2"),
    ("always-match", "one-pair-of-two", "0:4 50:4", "1:4 90:4"),
    ("zero-distance", "crossed", "2:3 9:3 20:3", "20:3 2:3 10:3"),
    ("zero-distance", "must-match", "0:inf 30:inf", "30:inf 0:inf"),
    ("zero-penalty", "free-to-leave", "0:0 50:4", "20:1 51:4"),
    ("zero-dropped", "free-partner", "0:0", "2:30"),
    ("one-threshold", "just-beyond-one", "0:10", "11:10"),
    ("twice-smaller", "unequal", "0:1", "10:40"),
    ("twice-larger", "unequal", "0:1", "19:10"),
    ("merged", "stacks", "0:9 0:9 0:9", "1:9 1:9 1:9"),
    ("merged", "unequal-penalties", "0:1 0:30 0:20", "2:9 3:9"),
    ("coincident-first", "dear-neighbour", "0:1 2:40", "0:5"),
]


def traps() -> Iterator[Case]:
    for case in starmap(written, _ON_A_LINE):
        yield from (case, case.mirrored(), copies_of(case))
    yield from _penalty_traps()
    yield from _long_traps()
    yield from _near_ties()
    yield _overestimated(100)


def _penalty_traps() -> Iterator[Case]:
    for name, costly, cheap in [("dear-point", "0:50", "9:1"), ("who-pays", "1:2 4:60", "0:9")]:
        for mistake, red, blue in ("red-penalty", costly, cheap), ("blue-penalty", cheap, costly):
            case = written(mistake, name, red, blue)
            yield from (case, copies_of(case))
    # These depend on the order of the points, which `copies_of` would shuffle.
    for case in [
        written("first-penalty", "dear-second", "50:1 0:60", "9:1"),
        written("first-penalty", "cheap-second", "0:60 100:1", "1:2 140:2"),
        written("last-point", "dear-last", "0:3 20:3 40:90", "1:3 21:3 45:3"),
    ]:
        yield from (case, case.mirrored())


def _long_traps() -> Iterator[Case]:
    for neighbours in 3, 10, 32, 70:
        case = _far_partner(neighbours, 900)
        yield from (case, replace(_far_partner(neighbours, "inf"), name=f"{case.name}-must-match"))
    yield from map(_relay, (3, 8, 25, 60))
    yield from map(_horseshoe, (2, 5, 12))
    yield from map(_nested, (3, 5))


def _near_ties() -> Iterator[Case]:
    """Cases in which a point has two possible partners, whose costs have the ratio 1 + 2ε.

    Their ε is 0.0001, so a port that ignores it and always uses 0.1 may choose the wrong partner.
    """
    for name, blue in ("nearer-first", "10000:0 10002:0"), ("nearer-last", "10002:0 10000:0"):
        case = written("fixed-eps", name, "0:30000", blue, eps=0.0001)
        yield from (case, case.mirrored())


def wide_field() -> Case:
    """A case of 5,200 points, all of which the greedy algorithm matches wrongly.

    It consists of copies of one small case, too far apart for any pair to join two of them.
    """
    case = written("size-limit", "5200", "19:50 0:50", "10:50 29:50", eps=0.01)
    return copies_of(case, copies=1300)


def copies_of(case: Case, copies: int = 6) -> Case:
    """Place copies of a case in the plane, each scaled and rotated, and shuffle their points.

    The given case must have its points at integer positions on a line.
    """
    dice = Dice(case.id)

    def spread(side: Sequence[Point]) -> list[Point]:
        return dice.shuffled([_placed(point, copy) for copy in range(copies) for point in side])

    return replace(case, name=f"{case.name}-field", red=spread(case.red), blue=spread(case.blue))


def _placed(point: Point, copy: int) -> Point:
    ((position,), penalty), (dx, dy) = point, _DIRECTIONS[copy % len(_DIRECTIONS)]
    stretch = 1 + copy % 4
    x, y = _SPACING * (copy % 3 - 1), _SPACING * (copy // 3)
    at = (x + stretch * dx * position, y + stretch * dy * position)
    return at, penalty if isinstance(penalty, str) else 5 * stretch * penalty


def _far_partner(neighbours: int, penalty: int | str) -> Case:
    """Two distant groups, one with an extra red and one with an extra blue.

    An optimal matching has a pair that joins the groups.
    """
    groups: list[Point] = [
        ((left + i % 8, i // 8), penalty) for left in (0, 200) for i in range(neighbours)
    ]
    dice = Dice(f"far partner {neighbours}")
    red = dice.shuffled([*groups, ((-1, 0), penalty)])
    blue = dice.shuffled([*groups, ((199, 0), penalty)])
    return Case("nearest-only", f"beyond-{neighbours}", red, blue)


def _relay(links: int) -> Case:
    """A row of points, whose last augmenting path runs through all the pairs matched before it."""
    red: list[Point] = [((31 * i, 0), 5000) for i in range(links + 1)]
    blue: list[Point] = [((31 * i + 16, 0), 5000) for i in range(links + 1)]
    return Case("short-paths", f"relay-{links}", red[::-1], blue)


def _overestimated(side: int) -> Case:
    """A case in which the largest guess for θ is far too large.

    Only one pair on the line has high penalties, and an HST stretches its distance to about the
    length of the whole line. The estimate of the optimum, and so θ, is then too large. Beyond the
    line are red-blue pairs at distance 0, which this θ leaves unmatched, so they pay their
    penalties.
    """
    line: list[Point] = [((1000 * i,), 0 if i else 10**6) for i in range(side)]
    twins: list[Point] = [((10**6 + 2000 * i,), 2) for i in range(side)]
    mirrored: list[Point] = [((-1010 - x,), penalty) for (x,), penalty in line]
    return Case("one-guess", f"line-{side}", line + twins, mirrored + twins)


def _horseshoe(side: int) -> Case:
    """Points along a horseshoe, whose two tips are an optimal pair.

    A port that squares the distances prefers many pairs of length 1 along the horseshoe.
    """
    path = [(0, y) for y in range(side)] + [(x, side) for x in range(side + 1)]
    path += [(side + 1, y) for y in range(side, -1, -1)]
    stops: list[Point] = [(at, 1000) for at in path]
    return Case("squared", f"horseshoe-{side}", stops[:-1], stops[1:])


def _nested(levels: int) -> Case:
    """The worst case of the greedy algorithm.

    Each level is two copies of the level below, with a gap slightly less than the width of a copy.
    """
    positions = [0, 100]
    for _ in range(levels):
        positions += [x + 2 * positions[-1] - 1 for x in positions]
    stops: list[Point] = [((x,), 100_000) for x in positions]
    return Case("greedy", f"nested-{levels}-levels", stops[::2], stops[1::2])
