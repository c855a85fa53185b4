"""Experiments on the paper's algorithm: its parameters, its search, and its worst cases."""
