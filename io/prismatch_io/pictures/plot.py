"""Draw a matching, on the caller's matplotlib axes or as the bytes of an SVG or PNG file."""

import os
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from prismatch import InputError, Instance, Result
from prismatch.applications.diagram_points import read_diagrams
from prismatch_io.formats.output import require_ending
from prismatch_io.pictures.plot_scene import Scene, diagram_scene, matching_scene

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def plot_format(path: str | os.PathLike[str]) -> str:
    """The picture format given by the file's extension.

    >>> plot_format("pairs.SVG")
    'svg'
    """
    return require_ending(path, ".svg", ".png")[1:]


def draw_matching(
    instance: Instance,
    result: Result,
    file_format: str,
    *,
    axis_names: Sequence[str] | None = None,
) -> bytes:
    """Return a picture of the points and their matching, in the format "svg" or "png".

    `axis_names` has a label for each coordinate, in order.
    """
    return _render(matching_scene(instance, result, axis_names), file_format)


def draw_diagrams(
    first: Sequence[Sequence[float]],
    second: Sequence[Sequence[float]],
    result: Result,
    file_format: str,
    order: float = 1,
) -> bytes:
    """Draw two diagrams of (birth, death) points, their matching and the diagonal."""
    scene = diagram_scene(first, second, result)
    if order != 1:
        scene.notes.append(f"order {order:.10g}")
    return _render(scene, file_format)


def _render(scene: Scene, file_format: str) -> bytes:
    # Import here, because matplotlib takes longer to import than most commands take to run.
    from prismatch_io.pictures.plot_figure import render

    return render(scene, file_format)


def plot_matching(
    instance: Instance,
    result: Result,
    ax: "Axes | None" = None,
    *,
    axis_names: Sequence[str] | None = None,
) -> "Axes":
    """Draw points, pairs and unmatched points on `ax` or a new figure, and return the axes.

    One-dimensional points are drawn on a line, and points on a sphere on a map. Other points are
    drawn at their first two coordinates. `axis_names` labels the axes. The picture gets a title and
    a legend.

    If `ax` already shows something, such as an image, it normally keeps its limits and labels. They
    are replaced for points on a line, for infinite points, and for coordinates that must be scaled
    or shifted. Coordinates are scaled if their range is below 0.001 or at least a million. They are
    shifted if they lie more than 100,000 times their range from zero.
    """
    _require_own_result(len(instance.red), len(instance.blue), result)
    return _draw(ax, matching_scene(instance, result, axis_names))


def plot_diagrams(
    first: Any,
    second: Any,
    result: Result,
    ax: "Axes | None" = None,
    *,
    dimension: int | None = None,
) -> "Axes":
    """Draw two diagrams and the result of `wasserstein` on them, and return the axes.

    `dimension` is as in `wasserstein`, and `ax` as in `plot_matching`.
    """
    red, blue = read_diagrams(first, second, dimension)
    _require_own_result(len(red), len(blue), result)
    return _draw(ax, diagram_scene(red, blue, result))


def _require_own_result(reds: int, blues: int, result: Result) -> None:
    red = {r for r, _ in result.pairs}.union(result.unmatched_red)
    blue = {b for _, b in result.pairs}.union(result.unmatched_blue)
    if (red, blue) != (set(range(reds)), set(range(blues))):
        raise InputError(
            f"the result is for other points: it has {len(red)} red and {len(blue)} blue, "
            f"and there are {reds} and {blues} to draw"
        )


def _draw(axes: "Axes | None", scene: Scene) -> "Axes":
    from prismatch_io.pictures.plot_figure import draw_on  # matplotlib is slow to import

    return draw_on(axes, scene)
