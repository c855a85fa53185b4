"""The records of a benchmark: what to measure (`Cell`), each result, and all results (`Run`)."""

import json
import math
from dataclasses import asdict, dataclass, field, replace
from pathlib import Path
from typing import Any

from prismatch_io.formats.output import write_atomically

ROOT = Path(__file__).resolve().parents[2]
RESULTS = ROOT / "benchmarks" / "results"
VERSION = 2
"""The version of the file format. Version 1 had no field for the seed, and can still be read."""

US, BASELINE, PORT = "prismatch", "0357146", "port"
NAMES = {
    "dense": "dense SciPy",
    "sparse_scipy": "sparse SciPy",
    "sparse_pot": "sparse POT",
    "hera": "Hera",
    PORT: "C++ port",
}
PAPER: dict[str, dict[str, Any]] = {
    "dual": {"search": "dual"},
    "batched": {"search": "batched"},
    "full": {"full": True},
}
"""The names of the solvers that use `method="paper"`, and the options of each."""
TOLERANCE = 1e-8
"""The relative difference between two solvers' costs that is put down to rounding."""

DONE, NOT_RUN, WRONG, FAILED = "done", "not run", "wrong", "failed"
OUT_OF_TIME, OUT_OF_MEMORY = "out of time", "out of memory"


@dataclass(frozen=True)
class Cell:
    """One measurement to make: a solver on an input of n points. An exact solver has ε = 0."""

    solver: str
    case: str
    n: int
    eps: float = 0.0
    seed: int = 0

    def __str__(self) -> str:
        return f"{self.label} on {self.case}, n = {self.n:,}, seed {self.seed}"

    @property
    def label(self) -> str:
        name = NAMES.get(self.solver, self.solver)
        has_eps = self.solver in (US, BASELINE, PORT, "hera", *PAPER)
        return f"{name} at ε = {self.eps:g}" if has_eps else name


@dataclass(frozen=True)
class Outcome:
    """The result of measuring a `Cell`.

    Its numbers are valid if the status is `DONE`. If the status is `OUT_OF_TIME`, `seconds` is the
    time limit.
    """

    status: str
    seconds: float = 0.0
    megabytes: float = 0.0
    import_megabytes: float = 0.0
    cost: float = 0.0
    lower_bound: float | None = None
    reason: str = ""

    @property
    def done(self) -> bool:
        return self.status == DONE


@dataclass
class Run:
    """The outcomes so far, and a description of the machine and the options."""

    setting: dict[str, str]
    outcomes: dict[Cell, Outcome] = field(default_factory=dict)

    def __getitem__(self, cell: Cell) -> Outcome:
        return self.outcomes.get(cell, Outcome(NOT_RUN))

    def by_seed(self, *cells: Cell) -> list[list[Outcome]]:
        """List the outcomes of these cells for each seed on which all of them have run."""
        seeds = sorted({cell.seed for cell in self.outcomes})
        rows = [[self[replace(cell, seed=seed)] for cell in cells] for seed in seeds]
        return [row for row in rows if all(outcome.status != NOT_RUN for outcome in row)]

    def cross_checked(self) -> "Run":
        """Return a copy in which answers that conflict with other solvers' are marked wrong.

        A cost conflicts if it is below a proved lower bound, or above 1 + ε times another
        matching's cost.
        """
        done = {cell: outcome for cell, outcome in self.outcomes.items() if outcome.done}
        return Run(self.setting, self.outcomes | {cell: _judged(cell, done) for cell in done})

    def save(self, path: Path) -> None:
        cells = [{"cell": asdict(c), "outcome": asdict(o)} for c, o in self.outcomes.items()]
        lines = ",\n".join(map(json.dumps, cells))
        head = f'"version": {VERSION}, "setting": {json.dumps(self.setting)}'
        text = f'{{{head}, "cells": [\n{lines}\n]}}\n'
        path.parent.mkdir(parents=True, exist_ok=True)
        write_atomically(path, text)

    @classmethod
    def load(cls, path: Path) -> "Run":
        try:
            whole = json.loads(path.read_text(encoding="utf-8"))
            if whole["version"] not in (1, VERSION):
                raise ValueError(f"its version is {whole['version']}")
            cells = {Cell(**row["cell"]): Outcome(**row["outcome"]) for row in whole["cells"]}
            return cls(whole["setting"], cells)
        except (KeyError, TypeError, ValueError) as error:
            message = f"{path} holds no results of version 1 or {VERSION}: {error}"
            raise ValueError(message) from error


def _judged(cell: Cell, done: dict[Cell, Outcome]) -> Outcome:
    outcome, given = done[cell], (cell.case, cell.n, cell.seed)
    others = {c: o for c, o in done.items() if (c.case, c.n, c.seed) == given}
    bounds = (o.lower_bound for o in others.values() if o.lower_bound is not None)
    lower = max(bounds, default=-math.inf)
    # Hera returns no matching, so its cost is not a proven upper bound.
    upper = min((o.cost for c, o in others.items() if c.solver != "hera"), default=outcome.cost)
    slack = TOLERANCE * abs(upper)
    if lower - slack <= outcome.cost <= upper + cell.eps * abs(upper) + slack:
        return outcome
    reason = f"it costs {outcome.cost}, and the optimum is between {lower} and {upper}"
    return replace(outcome, status=WRONG, reason=reason)
