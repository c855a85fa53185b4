"""Write each stage of the paper's algorithm on one instance as a request with our reply."""

import math
from collections.abc import Iterator

from prismatch import InputError, Instance
from prismatch.problem.values import show
from prismatch_conformance.op import Op
from prismatch_conformance.ops import all_ops
from prismatch_conformance.pipeline import Stages, record
from prismatch_conformance.runner.replay import DUMP_VERSION
from prismatch_conformance.setting import MAX_POINTS
from prismatch_io.formats.fields import Json, written

ORDER = (
    *("spanner", "hst", "tree_matching", "estimate", "scaling", "net", "constants"),
    *("decomposition", "split_tree", "split_distance", "locality", "summaries", "min_net_cost"),
    *("trace", "run", "solve"),
)
"""The ops, each after those that it depends on, so that the first failure shows the cause."""


def dump(instance: Instance, eps: float, seed: int) -> Json:
    """The stages of the first repetition, as a JSON document.

    Raises `InputError` if the instance is too large, or if the algorithm stops after its first
    estimate of the optimum, as it does when the optimum is 0.

    >>> dump(Instance([0, 3], [2.5, 6], 2, 2), 0.5, 0)["stages"][0]["id"]
    'dump/spanner/0'
    """
    if (n := len(instance.red) + len(instance.blue)) > MAX_POINTS:
        raise InputError(
            f"dump takes at most {MAX_POINTS} points, and this instance has {n}: "
            "give it a part of them"
        )
    if not 0 < eps < math.inf:
        raise InputError(f"eps must be a finite number above 0, not {show(eps)}")
    if not 0 <= seed < 2**31:
        raise InputError(f"the seed must be from 0 to 2^31 - 1, not {show(seed)}")
    instance.require_feasible()
    stages = record(instance, eps, seed)
    ops = sorted(
        (op for op in all_ops().values() if op.of_run), key=lambda op: ORDER.index(op.name)
    )
    return {"version": DUMP_VERSION, "stages": [e for op in ops for e in _entries(op, stages)]}


def _entries(op: Op, stages: Stages) -> Iterator[Json]:
    try:
        for number, request in enumerate(map(written, op.of_run(stages) if op.of_run else ())):
            name, reply = f"dump/{op.name}/{number}", written(op.answer(request))
            yield {"id": name, "op": op.name, "request": request, "reply": reply}
    except InputError as error:
        raise InputError(f"this run is beyond the limits of the op {op.name}: {error}") from error
