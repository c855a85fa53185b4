"""§5: the data structure that finds a cheapest path in time near-linear in its length (Lemma 8).

A path is cheapest if it has the least net cost. In the paper's order, the modules are
`directed_graph`, `clusters`, `subclusters`, `leaves`, `compressed_graph`, `ascend`, `extract_path`
and `search`.
"""
