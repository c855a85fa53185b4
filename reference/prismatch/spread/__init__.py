"""§6: reduce the problem to independent clusters of bounded spread.

In order: `spanner`, `hst`, `estimate`, `scaling`, `net`, `decomposition`. One `cover_tree` serves
all their searches. Running times are for a constant doubling dimension, and Λ is the spread.
"""
