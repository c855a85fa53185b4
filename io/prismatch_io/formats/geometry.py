"""Choose the metric from the names of the coordinates."""

from prismatch import InputError
from prismatch.problem.names import globe_axis, is_reversed, sky_axis
from prismatch_io.formats.columns import TableOptions, listed
from prismatch_io.formats.table import Side
from prismatch_io.formats.text import Note

_SPHERES = {
    "sky": (sky_axis, "right ascension", "declination", "RA,DEC"),
    "haversine": (globe_axis, "latitude", "longitude", "LATITUDE,LONGITUDE"),
}
"""For each spherical metric: a function from name to axis, both axes, and an example."""


def choose_metric(side: Side, table: TableOptions, given: str | None, note: Note) -> str:
    """Choose the metric, with a note if degrees are read as lengths or lengths as degrees."""
    names = listed(side.axes)
    for metric, (axis_of, first, second, example) in _SPHERES.items():
        axes = sorted(map(axis_of, side.axes))
        if axes == [-1, 1] and given in (None, metric):
            return metric
        if given == metric:
            if not table.coordinates or len(axes) != 2 or axes[0] == axes[1] != 0:
                raise InputError(
                    f"{side.file}: {metric} needs a {first} and a {second}, not {names}; "
                    f"name them with --coordinates {example}"
                )
            ordered = listed(side.axes[::-1] if is_reversed(side.axes, metric) else side.axes)
            note(f"{side.file}: {ordered} are read as {first} and {second}, in that order")
            break
    if given not in _SPHERES and any(map(globe_axis, side.axes)):
        if given is None:
            raise InputError(
                f"{side.file}: {names} look geographic, but are not just a latitude and a "
                "longitude; choose those with --coordinates, or give --metric"
            )
        note(f"{side.file}: --metric {given} takes degrees of latitude and longitude as lengths")
    if given != "sky" and {-1, 1} <= set(map(sky_axis, side.axes)):
        note(
            f"{side.file}: {names} look like places on the sky, but the metric is "
            f"{given or 'euclidean'}; --metric sky on right ascension and declination alone "
            "gives degrees of arc"
        )
    return given or "euclidean"
