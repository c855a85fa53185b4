"""Judge the stages of §6.1 that bound the spread: scaling, and snapping the points to a net."""

import math
from fractions import Fraction

from prismatch.invariants.spread import check_net_covering, check_net_packing
from prismatch.problem.axioms import TOLERANCE
from prismatch.problem.indexed import IndexedProblem
from prismatch.spread.cover_tree import CoverTree
from prismatch.spread.estimate import TreeEstimate
from prismatch.spread.net import Net, greedy_net
from prismatch.spread.scaling import C, scale
from prismatch_conformance.judges import Judge
from prismatch_io.formats.fields import MAX_LENGTH, MAX_WIDE, Field, Json
from prismatch_io.formats.matrices import matrix_of, read_metric, space
from prismatch_io.formats.strict_json import JsonError
from prismatch_oracle import WrongAnswer

MAX_FACTOR = 1e300
MAX_PACKING = 16


class Scaling(Judge, op="scaling"):
    """Judges the scaling, which multiplies every length by a factor α and rounds it up.

    α must lie between Cn/(εT) and twice that, where T is the request's `estimate` of the optimum, n
    is the number of points, and `C` is our constant for §6.1.
    """

    def __init__(self, request: Json) -> None:
        field = Field(request)
        self.matrix = read_metric(field, "doubles")
        self.penalties = field["penalties"].doubles(n := len(self.matrix))
        self.eps, self.estimate = field["eps"].double(1), field["estimate"].double(MAX_LENGTH)
        if self.eps * self.estimate * MAX_FACTOR < C * n:
            raise field["estimate"].error(f"times eps must keep Cn/(εT) from 0 to {MAX_FACTOR:g}")
        self.least_factor = C * n / (self.eps * self.estimate)

    def own_reply(self) -> Json:
        n = len(self.matrix)
        estimate = TreeEstimate(Fraction(self.estimate) * max(1, 2 * n - 2), [], n)
        scaled = scale(space(self.matrix, 0, self.penalties), estimate, self.eps)
        lengths = {"distances": matrix_of(scaled.problem), "penalties": scaled.problem.penalties}
        return {"factor": float(scaled.factor), **lengths}

    def expectation(self) -> Json:
        return {"least_factor": self.least_factor}

    def check(self, reply: Field, expected: Json) -> None:
        n, least, factor = len(self.matrix), expected["least_factor"], reply["factor"].double()
        if not least * (1 - TOLERANCE) <= factor <= 2 * least * (1 + TOLERANCE):
            raise WrongAnswer(f"§6.1: α = {factor} is not from Cn/(εT) = {least} to twice that")
        _check_row(reply["penalties"], self.penalties, factor)
        for row, lengths in zip(reply["distances"].entries(n, n), self.matrix, strict=True):
            _check_row(row, lengths, factor)


def _check_row(row: Field, lengths: list[float], factor: float) -> None:
    """Check that each entry of `row` is the corresponding length times `factor`, rounded up.

    The port may multiply exactly or in doubles, but a positive length must not become 0.
    """
    for index, scaled in enumerate(row.integers(len(lengths), MAX_WIDE)):
        length = lengths[index]
        if 0 < (product := factor * length) < math.inf and scaled == math.ceil(product):
            continue
        if scaled != (right := math.ceil(Fraction(factor) * Fraction(length))):
            complaint = f"is {scaled}, but α = {factor} times {length} rounds up to {right}"
            raise WrongAnswer(f"§6.1: {JsonError((*row.path, index), complaint)}")


class MetricNet(Judge, op="net"):
    """Judges a net (Definition 21): each point is near its centre, and centres are far apart."""

    def __init__(self, request: Json) -> None:
        field = Field(request)
        self.problem = space(read_metric(field, "rounded"))
        self.radius = field["radius"].integer(0, MAX_WIDE)
        self.packing = field["packing"].integer(1, MAX_PACKING)

    def own_reply(self) -> Json:
        points = range(self.problem.size)
        net = greedy_net(self.problem, points, self.radius, self.packing)
        return {"centres": [net.centre[point] for point in points]}

    def expectation(self) -> Json:
        return {"least_gap": self.radius // self.packing + 1}

    def check(self, reply: Field, expected: Json) -> None:
        centres = read_centres(reply, self.problem, self.radius)
        check_net_packing(self.problem, sorted(set(centres)), self.radius, self.packing)


def read_centres(reply: Field, problem: IndexedProblem[int], radius: int) -> list[int]:
    """Read each point's centre, which must be within `radius`. A centre's centre must be itself."""
    centres = reply["centres"].integers(problem.size, problem.size - 1)
    for point, centre in enumerate(centres):
        if centres[centre] != centre:
            raise WrongAnswer(f"§6.1: {centre} is the centre of point {point}, but not its own")
    net = Net(centres, dict(enumerate(centres)), CoverTree(problem.distance))
    check_net_covering(problem, range(problem.size), net, radius)
    return centres
