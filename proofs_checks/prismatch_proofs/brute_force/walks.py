"""Random alternating paths and cycles around one phase of a run."""

import random

from prismatch.prism.paths import Path
from prismatch_proofs.brute_force.phases import Phase


def with_random_path(phase: Phase, rng: random.Random) -> Phase:
    """The phase with its path replaced by a random walk, or unchanged if the walk gets stuck."""
    before, arcs = phase.before, phase.old.arcs
    path = [rng.choice([v for v in arcs if before.mate[v] is None and arcs[v]])]
    while len(path) == 1 or before.mate[path[-1]] is not None:
        if not (onward := [v for v in arcs[path[-1]] if v not in path]):
            return phase
        path.append(rng.choice(onward))
    return Phase(phase.old, tuple(path), phase.old.after(tuple(path)))


def random_cycles(phase: Phase, rng: random.Random, walks: int = 12) -> list[Path]:
    """The alternating cycles under M_i that random walks close. The first vertex is also last."""
    matched = [v for v in phase.new.arcs if phase.after.mate[v] is not None]
    onward = {u: [v for v in phase.new.arcs[u] if v in matched] for u in matched}
    cycles = set()
    for _ in range(walks):
        walk = [rng.choice(matched)]
        while onward[walk[-1]] and walk[-1] not in walk[:-1]:
            walk.append(rng.choice(onward[walk[-1]]))
        if walk[-1] in walk[:-1]:
            cycles.add(tuple(walk[walk.index(walk[-1]) :]))
    return sorted(cycles)


def has_shortcut(phase: Phase, cycle: Path) -> bool:
    """Whether a matched edge of the cycle lies between two local edges.

    A minimal negative cycle has no such edge.
    """
    matching, around = phase.after, (*cycle, *cycle[1:3])
    return any(
        matching.mate[red] == blue and matching.is_local(u, red) and matching.is_local(blue, v)
        for u, red, blue, v in (around[i : i + 4] for i in range(len(cycle) - 1))
    )
