"""An answer to an instance."""

import html
import math
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, field, fields

from prismatch.problem.costs import Ids
from prismatch.problem.instance import Instance

_SHOWN = 6
"""The longest list that is displayed whole. A longer one shows three items and a count."""


@dataclass(frozen=True, repr=False)
class Result:
    """A matching, its cost, and the duals that bound the optimum from below.

    - `pairs`: a sorted list of (red index, blue index). Indices count within a colour.
    - `unmatched_red`, `unmatched_blue`: the indices of the other points.
    - `cost`: the costs of the pairs plus the penalties of the unmatched points.
    - `red_duals`, `blue_duals`: the certificate, which both methods give. It is a number y for each
      point, at most its penalty, such that y(r) + y(b) is at most the pair's cost.
    - `lower_bound`: the sum of the duals, which is at most the optimum.
    - `unproved`: true if the paper's method made all its runs and the cost still exceeds 1 + ε
      times `lower_bound`. An ε above 1 counts as 1 here. The bound is still valid, and with the
      default ω the answer is within 1 + ε with high probability.
    - `optimal`: true if the certified method proved the matching optimal in exact arithmetic. The
      duals here are rounded down, so they may prove slightly less.
    - `ids`: the red and the blue ids if the instance is from `Instance.from_pairs`, and otherwise
      `None`. Such a result is displayed by its ids, but its fields hold indices.

    If a penalty such as 1e18 is paid, rounding hides the costs of the pairs in `cost` and
    `lower_bound`. A result prints only the start of a long list, and is a table in a notebook.

    >>> Result([(0, 0)], [], list(range(1, 1000)), 2.5)
    Result(pairs=[(0, 0)], unmatched_red=[], unmatched_blue=[1, 2, 3, ... 996 more], cost=2.5)
    """

    pairs: list[tuple[int, int]]
    unmatched_red: list[int]
    unmatched_blue: list[int]
    cost: float
    lower_bound: float | None = None
    red_duals: list[float] | None = None
    blue_duals: list[float] | None = None
    unproved: bool = field(default=False, kw_only=True)
    optimal: bool = field(default=False, kw_only=True, compare=False, repr=False)
    ids: Ids | None = field(default=None, kw_only=True, compare=False, repr=False)

    @classmethod
    def of(
        cls,
        instance: Instance,
        pairs: Iterable[tuple[int, int]],
        duals: tuple[Sequence[float], Sequence[float]] | None = None,
    ) -> "Result":
        """The result for `instance` with these (red, blue) pairs and (red, blue) duals."""
        pairs = sorted(pairs)
        unmatched_red = sorted(set(range(len(instance.red))) - {r for r, _ in pairs})
        unmatched_blue = sorted(set(range(len(instance.blue))) - {b for _, b in pairs})
        cost = math.fsum(_terms(instance, pairs, unmatched_red, unmatched_blue))
        if duals is None:
            return cls(pairs, unmatched_red, unmatched_blue, cost, ids=instance.ids)
        red_duals, blue_duals = list(duals[0]), list(duals[1])
        bound = math.fsum(red_duals + blue_duals)
        matching = pairs, unmatched_red, unmatched_blue
        return cls(*matching, cost, bound, red_duals, blue_duals, ids=instance.ids)

    @property
    def pairs_by_id(self) -> list[tuple[Hashable, Hashable]]:
        """The pairs as ids given to `Instance.from_pairs`. Without ids, the same as `pairs`."""
        return [(self._id(0, red), self._id(1, blue)) for red, blue in self.pairs]

    @property
    def unmatched_red_by_id(self) -> list[Hashable]:
        """The ids of the unmatched red points. Without ids, the same as `unmatched_red`."""
        return [self._id(0, red) for red in self.unmatched_red]

    @property
    def unmatched_blue_by_id(self) -> list[Hashable]:
        """The ids of the unmatched blue points. Without ids, the same as `unmatched_blue`."""
        return [self._id(1, blue) for blue in self.unmatched_blue]

    def _id(self, side: int, position: int) -> Hashable:
        return self.ids[side][position] if self.ids else position

    def __repr__(self) -> str:
        shown = ", ".join(f"{name}={text}" for name, text in self._displayed())
        return f"{type(self).__name__}({shown})"

    def _repr_html_(self) -> str:
        """A table of the fields, which notebooks show in place of the repr."""
        left = 'style="text-align: left"'
        rows = "".join(
            f'<tr><th scope="row" {left}>{name}</th><td {left}>{html.escape(text)}</td></tr>'
            for name, text in self._displayed()
        )
        return f"<table><caption>{html.escape(type(self).__name__)}</caption>{rows}</table>"

    def _displayed(self) -> list[tuple[str, str]]:
        """The name and short text of each field that has a value, including a subclass's fields."""
        values = ((each, getattr(self, each.name)) for each in fields(self) if each.repr)
        shown = [(f.name, v) for f, v in values if v is not None and v is not f.default]
        if self.ids:
            shown[:3] = [(f"{name}_by_id", getattr(self, f"{name}_by_id")) for name, _ in shown[:3]]
        return [(name, _abridged(value)) for name, value in shown]


def _terms(
    instance: Instance,
    pairs: list[tuple[int, int]],
    unmatched_red: list[int],
    unmatched_blue: list[int],
) -> list[float]:
    distance = instance.distance
    return (
        [distance(instance.red[r], instance.blue[b]) for r, b in pairs]
        + [instance.red_penalty[r] for r in unmatched_red]
        + [instance.blue_penalty[b] for b in unmatched_blue]
    )


def _abridged(value: object) -> str:
    if not isinstance(value, list) or len(value) <= _SHOWN:
        return repr(value)
    first = value[: _SHOWN // 2]
    return f"[{', '.join(map(repr, first))}, ... {len(value) - len(first)} more]"
