"""Our additions to the paper's method. Nothing in this package is from the paper.

`dual_search` and `batched` are two ways to find augmenting paths, and both use the Hungarian
method's alternating trees, from `dual_forest`. `final_duals` reads the duals of a finished run.
`pricing` finds the edge of least reduced cost at a point, and turns those duals into a lower bound
on the optimum.
"""
