"""The running example of §6: eight points on a line, in three groups."""

import random
from collections.abc import Collection, Iterable, Sequence
from fractions import Fraction
from itertools import combinations, pairwise
from typing import Any

from prismatch.problem.indexed import IndexedProblem, Pair
from prismatch.spread import decomposition
from prismatch.spread.decomposition import CHI, Decomposed, carve, separation_constant
from prismatch.spread.estimate import TreeEstimated
from prismatch.spread.hst import Hst
from prismatch.spread.net import KAPPA, Net, Snapped, greedy_net
from prismatch.spread.scaling import C, Scaled
from prismatch.theorem.algorithm import BestRunChosen, PaperAlgorithm
from prismatch.theorem.record import SolveRecord
from prismatch_proofs.brute_force.small_spaces import every_matching
from prismatch_proofs.statistics.decomposition_law import partition_law
from tools.book.examples.drawing import (
    FAINT,
    SECOND,
    Panel,
    Picture,
    Place,
    between,
    number,
    require,
)
from tools.pages import markdown_table

NAMES = "r1", "r2", "r3", "r4", "b1", "b2", "b3", "b4"
R1, R2, R3, R4, B1, B2, B3, B4 = EVERYONE = range(8)
REDS, EPS = 4, 1
POSITIONS = 0, 6, 300, 640, 2, 2.001, 306, 640.003
PENALTIES = 7, 5, 8, 4, 3, 9, 8, 4
PROBLEM = IndexedProblem[Any](REDS, PENALTIES, lambda u, v: abs(POSITIONS[u] - POSITIONS[v]))

COLUMNS = {R1: 0, B1: 1.1, B2: 2.1, R2: 3.3, R3: 5, B3: 6.2, R4: 7.9, B4: 8.9}
"""The horizontal position at which each point is drawn. The order is true, but not the scale."""

LUCKY, UNLUCKY, ORDER, TRIALS = 260, 303, (R1, R3, R4), 4000
"""The random choices of the decomposition, fixed for the figures.

The radius `LUCKY` cuts no optimal pair, and `UNLUCKY` cuts one. Both are in the units of the input.
`ORDER` is the order of the centres, and `TRIALS` is the number of decompositions sampled for
comparison.
"""

RECORD = SolveRecord()
PaperAlgorithm(EPS, random.Random(0), observer=RECORD, full=True).match(PROBLEM)
ESTIMATED, SCALED = RECORD.stage(TreeEstimated), RECORD.stage(Scaled)
SNAPPED, DECOMPOSED = RECORD.stage(Snapped), RECORD.stage(Decomposed)
ALPHA = int(SCALED.scaled.factor)
OPTIMUM = min(every_matching(PROBLEM), key=PROBLEM.cost)


def pair_names(pairs: Iterable[Pair]) -> str:
    return ", ".join(f"{NAMES[red]}–{NAMES[blue]}" for red, blue in pairs)


def draw_point(panel: Panel, point: int, at: Place, hollow: bool = False) -> None:
    panel.point(at, NAMES[point], red=point < REDS, hollow=hollow)


def _draw_row(panel: Panel, pairs: Iterable[Pair] = (), cut: Sequence[Pair] = ()) -> None:
    """Draw the eight points at height 0, and an arc for each pair."""
    for v, column in COLUMNS.items():
        draw_point(panel, v, (column, 0))
    for pair in pairs:
        left, right = sorted((COLUMNS[v], 0) for v in pair)
        panel.edge(left, right, "second" if pair in cut else "matched", bend=-1)
        if pair in cut:
            panel.label((between(left, right)[0], -0.7), "cut", color=SECOND)
    panel.set_xlim(-0.6, 9.5)


def draw_tree(
    panel: Panel, hst: Hst, columns: Sequence[float], names: Sequence[str]
) -> list[Place]:
    """Draw a tree, and return each node's position.

    Leaf v is drawn at `columns[v]`, and `names` labels the inner nodes.
    """
    places: list[Place] = [(column, 0) for column in columns]
    for node, name in enumerate(names, start=len(columns)):
        below = [places[child] for child, parent in enumerate(hst.parents) if parent == node]
        places.append((sum(x for x, _ in below) / len(below), 1 + max(y for _, y in below)))
        for child in below:
            panel.path([child, (child[0], places[node][1]), places[node]], "unmatched")
        panel.label(places[node], name, weight="bold")
    panel.set_ylim(-0.5, places[-1][1] + 0.4)
    return places


def points() -> str:
    rows = [(NAMES[v], number(POSITIONS[v]), PENALTIES[v]) for v in COLUMNS]
    return markdown_table(("Point", "Position", "Penalty"), rows)


