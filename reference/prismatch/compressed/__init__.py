"""§5: the data structure that finds a cheapest path in time near-linear in its length (Lemma 8).

In the paper's order: `directed_graph`, `clusters`, `subclusters`, `leaves`, `compressed_graph`,
`ascend`, `extract_path` and `search`.
"""
