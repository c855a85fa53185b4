"""Short labels for the points of a picture."""

import re
from itertools import groupby

MAX_LABEL = 20
"""The most characters in a label."""

KEPT = 6
"""How many characters a label keeps from each position at which its name departs from another."""


def short_labels(names: list[str]) -> list[str]:
    """Shorten the names to distinct labels. If two would coincide, every label gets a number.

    >>> short_labels(["warehouse-london-north", "warehouse-london-south", "depot"])
    ['wareho…north', 'wareho…south', 'depot']
    """
    labels = [_abbreviated(name, names) for name in names]
    if len(set(labels)) == len(labels):
        return labels
    return [f"{label[: MAX_LABEL - 5]} ({row})" for row, label in enumerate(labels, start=1)]


def _abbreviated(name: str, names: list[str]) -> str:
    """Shorten a long name to its start and the parts in which it differs from the other names."""
    if len(name) <= MAX_LABEL:
        return name
    starts = {0} | {_fork(name, other) for other in names if other != name}
    runs = groupby(range(len(name)), lambda i: any(0 <= i - start < KEPT for start in starts))
    label = "".join("".join(name[i] for i in run) if kept else "…" for kept, run in runs)
    return label if len(label) <= MAX_LABEL else f"{label[:KEPT]}…{label[KEPT + 1 - MAX_LABEL :]}"


def _fork(name: str, other: str) -> int:
    """The index at which the names first differ, less up to two letters or digits of context."""
    shared = next(i for i in range(len(name) + 1) if name[i : i + 1] != other[i : i + 1])
    return len(re.sub(r"[^\W_]{1,2}$", "", name[:shared]))
