"""Find every op, meaning every kind of request that a port can be sent, by name."""

import importlib
import pkgutil

from prismatch_conformance import generators
from prismatch_conformance.op import Op


def all_ops() -> dict[str, Op]:
    names = [each.name for each in pkgutil.iter_modules(generators.__path__)]
    modules = [importlib.import_module(f"{generators.__name__}.{name}") for name in names]
    ops = [value for module in modules for value in vars(module).values() if isinstance(value, Op)]
    return {op.name: op for op in sorted(ops, key=lambda op: op.name)}
