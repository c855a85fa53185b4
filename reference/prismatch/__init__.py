"""Min-cost bipartite matching with penalties."""

from prismatch.applications.diagrams import wasserstein
from prismatch.applications.tracking import GospaResult, gospa
from prismatch.problem.errors import InfeasibleError, InputError, InvariantViolation, MetricError
from prismatch.problem.instance import Instance
from prismatch.problem.result import Result
from prismatch.solver import solve

__version__ = "0.1.0"

__all__ = [
    "GospaResult",
    "InfeasibleError",
    "InputError",
    "Instance",
    "InvariantViolation",
    "MetricError",
    "Result",
    "gospa",
    "solve",
    "wasserstein",
]
