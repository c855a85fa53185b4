"""Build an op from its judge and its generators, and its vectors from named requests.

For each mistake, the tests contain a port that makes it, and confirm that the vectors catch it.
"""

import random
from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

from prismatch_conformance.generators.shared.smaller import fewer_points
from prismatch_conformance.judges import Judge
from prismatch_conformance.op import Json, Op, Vector
from prismatch_conformance.pipeline import real_request
from prismatch_conformance.protocol.fields import written

Generator = Callable[[random.Random], Json]

Requests = dict[str, Json]
"""Requests by the key MISTAKE/NAME, or by MISTAKE if the name is `fixed`.

The key is part of a vector's ID, so it must not change.
"""

Exposed = Mapping[str, tuple[str, tuple[int, ...]]]
"""For each mistake, its description and the seeds on which the op's `fuzz` exposes it."""


def make_op(
    judge: type[Judge],
    fuzz: Generator,
    mistakes: Mapping[str, str],
    requests: Callable[[], Requests],
    exposed: Exposed | None = None,
    **others: Any,
) -> Op:
    """Build the op that the class `judge` answers and judges.

    Its vectors are made from `requests()` and `exposed`. `others` are further fields of `Op`. By
    default, a request shrinks by losing points, and a real request is the first of `of_run`.
    """
    files = {f"{judge.op}.json": lambda: named_vectors(op, mistakes, requests())}
    if exposed:
        files["stages.json"] = lambda: exposing_vectors(op, exposed)
    fields: dict[str, Any] = {
        "simpler": partial(fewer_points, read=judge.expect),
        "judge_draws": getattr(judge, "judge_draws", None),
        "real": lambda rng: real_request(rng, others["of_run"], op.is_wide),
        **others,
        "vectors": files | others.get("vectors", {}),
    }
    op: Op = Op(judge.op, judge.answer, judge.expect, judge.judge, fuzz, **fields)
    return op


def seeded(key: str, make: Generator, *seeds: int) -> Requests:
    """The request that `make` gives for each seed. `key` is MISTAKE or MISTAKE/NAME."""
    prefix = f"{key}-" if "/" in key else f"{key}/"
    return {f"{prefix}seed-{seed}": make(random.Random(seed)) for seed in seeds}


def named_vectors(op: Op, mistakes: Mapping[str, str], requests: Requests) -> list[Vector]:
    """A vector for each request.

    `mistakes` has the description of each MISTAKE, or of a MISTAKE/NAME that needs its own.
    """
    vectors = []
    for key, request in written(requests).items():
        mistake, _, name = key.partition("/")
        catches = mistakes.get(key.partition("-seed-")[0]) or mistakes[mistake]
        has_draws = "draws" in request and op.name != "run"  # released without this tag
        tags = ["wide"] * op.is_wide(request) + ["draws"] * has_draws
        vectors.append(op.vector(mistake, name or "fixed", catches, request, *tags))
    return vectors


def exposing_vectors(op: Op, exposed: Exposed) -> list[Vector]:
    """A vector for each seed on which `op.fuzz` exposes a mistake."""
    return [
        op.vector(mistake, f"seed-{seed}", catches, op.fuzz(random.Random(seed)))
        for mistake, (catches, seeds) in exposed.items()
        for seed in seeds
    ]


def as_request(**fields: object) -> Json:
    """The request with these fields, in which each integer from 2^53 on is a decimal string."""
    return dict(written(fields))
