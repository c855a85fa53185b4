"""Pricing against the minimum over all pairs."""

import math
import random
from itertools import product

import pytest

from prismatch import Instance
from prismatch.certified.balls import BallTree
from prismatch.certified.pricing import Pricing
from prismatch.certified.space import BLUE, RED, Space
from tests.support import SHAPES, random_instance, seeds


def priced(shape, seed, colour, blur):
    rng = random.Random(seed)
    space = Space(random_instance(shape, seed, 160))
    scale = space.length(0, space.size - 1) or 1
    duals = [min(penalty, rng.uniform(0, scale)) for penalty in space.penalties]
    pricing = Pricing(space, BallTree(space, lambda: None), rng, lambda: None)
    feasible, edges = pricing.run(duals, colour, theta=0, blur=blur * scale, margin=0)
    assert all(y <= p for y, p in zip(feasible, space.penalties, strict=True))
    for r, b in product(*space.sides):
        assert math.fsum((feasible[r], feasible[b], -space.length(r, b))) <= 0
    return space, scale, duals, feasible, edges


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("colour", [RED, BLUE])
def test_targets_fall_only_as_far_as_they_must_and_sources_not_at_all(shape, colour):
    for seed in seeds(2):
        space, _, duals, feasible, edges = priced(shape, seed, colour, blur=0)
        sources, violated = space.sides[1 - colour], 0
        assert all(feasible[s] >= duals[s] for s in sources)
        for t in space.sides[colour]:
            least = min(space.length(s, t) - duals[s] for s in sources)
            assert feasible[t] >= min(duals[t], least - 1e-15 * abs(least))
            if least < duals[t]:
                violated += 1
                assert any(u == t for u, _ in edges)
        assert not violated or any(duals[u] + duals[v] > space.length(u, v) for u, v in edges)


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("colour", [RED, BLUE])
def test_a_blurred_source_loses_at_most_the_diameter_of_its_ball(shape, colour):
    for seed in seeds(2):
        space, scale, duals, feasible, _ = priced(shape, seed, colour, blur=0.4)
        assert all(feasible[s] >= duals[s] - 0.81 * scale for s in space.sides[1 - colour])


def test_a_source_wins_back_what_its_neighbour_takes_from_the_targets():
    space = Space(Instance([0, 1], [2, 3], 99, 99))
    pricing = Pricing(space, BallTree(space, lambda: None), random.Random(0), lambda: None)
    feasible, _ = pricing.run([9, 0, 0, 0], BLUE, theta=1, blur=0, margin=0)
    assert feasible == pytest.approx([9, 8, -7, -6], abs=1e-5)
