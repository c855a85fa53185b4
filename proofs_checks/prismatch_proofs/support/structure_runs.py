"""Cases for §5, and runs of its data structure beside a referee."""

import random
from collections.abc import Iterator

from prismatch.compressed.search import CompressedSearch
from prismatch.invariants.referee import Referee
from prismatch.prism.augmenting import symmetric_phases
from prismatch.prism.matching import PrismMatching
from prismatch.prism.paths import Path
from prismatch_proofs.case import Case, Point
from prismatch_proofs.support.phases import definitions_of


class RefereedRun:
    """The loop of §3.4 on the data structure, a step at a time. The referee sees every path."""

    def __init__(self, case: Case) -> None:
        self.graph = graph = case.prism_graph()
        self.definitions = definitions_of(graph)
        self.referee = Referee(self.definitions, case.theta)
        self.matching = PrismMatching(graph, case.theta)
        self.search = CompressedSearch(self.matching)

    def augment(self, found: Path) -> None:
        """Along the path and, if it has no link, its mirror image. The structure is not told."""
        for path in symmetric_phases(self.graph, found):
            self.referee.play(path)
            self.matching.augment(path)

    def paths(self) -> Iterator[Path]:
        """Each path that the structure finds, while the matching is still the one it is for."""
        while None in self.referee.mate:
            found = self.search.cheapest_path()
            yield found
            self.augment(found)
            self.search.update(found)


def stepping_stones(rng: random.Random) -> Case:
    """Groups of pairs on a line, a class each, which the last path has to cross.

    It starts at a dear blue point left of them all, and ends at a red one on their right or at the
    link of the one cheap blue. It tends to leave a group by another pair than it entered.
    """
    red, blue, x = [], [Point((0,), 10_000)], 0
    for _ in range(rng.randint(1, 3)):
        x, width = x + rng.randint(14, 20), rng.randint(5, 8)
        for _ in range(rng.randint(2, 3)):
            red.append(Point((x,), rng.randint(2000, 3000)))
            blue.append(Point((x + width,), rng.randint(2000, 3000)))
        x += width
    if rng.random() < 0.2:
        red.append(Point((x + rng.randint(14, 20),), 10_000))
    else:
        blue[-1] = blue[-1]._replace(penalty=rng.randint(30, 60))
    return _case(rng, red, blue, omega=rng.randint(6, 9))


def regretted_penalties(rng: random.Random) -> Case:
    """Cheap points, which pay their penalties first, and dear ones, which then want them back."""

    def some(least: int, most: int) -> list[Point]:
        return [
            Point((rng.randrange(40), rng.randrange(40)), rng.randint(least, most))
            for _ in range(rng.randint(1, 5))
        ]

    red, blue = some(0, 2) + some(0, 30), some(2000, 3000)
    return _case(rng, red, blue, omega=rng.randint(2, 6))


def throng(rng: random.Random) -> Case:
    """Far more points than subclusters: some dozens at one or two locations."""
    spots = [(0,), (rng.choice([0, 1, 9]),)]
    points = [Point(rng.choice(spots), rng.randint(0, 20)) for _ in range(rng.randint(30, 40))]
    reds = rng.randint(10, 20)
    return _case(rng, points[:reds], points[reds:], omega=rng.randint(1, 6))


def _case(rng: random.Random, red: list[Point], blue: list[Point], omega: int) -> Case:
    """Either way round, so that both directed instances have their turn."""
    if rng.random() < 0.5:
        red, blue = blue, red
    theta, seed = rng.randint(1, 5), rng.randrange(10**6)
    return Case(tuple(red), tuple(blue), omega=omega, theta=theta, seed=seed)
