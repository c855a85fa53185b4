"""The judges, one for each op. A judge computes our own reply, and checks a port's reply."""

from collections.abc import Iterator
from contextlib import contextmanager

from prismatch import InvariantViolation
from prismatch_io.formats.fields import Field, Json, written
from prismatch_io.formats.strict_json import JsonError
from prismatch_oracle import WrongAnswer


class Judge:
    """The base class of the judges. An instance holds one request, which its constructor validates.

    Each op has a subclass, which names its `op` and defines `own_reply`, `expectation` and `check`.
    The class methods `answer`, `expect` and `judge` wrap these three in the form that `Op` needs.
    """

    op: str

    def __init_subclass__(cls, op: str = "") -> None:
        cls.op = op

    def __init__(self, request: Json) -> None:
        raise NotImplementedError

    def own_reply(self) -> Json:
        raise NotImplementedError

    def expectation(self) -> Json:
        raise NotImplementedError

    def check(self, reply: Field, expected: Json) -> None:
        """Raise `WrongAnswer`, `InvariantViolation` or `JsonError` unless the reply is right."""
        raise NotImplementedError

    @classmethod
    def answer(cls, request: Json) -> Json:
        return dict(written(cls(request).own_reply()))

    @classmethod
    def expect(cls, request: Json) -> Json:
        return dict(written(cls(request).expectation()))

    @classmethod
    def judge(cls, request: Json, expected: Json, reply: Json) -> None:
        judge = cls(request)
        if isinstance(reply, dict) and "error" in reply:
            shown = f"{reply['error']!r:.200}"
            raise WrongAnswer(f"the request is valid, but the reply is an error: {shown}")
        try:
            judge.check(Field(reply), expected)
        except JsonError as error:
            raise WrongAnswer(f"malformed reply: {error}") from error
        except InvariantViolation as flaw:
            raise WrongAnswer(str(flaw)) from flaw


@contextmanager
def at(place: str) -> Iterator[None]:
    """A context that prefixes the message of a wrong answer with its place in the reply."""
    try:
        yield
    except (WrongAnswer, InvariantViolation) as flaw:
        raise WrongAnswer(f"{place}: {flaw}") from flaw
