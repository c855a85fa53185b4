"""A counterexample to a statement as JSON, for `prismatch lemmas --replay`."""

from prismatch.problem.metrics import METRICS
from prismatch_io.formats.fields import Field
from prismatch_io.formats.instance import instance_from_json
from prismatch_io.formats.matrices import read_metric
from prismatch_proofs.case import MATRIX, Case, Point
from prismatch_proofs.claims import all_claims

VERSION = 2
"""The newest format version. Only a case with the metric `matrix` is written as version 2."""

MAX_POINTS = 2000
_RANGES = {"omega": (1, 10_000), "theta": (1, 2**53), "seed": (0, 2**53)}


def case_to_json(statement: int | str, case: Case) -> dict[str, object]:
    instance: dict[str, object] = {"metric": case.metric}
    for colour, points in ("red", case.red), ("blue", case.blue):
        instance[colour] = [list(point.position) for point in points]
        instance[f"{colour}_penalty"] = [point.penalty for point in points]
    if case.metric == MATRIX:
        instance["distances"] = [list(row) for row in case.distances]
    version = VERSION if case.metric == MATRIX else 1
    parameters = {"eps": case.eps, "omega": case.omega, "theta": case.theta, "seed": case.seed}
    return {"version": version, "statement": statement, "instance": instance, **parameters}


def case_from_json(obj: object) -> tuple[int | str, Case]:
    """Read a counterexample. Return its statement's number or claim's name, and its case."""
    field = Field(obj)
    field.require_version(VERSION)
    name, eps, instance = field["statement"].value, field["eps"].value, field["instance"]
    if type(name) not in (int, str) or name not in (*range(1, 27), *all_claims()):
        raise field["statement"].is_not("a whole number from 1 to 26, or the name of a claim")
    omega, theta, seed = (field[key].integer(*limits) for key, limits in _RANGES.items())
    if type(eps) not in (int, float) or not 0 < eps <= 1000:
        raise field["eps"].is_not("a number above 0 and at most 1000")
    metric, table = _metric(instance)
    red, blue = _points(instance, "red"), _points(instance, "blue")
    if not 1 <= len(red + blue) <= MAX_POINTS:
        raise instance.error(f"must have from 1 to {MAX_POINTS} points")
    return name, Case(red, blue, metric, eps, omega, theta, seed, table)


def _metric(instance: Field) -> tuple[str, tuple[tuple[int, ...], ...]]:
    """Validate the instance, and return its metric's name and its table of distances, if any."""
    metric = instance["metric"] if "distances" in instance else instance.get("metric", "euclidean")
    if metric.one_of(*METRICS, MATRIX) != MATRIX:
        return str(instance_from_json(instance.value, path=instance.path).metric), ()
    table = read_metric(instance, "exact", longest=2**53)
    rest = {
        key: value for key, value in instance.value.items() if key not in ("metric", "distances")
    }
    instance_from_json(rest, path=instance.path)
    for point in instance["red"].entries() + instance["blue"].entries():
        if len(point.value) != 1 or not 0 <= point.value[0] < len(table):
            raise point.error("must hold the number of one row of distances")
    return MATRIX, tuple(map(tuple, table))


def _points(instance: Field, colour: str) -> tuple[Point, ...]:
    positions, penalties = instance[colour], instance[f"{colour}_penalty"].value
    if not isinstance(penalties, list):
        penalties = [penalties] * len(positions.value)
    for position, penalty in zip(positions.entries(), penalties, strict=True):
        if any(type(value) is not int for value in (*position.value, penalty)):
            raise position.error("needs whole coordinates and penalty")
    return tuple(map(Point, map(tuple, positions.value), penalties))
