"""The short examples on the pages of statements 18, 19, 21 and 23."""

from itertools import combinations
from math import ceil, log2
from textwrap import fill

from prismatch.problem.indexed import IndexedProblem
from prismatch.spread.hst import graph_to_hst
from prismatch.spread.net import greedy_net
from tools.book.examples.drawing import require

A, B, C, FORK, ROOT = range(5)
AB, BC = 1, 5
HST = graph_to_hst(3, [(A, B, AB), (B, C, BC)])


def _paragraphs(*texts: str) -> str:
    return "\n\n".join(fill(text, 100) for text in texts)


def hst_distances() -> str:
    require(HST.distance(A, C) == HST.distance(B, C), "c is equally far from a and b")
    steps = [float(HST.edge_weights()[node]) for node in (A, FORK, C)]
    return _paragraphs(
        f"Take three points a, b and c. Hang a and b below a node of label {HST.labels[FORK]}, and "
        f"hang that node and c below a root of label {HST.labels[ROOT]}. Then d_H(a, b) = "
        f"{HST.distance(A, B)}, and d_H(a, c) = d_H(b, c) = {HST.distance(A, C)}. The tree cannot "
        "say that c is nearer to b than to a: from outside a subtree, all its points are equally "
        "far away.",
        "The same distances arise as lengths of paths, if each edge of the tree weighs half the "
        "difference of the labels at its ends. The path from a to c then has length "
        f"{' + '.join(f'{step:g}' for step in steps)} = {sum(steps):g}.",
    )


def hst_labels() -> str:
    require(HST.labels[ROOT] == 2 * BC, "the root's label is twice the longer edge")
    return _paragraphs(
        f"For example, the path a, b, c with lengths {AB} and {BC} gives a node of label "
        f"{HST.labels[FORK]} above a and b, and a root of label 2 · {BC} = {HST.labels[ROOT]}. "
        "That is the tree of [Definition 18](18.md)."
    )


def net() -> str:
    points, radius = range(5), 2
    line = IndexedProblem(0, (0,) * len(points), lambda u, v: abs(u - v))
    found = greedy_net(line, points, radius, 1)
    first, second = found.centres
    covered = {
        centre: " and ".join(str(p) for p in points if found.centre[p] == centre != p)
        for centre in found.centres
    }
    (alone,) = (c for c in points if all(line.distance(c, p) <= radius for p in points))
    return _paragraphs(
        f"Take the whole numbers from {points[0]} to {points[-1]} on a line, with r = {radius}. Go "
        "through them in order, and make a point a centre if no centre so far is within r of it. "
        f"Then {first} becomes a centre and covers {covered[first]}. The point {second} is too far "
        f"from {first}, so it becomes a centre, and covers {covered[second]}. The net is "
        f"{{{first}, {second}}}. It is not the only one: {{{alone}}} is a {radius}-net as well."
    )


def packing() -> str:
    points = a, b, c = 0, 1, 2
    distances = [v - u for u, v in combinations(points, 2)]
    spread = max(distances) / min(distances)
    allowed = 2 ** ceil(log2(spread))
    require(allowed < len(points), "the paper's bound is too small")
    return _paragraphs(
        f"That form is false: the points {a}, {b} and {c} on a line have spread {spread:g}, "
        f"but the bound allows only {allowed} points."
    )
