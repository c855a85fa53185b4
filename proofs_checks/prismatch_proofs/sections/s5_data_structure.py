"""§5: the data structure (Lemma 8), directed paths (Lemma 16) and links (Observation 17)."""

from collections.abc import Iterator
from itertools import islice, pairwise

from prismatch.compressed import directed_graph as directed
from prismatch.compressed.ascend import ascend
from prismatch.compressed.compressed_graph import CompressedGraph
from prismatch.compressed.extract_path import extract_path
from prismatch.compressed.search import CompressedSearch, LayerStructure
from prismatch.compressed.subclusters import location_subcluster
from prismatch.invariants.compressed import StructureChecks, directed_graph
from prismatch.invariants.definitions import Arcs
from prismatch.invariants.shortest_paths import shortest_distances
from prismatch.prism.paths import Path, through_link
from prismatch_proofs.audits.structure_runs import RefereedRun, WorkMeter
from prismatch_proofs.brute_force.phases import counting_edges, tight_paths
from prismatch_proofs.case import Case, Generator
from prismatch_proofs.generators import crowded, one_of
from prismatch_proofs.generators.structure_cases import (
    at_the_default_omega,
    blurred_stones,
    regretted_penalties,
    stepping_stones,
    throng,
)
from prismatch_proofs.mechanisms import KINDS_OF_PATH
from prismatch_proofs.statement import Outcome, checks, require
from prismatch_proofs.work.structure_growth import check_structure_growth

TIES = 30
"""The most tied shortest paths to one end vertex that Lemma 16's check converts."""


def _at_either_omega(shape: Generator) -> Generator:
    """A generator like `shape`, but half of its cases get the default ω in place of a small one."""
    return lambda rng: shape(rng) if rng.random() < 0.5 else at_the_default_omega(shape(rng))


_STONES, _REGRETS, _THRONG = map(_at_either_omega, (stepping_stones, regretted_penalties, throng))
_SUBCLUSTERS = "subcluster_of_many_points", "subcluster_of_several_locations"


@checks(
    "Lemma 8",
    "the data structure",
    one_of({crowded: 6, _STONES: 6, blurred_stones: 5, _REGRETS: 5, _THRONG: 1}),
    code=(CompressedSearch, LayerStructure, CompressedGraph, ascend, extract_path),
    cases=200,
    at_stake="some path has a matched edge",
    bound="the nodes of a compressed graph ≤ Σ |D|(7 + 3|N*|) over its children",
    needs=(*KINDS_OF_PATH, "lower_layer_start", "lemma_16_conversion", *_SUBCLUSTERS),
    most_points=70,
    errata=(
        "The stored witness as the end of a path",
        "A leaf without edges",
        "The update of witnesses",
    ),
    growth=check_structure_growth,
)
def check_data_structure(case: Case) -> Outcome:
    """Under ACI and LSI, the data structure finds a cheapest path that is compact and symmetric.

    A search and its update take time proportional to the path's length times a polynomial in the
    split tree's height and 1/ε.

    Each path is checked against Bellman-Ford on the whole prism graph. On up to 16 points, each
    stored value is also checked against brute force. Only clusters that hold a point of the path
    may be rebuilt. Let V be the bound of `node_bounds` on the size of such a cluster's compressed
    graph. Rebuilding it may take V + V² + V⁴ operations, and may read the mates of V vertices
    outside the path. V depends only on the tree and ω, however many points share a location. A
    separate test compares the numbers of executed lines at two input sizes.
    """
    run = RefereedRun(case)
    meter, stored = WorkMeter(run), StructureChecks(run.referee)
    steps = []
    while None in run.referee.mate:
        if len(case.points) <= 16:
            stored.check(run.search)
        steps.append(meter.step())
    run.referee.finish()
    margin = min((margin for _, margin in steps), default=None)
    return Outcome(any(len(path) > 2 for path, _ in steps), margin, run.mechanisms.counts)


