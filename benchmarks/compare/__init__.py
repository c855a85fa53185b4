"""prismatch beside other solvers. `python -m benchmarks.compare` rewrites docs/benchmarks.md."""
