"""The checks of the numbered statements, in modules that follow the paper's sections."""

import importlib
import pkgutil

from prismatch_proofs.statement import Statement, statements_in


def all_statements() -> dict[int, Statement]:
    """Every numbered statement of the paper, in order."""
    names = (f"{__name__}.{module.name}" for module in pkgutil.iter_modules(__path__))
    found = statements_in(*map(importlib.import_module, names))
    return {each.number: each for each in sorted(found, key=lambda each: each.number)}
