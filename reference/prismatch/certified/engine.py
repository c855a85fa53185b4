"""The network simplex method (Dantzig, 1951), as implemented in POT, on whole-number costs."""

from concurrent.futures import Future, wait
from threading import Thread
from typing import Any

import numpy as np
from ot import emd
from scipy.sparse import coo_array

from prismatch.certified.costs import Floats, Indices
from prismatch.certified.events import Meter

EXACT_BITS = 46
"""The simplex is exact if the largest cost times the number of nodes fits in this many bits.

Its duals grow to that product, and it ignores a reduced cost below 2.2e-15 times their size.
"""

REPORT_SECONDS, REPORT_SHARE = 0.1, 0.001


def network_simplex(
    supplies: Floats, reds: int, tails: Indices, heads: Indices, costs: Floats, meter: Meter
) -> tuple[Floats, Floats]:
    """The cheapest flow on each arc, and an optimal dual for each node.

    The first `reds` nodes send their supplies, and the others receive theirs. The arcs must be
    sorted by tail and then head, and no cost may be negative.
    """
    nodes = len(supplies)
    matrix = coo_array((costs, (tails, heads - reds)), shape=(reds, nodes - reds))
    options = {"numItermax": 2**62, "log": True, "center_dual": False, "check_marginals": False}
    solved: Future[Any] = Future()

    def run() -> None:
        try:
            solved.set_result(emd(supplies[:reds], supplies[reds:], matrix, **options))
        except Exception as error:
            solved.set_exception(error)

    # Compiled code ignores Ctrl-C, so it runs in a thread of its own while this one waits.
    Thread(target=run, daemon=True).start()
    while not wait([solved], REPORT_SECONDS).done:
        meter.report(REPORT_SHARE)
    plan, log = solved.result()
    if log["warning"]:
        raise RuntimeError(f"POT's network simplex failed: {log['warning']}")
    used = plan.row.astype(np.intp) * nodes + plan.col + reds
    flows = np.zeros(len(costs))
    flows[np.searchsorted(tails * nodes + heads, used)] = plan.data
    return flows, np.concatenate([log["u"], log["v"]])
