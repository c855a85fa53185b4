"""Draw a `Scene` with matplotlib. Each side has its own shape, and unmatched points are hollow."""

import io
import math
import warnings
from collections import Counter
from typing import Any

import matplotlib.style
from matplotlib import font_manager
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator
from matplotlib.transforms import ScaledTranslation

from prismatch_io.pictures.plot_scene import Axis, Point, Scene, Segment
from prismatch_io.terminal import printable

WIDTH_INCHES = 6.0
MAX_VECTOR_POINTS = 1500
"""The most points that an SVG draws as shapes. More become a bitmap, to limit the file's size."""
MAX_COUNTS = 30
"""Locations with several points are labelled with a count, unless there are more than this."""
MAX_NAME = 40

# Each side's marker, fill, outline and size. One fill is light and one dark, so that they differ in
# greyscale. The triangle fits inside the circle.
_SIDES = (("o", "#f08a5d", "#b03a10", 1.0), ("^", "#123f80", "#123f80", 0.8))
_STYLE = {
    "font.size": 9,
    "text.parse_math": False,
    "svg.fonttype": "none",
    "svg.hashsalt": "prismatch",
    "axes.edgecolor": "0.6",
    "agg.path.chunksize": 3000,  # many long pairs in one path would overflow the renderer
}


def render(scene: Scene, file_format: str) -> bytes:
    """The bytes of an "svg" or "png" file. The user's matplotlibrc has no effect on them."""
    is_svg = file_format == "svg"
    output = io.BytesIO()
    with matplotlib.style.context(["default", _STYLE]), warnings.catch_warnings():
        # Missing glyphs do not matter: an SVG stores text, which the viewer draws in its own fonts.
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        figure(scene, any_glyph=is_svg).savefig(
            output,
            format=file_format,
            dpi=200 if _count(scene) > MAX_VECTOR_POINTS else 110,
            bbox_inches="tight",
            metadata={"Date": None, "Creator": None} if is_svg else {"Software": None},
        )
    return output.getvalue()


def figure(scene: Scene, *, any_glyph: bool) -> Figure:
    """Draw a scene on a new figure.

    Its labels lie outside, so save it with `bbox_inches="tight"`. Unless `any_glyph` is true,
    characters that the font lacks are written as escapes.
    """
    drawing = Figure(figsize=(WIDTH_INCHES, WIDTH_INCHES * scene.shape))
    axes = drawing.add_axes((0, 0, 1, 1))
    _draw(axes, scene, any_glyph=any_glyph, framed=True)
    if _count(scene) > MAX_VECTOR_POINTS:
        axes.set_rasterization_zorder(0)
    return drawing


def draw_on(axes: Axes | None, scene: Scene) -> Axes:
    """Draw in the caller's style, on the caller's axes or on those of a new pyplot figure."""
    if axes is None:
        from matplotlib import pyplot

        axes = pyplot.figure(layout="constrained").add_subplot()
    # If the axes already show something, such as an image, keep their limits and direction.
    framed = not (axes.has_data() and scene.x.is_plain() and scene.y.is_plain())
    theirs = set(axes.lines)
    _draw(axes, scene, any_glyph=True, framed=framed)
    if framed:
        axes.set_box_aspect(scene.shape)
    for line in set(axes.lines) - theirs:
        line.set(zorder=2 + line.get_zorder() / 10, rasterized=_count(scene) > MAX_VECTOR_POINTS)
    return axes


def _draw(axes: Axes, scene: Scene, *, any_glyph: bool, framed: bool) -> None:
    size = min(max(110 * math.sqrt(scene.shape / max(_count(scene), 1)), 1.6), 8.0)
    if framed:
        _draw_axes(axes, scene, any_glyph)
    _draw_points(axes, scene, size)
    _draw_lines(axes, scene, size)
    notes = scene.notes + _draw_counts(axes, scene)
    cost = f"{scene.result.cost:.10g}".replace("inf", "∞")
    axes.set_title("\n".join([f"{scene.words[2]} {cost}", *notes]), loc="left", fontsize=10)
    _draw_legend(axes)


def _count(scene: Scene) -> int:
    return len(scene.red) + len(scene.blue)


def _draw_axes(axes: Axes, scene: Scene, any_glyph: bool) -> None:
    for axis, drawn, rule, bins in (
        (scene.x, axes.xaxis, axes.axvline, 7),
        (scene.y, axes.yaxis, axes.axhline, max(3, round(7 * scene.shape))),
    ):
        ticks = _numbers(axis, bins) | axis.marks
        drawn.set_ticks(list(ticks), list(ticks.values()))
        drawn.set_label_text(_label(axis, any_glyph), parse_math=False)
        for place in axis.marks:
            rule(place, color="0.6", linewidth=0.7, linestyle="--", zorder=-9, gid="mark")
    axes.set(xlim=(scene.x.low, scene.x.high), ylim=(scene.y.low, scene.y.high))


