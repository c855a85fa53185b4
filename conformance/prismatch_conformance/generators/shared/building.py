"""Build an op from its judge and its generators, and its vectors from named requests.

For each mistake, the tests contain a port that makes it, and confirm that the vectors catch it.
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
"""Requests by the key MISTAKE/NAME, or by MISTAKE if the name is `fixed`.

The key is part of a vector's ID, so it must not change.
"""

Seeds = Mapping[str, tuple[int, ...]]
"""For each mistake, the seeds on which the op's `fuzz` exposes it."""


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

    `requests()` gives the vectors of the data file that has the op's name, and `other_files` give
    those of other data files. `mistakes` describes each MISTAKE, or a MISTAKE/NAME that needs its
    own description. By default a request shrinks by losing points, and a real request is the first
    that `of_run` yields.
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
    """The request that `make` gives for each seed. `key` is MISTAKE or MISTAKE/NAME."""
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
    """Make runs on up to `most` points until the first request of one is not wide. Return it."""
    while True:
        request = next(iter(of_run(real_run(rng, most))), None)
        if request is not None and not is_wide(request):
            return request


def as_request(**fields: object) -> Json:
    """The request with these fields, in which each integer from 2^53 on is a decimal string."""
    return dict(written(fields))
