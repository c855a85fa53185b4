"""An exact port on SciPy: `prismatch conform -- python examples/ports/scipy_port.py`.

It answers `solve` under the four named metrics, and skips the other ops. For n points it takes
O(n³) time and O(n²) memory.
"""

import json
import sys
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import linear_sum_assignment

Array = NDArray[np.float64]
Json = dict[str, Any]

EARTH_RADIUS_KM = 6371.0088
# Folding with hypot forms no squares, which overflow at 1e155 and vanish at 1e-163.
NORMS: dict[str, np.ufunc] = {"euclidean": np.hypot, "manhattan": np.add, "chebyshev": np.maximum}


def haversine(red: Array, blue: Array) -> Any:
    """Kilometres along great circles, in a form that keeps its digits at poles and antipodes."""
    (lat1, lon1), (lat2, lon2) = red.T[:, :, None], blue.T[:, None, :]
    across = np.sin(np.radians(90 - abs(lat1))) * np.sin(np.radians(90 - abs(lat2)))
    shift = 180 * np.round((lon1 - lon2) / 360)  # over the date line, if that is shorter
    half = np.radians((lon1 - shift) - (lon2 + shift)) / 2
    near = np.sin(np.radians(lat1 - lat2) / 2) ** 2 + across * np.sin(half) ** 2
    far = np.sin(np.radians(lat1 + lat2) / 2) ** 2 + across * np.cos(half) ** 2
    return 2 * EARTH_RADIUS_KM * np.arctan2(np.sqrt(near), np.sqrt(far))


def distances(instance: Json) -> Any:
    """The matrix with a row for each red point and a column for each blue one."""
    red, blue = (np.array(instance[color], dtype=np.float64) for color in ("red", "blue"))
    matrix = np.zeros((len(red), len(blue)))
    if matrix.size == 0:
        return matrix
    if instance["metric"] == "haversine":
        return haversine(red, blue)
    for axis in range(red.shape[1]):
        matrix = NORMS[instance["metric"]](matrix, abs(red[:, None, axis] - blue[:, axis]))
    return matrix


def solve(instance: Json) -> Json:
    """Give each point a dummy partner at the price of its penalty; spare dummies pair up for free.

    SciPy takes an infinite entry for a missing edge, so no large number stands in for "inf", and
    nothing is subtracted from a penalty that could swallow the distances.
    """
    red_penalty = [float(penalty) for penalty in instance["red_penalty"]]
    blue_penalty = [float(penalty) for penalty in instance["blue_penalty"]]
    reds, blues = len(red_penalty), len(blue_penalty)
    costs = np.full((reds + blues, blues + reds), np.inf)
    costs[:reds, :blues] = distances(instance)
    np.fill_diagonal(costs[:reds, blues:], red_penalty)
    np.fill_diagonal(costs[reds:, :blues], blue_penalty)
    costs[reds:, blues:] = 0
    try:
        rows, columns = linear_sum_assignment(costs)
    except ValueError as error:
        return {"error": str(error)}
    pairs = [[int(r), int(b)] for r, b in zip(rows, columns, strict=True) if r < reds and b < blues]
    return {"pairs": pairs, "cost": float(costs[rows, columns].sum())}


def main() -> None:
    for line in sys.stdin:
        request = json.loads(line)
        offered = request["op"] == "solve" and request["instance"]["metric"] in (
            *NORMS,
            "haversine",
        )
        reply = solve(request["instance"]) if offered else {"skip": True}
        print(json.dumps({"id": request["id"], **reply}), flush=True)


if __name__ == "__main__":
    main()
