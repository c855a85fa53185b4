"""Measure how little the data structure of §5 compresses under the default ω.

`python -m benchmarks.data_structure` rewrites the tables of docs/data-structure.md. The counts are
the same on every machine.
"""

import math
import random
from fractions import Fraction

from benchmarks.experiments.pipeline import Pipeline
from prismatch.compressed.search import CompressedSearch
from prismatch.prism.matching import PrismMatching
from prismatch.split_tree.distance import refinement_depth
from prismatch.theorem.parameters import PRISM_SHARE
from prismatch_oracle.families import perfect
from tools.pages import DOCS, markdown_table, replace_block

PAGE = DOCS / "data-structure.md"


def root_graph_sizes(n: int) -> list[object]:
    """Return a table row with the size of the largest compressed graph on n uniform points.

    It is measured on the first prism graph that the algorithm builds at ε = 0.1.
    """
    rng = random.Random(n)
    graph = Pipeline(perfect(n, rng), eps=0.1).repetition(rng)[0].graph
    layer = CompressedSearch(PrismMatching(graph, 1)).layers[0]
    largest = max((s.graph for s in layer.summaries.values()), key=lambda h: len(h.nodes))
    height, omega = graph.distance.tree.height, graph.distance.omega
    return [n, height, omega, len(largest.nodes), sum(map(len, largest.edges))]


def first_compression(dimension: int, eps: Fraction) -> list[object]:
    """Return a table row with the least power of two n at which compression can begin.

    That is taken to be when n exceeds 2^(ω · dimension), a cluster's number of refined descendants.
    """
    for k in range(1, 500):
        height = 2 * k + int(math.log2(48 / eps))
        omega = refinement_depth(min(2**k, 10**6), height, PRISM_SHARE * eps)
        if k > omega * dimension:
            break
    return [dimension, float(eps), omega, f"{2.0**k:.0e}"]


def main() -> None:
    header = ["n", "δ + 1", "ω", "Nodes of the largest H_A", "Its edges"]
    replace_block(PAGE, "sizes", markdown_table(header, map(root_graph_sizes, (20, 80, 320))))
    header = ["Dimension", "ε", "ω about", "n about"]
    table = [first_compression(d, eps) for d in (1, 2, 3) for eps in (Fraction(1), Fraction(1, 10))]
    replace_block(PAGE, "break-even", markdown_table(header, table))


if __name__ == "__main__":
    main()