def _numbers(axis: Axis, bins: int) -> dict[float, str]:
    in_degrees = axis.is_longitude and axis.high - axis.low > 100
    locator = MaxNLocator(bins, steps=[1, 3, 6, 10] if in_degrees else [1, 2, 5, 10])
    places = [float(place) for place in locator.tick_values(axis.low, axis.high)]
    decimals = max(0, -math.floor(math.log10(places[1] - places[0]) + 0.01))
    low, high = max(axis.low, axis.numbered[0]), min(axis.high, axis.numbered[1])
    shown = {p: math.remainder(p, 360) if axis.is_longitude else p for p in places}
    if axis.first_degree == 0:
        shown = {place: round(value, decimals) % 360 for place, value in shown.items()}
    return {
        place: f"{round(value, decimals) + 0.0:.{decimals}f}".replace("-", "−")
        for place, value in shown.items()
        if low <= place <= high
    }


def _label(axis: Axis, any_glyph: bool) -> str:
    """The label of an axis: its name as plain text, and any shift or scaling of its numbers."""
    name = printable(axis.name)
    if not any_glyph:
        font = font_manager.get_font(font_manager.findfont("DejaVu Sans"))
        name = "".join(c if font.get_char_index(ord(c)) else ascii(c)[1:-1] for c in name)
    if len(name) > MAX_NAME:
        name = name[: MAX_NAME - 1] + "…"
    if axis.origin:
        name += f" {'−' if axis.origin > 0 else '+'} {abs(axis.origin)!r}"
    return name if axis.unit == 1 else f"{name}, in units of {axis.unit:.0e}"


def _draw_points(axes: Axes, scene: Scene, size: float) -> None:
    unmatched = set(scene.result.unmatched_red), set(scene.result.unmatched_blue)
    for name, points, alone, (marker, fill, edge, scale) in zip(
        scene.words[:2], (scene.red, scene.blue), unmatched, _SIDES, strict=True
    ):
        # Hollow marks are larger, so that they show around a filled one in the same place. They
        # also have a least size, so that the hole stays visible.
        for state, chosen, face, diameter, outline in (
            ("matched", [p for i, p in enumerate(points) if i not in alone], fill, size, 0.06),
            ("unmatched", [points[i] for i in sorted(alone)], "none", max(1.35 * size, 3.6), 0.13),
        ):
            axes.plot(
                *_columns(chosen),
                linestyle="none",
                marker=marker,
                markersize=diameter * scale,
                markerfacecolor=face,
                markeredgecolor=edge,
                markeredgewidth=diameter * outline,
                label=f"{name}, {state} ({len(chosen):,})",
                gid=f"{name}-{state}",
                zorder=-2,
            )


def _draw_lines(axes: Axes, scene: Scene, size: float) -> None:
    width = max(size / 7, 0.35)
    label = f"pairs ({len(scene.result.pairs):,})"
    _draw_segments(axes, scene.pair_segments(), "pairs", label, color="0.1", lw=width, zorder=-3)
    if scene.is_diagram:
        dotted = {"color": "0.25", "lw": width, "linestyle": ":", "zorder": -4}
        _draw_segments(axes, scene.drops, "drops", "to the diagonal", **dotted)
        ends = scene.x.low, scene.x.high
        axes.plot(ends, ends, color="0.5", lw=0.8, gid="diagonal", zorder=-1)


def _draw_segments(axes: Axes, segments: list[Segment], gid: str, label: str, **look: Any) -> None:
    # One path with breaks makes a far smaller SVG than a path for each segment.
    path = [point for segment in segments for point in (*segment, (math.nan, math.nan))]
    axes.plot(*_columns(path), gid=gid, label=label, **look)


def _columns(points: list[Point]) -> tuple[list[float], list[float]]:
    return [x for x, _ in points], [y for _, y in points]


def _draw_counts(axes: Axes, scene: Scene) -> list[str]:
    """Label the places where points of one colour coincide, and return a note for the title."""
    red, blue = Counter(scene.red), Counter(scene.blue)
    crowded = sorted(place for place, most in (red | blue).items() if most > 1)
    if len(crowded) > MAX_COUNTS:
        return [f"points coincide in {len(crowded):,} places"]
    for place in crowded:
        count = f"×{red[place] + blue[place]:,}"
        axes.annotate(count, place, (6, 5), textcoords="offset points", fontsize=8)
    return ["×n: n points in one place"] if crowded else []


def _draw_legend(axes: Axes) -> None:
    # The legend is a fixed distance below the axis, whatever the height of the plot.
    below = axes.transAxes + ScaledTranslation(0, -0.5, axes.figure.dpi_scale_trans)
    legend = axes.legend(
        loc="upper center",
        bbox_to_anchor=(0.5, 0),
        bbox_transform=below,
        ncols=3 if axes.bbox.width > 5 * axes.figure.dpi else 1,
        frameon=False,
    )
    for sample in legend.get_lines():
        sample.set(markersize=7, markeredgewidth=1, linewidth=1.1)