@checks(
    "Lemma 16",
    "directed path to compact path",
    one_of({_STONES: 2, blurred_stones: 1}),
    code=(directed.DirectedInstance, directed.to_alternating_path),
    cases=100,
    at_stake="the structure's own path has an unmatched local edge to convert",
    needs=("lemma_16_conversion", "path_without_link", "unmatched_link", *_SUBCLUSTERS),
    most_points=70,
    errata=(
        "An unmatched link at a red vertex",
        "A shortest directed path that enters a class twice",
    ),
)
def check_directed_paths(case: Case) -> Outcome:
    """A shortest directed path converts to a compact augmenting path whose net cost is its weight.

    As repaired, the directed path must have the fewest edges among the shortest ones. It may cross
    an unmatched link only from a blue vertex, and a matched link only from a red one.

    The check converts each path that the data structure finds, and the equally short paths of a
    directed graph built from the definitions. A `Referee` checks the results.
    """
    run = RefereedRun(case)
    for _ in run.paths():
        mate = run.referee.mate
        arcs = directed_graph(run.definitions, mate, case.theta)
        layer, candidate = run.search.cheapest_candidate()
        chosen = layer.directed_path(candidate)
        for path in dict.fromkeys([chosen, *_shortest_directed_paths(run, arcs)]):
            _check_conversion(run, arcs, path)
    return Outcome("lemma_16_conversion" in run.mechanisms.counts, None, run.mechanisms.counts)


@checks(
    "Observation 17",
    "which matched links can be reached",
    _REGRETS,
    code=(location_subcluster,),
    cases=60,
    at_stake="a cheapest path crosses a matched link",
    needs=("direct_link", "matched_link", "lower_layer_start"),
    most_points=70,
)
def check_matched_links(case: Case) -> Outcome:
    """The search in each layer needs only the matched links whose end in that layer is red.

    Call a vertex link-matched if its link is matched. In the directed graph built from the
    definitions, no edge may enter a link-matched blue. The data structure must hold every
    link-matched red and no link-matched blue, and must still find the least net cost of the whole
    prism graph. So when a cheapest path crosses a matched link, only one layer's search can find
    it.
    """
    run = RefereedRun(case)
    for _ in run.paths():
        mate, mirror = run.referee.mate, run.definitions.mirror
        arcs = directed_graph(run.definitions, mate, case.theta)
        entered = {head for heads in arcs.values() for head in heads}
        for vertex in (v for v in arcs if mate[v] == mirror(v)):
            is_red = not run.definitions.is_blue(vertex)
            kept = location_subcluster(run.matching, vertex) is not None
            require(is_red or vertex not in entered, f"an edge enters link-matched blue {vertex}")
            require(kept == is_red, f"link-matched {vertex} is {'kept' if kept else 'dropped'}")
    return Outcome("matched_link" in run.mechanisms.counts, None, run.mechanisms.counts)


def _full_weight(run: RefereedRun, end: int, weight: int) -> int | None:
    """The weight of the whole path whose part in one layer ends at `end` and weighs `weight`.

    Unless `end` is a free red, the whole path includes the link of `end` and the mirror image. The
    result is None if crossing that link would break the alternation.
    """
    if run.referee.mate[end] is None and not run.definitions.is_blue(end):
        return weight
    link = run.referee.arcs[end].get(run.definitions.mirror(end))
    return None if link is None else 2 * weight + link


def _shortest_directed_paths(run: RefereedRun, arcs: Arcs) -> Iterator[Path]:
    """Shortest directed paths with the fewest edges, to each end whose `_full_weight` is least."""
    scale = run.definitions.n + 1
    counted = counting_edges(arcs, scale)
    sources = [v for v in run.definitions.blue_vertices if run.referee.mate[v] is None]
    distance = shortest_distances(counted, sources)
    weights = {v: _full_weight(run, v, distance[v] // scale) for v in distance}
    least = min(weight for weight in weights.values() if weight is not None)
    for end in (v for v in weights if weights[v] == least):
        yield from islice(tight_paths(counted, distance, sources, [end]), TIES)


def _check_conversion(run: RefereedRun, arcs: Arcs, half: Path) -> None:
    referee, end = run.referee, half[-1]
    require(all(v in arcs[u] for u, v in pairwise(half)), f"{half} is not a directed path")
    weight = _full_weight(run, end, sum(arcs[u][v] for u, v in pairwise(half)))
    path = directed.to_alternating_path(run.matching, half)
    if referee.mate[end] is not None or run.definitions.is_blue(end):
        path = through_link(run.graph, path)
    referee.check_simple(path)
    referee.check_augmenting(path)
    referee.check_compact(path)
    net_cost = referee.net_cost(path)
    require(net_cost == weight, f"{half} weighs {weight}, and {path} has net cost {net_cost}")
