"""The op `whole_run`, with its random requests and its test vectors."""

import random
from functools import partial

from prismatch import Instance
from prismatch_conformance.generators.shared.building import Requests, make_op
from prismatch_conformance.generators.shared.smaller import fewer_points, is_valid
from prismatch_conformance.generators.shared.spaces import grid_points
from prismatch_conformance.judges.whole_run import MAX_COORDINATE, WholeRun
from prismatch_io.formats.fields import Json
from prismatch_oracle.families import FAMILIES, perfect, uniform


def on_grid(instance: Instance, eps: float, seed: int) -> Json:
    """A request from an instance in the plane, scaled to fill the range of the coordinates."""
    points = [*instance.red, *instance.blue]
    low, high = min(map(min, points)), max(map(max, points))
    factor = MAX_COORDINATE / (high - low)
    return {
        "red_count": len(instance.red),
        "points": [[round(factor * (x - low)) for x in point] for point in points],
        "penalties": [round(factor * p) for p in (*instance.red_penalty, *instance.blue_penalty)],
        "eps": eps,
        "seed": seed,
    }


def real(rng: random.Random) -> Json:
    """A request from a benchmark family, with 201 to 300 points: more than the op `run` allows."""
    instance = rng.choice(list(FAMILIES.values()))(rng.randint(201, 300), rng)
    return on_grid(instance, rng.choice([1.0, 0.25, 0.1]), rng.randrange(2**31))


def fuzz(rng: random.Random) -> Json:
    """A request with distant groups of close points, to exercise snapping, clusters and classes."""
    n, side, width = rng.randint(4, 16), 2 ** rng.randint(4, 22), 2 ** rng.randint(0, 8)
    corners, most = grid_points(rng, rng.randint(1, n), side), rng.choice([width, side])
    request = {
        "red_count": rng.randint(n // 3 + 1, n - n // 3 - 1),
        "points": [[x + rng.randint(0, width) for x in rng.choice(corners)] for _ in range(n)],
        "penalties": [rng.randint(0, 2 * most) for _ in range(n)],
        "eps": rng.choice([1.0, 0.5, 0.1]),
        "seed": rng.randrange(2**31),
    }
    return request if is_valid(WholeRun, request) else fuzz(rng)


_MISTAKES = {
    "size-limit": "A run that changes above 200 points.",
    "far-mates": "Duals that hold for near points only.",
    "no-net": "No snapping, or classes without a dual.",
    "one-cluster": "Duals or pairs of the wrong cluster.",
}


def _requests() -> Requests:
    rng = random.Random(0)
    local, far = on_grid(uniform(400, rng), 0.1, 1), on_grid(perfect(250, rng), 0.25, 2)
    corners = grid_points(rng, 8, 2**24)
    places = [[x + rng.randrange(64) for x in rng.choice(corners)] for _ in range(60)]
    twins = {"red_count": 30, "points": places, "penalties": [2**24] * 60, "eps": 1, "seed": 3}
    return {
        "size-limit/uniform-400": local,
        "far-mates/perfect-250": far,
        "no-net/close-groups": twins,
        "one-cluster/far-groups": twins | {"penalties": [rng.randrange(64) for _ in places]},
    }


OP = make_op(
    WholeRun,
    "Theorem 1, a run with its duals",
    fuzz,
    _MISTAKES,
    _requests,
    simpler=partial(fewer_points, read=WholeRun),
    real=real,
    caveat="whole_run checks diameters to 0.5%. It checks each dual against the 16 nearest points "
    "and, where farther ones could matter, a seeded sample of 1,000 a colour against all.",
)
