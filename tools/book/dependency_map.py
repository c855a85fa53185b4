"""Draw the map on the docs' front page.

It has a row for each statement of the paper, with lines down to the statements that it uses.
"""

from collections.abc import Mapping, Sequence

import networkx

Uses = Mapping[int, Sequence[int]]
ROW, LANE = 52, 11
"""The height of a row and the width of a column, in pixels.

The row height must equal that of the list of statements beside the map.
"""


def _direct(uses: Uses) -> "networkx.DiGraph":
    """The graph of which statement uses which, without the edges that longer paths imply."""
    return networkx.transitive_reduction(networkx.DiGraph(dict(uses)))


def rows(uses: Uses) -> list[int]:
    """Order the statements so that each comes soon after all that use it, to keep lines short."""
    graph, order = _direct(uses), list[int]()

    def visit(number: int) -> None:
        if number not in order and all(user in order for user in graph.pred[number]):
            order.append(number)
            for used in sorted(graph[number], key=lambda n: (graph.out_degree(n) > 0, n)):
                visit(used)

    for number in sorted(graph):
        visit(number)
    return order


def lines(uses: Uses) -> str:
    """Draw the map as SVG.

    A statement's dot goes in the first free column to the right of all statements that use it.
    """
    graph, order = _direct(uses), rows(uses)
    lanes: dict[int, int] = {}
    taken_until: dict[int, int] = {}
    for row, number in enumerate(order):
        lane = max((lanes[user] + 1 for user in graph.pred[number]), default=0)
        while taken_until.get(lane, -1) >= row:
            lane += 1
        lanes[number], taken_until[lane] = lane, max(map(order.index, graph[number]), default=row)
    x = {number: LANE * lanes[number] + 6 for number in order}
    y = {number: ROW * row + ROW // 2 for row, number in enumerate(order)}
    width = max(x.values()) + 10
    shapes = [f'<path class="leader" d="M{x[n]} {y[n]}H{width}"/>' for n in order]
    shapes += [
        f'<path class="lane{lanes[a] % 3}" d="M{x[a]} {y[a]}V{y[b] - 12}q0 12 10 12H{x[b]}"/>'
        for a, b in sorted(graph.edges)
    ]
    shapes += [f'<circle class="lane{lanes[n] % 3}" cx="{x[n]}" cy="{y[n]}" r="4"/>' for n in order]
    return (
        f'<svg width="{width}" height="{ROW * len(order)}" role="img" '
        f'aria-label="Lines from each statement to those that it uses">{"".join(shapes)}</svg>'
    )
