"""Compare prismatch with other solvers. `python -m benchmarks.compare` rewrites docs/benchmarks.md.

A *peer* is a solver that we compare with. A *cell* is one solver on one input, and a *run* is a set
of measured cells. A *target* is a limit on our time or memory, as a ratio to another cell's.
"""
