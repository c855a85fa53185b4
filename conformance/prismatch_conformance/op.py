"""An op of the line protocol: how we answer it, and how we judge another's answer."""

import random
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass

from prismatch_conformance.pipeline import Stages
from prismatch_io.formats.fields import Json


@dataclass(frozen=True)
class Vector:
    """A request, what its answers must meet, and the mistake that it is there to catch.

    A `solve` request holds no `eps`: the runner adds the one that it is asked for. An `optional`
    vector is beyond what double precision can be expected to resolve.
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

    A request here is the line's object without its `id` and `op`. A reply has no `id`.

    - `answer(request)` is our own reply. It raises `InputError` for a bad request.
    - `expect(request)` is what the right answers have in common, found independently of `answer`.
    - `judge(request, expected, reply)` raises `WrongAnswer` unless the reply, which may hold any
      JSON at all, is right. It does not see skips.
    - `fuzz(rng)` makes a small fresh request, and `simpler(request)` yields valid smaller ones,
      the largest reductions first.
    - `vectors` makes the fixed requests, by the data file that ships them.
    - `part` names the part of the paper that a port shows by passing.
    - `real(rng)` makes a fresh request of real size, and `wide(rng)` one with integers beyond 2^53.
    - `judge_draws(request, expected, replies)` is for a request with `"draws": k`. It is sent k
      times, each with another `seed` in place of `draws`. Each reply goes to `judge`, and then all
      go to `judge_draws`, which rejects a correct port with probability at most 10⁻⁹.
    - `of_run(stages)` yields the requests that one run of Theorem 1 makes of this op.
    - `is_wide(request)` is whether a valid request calls for larger integers than default ones do.
    - `caveat` is a sentence for the report, on what a port has not shown by passing.
    - `hard(rng)` makes a small fresh request that is aimed at branches which `fuzz` seldom reaches,
      and `branches(request)` counts, by name, those that our own answer takes.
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
        """Make a vector for a stage of the algorithm. The tag `wide` makes it optional."""
        return Vector(
            id=f"{self.name}/{mistake}/{name}",
            op=self.name,
            catches=catches,
            tags=["stage", mistake, *tags],
            optional="wide" in tags,
            request=request,
            expected=self.expect(request),
        )
