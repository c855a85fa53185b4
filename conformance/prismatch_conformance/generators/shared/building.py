"""Build an op from its judge and its generators, and its test vectors from named requests.

Each test vector is meant to catch one *mistake* that a port may make. For each mistake, our tests
contain a port that makes it, and confirm that the test vectors catch it.
"""

import random
from collections.abc import Callable, Iterable, Mapping
from functools import partial
from typing import Any

from prismatch_conformance.generators.shared.smaller import fewer_points
from prismatch_conformance.judges import Judge
from prismatch_conformance.op import Op, Vector
from prismatch_conformance.pipeline import Stages, real_run
from prismatch_io.formats.fields import Json, written

Generator = Callable[[random.Random], Json]
OfRun = Callable[[Stages], Iterable[Json]]

Requests = dict[str, Json]
"""The requests of test vectors, by a key such as "float32/tiny": a mistake, and then a name.

If the key has only the mistake, the name is "fixed". The key is part of the test vector's id, so it
must not change.
"""

Seeds = Mapping[str, tuple[int, ...]]
"""For each mistake, the seeds from which the op's `fuzz` makes requests that expose it."""


def make_op(
    judge: type[Judge],
    part: str,
    fuzz: Generator,
    mistakes: Mapping[str, str],
    requests: Callable[[], Requests],
    other_files: Mapping[str, Callable[[], Requests]] | None = None,
    **others: Any,
) -> Op:
    """Build the op that the class `judge` answers and judges. `others` are further fields of `Op`.

    `requests()` gives the requests of the data file that is named after the op, and `other_files`
    has such a function for each other data file. `mistakes` maps the name of each mistake to its
    description. An entry under a whole key of `Requests` overrides the description for that key.

    By default, `simpler` removes points from a request, and `real` takes the first request that
    `of_run` yields on a random instance.
    """

    def vectors(make: Callable[[], Requests]) -> list[Vector]:
        return [_vector(op, mistakes, key, request) for key, request in written(make()).items()]

    files = {f"{judge.op}.json": requests, **(other_files or {})}
    defaults: dict[str, Any] = {
        "expect": judge.expect,
        "judge_draws": getattr(judge, "judge_draws", None),
        "simpler": partial(fewer_points, read=judge.expect),
        "real": lambda rng: real_request(rng, others["of_run"], op.is_wide),
        "vectors": {name: partial(vectors, make) for name, make in files.items()},
    }
    fields = defaults | others
    op: Op = Op(judge.op, judge.answer, judge=judge.judge, fuzz=fuzz, part=part, **fields)
    return op


def _vector(op: Op, mistakes: Mapping[str, str], key: str, request: Json) -> Vector:
    mistake, _, name = key.partition("/")
    catches = mistakes.get(key.partition("-seed-")[0]) or mistakes[mistake]
    has_draws = "draws" in request and op.name != "run"  # `run` was released without this tag
    tags = ["wide"] * op.is_wide(request) + ["draws"] * has_draws
    return op.vector(mistake, name or "fixed", catches, request, *tags)


def seeded(key: str, make: Generator, *seeds: int) -> Requests:
    """The request that `make` gives for each seed, stored under `key` with the seed appended."""
    prefix = f"{key}-" if "/" in key else f"{key}/"
    return {f"{prefix}seed-{seed}": make(random.Random(seed)) for seed in seeds}


def exposing(fuzz: Generator, seeds: Seeds) -> Requests:
    """The requests that `fuzz` gives for the seeds of each mistake."""
    requests = Requests()
    for mistake, own in seeds.items():
        requests |= seeded(mistake, fuzz, *own)
    return requests


def real_request(
    rng: random.Random, of_run: OfRun, is_wide: Callable[[Json], bool], most: int = 200
) -> Json:
    """The first request that `of_run` yields on a random instance of up to `most` points.

    If there is none, or `is_wide` holds for it, another instance is tried.
    """
    while True:
        request = next(iter(of_run(real_run(rng, most))), None)
        if request is not None and not is_wide(request):
            return request


def as_request(**fields: object) -> Json:
    """The request with these fields. Integers of magnitude 2^53 or more become decimal strings."""
    return dict(written(fields))
