"""The checks, in modules that follow the paper's sections. Each lists its own `STATEMENTS`."""

import importlib
import pkgutil

from prismatch_proofs.statement import Statement


def all_statements() -> dict[int, Statement]:
    """Every numbered statement of the paper, in order."""
    found: list[Statement] = []
    for module in pkgutil.iter_modules(__path__):
        found += importlib.import_module(f"{__name__}.{module.name}").STATEMENTS
    return {statement.number: statement for statement in sorted(found, key=lambda s: s.number)}
