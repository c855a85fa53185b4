"""Read an instance from one file or two, and remember the file and line of each point."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass
from typing import Any

from prismatch import InputError, Instance
from prismatch.problem.names import globe_axis, sky_axis
from prismatch_io.formats.columns import TableOptions, listed, sky_names
from prismatch_io.formats.groups import split_sides
from prismatch_io.formats.instance import instance_from_json
from prismatch_io.formats.mot import read_mot
from prismatch_io.formats.strict_json import locate, locating_errors, parse_json
from prismatch_io.formats.table import Side, TableReader
from prismatch_io.formats.text import Note, Source, quoted, read_sources

Place = Callable[[str, int], str]
"""A function from a point's colour and index to its file and line."""

_SPHERES = {
    "sky": (sky_axis, "right ascension", "declination", "RA,DEC"),
    "haversine": (globe_axis, "latitude", "longitude", "LATITUDE,LONGITUDE"),
}
"""The metrics on a sphere.

Each has a function that tells which axis a column name means, the names of its two axes, and an
example for `--coordinates`.
"""


@dataclass(frozen=True)
class Points:
    """An instance, with the id of each point and the file and line that it came from."""

    instance: Instance
    ids: Mapping[str, Sequence[str]]
    place: Place
    axes: Sequence[str] | None = None

    def placing_errors(self) -> AbstractContextManager[None]:
        """A context that adds a point's file and line to any `InputError` about it."""
        return _placing_errors(self.place)


def read_points(
    tables: Sequence[Any], options: TableOptions, *, note: Note, **settings: Any
) -> Points:
    """Read a single problem. The settings are those of `read_groups`."""
    return read_groups(tables, options, (), note, **settings)[""]


def read_groups(
    tables: Sequence[Any],
    options: TableOptions,
    by: str | Sequence[str],
    note: Note,
    *,
    penalty: float | None = None,
    metric: str | None = None,
    encoding: str | None = None,
    positions: bool = False,
    preset: str | None = None,
) -> dict[str, Points]:
    """Read a JSON instance, a table of both colours, or a red table and a blue one.

    The result has one problem for each value of the columns `by`, and each problem numbers its
    points from 0. Without `by`, the only problem is called "". If `positions` is true, only
    positions are read: every penalty is 0, and either table may be empty.
    """
    by = [by] if isinstance(by, str) else by
    sources = read_sources(tables, encoding, note, allow_empty=positions or bool(preset))
    colours = ["red", "blue"] if tables[1:] else [None]
    penalty = 0.0 if positions else penalty
    sides: dict[str, Side] = {}
    if preset:
        if not tables[1:]:
            raise InputError("--preset mot takes two files: the ground truth, and then the tracks")
        sides = {colour: read_mot(next(sources), colour == "red") for colour in ("red", "blue")}
        metric = metric or "euclidean"
        if penalty is None:
            raise InputError("MOTChallenge's files hold no penalties: give --penalty or --within")
    else:
        for colour in colours:
            if is_market(source := next(sources)):
                raise InputError(f"{source.name} is Matrix Market, which holds costs: give --costs")
            if not positions and is_json(source):
                _require_no_table(source, {"by": by or None} | vars(options), colour)
                return {"": _from_json(source, penalty, metric)}
            if not source.is_empty():
                sides |= TableReader(source, options, by, positions).read(colour, penalty)
            del source  # free a large text before the next step
        model = next(iter(sides.values()), Side(""))
        metric = choose_metric(model, options, metric, note) if sides else metric or "euclidean"
        sides = {colour: sides.get(colour, Side("", model.axes)) for colour in ("red", "blue")}
    if not by:
        return {"": _from_sides(sides, penalty, metric, note)}
    title, notes = ",".join(by), list[str]()
    groups = {
        name: _from_sides(each, penalty, metric, notes.append, f", {title} {quoted(name)}")
        for name, each in split_sides(sides, title, options.decimal, note).items()
    }
    for text in notes[:1]:  # show one note, since every group may give a similar one
        note(text)
    return groups


