"""Make smaller versions of a request, in order to find a small one on which a port still fails."""

from collections.abc import Callable, Iterator
from typing import Any

from prismatch import InputError
from prismatch_io.formats.fields import Json, written


def fewer_points(request: Json, read: Callable[[Json], object]) -> Iterator[Json]:
    """Yield the versions of the request with fewer points that `read` accepts.

    Each version lacks half of the points, or one matched pair, or one point.
    """
    n = _size(request)
    halves = [set(range(start, n, 2)) for start in (0, 1) if n > 2]
    pairs = [{u % n, v % n} for u, v in request.get("matching", []) if v < n]
    for dropped in halves + pairs + [{v} for v in range(n)]:
        if is_valid(read, smaller := restricted(request, sorted(set(range(n)) - dropped))):
            yield smaller


def simpler_settings(request: Json, read: Callable[[Json], object]) -> Iterator[Json]:
    """Yield the versions that `read` accepts: with fewer points, then with smaller numbers."""
    yield from fewer_points(request, read)
    yield from (smaller for smaller in _smaller_numbers(request) if is_valid(read, smaller))


def _smaller_numbers(request: Json) -> Iterator[Json]:
    if len(request["tree"]) > 1:
        yield request | {"tree": request["tree"][:-1]}
    for key in "theta", "omega":
        yield request | {key: written(int(request[key]) // 2)}
    for v, penalty in enumerate(map(int, request["penalties"])):
        for lower in sorted({0, penalty // 2} - {penalty}):
            yield request | {"penalties": with_item(request["penalties"], v, written(lower))}


def restricted(request: Json, kept: list[int]) -> Json:
    """The request on the points in `kept`, renumbered in that order. The reds must come first.

    A cluster that loses its representative is represented by its first remaining point.
    """
    n, smaller = _size(request), dict(request)
    renamed = {v: index for index, v in enumerate(kept + [n + v for v in kept])}
    for key in request.keys() & {"points", "penalties"}:
        smaller[key] = [request[key][v] for v in kept]
    if "red_count" in request:
        smaller["red_count"] = sum(v < request["red_count"] for v in kept)
    if "distances" in request:
        smaller["distances"] = [[request["distances"][u][v] for v in kept] for u in kept]
    if "tree" in request:
        rows = [[row[v] for v in kept] for row in request["tree"]]
        smaller["tree"] = [[renamed.get(c, row.index(c)) for c in row] for row in rows]
    if "matching" in request:
        edges = [edge for edge in request["matching"] if all(v in renamed for v in edge)]
        smaller["matching"] = [[renamed[v] for v in edge] for edge in edges]
    return smaller


def is_valid(read: Callable[[Json], object], request: Json) -> bool:
    """Whether `read(request)` returns without raising `InputError`."""
    try:
        read(request)
    except InputError:
        return False
    return True


def with_item(items: list[Any], index: int, item: Any) -> list[Any]:
    return [*items[:index], item, *items[index + 1 :]]


def _size(request: Json) -> int:
    return len(request["distances"] if "distances" in request else request["points"])