def instance(picture: Picture) -> None:
    require(OPTIMUM == [(R1, B1), (R2, B2), (R3, B3), (R4, B4)], "ri is matched to bi")
    title = f"The optimum costs {number(PROBLEM.cost(OPTIMUM))}"
    (panel,) = picture.panels(1.6, title=title, ylim=(-0.8, 0.9))
    for u, v in pairwise(COLUMNS):
        left, right = (COLUMNS[u], 0), (COLUMNS[v], 0)
        panel.edge(left, right, "dotted")
        panel.label(between(left, right), number(PROBLEM.distance(u, v)), (0, -22))
    _draw_row(panel, OPTIMUM)


def tree(picture: Picture) -> None:
    (panel,) = picture.panels(3)
    names = [number(float(value)) for value in ESTIMATED.hst.labels[PROBLEM.size :]]
    draw_tree(panel, ESTIMATED.hst, [COLUMNS[v] for v in EVERYONE], names)
    _draw_row(panel)


def estimate() -> str:
    found, hst, best = ESTIMATED.estimate, ESTIMATED.hst, PROBLEM.cost(OPTIMUM)
    require(found.pairs == [(R1, B2), (R3, B3), (R4, B4)], "the tree leaves r2 and b1 unmatched")
    require(found.lower_bound < best < found.optimum, "the estimate brackets the optimum")
    return (
        f"In the tree, r2 is {number(float(hst.distance(R2, B2)))} from b2, where the true "
        f"distance is {number(PROBLEM.distance(R2, B2))}. So the tree's best matching is "
        f"{pair_names(found.pairs)}, with r2 and b1 paying their penalties, and it costs "
        f"W_H = {number(float(found.optimum))} there. Dividing by 2(n − 1) = "
        f"{2 * (PROBLEM.size - 1)} gives **T = {number(float(found.lower_bound))}**. "
        f"The true optimum, {number(best)}, lies between T and W_H."
    )


def factor() -> str:
    least = C * PROBLEM.size / (EPS * SCALED.estimate.lower_bound)
    return (
        f"With C = {C}, n = {PROBLEM.size} and ε = {EPS}, Cn/(εT) is about {float(least):.0f}, so "
        f"**α = {ALPHA}**. The optimal matching now costs "
        f"{SCALED.scaled.problem.cost(OPTIMUM):,} units."
    )


def moves(picture: Picture) -> None:
    moved = {v: centre for v, centre in enumerate(SNAPPED.snapped.centre) if v != centre}
    require(moved == {B2: B1, B4: R4}, "snapping moves b2 to b1 and b4 to r4, and nothing else")
    stack = picture.panels(*[1.9] * len(moved), bare=False)
    for panel, (v, centre) in zip(stack, moved.items(), strict=True):
        length, away = PROBLEM.distance(v, centre), SNAPPED.problem.distance(v, centre)
        panel.axvspan(-KAPPA, KAPPA, color=FAINT, alpha=0.15, lw=0)
        draw_point(panel, centre, (0, 0))
        draw_point(panel, v, (away, 1), hollow=True)
        draw_point(panel, v, (0, 1))
        panel.edge((away, 1), (0, 1), "accent", arrow=True)
        title = f"{number(length)} × {ALPHA} = {number(length * ALPHA)}, rounded to {away}"
        panel.set(title=title, xlabel=f"units from {NAMES[centre]}")
        panel.set(xlim=(-KAPPA - 1, KAPPA + 1), ylim=(-0.7, 1.7), yticks=[])
        panel.spines["left"].set_visible(False)


def distances() -> str:
    scaled, snapped = SNAPPED.problem.distance, SNAPPED.snapped.problem.distance
    rows = [
        (pair_names([pair]), number(PROBLEM.distance(*pair)), scaled(*pair), snapped(*pair))
        for pair in ((B1, B2), (R4, B4), (R1, B2), (R2, B2), (R3, B3))
    ]
    return markdown_table(("Points", "Input", "Scaled", "Snapped"), rows)


def outcome() -> str:
    problems = SNAPPED.problem, SNAPPED.snapped.problem
    before, after = (problem.cost(OPTIMUM) for problem in problems)
    require(before != after, "snapping changes the cost of the optimal matching")
    answer = RECORD.stage(BestRunChosen).pairs
    require(sorted(answer) == OPTIMUM, "the run ends with the optimal matching")
    least = [
        min(filter(None, (problem.distance(*pair) for pair in combinations(EVERYONE, 2))))
        for problem in problems
    ]
    return (
        f"Here the optimal matching goes from {before:,} units to {after:,}, and the smallest "
        f"distance other than 0 goes from {least[0]} to {least[1]:,}. The whole run returns "
        f"{pair_names(sorted(answer))}, which is the optimum of the input."
    )


