"""Pricing against the minimum over all pairs."""

import random
from fractions import Fraction

import pytest

from prismatch.certified.balls import BallTree
from prismatch.certified.pricing import Pricing
from prismatch.certified.space import BLUE, RED, Space
from tests.support import SHAPES, random_instance, seeds


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("colour", [RED, BLUE])
def test_duals_fall_as_far_as_they_must_and_little_further(shape, colour):
    for seed in seeds(2):
        rng = random.Random(seed)
        space = Space(random_instance(shape, seed, 240))
        scale = space.length(0, space.size - 1) or 1
        theta = scale * (seed % 2)
        duals = [rng.uniform(0, scale) for _ in range(space.size)]
        pricing = Pricing(space, BallTree(space, lambda: None), rng, lambda: None)
        lowered, edges = pricing.run(duals, colour, theta)
        sources = space.sides[1 - colour]
        assert all(lowered[s] == duals[s] for s in sources)
        for t in space.sides[colour]:
            least, s = min((space.length(s, t) - duals[s], s) for s in sources)
            assert Fraction(lowered[t]) + Fraction(duals[s]) <= space.length(s, t)
            assert lowered[t] >= min(duals[t], least - theta / 4 - 1e-15 * abs(least))
            if theta == 0 and least < duals[t]:
                assert least in [space.length(v, t) - duals[v] for u, v in edges if u == t]
