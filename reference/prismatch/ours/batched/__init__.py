"""Our batched search, which rounds costs to multiples of θ and takes all tied paths at once.

`rounding` replaces the split-tree distance, `search` finds the paths, and `algorithm` lowers θ
until the answer is proved. docs/batched-search.md has the proof and the time bound.
"""