def _net() -> Net:
    net = greedy_net(DECOMPOSED.problem, EVERYONE, DECOMPOSED.bound // 4, CHI)
    require(net.centres == [R1, R3, R4], "each group has one centre")
    return net


def _clusters(radius: int) -> list[list[int]]:
    scaled, limit = radius * ALPHA, DECOMPOSED.bound
    require(limit // 2 <= scaled < limit, "the algorithm can draw this radius")
    return carve(DECOMPOSED.problem, _net(), scaled, ORDER)


def _cut(clusters: Collection[Collection[int]], pairs: list[Pair] = OPTIMUM) -> list[Pair]:
    return [pair for pair in pairs if not any(set(pair) <= set(cluster) for cluster in clusters)]


def bound() -> str:
    length = DECOMPOSED.bound / ALPHA
    return (
        f"Here γ = {separation_constant(PROBLEM.size)} and L = {DECOMPOSED.bound:,} scaled units. "
        f"This page uses the units of the input, and so divides by α = {ALPHA}. "
        f"Then **L is about {length:.0f}**, and the "
        f"radius lies between about {length / 2:.0f} and {length:.0f}. The centres are "
        f"{', '.join(NAMES[centre] for centre in _net().centres)}, one for each group."
    )


def _draw_balls(picture: Picture, radius: int) -> None:
    line, row = picture.panels(2.3, 1.6, bare=False)
    for rank, centre in enumerate(ORDER):
        at = POSITIONS[centre]
        line.barh(-rank, 2 * radius, 0.45, at - radius, color=FAINT, alpha=0.4)
        draw_point(line, centre, (at, -rank))
        line.axvline(at, color=FAINT, lw=1, ls=":")
    line.set(title=f"Balls of radius {radius}, to scale", xticks=[POSITIONS[c] for c in ORDER])
    line.set(xlim=(-60, 700), ylim=(-2.6, 0.6))
    line.set_yticks([0, -1, -2], ["1st", "2nd", "3rd"])

    row.set_axis_off()
    row.set(title="The clusters, not to scale", ylim=(-0.85, 0.8))
    for cluster in (clusters := _clusters(radius)):
        columns = [COLUMNS[v] for v in cluster]
        row.box((min(columns) - 0.48, -0.45), (max(columns) + 0.48, 0.7))
    _draw_row(row, OPTIMUM, _cut(clusters))


def lucky(picture: Picture) -> None:
    require(len(_clusters(LUCKY)) == 3 and not _cut(_clusters(LUCKY)), "no pair is cut")
    _draw_balls(picture, LUCKY)


def unlucky(picture: Picture) -> None:
    require(_cut(_clusters(UNLUCKY)) == [(R3, B3)], "r3–b3 alone is cut")
    require([B3] in _clusters(UNLUCKY), "b3 is left alone")
    _draw_balls(picture, UNLUCKY)


def damage() -> str:
    best, clusters = PROBLEM.cost(OPTIMUM), _clusters(UNLUCKY)
    cost = min(PROBLEM.cost(m) for m in every_matching(PROBLEM) if not _cut(clusters, m))
    require(cost > best, "the cut raises the cost")
    return (
        f"With the same order and a radius of {UNLUCKY}, the ball of r1 ends between r3 at "
        f"{POSITIONS[R3]} and b3 at {POSITIONS[B3]}. It takes r3, and b3 falls to the next ball. "
        f"Both must now pay their penalties, so the best matching within the clusters costs "
        f"{number(cost)}, where the optimum is {number(best)}."
    )


def chances() -> str:
    problem, limit = DECOMPOSED.problem, DECOMPOSED.bound
    law = partition_law(problem, _net().centres, limit)

    def row(name: str, length: str, pairs: list[Pair]) -> tuple[str, ...]:
        chance = Fraction(sum(law[clusters] for clusters in law if _cut(clusters, pairs)))
        lengths = sum(problem.distance(*pair) for pair in pairs)
        most = Fraction(separation_constant(problem.size) * lengths, limit)
        require(chance <= most <= Fraction(1, 4), "Lemma 25 holds, and makes a cut rare")
        return name, length, _percent(chance), _percent(most)

    rows = [row(pair_names([p]), number(problem.distance(*p) / ALPHA), [p]) for p in OPTIMUM]
    rows.append(row("any of them", "", OPTIMUM))
    require(any(map(_cut, law)), "a cut is possible")
    rng, decompose = random.Random(0), decomposition.low_diameter_decomposition
    cuts = sum(bool(_cut(decompose(problem, EVERYONE, limit, rng))) for _ in range(TRIALS))
    return (
        markdown_table(("Pair", "Snapped length", "Chance of a cut", "Bound γd/L"), rows)
        + f"\n\nIn {TRIALS:,} seeded calls of `low_diameter_decomposition`, {cuts} cut one of "
        f"these pairs, which is {_percent(Fraction(cuts, TRIALS))}."
    )


def _percent(share: Fraction) -> str:
    return f"{float(share):.1%}" if share else "0"
