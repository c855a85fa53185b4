"""Small inputs of the kinds that broke other matching software. Points are position: penalty."""

from math import inf, nan

from prismatch import Instance

# kind: (red, blue, optimum)
SOLVABLE = {
    "repeated points": ([(0, 5)] * 4, [(1, 5)] * 3, 8),
    "zero distance": ([(2, 1), (7, 1)], [(7, 1), (2, 1)], 0),
    "empty side": ([], [(1, 2), (4, 3)], 5),
    "cut off afterwards": ([(0, 2), (3, 2)], [(2.5, 2), (6, 2)], 4.5),
    "too far apart": ([(0, 1)], [(5, 1)], 2),
    "float weights": ([(0.8, 0.5), (0.6, 0.5)], [(0.4, 0.5), (0.5, 0.5)], 0.5),
    "magnitudes far apart": (
        [(0, 1e18), (10, 1), (1e9, 1e-9)],
        [(0.25, 1e18), (10.5, 1), (-1e9, 1e-9)],
        0.750000002,
    ),
}
INFEASIBLE = ([(0, inf), (1, inf)], [(0, 1)])
NAN_COORDINATE = ([(0, 1), (nan, 1)], [(0, 1)])


def on_a_line(red, blue):
    return Instance(
        [x for x, _ in red], [x for x, _ in blue], [p for _, p in red], [p for _, p in blue]
    )


def long_chain(pairs):
    """Too large for a dense matrix at 50,000 pairs. The optimum is `pairs`."""
    return Instance(range(0, 2 * pairs, 2), range(1, 2 * pairs, 2), 2, 2)
