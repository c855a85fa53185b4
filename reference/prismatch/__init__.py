"""Min-cost bipartite matching with penalties."""

from prismatch.applications.covering import many_to_many
from prismatch.applications.diagrams import wasserstein
from prismatch.applications.perfect import perfect_matching
from prismatch.applications.tracking import GospaResult, gospa
from prismatch.applications.trees import match_tree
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
    "many_to_many",
    "match_tree",
    "perfect_matching",
    "solve",
    "wasserstein",
]
