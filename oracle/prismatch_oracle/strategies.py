"""Hypothesis strategies for testing a solver from Python."""

import math
from collections.abc import Sequence

from hypothesis import strategies as st

from prismatch.problem.errors import InputError
from prismatch.problem.instance import Instance
from prismatch.problem.metrics import PORTED

__all__ = ["instances"]

_PLAIN = st.integers(0, 4).map(float) | st.integers(0, 640).map(lambda k: k / 64)
_EXTREME = _PLAIN | st.floats(0, 10) | st.floats(1e-9, 1e18) | st.floats(0, 1e149)


def instances(
    *,
    metrics: Sequence[str] = PORTED,
    max_points: int = 8,
    max_dimension: int = 3,
    allow_infeasible: bool = False,
    extreme: bool = False,
) -> st.SearchStrategy[Instance]:
    """Instances with ties, duplicates, empty sides, and zero and infinite penalties.

    Each colour has up to `max_points` points, which have two coordinates under the haversine
    metric. Coordinates and penalties lie on a coarse grid, so rounding cannot confuse them. With
    `extreme` they range from subnormal numbers to 1e149, and places on the globe include poles and
    antipodes.

    >>> from hypothesis import given, settings
    >>> @settings(max_examples=5)
    ... @given(instances(metrics=["manhattan"]))
    ... def test_feasible(instance):
    ...     instance.require_feasible()
    >>> test_feasible()
    """
    if not metrics or any(metric not in PORTED for metric in metrics):
        raise InputError(f"metrics must be a list of some of {', '.join(PORTED)}, not {metrics!r}")
    if max_points < 0 or max_dimension < 1:
        raise InputError("max_points must be at least 0, and max_dimension at least 1")
    return _instances(list(metrics), max_points, max_dimension, allow_infeasible, extreme)


@st.composite
def _instances(
    draw: st.DrawFn, metrics: list[str], most: int, axes: int, allow_infeasible: bool, extreme: bool
) -> Instance:
    metric, size = draw(st.sampled_from(metrics)), _EXTREME if extreme else _PLAIN
    if metric == "haversine":
        point, finite = _places(extreme), size | _PLAIN.map(lambda p: 1024 * p)
    else:
        coordinate = size | size.map(lambda x: -x)
        point, finite = st.tuples(*[coordinate] * draw(st.integers(1, axes))), size
    # `finite | inf` would draw infinity rarely, as just one more branch of `finite`.
    penalty = st.builds(max, finite, st.sampled_from([0.0, 0.0, math.inf]))
    side = st.lists(st.tuples(point, penalty), max_size=most)
    red, blue = draw(side), draw(side)
    red_penalty, blue_penalty = [p for _, p in red], [p for _, p in blue]
    if not allow_infeasible:
        for penalties, partners in (red_penalty, len(blue)), (blue_penalty, len(red)):
            for index in [i for i, p in enumerate(penalties) if p == math.inf][partners:]:
                penalties[index] = draw(finite)
    return Instance([u for u, _ in red], [v for v, _ in blue], red_penalty, blue_penalty, metric)


def _places(extreme: bool) -> st.SearchStrategy[tuple[float, ...]]:
    if extreme:
        return st.tuples(st.floats(-90, 90), st.floats(-180, 180))
    # No latitude is the negative of another, so no two places are antipodes.
    return st.tuples(st.integers(-80, 80).map(lambda k: k + 0.25), st.integers(-180, 179))
