"""Many-to-many matching (minimum-cost edge cover), by reduction to matching with penalties (§1)."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from prismatch.certified.nearest import nearest_partners
from prismatch.events import Observer
from prismatch.problem.errors import InfeasibleError
from prismatch.problem.instance import Instance
from prismatch.problem.metrics import Metric
from prismatch.problem.result import Result
from prismatch.solver import read_eps, solve, tightest_default

NEIGHBOUR_SHARE = 1 / 4
"""The share of ε that the paper's method spends on approximate nearest neighbours."""


def many_to_many(
    red: Iterable[Any],
    blue: Iterable[Any],
    eps: float | None = None,
    *,
    metric: str | Metric = "euclidean",
    method: str = "certified",
    seed: int = 0,
    check: bool = False,
    observer: Observer | None = None,
    search: str | None = None,
) -> Result:
    """Put every point in at least one pair, at a total length within 1 + `eps` of the least.

    `red`, `blue` and `metric` are as in `Instance`, and the other options as in `solve`. Without
    `eps`, the certified method finds the optimum and the paper's uses 0.1. For the paper's method
    the default `search` is `"batched"`, because the dual search needs exact nearest points.

    Each point's penalty is its distance to the nearest point of the other colour, with which it is
    paired if the matching leaves it out (§1). The duals satisfy y ≥ 0 and y(r) + y(b) ≤ d(r, b),
    which makes their sum a lower bound for every edge cover.

    The paper's method uses an approximate nearest point, at most 1 + η times as far as the nearest,
    where η = min(ε, 1)/4. It divides that distance by 1 + η, so that no penalty is too high
    (erratum "Exact nearest neighbours can take quadratic time"). The cover costs at most 1 + η
    times as much as the matching, which is solved with the rest of ε.

    Raises `InfeasibleError` if exactly one side is empty, and `InputError` for bad input.

    >>> result = many_to_many([0, 10], [1, 2, 12])
    >>> result.pairs, result.cost
    ([(0, 0), (0, 1), (1, 2)], 5.0)
    """
    points = Instance(red, blue, 0, 0, metric)
    _require_partners(points)
    eps = read_eps(tightest_default(eps, method), method)
    eta = NEIGHBOUR_SHARE * min(eps, 1) if method == "paper" else 0
    for_red, for_blue = nearest_partners(points, 1 + eta)
    penalties = [d / (1 + eta) for _, d in for_red], [d / (1 + eta) for _, d in for_blue]
    instance = Instance(points.red, points.blue, *penalties, metric)
    if search is None:
        search = "batched" if method == "paper" else "dual"
    rest = (eps - eta) / (1 + eta)
    matching = solve(instance, rest, seed, method, check, search=search, observer=observer)
    # A set, as two unmatched points may choose each other.
    pairs = set(matching.pairs)
    pairs.update((r, for_red[r][0]) for r in matching.unmatched_red)
    pairs.update((for_blue[b][0], b) for b in matching.unmatched_blue)
    duals = _raised(matching.red_duals or []), _raised(matching.blue_duals or [])
    return replace(Result.of(points, pairs, duals), unproved=matching.unproved)


def _require_partners(points: Instance) -> None:
    if bool(points.red) != bool(points.blue):
        colour, other = ("red", "blue") if points.red else ("blue", "red")
        raise InfeasibleError(
            f"infeasible: there are no {other} points, so {colour} point 0 can be in no pair",
            (colour, 0),
        )


def _raised(duals: list[float]) -> list[float]:
    """Raise negative duals to 0. They stay feasible, since no penalty exceeds a pair's cost."""
    return [max(0.0, y) for y in duals]
