"""`perfect_matching` against SciPy's assignment solver."""

import math
import random

import pytest
from scipy.optimize import linear_sum_assignment

from prismatch import InfeasibleError, Instance
from prismatch.applications.perfect import perfect_matching
from prismatch_oracle import check_result
from tests.support import SHAPES, seeds


@pytest.mark.parametrize("eps", [0, 0.5])
@pytest.mark.parametrize("shape", SHAPES)
def test_the_matching_is_perfect_short_and_proven(shape, eps):
    for seed in seeds(4):
        half = 1 + 6 * (seed % 4)
        points, metric, _ = SHAPES[shape](random.Random(seed), 2 * half)
        instance = Instance(points[:half], points[half:], math.inf, math.inf, metric)
        result = perfect_matching(points[:half], points[half:], eps, metric=metric)
        check_result(instance, result, eps)
        lengths = [[instance.distance(r, b) for b in instance.blue] for r in instance.red]
        optimum = math.fsum(lengths[r][b] for r, b in enumerate(linear_sum_assignment(lengths)[1]))
        assert len(result.pairs) == half
        assert optimum * (1 - 1e-9) <= result.cost <= optimum * (1 + eps + 1e-9)


def test_no_points():
    assert perfect_matching([], []).pairs == []


@pytest.mark.parametrize(("reds", "blues", "point"), [(3, 1, ("red", 1)), (0, 2, ("blue", 0))])
def test_unequal_sizes_are_refused(reds, blues, point):
    with pytest.raises(InfeasibleError, match=f"not {reds} red and {blues} blue") as caught:
        perfect_matching(range(reds), range(blues))
    assert caught.value.point == point
