"""The contents of a plot as plain data, with every kind of input mapped to a plane."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from prismatch.applications.tracking import GospaResult
from prismatch.problem.errors import InputError
from prismatch.problem.instance import Instance
from prismatch.problem.result import Result
from prismatch_io.cost_parts import CostParts

Point = tuple[float, float]
Segment = tuple[Point, Point]

MAP_AXES = {"haversine": ["latitude", "longitude"], "sky": ["right ascension", "declination"]}
"""The metrics that are drawn as maps, and the default names of their coordinates."""

MARGIN = 0.05
"""The empty border, as a fraction of the range."""


@dataclass
class Axis:
    """An axis from `low` to `high`, on which a value v is drawn at (v - origin) / unit."""

    name: str
    low: float
    high: float
    origin: float = 0.0
    unit: float = 1.0
    marks: dict[float, str] = field(default_factory=dict)
    """The lines to draw across the plot: a label for each position on this axis."""
    numbered: tuple[float, float] = (-math.inf, math.inf)
    """The range in which ticks are labelled with numbers."""
    is_longitude: bool = False
    first_degree: float = -180
    """The lowest tick label of a longitude axis: -180, or 0 for right ascension."""

    def place(self, value: float) -> float:
        """Where `value` is drawn."""
        return (value - self.origin) / self.unit

    def is_plain(self) -> bool:
        """Whether values are drawn unchanged on this axis, and it has no labelled lines."""
        return (self.origin, self.unit) == (0, 1) and not self.marks


@dataclass
class Scene:
    """Everything in one plot, in the coordinates of its axes."""

    x: Axis
    y: Axis
    red: list[Point]
    blue: list[Point]
    result: Result
    shape: float = 1.0
    """The plot's height divided by its width."""
    notes: list[str] = field(default_factory=list)
    is_diagram: bool = False
    drops: list[Segment] = field(default_factory=list)

    @property
    def words(self) -> tuple[str, str, str]:
        """The plot's names for the red side, the blue side and the cost."""
        if isinstance(self.result, GospaResult):
            return "truths", "tracks", "GOSPA"
        return ("first", "second", "distance") if self.is_diagram else ("red", "blue", "cost")

    def pair_segments(self) -> list[Segment]:
        """One segment for each pair, or two if its shorter route crosses the edge of a map."""
        segments: list[Segment] = []
        for r, b in self.result.pairs:
            west, east = sorted((self.red[r], self.blue[b]))
            if self.x.is_longitude and east[0] - west[0] > 180:
                segments += [(west, (east[0] - 360, east[1])), ((west[0] + 360, west[1]), east)]
            else:
                segments.append((west, east))
        return segments


def matching_scene(instance: Instance, result: Result, names: Sequence[str] | None) -> Scene:
    """The scene of a matching: a line, a plane or a map, whichever suits the instance."""
    scene, parts = _layout(instance, result, names), CostParts.of(instance, result.pairs)
    if parts.floor and isinstance(result, GospaResult):
        errors = f"missed {result.missed:.10g}, false {result.false:.10g}"
        scene.notes.insert(0, f"localisation {result.localisation:.10g}, {errors}")
    elif parts.floor:  # unavoidable penalties may dwarf the pairs' length, so show both
        scene.notes.insert(0, f"length {parts.length:.10g}, penalties {parts.penalties:.10g}")
    return scene


def _layout(instance: Instance, result: Result, names: Sequence[str] | None) -> Scene:
    instance = instance.with_distances()
    if not instance.costs.has_coordinates:
        raise InputError("cannot plot this instance: it has distances but no coordinates")
    everyone = instance.red + instance.blue
    dimension = len(everyone[0]) if everyone else 2
    given = list(names or ())
    given += MAP_AXES.get(str(instance.metric), ["x", "y"])[len(given) :]
    if dimension == 1:
        return _line(instance, result, given[0])
    across, up = plane_coordinates(instance)
    if instance.metric in MAP_AXES:
        x, y, shape = _map_axes(instance.metric, given, across or [0.0], up or [0.0])
    else:
        span = max(_span(across), _span(up))
        x, y = _axis(given[0], across, span), _axis(given[1], up, span)
        shape = _equalise(x, y)
    points, reds = list(zip(map(x.place, across), map(y.place, up), strict=True)), len(instance.red)
    scene = Scene(x, y, points[:reds], points[reds:], result, shape)
    if dimension > 2:
        scene.notes.append(f"projection on the first 2 of {dimension} coordinates")
    return scene


