"""Read persistence diagrams from other programs' files.

An *essential class* is a point that never dies. Programs mark its death with various values, which
are replaced here by infinity.
"""

import math
from array import array
from collections.abc import Iterable, Sequence
from itertools import cycle

from prismatch import InputError
from prismatch.applications import diagram_conventions as conventions
from prismatch.problem.values import MAX_MAGNITUDE
from prismatch_io.formats.columns import TableOptions, canonical
from prismatch_io.formats.diagram_table import Diagram, read_diagram_rows
from prismatch_io.formats.text import Note, Source

_ADVICE = "give --infinity={!r} if the class never dies, or --infinity=inf if it is a finite death"


def read_diagrams(
    sources: Iterable[Source],
    options: TableOptions,
    *,
    dimension: int | None,
    infinities: Sequence[float],
    note: Note,
) -> list[Diagram]:
    """Read the diagram in each source. All the diagrams are of the same homology dimension.

    `infinities` are the death values that stand for infinity. Give one value for all sources, or
    one for each.
    """
    if options.coordinates and len(set(map(canonical, options.coordinates))) != 2:
        raise InputError("--coordinates takes two names: the columns of birth and of death")
    diagrams = [read_diagram_rows(source, options) for source in sources]
    if len(infinities) > len(diagrams):
        raise InputError("give --infinity once for both files, or once for each")
    for diagram, infinity in zip(diagrams, cycle(infinities or [None])):
        _settle_infinities(diagram, infinity, note)
    if dimension is not None:
        return [_choose(diagram, dimension, note) for diagram in diagrams]
    if len({own for diagram in diagrams for own in diagram.dimensions}) > 1:
        held = " and ".join(_dimensions(diagram) for diagram in diagrams if diagram.dimensions)
        raise InputError(f"{held}; choose one with --dimension")
    return diagrams


def _choose(diagram: Diagram, dimension: int, note: Note) -> Diagram:
    conventions.require_computed(diagram.file, dimension, diagram.computed)
    if not diagram.dimensions:
        if diagram.points:
            note(f"{diagram.file} names no dimension; all of it is taken as dimension {dimension}")
        return diagram
    if dimension not in diagram.dimensions:
        note(f"{_dimensions(diagram)}, so its diagram in dimension {dimension} is empty")
    return diagram.part([row for row, own in enumerate(diagram.dimensions) if own == dimension])


def _dimensions(diagram: Diagram) -> str:
    found = sorted(set(diagram.dimensions))
    shown = ", ".join(map(str, found[:8])) + ", ..." * (len(found) > 8)
    return f"{diagram.file} has the homology dimension{'s' * (len(found) > 1)} {shown}"


def _settle_infinities(diagram: Diagram, infinity: float | None, note: Note) -> None:
    """Replace by `math.inf` the values that stand for it: the usual ones, and `infinity`.

    If the user gave no `infinity`, also report any other death that may stand for it.
    """
    said: set[str] = set()
    stand_in = None if infinity is None else _as_written(diagram, infinity, note)
    for index, (birth, death) in enumerate(diagram.points):
        dimension = diagram.dimensions[index] if diagram.dimensions else 0
        death = math.inf if death == stand_in else death
        dimension, point, assumed = conventions.settled(dimension, birth, death)
        diagram.points[index] = point
        if diagram.dimensions:
            diagram.dimensions[index] = dimension
        if assumed and assumed not in said:
            said.add(assumed)
            note(f"{diagram.place(index)}: {assumed}")
        for value in point:
            if MAX_MAGNITUDE < abs(value) < math.inf:
                raise InputError(
                    f"{diagram.place(index)}: {value:g} is beyond ±{MAX_MAGNITUDE:g}; "
                    "write inf if it stands for infinity, or name it with --infinity"
                )
    if infinity is None:
        _check_doubtful_deaths(diagram, note)


def _as_written(diagram: Diagram, infinity: float, note: Note) -> float:
    """The value of `infinity` as this file stores it, which may be rounded to single precision.

    Programs such as giotto-tda round in that way.
    """
    deaths = {death for _, death in diagram.points}
    for death in infinity, array("f", [infinity])[0]:
        if death in deaths:
            return death
    if math.isfinite(infinity) and deaths and all(map(math.isfinite, deaths)):
        note(
            f"{diagram.file} has no death of {infinity!r}, and its deaths run from {min(deaths)!r} "
            f"to {max(deaths)!r}; if the files use different values, give --infinity once for each"
        )
    return infinity


def _check_doubtful_deaths(diagram: Diagram, note: Note) -> None:
    if (index := conventions.first_perseus_death(diagram.points)) is not None:
        problem = "the death is -1, as Perseus writes for a class that never dies"
        raise InputError(f"{diagram.place(index)}: {problem}; {_ADVICE.format(-1)}")
    for index in conventions.doubtful_deaths(diagram.points, diagram.dimensions[:1] == [0])[:1]:
        death = diagram.points[index][1]
        note(
            f"{diagram.place(index)}: the latest death may stand for infinity, but is read as "
            f"finite; {_ADVICE.format(death)}"
        )
