"""Choose the requests to send to a port: stored test vectors, and *fresh* random requests."""

import json
import math
import random
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fnmatch import fnmatchcase
from functools import partial

from prismatch import InputError
from prismatch_conformance.judges.solve import DEFAULT_EPS
from prismatch_conformance.op import Op, Vector
from prismatch_conformance.runner.port import Sent
from prismatch_io.formats.fields import Json
from prismatch_io.formats.text import quoted

FUZZ = 100
DRAWN, HARD, REAL, WIDE = 5, 50, 3, 10
"""How many fresh requests of each costly kind an op gets at `--fuzz 100`.

`DRAWN` is for requests that are sent with many seeds. The others are for the `hard`, `real` and
`wide` requests of `Op`.
"""

Maker = Callable[[random.Random], Json]


@dataclass(frozen=True)
class Case:
    """A request to send to a port, and what is needed to judge the reply.

    If `expected` is None, the op computes it once there is a reply. A request with `"draws": k` is
    sent with k seeds, which are generated from `seed`. The `earlier` requests are sent first and
    are not judged. If `must_answer` is set, the port may not skip the request, and `must_answer` is
    the message if it does.
    """

    id: str
    op: Op
    request: Json
    expected: Json | None = None
    catches: str | None = None
    seed: int = 0
    earlier: Sequence[Sent] = ()
    must_answer: str | None = None

    @property
    def size(self) -> int:
        return len(json.dumps(self.request))

    @property
    def subject(self) -> str:
        """The feature that the case needs from a port: the op, and for `solve` the metric."""
        if self.op.name != "solve":
            return self.op.name
        return f"solve ({self.request['instance'].get('metric', 'euclidean')})"

    @property
    def is_drawn(self) -> bool:
        return self.op.judge_draws is not None and "draws" in self.request

    def sendings(self) -> list[Json]:
        """The case's request or, for `"draws": k`, k copies with distinct seeds below 2^31."""
        if not self.is_drawn:
            return [self.request]
        rest = {key: value for key, value in self.request.items() if key != "draws"}
        seeds = random.Random(self.seed).sample(range(2**31), self.request["draws"])
        return [{**rest, "seed": seed} for seed in seeds]


@dataclass(frozen=True)
class Planned:
    """A case that is made only when its turn comes, since generating a request can be slow."""

    id: str
    op: Op
    make: Callable[[], Case]
    fresh: bool = False

    @staticmethod
    def of(case: Case) -> "Planned":
        return Planned(case.id, case.op, lambda: case)


@dataclass(frozen=True)
class Plan:
    """The cases to send to a port, in order.

    `whole` holds the ops whose required test vectors are all included. `left_out` counts, by op,
    the cases that `--only` or `--exclude` removed. `omitted` describes any other requests that are
    sent by default but not in this plan. A `staged` plan holds the successive stages of the
    algorithm on one instance, and ends at the first stage that fails.
    """

    cases: Sequence[Planned]
    seed: int | None = None
    whole: frozenset[str] = frozenset()
    left_out: Mapping[str, int] = field(default_factory=dict)
    omitted: str | None = None
    staged: bool = False


@dataclass(frozen=True)
class Selection:
    """The options that select cases. `only` and `exclude` are globs on the id, op and tags."""

    only: Sequence[str]
    exclude: Sequence[str]
    optional: bool
    wide: bool
    fuzz: int
    seed: int
    eps: float | None

    def plan(self, vectors: list[Vector], ops: dict[str, Op]) -> Plan:
        """Plan the selected test vectors from small to large, and then the fresh requests."""
        kinds = [(op, *kind) for op in ops.values() for kind in self._kinds(op)]
        labels = {label for v in vectors for label in _labels(v)}
        labels.update(label for op, kind, _, _ in kinds for label in _fresh_labels(op, kind))
        for glob in [*self.only, *self.exclude]:
            if not _matches([glob], list(labels)):
                raise InputError(f"no id, op or tag matches {quoted(glob)}")
        fixed, fresh, left_out, whole = [], [], Counter[str](), set(ops)
        for v in filter(self._offers, vectors):
            if self._selects(_labels(v)):
                case = self._case(v.id, ops[v.op], v.request)
                fixed.append(replace(case, expected=v.expected, catches=v.catches))
            else:
                left_out[v.op] += 1
                whole -= set() if v.optional else {v.op}
        for op, kind, make, count in kinds:
            if self._selects(_fresh_labels(op, kind)):
                names = (f"{kind}/{op.name}/{self.seed}/{number}" for number in range(count))
                fresh += [Planned(n, op, partial(self._fresh, n, op, make), True) for n in names]
            else:
                left_out[op.name] += count
        if not fixed and not fresh:
            hint = "optional vectors need --optional, and wide ones --wide"
            raise InputError(f"the filters select nothing ({hint})")
        cases = [*map(Planned.of, sorted(fixed, key=lambda case: case.size)), *fresh]
        omitted = None if self.fuzz else "fresh requests"
        return Plan(cases, self.seed, frozenset(whole), +left_out, omitted)

    def _kinds(self, op: Op) -> Iterator[tuple[str, Maker, int]]:
        drawn = op.judge_draws is not None and "draws" in op.fuzz(random.Random(0))
        for kind, make, share in (
            ("fuzz", op.fuzz, DRAWN if drawn else 100),
            ("hard", op.hard, HARD),
            ("real", op.real, REAL),
            ("wide", op.wide, WIDE if self.wide else 0),
        ):
            if make is not None:
                yield kind, make, math.ceil(self.fuzz * share / 100)

    def _offers(self, vector: Vector) -> bool:
        return self.wide if "wide" in vector.tags else self.optional or not vector.optional

    def _selects(self, labels: list[str]) -> bool:
        wanted = not self.only or _matches(self.only, labels)
        return wanted and not _matches(self.exclude, labels)

    def _fresh(self, name: str, op: Op, make: Maker) -> Case:
        return self._case(name, op, make(random.Random(name)))

    def _case(self, name: str, op: Op, request: Json) -> Case:
        if op.name == "solve":
            eps = request.get("eps", DEFAULT_EPS) if self.eps is None else self.eps
            request = {**request, "eps": eps}
        return Case(name, op, request, seed=random.Random(f"{self.seed}/{name}").getrandbits(48))


def _labels(vector: Vector) -> list[str]:
    return [vector.id, vector.op, *vector.tags]


def _fresh_labels(op: Op, kind: str) -> list[str]:
    return [op.name, "fuzz", f"fuzz/{op.name}", kind, f"{kind}/{op.name}"]


def _matches(globs: Sequence[str], labels: list[str]) -> bool:
    return any(fnmatchcase(label, glob) for glob in globs for label in labels)