def diagram_scene(
    first: Sequence[Sequence[float]], second: Sequence[Sequence[float]], result: Result
) -> Scene:
    """The scene of two diagrams, with birth on the x-axis and death on the y-axis.

    Both axes have the same scale. Infinite values are drawn on lines beyond the finite ones.
    """
    everyone = [*first, *second]
    finite = [value for point in everyone for value in point if math.isfinite(value)]
    x, y = (_axis(name, finite, _span(finite)) for name in ("birth", "death"))
    gap = (x.high - x.low) * MARGIN
    beyond = {-math.inf: x.low - gap, math.inf: x.high + gap}
    present = {value for point in everyone for value in point if value in beyond}
    for index, axis in enumerate((x, y)):
        used = present.intersection(point[index] for point in everyone)
        axis.marks = {beyond[value]: "∞" if value > 0 else "−∞" for value in sorted(used)}
        axis.numbered = (axis.low, axis.high)
        axis.low -= 2 * gap * (-math.inf in present)
        axis.high += 2 * gap * (math.inf in present)
    red, blue = (
        [(beyond.get(b, x.place(b)), beyond.get(d, y.place(d))) for b, d in diagram]
        for diagram in (first, second)
    )
    alone = [first[r] for r in result.unmatched_red] + [second[b] for b in result.unmatched_blue]
    drops = [_drop(x.place(b), y.place(d)) for b, d in alone if math.isfinite(b - d)]
    return Scene(x, y, red, blue, result, is_diagram=True, drops=drops)


def _drop(birth: float, death: float) -> Segment:
    # Return the segment from the point to the diagonal. Its end is nearest under L1, L2 and L∞
    # alike.
    middle = (birth + death) / 2
    return (birth, death), (middle, middle)


def _line(instance: Instance, result: Result, name: str) -> Scene:
    """Draw each colour in its own row, since pairs on one line would hide each other."""
    values = [point[0] for point in instance.red + instance.blue]
    x = _axis(name, values, _span(values))
    y = Axis("", -0.4, 1.4, numbered=(math.inf, math.inf))
    red = [(x.place(point[0]), 1.0) for point in instance.red]
    blue = [(x.place(point[0]), 0.0) for point in instance.blue]
    scene = Scene(x, y, red, blue, result, shape=0.3)
    y.marks = {0.0: scene.words[1], 1.0: scene.words[0]}
    return scene


def plane_coordinates(instance: Instance) -> tuple[list[float], list[float]]:
    """The points' horizontal and vertical coordinates, reds first. Longitude is horizontal."""
    across, up = ([point[i] for point in instance.red + instance.blue] for i in (0, 1))
    if instance.metric == "haversine":
        across, up = up, across
    return (_unwrapped(across) if instance.metric in MAP_AXES else across), up


def _map_axes(
    metric: str, names: list[str], across: list[float], up: list[float]
) -> tuple[Axis, Axis, float]:
    """The two axes of a map and its height over width.

    It is true to scale at the middle latitude.
    """
    longitude, latitude = names[:2] if metric == "sky" else (names[1], names[0])
    # Tick labels in degrees have at most ten decimals.
    pad = max(MARGIN * max(_span(across), _span(up)) or 0.5, 1e-9)
    x = Axis(longitude, min(across) - pad, max(across) + pad, is_longitude=True)
    y = Axis(latitude, max(min(up) - pad, -90 - pad / 2), min(max(up) + pad, 90 + pad / 2))
    x.first_degree = 0 if metric == "sky" else -180
    y.numbered = (-90, 90)
    return x, y, _equalise(x, y, longitude_scale(up))


def _unwrapped(longitudes: Sequence[float]) -> list[float]:
    """Shift the longitudes by multiples of 360 so that nearby points stay together.

    The map is cut at the date line, unless another gap between the points is clearly wider.
    """
    reduced = [math.remainder(longitude, 360) for longitude in longitudes]
    gap, edge = max(((b - a, b) for a, b in pairwise(sorted(reduced))), default=(0, 0))
    edge = edge if gap > 360 - _span(reduced) + 30 else -180.0
    return [longitude + 360 if longitude < edge else longitude for longitude in reduced]


def longitude_scale(latitudes: Sequence[float]) -> float:
    """The length of a degree of longitude at the middle latitude, if one of latitude is 1."""
    return max(math.cos(math.radians((min(latitudes) + max(latitudes)) / 2)), 0.1)


def _span(values: Sequence[float]) -> float:
    return max(values, default=0.0) - min(values, default=0.0)


def _axis(name: str, values: Sequence[float], span: float) -> Axis:
    """An axis for these values, shifted and scaled to keep its labels short.

    `span` is the greater of the ranges of the plot's two coordinates.
    """
    low, high = min(values, default=0.0), max(values, default=0.0)
    span = span or abs(low) or 1.0
    unit = 1.0 if 1e-3 <= span < 1e6 else float(f"1e{max(math.floor(math.log10(span)), -323)}")
    origin = low if abs(low) > 1e5 * span else 0.0
    pad = MARGIN * (span / unit)
    return Axis(name, (low - origin) / unit - pad, (high - origin) / unit + pad, origin, unit)


def _equalise(x: Axis, y: Axis, squeeze: float = 1.0) -> float:
    """Widen one axis so that equal distances look equal, and return height over width."""
    width, height = (x.high - x.low) * squeeze, y.high - y.low
    shape = min(max(height / width, 0.35), 1.0)
    for axis, extra in (x, (height / shape - width) / squeeze), (y, width * shape - height):
        axis.low -= max(extra, 0) / 2
        axis.high += max(extra, 0) / 2
    return shape
