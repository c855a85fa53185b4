"""The errors that the library raises: for bad input, and for a violated invariant."""

import reprlib
from collections.abc import Sequence


class InputError(ValueError):
    """The input is not an instance of the problem, or an option is out of range.

    `point` is the (colour, index) at fault, where there is one.
    """

    def __init__(self, message: str, point: tuple[str, int] | None = None) -> None:
        super().__init__(message)
        self.point = point


class MetricError(InputError):
    """The supplied distances are not those of a metric."""


class InfeasibleError(InputError):
    """The points of one colour that must be matched outnumber their possible partners.

    If forbidden pairs are the cause, `points` lists such a set of points, each as (colour, index).
    It is a set that violates Hall's condition.
    """

    def __init__(
        self,
        message: str,
        point: tuple[str, int] | None = None,
        points: Sequence[tuple[str, int]] = (),
    ) -> None:
        super().__init__(message, point)
        self.points = list(points)


class InvariantViolation(AssertionError):
    """A checked statement was found false. This means a bug in the code or in the statement.

    `statement` names the statement, `witness` is the cycle, path or pair that breaks it, and `seed`
    replays the run (`solve` fills it in).
    """

    def __init__(self, statement: str, message: str, witness: object) -> None:
        super().__init__(statement, message, witness)
        self.statement = statement
        self.message = message
        self.witness = witness
        self.seed: int | None = None

    def __str__(self) -> str:
        shorten = reprlib.Repr()
        shorten.maxlist = shorten.maxtuple = 40
        shorten.maxother = shorten.maxstring = 300
        replay = "" if self.seed is None else f"; seed {self.seed}"
        return (
            f"{self.statement} is violated: {self.message} "
            f"(witness {shorten.repr(self.witness)}{replay})"
        )
