"""Read a SciPy sparse array without importing SciPy. Its stored entries are the allowed pairs."""

import math
from array import array
from typing import Any

from prismatch.problem import decimals, values
from prismatch.problem.costs import CostList, are_costs, as_array, cost_error, holds_numbers
from prismatch.problem.errors import InputError


def read_sparse(costs: Any) -> CostList:
    """Read the stored entries of any format, including zeros. A stored `inf` is left out."""
    if len(costs.shape) != 2 or not (holds_numbers(costs) or costs.dtype.kind == "b"):
        raise InputError(
            "sparse costs must be real numbers in two dimensions, "
            f"not {costs.dtype} of shape {costs.shape}"
        )
    entries = _entries(costs)
    if not (sound := are_costs(entries.data)).all():
        k = sound.argmin()
        raise cost_error(int(entries.row[k]), int(entries.col[k]), entries.data[k])
    rows = entries.tocsr()
    if rows.nnz < entries.nnz:
        raise _repeat_error(entries)
    rows.sort_indices()
    if not (finite := rows.data < math.inf).all():
        entries = rows.tocoo()
        kept = entries.data[finite], (entries.row[finite], entries.col[finite])
        rows = type(rows)(kept, shape=rows.shape)
    starts: array[int] = as_array("q", rows.indptr)
    return CostList(starts, as_array("q", rows.indices), as_array("d", rows.data))


def _entries(costs: Any) -> Any:
    """A copy in coordinate format and in doubles, which keeps repeated entries and zeros."""
    stored = costs
    # SciPy validates few indices, and converting a bad one would write out of bounds.
    if costs.format == "coo":
        _require_within(costs.row, costs.shape[0], "row")
        _require_within(costs.col, costs.shape[1], "column")
    elif costs.format in ("csr", "csc"):
        axis = int(costs.format == "csr")
        _require_within(costs.indices[: costs.nnz], costs.shape[axis], ("row", "column")[axis])
    elif costs.format == "dia":  # its conversions drop zeros, so make every entry nonzero
        costs = type(costs)((costs.data + 1j, costs.offsets), shape=costs.shape)
    entries = costs.tocoo()
    decimals.warn_if_rounded(stored.data if stored.format == "dia" else entries.data)
    data = entries.data.real.astype(float)
    return type(entries)((data, (entries.row, entries.col)), shape=entries.shape)


def _require_within(indices: Any, count: int, noun: str) -> None:
    if (outside := (indices < 0) | (indices >= count)).any():
        k = outside.argmax()
        raise InputError(
            f"stored entry {k} is in {noun} {indices[k]}, but the costs have {count} {noun}s"
        )


def _repeat_error(entries: Any) -> InputError:
    keys = entries.row.astype("q") * entries.shape[1] + entries.col
    order = keys.argsort(kind="stable")
    k = (keys[order[1:]] == keys[order[:-1]]).argmax()
    first, second = order[k : k + 2]
    return values.point_error(
        "red",
        int(entries.row[first]),
        f"has two costs with blue point {entries.col[first]}, in stored entries {first} and "
        f"{second}: keep one, or call sum_duplicates() if their sum is meant",
    )