def is_market(source: Source) -> bool:
    """Whether the first line or the file extension says that this is a Matrix Market file."""
    is_named = source.name.lower().endswith((".mtx", ".mtx.gz"))
    return is_named or source.text[:100].lstrip().lstrip("%").lower().startswith("matrixmarket")


def is_json(source: Source) -> bool:
    return source.text.lstrip().startswith("{") or source.name.lower().endswith(".json")


@contextmanager
def _placing_errors(place: Place) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        if error.point is None:
            raise
        raise type(error)(f"{place(*error.point)}: {error}", error.point) from error


def _require_no_table(source: Source, options: dict[str, Any], colour: str | None) -> None:
    for name, value in options.items():
        if value is not None:
            raise InputError(f"--{name.replace('_', '-')} is for tables; {source.name} is JSON")
    if colour:
        raise InputError(f"{source.name} is JSON, which holds a whole instance: give it alone")


def _from_json(source: Source, penalty: float | None, metric: str | None) -> Points:
    def place(colour: str, index: int) -> str:
        return locate(source, (colour, index))

    obj: Any = parse_json(source)
    if isinstance(obj, dict) and obj.keys() >= {"pairs", "red", "blue"}:
        raise InputError(f"{source.name} lists pairs, not points: solve and verify take --pairs")
    with locating_errors(source), _placing_errors(place):
        instance = instance_from_json(obj, metric=metric, penalty=penalty)
    if penalty is not None and ("red_penalty" in obj or "blue_penalty" in obj):
        source.note(f"--penalty replaces every penalty in {source.name}")
    if obj.get("metric", instance.metric) != instance.metric:
        source.note(f"--metric {metric} replaces the metric {obj['metric']} of {source.name}")
    return Points(instance, {}, place)


def _from_sides(
    sides: dict[str, Side], penalty: float | None, metric: str, note: Note, group: str = ""
) -> Points:
    def place(colour: str, index: int) -> str:
        return sides[colour].place(index) + group

    _require_same_axes(sides["red"], sides["blue"])
    for colour, side in sides.items():
        _note_repeated_id(colour, side, note)
    red, blue = sides["red"].ordered_for(metric), sides["blue"].ordered_for(metric)
    red_penalty = red.penalties if penalty is None else penalty
    blue_penalty = blue.penalties if penalty is None else penalty
    with _placing_errors(place):
        instance = Instance(red.points, blue.points, red_penalty, blue_penalty, metric)
    return Points(instance, {"red": red.ids, "blue": blue.ids}, place, list(red.axes))


def _require_same_axes(red: Side, blue: Side) -> None:
    is_sky = all(sky_names(side.axes) == list(side.axes) for side in (red, blue))
    if red.axes != blue.axes and not is_sky:
        advice = "give them the same names, or choose with --coordinates"
        if red.assumed != blue.assumed:
            bare, named = (red, blue) if red.assumed else (blue, red)
            advice = f"name the columns of {bare.file} in their order, as in --columns "
            advice += ",".join(named.axes[:12]) + ",..." * bool(named.axes[12:])
        raise InputError(
            f"{red.file} has the coordinates {listed(red.axes)}, but {blue.file} has "
            f"{listed(blue.axes)}; {advice}"
        )
    for axis, one, other in zip(red.axes, red.units, blue.units, strict=False):
        if one and other and one != other:
            raise InputError(
                f"{red.file} gives {quoted(axis)} in the unit {quoted(one)}, but {blue.file} in "
                f"{quoted(other)}; convert one file, or correct its row of units"
            )


def _note_repeated_id(colour: str, side: Side, note: Note) -> None:
    seen: set[str] = set()
    for index, name in enumerate(side.ids):
        if name and name in seen:
            note(f"{side.place(index)}: another {colour} point has the id {quoted(name)}")
            return
        seen.add(name)


def choose_metric(side: Side, table: TableOptions, given: str | None, note: Note) -> str:
    """Choose the metric from `given` and the names of the coordinates.

    Warn if it would treat degrees as lengths, or lengths as degrees.
    """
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
            ordered = listed(side.ordered_for(metric).axes)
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
