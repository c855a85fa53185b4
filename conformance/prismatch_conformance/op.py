"""The classes for a test vector and for an op, which is one kind of request to a port."""

import random
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass

from prismatch_conformance.pipeline import Stages
from prismatch_io.formats.fields import Json


@dataclass(frozen=True)
class Vector:
    """A stored request, the values needed to judge a reply, and the mistake that it `catches`.

    If a `solve` request has no `eps`, the runner adds one. A vector is `optional` if a correct port
    that uses doubles and 64-bit integers may fail it or time out.
    """

    id: str
    op: str
    catches: str
    tags: list[str]
    optional: bool
    request: Json
    expected: Json


@dataclass(frozen=True)
class Op:
    """The functions that answer, judge and generate the requests of one op.

    Here a request is a JSON object without the keys `id` and `op`, and a reply has no `id`.

    - `answer(request)` is our own reply. It raises `InputError` for a bad request.
    - `expect(request)` is what the right answers have in common, found independently of `answer`.
    - `judge(request, expected, reply)` raises `WrongAnswer` unless the reply is right. The reply
      may hold any JSON at all. It is not called if the port skips the request.
    - `fuzz(rng)` makes a small random request.
    - `simpler(request)` yields valid smaller requests, the largest reductions first.
    - `vectors` maps the name of each data file to a function that makes its test vectors.
    - `part` names the part of the paper that the op tests.
    - `real(rng)` makes a random request of realistic size.
    - `wide(rng)` makes a random *wide* request, which is one that needs integers beyond 2^53.
    - `judge_draws(request, expected, replies)` tests the port's random choices. A request with
      `"draws": k` is sent k times, each time with a new `seed` in place of `draws`. Each reply goes
      to `judge`, and then all go to `judge_draws`, which rejects a correct port with probability at
      most 10⁻⁹.
    - `of_run(stages)` yields this op's requests for the stages of the algorithm on one instance.
    - `is_wide(request)` is whether a valid request is wide, and so is sent only under `--wide`.
    - `caveat` is a sentence for the report, which says what passing the op does not show.
    - `hard(rng)` makes a small random request for branches of the code that `fuzz` seldom reaches.
    - `branches(request)` counts how often our own answer takes each named branch.
    """

    name: str
    answer: Callable[[Json], Json]
    expect: Callable[[Json], Json]
    judge: Callable[[Json, Json, Json], None]
    fuzz: Callable[[random.Random], Json]
    simpler: Callable[[Json], Iterator[Json]]
    vectors: Mapping[str, Callable[[], list[Vector]]]
    part: str | None = None
    real: Callable[[random.Random], Json] | None = None
    wide: Callable[[random.Random], Json] | None = None
    judge_draws: Callable[[Json, Json, Sequence[Json]], None] | None = None
    of_run: Callable[[Stages], Iterator[Json]] | None = None
    is_wide: Callable[[Json], bool] = lambda _: False
    caveat: str | None = None
    hard: Callable[[random.Random], Json] | None = None
    branches: Callable[[Json], Mapping[str, int]] = lambda _: {}

    def vector(self, mistake: str, name: str, catches: str, request: Json, *tags: str) -> Vector:
        """Make a test vector of this op. It is optional if one of the `tags` is `wide`."""
        return Vector(
            id=f"{self.name}/{mistake}/{name}",
            op=self.name,
            catches=catches,
            tags=["stage", mistake, *tags],
            optional="wide" in tags,
            request=request,
            expected=self.expect(request),
        )
