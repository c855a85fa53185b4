"""The data of one step of the page. Points are numbered over the whole instance, reds first."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from decimal import ROUND_HALF_EVEN, Context, Decimal
from typing import NamedTuple

from prismatch.problem.values import grouped


@dataclass(frozen=True)
class Edge:
    """An edge of the prism. Of n points, point v is vertex v in the upper layer and n + v below.

    `kind` is "local", "non-local" or "link". `net` is the edge's contribution to a path's net cost.
    """

    start: int
    end: int
    kind: str
    matched: bool
    net: float


@dataclass(frozen=True)
class Cell:
    """A cluster in the picture of a tree. It is drawn `depth` columns to the right of the root."""

    depth: int
    level: int
    points: list[int]
    marked: bool


@dataclass(frozen=True)
class GraphNode:
    """A node of a compressed graph.

    `blue` is its colour in its layer, and `child` is the index of the child cluster that it belongs
    to.
    """

    label: str
    status: str
    blue: bool
    witness: int
    child: int


class Arc(NamedTuple):
    """An edge of a compressed graph. It is a tuple so that its JSON is short, as there are many."""

    tail: int
    head: int
    interior: bool
    weight: str


@dataclass(frozen=True)
class Graph:
    """A compressed graph. `path` lists the edges of the search's path, as indices into `arcs`."""

    nodes: list[GraphNode]
    arcs: list[Arc]
    path: list[int]


@dataclass(frozen=True)
class Listing:
    """A collapsible table. Its first row is the header."""

    title: str
    rows: list[list[str]]


@dataclass(frozen=True)
class Step:
    """One picture with its text. `view` is "plane", "tree", "prism" or "graph".

    `path` is an augmenting path, and `route` is the path in §5's directed graph from which one is
    made. The first row of `table` is the header, and the last row is the total. `legend` says what
    the keys "group" and "marked" mean in this step: a set in `groups`, and a highlighted cell.
    """

    stage: str
    title: str
    statement: str
    text: list[str]
    checks: list[str]
    view: str = "plane"
    points: list[int] | None = None
    matching: list[tuple[int, int]] = field(default_factory=list)
    groups: list[list[int]] = field(default_factory=list)
    classes: list[list[tuple[int, int]]] = field(default_factory=list)
    cells: list[Cell] = field(default_factory=list)
    path: list[Edge] = field(default_factory=list)
    route: list[Edge] = field(default_factory=list)
    graph: Graph | None = None
    table: list[list[str]] = field(default_factory=list)
    listings: list[Listing] = field(default_factory=list)
    legend: dict[str, str] = field(default_factory=dict)


def number(value: float, rounding: str = ROUND_HALF_EVEN) -> str:
    """Round to six significant digits or to three decimals, whichever is more precise.

    For a bound, pass the `rounding` that keeps it valid: down for a lower bound, up for an upper.

    >>> number(-2 / 3), number(2 / 3, "ROUND_FLOOR"), number(12345678.25), number(-0.0)
    ('−0.666667', '0.666666', '12345678.25', '0')
    """
    exact = Decimal(repr(value))
    rounded = Context(max(6, exact.adjusted() + 4), rounding).plus(exact)
    return repr(float(rounded) + 0.0).removesuffix(".0").replace("inf", "∞").replace("-", "−")


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'' if count == 1 else 's'}"


def partition(points: list[int], labels: Sequence[int]) -> list[list[int]]:
    """The points, grouped by their labels."""
    return list(grouped(points, dict(zip(points, labels, strict=True)).get).values())
