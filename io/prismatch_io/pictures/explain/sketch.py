"""The positions of the points in the picture. The page's script separates overlapping ones."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import accumulate, pairwise

from prismatch import Instance
from prismatch.theorem.finite import finite_problem
from prismatch_io.pictures.explain.step import partition
from prismatch_io.pictures.plot_scene import longitude_scale, plane_coordinates

Axis = Sequence[float]

WIDEST_GAP = 3
"""The widest gap drawn, as a multiple of the sum of all narrower gaps.

Without this limit, one distant point would squeeze all the others together.
"""

MAP_CAPTIONS = {
    "haversine": "Longitude runs across and latitude up. Costs are in kilometres.",
    "sky": "Right ascension runs across and declination up. Costs are in degrees of arc.",
}


@dataclass(frozen=True)
class Sketch:
    """The layout of the points.

    `positions` lie in the unit square, and `places` lists the groups of points that share a
    location.
    """

    positions: list[tuple[float, float]]
    on_a_line: bool
    places: list[list[int]]
    caption: str


def sketch(instance: Instance) -> Sketch:
    """Positions drawn to scale, except that very wide gaps are shortened.

    >>> sketch(Instance([5], [5, -70, 30], 1, 1)).positions
    [(0.75, 0.0), (0.75, 0.0), (0.0, 0.0), (1.0, 0.0)]
    """
    points = instance.red + instance.blue
    dimension = len(points[0]) if points and instance.costs.has_coordinates else None
    across: Axis
    up: Axis
    if dimension == 1:
        across, up = [point[0] for point in points], [0] * len(points)
        caption = "Reds stand above their place on the line, and blues below."
    elif dimension == 2:
        across, up = plane_coordinates(instance)
        caption = "Points are drawn at their coordinates."
        if instance.metric in MAP_CAPTIONS:
            across = [longitude * longitude_scale(up) for longitude in across]
            caption = MAP_CAPTIONS[str(instance.metric)]
    else:
        across, up = _projection(instance)
        caption = "Points are arranged by their distances, as far as two dimensions allow."
    widths = _widths([gap for axis in (across, up) for gap in _gaps(axis)])
    if any(width != gap for gap, width in widths.items()):
        caption += " The widest gaps are shortened."
    xs, ys = _along(across, widths), _along(up, widths)
    side = max(xs + ys, default=0) or 1
    positions = [(float(x / side), float(y / side)) for x, y in zip(xs, ys, strict=True)]
    caption += " Points that would cover each other are moved apart."
    return Sketch(positions, dimension == 1, _places(instance), caption)


def _gaps(axis: Axis) -> list[Fraction]:
    return [Fraction(b) - Fraction(a) for a, b in pairwise(sorted(set(axis)))]


def _widths(gaps: list[Fraction]) -> dict[Fraction, Fraction]:
    """Map each gap between neighbouring coordinates to its drawn width, keeping their order."""
    widths: dict[Fraction, Fraction] = {}
    factor, total = Fraction(1), Fraction(0)
    for rank, gap in enumerate(sorted(gaps)):
        if gap not in widths and 2 * rank >= len(gaps):
            factor = min(factor, WIDEST_GAP * total / gap)
        total += widths.setdefault(gap, gap * factor)
    return widths


def _along(axis: Axis, widths: dict[Fraction, Fraction]) -> list[Fraction]:
    offsets = accumulate((widths[gap] for gap in _gaps(axis)), initial=Fraction(0))
    # Not strict, since an axis without values still has the offset 0.
    offset = dict(zip(sorted(set(axis)), offsets, strict=False))
    return [offset[value] for value in axis]


def _places(instance: Instance) -> list[list[int]]:
    problem = finite_problem(instance)
    everyone = list(range(problem.size))
    first = tuple(next((u for u in range(v) if not problem.distance(u, v)), v) for v in everyone)
    return [place for place in partition(everyone, first) if len(place) > 1]


def _projection(instance: Instance) -> tuple[Axis, Axis]:
    """Compute two coordinates for each point from the distances, by the FastMap algorithm.

    Each axis passes through the two points that are farthest apart in the distance still
    unexplained.
    """
    problem = finite_problem(instance)
    everyone = range(problem.size)
    lengths = {(u, v): problem.distance(u, v) for u in everyone for v in everyone}
    longest = max(lengths.values(), default=0) or 1
    squares = {pair: (length / longest) ** 2 for pair, length in lengths.items()}
    axes = []
    for _ in range(2):
        a, b = max(squares, key=squares.__getitem__, default=(0, 0))
        span = math.sqrt(squares.get((a, b), 0)) or 1
        axis = [(squares[a, v] - squares[b, v]) / (2 * span) for v in everyone]
        squares = {(u, v): max(0, s - (axis[u] - axis[v]) ** 2) for (u, v), s in squares.items()}
        axes.append(axis)
    return axes[0], axes[1]
