"""Ports of §5 with one mistake each, by the name that the vectors of `summaries` give it."""

from prismatch.compressed import ascend, directed_graph, leaves, search
from prismatch.compressed import subclusters as sub
from prismatch.compressed.extract_path import extract_path
from prismatch.invariants.referee import Referee
from prismatch_conformance.judges.summaries import Summaries
from tests.planted.mistakes import MISTAKES, Mistake

_KNOWN = {mistake.name: mistake for mistake in MISTAKES}
_UPDATE, _BOTH = search.LayerStructure.update, search.CompressedSearch.update
_INSTANCE = directed_graph.DirectedInstance


def _rewritten(function, right, wrong):
    return Mistake(wrong, function, right, wrong, 8)


PLANTED = {
    "stale-ancestor": _KNOWN["a stale ancestor"],
    "stale-mate": _rewritten(
        _BOTH, "point, path)", "point, (path[0], path[1], path[-2], path[-1]))"
    ),
    "stale-layer": _rewritten(
        _BOTH,
        "in self.layers",
        "in [self.layers[i] for i in {v // self.matching.graph.n for v in path}]",
    ),
    "parents-first": _rewritten(
        _UPDATE,
        'key=attrgetter("level")',
        'key=attrgetter("level"), reverse=self.root in self.summaries',
    ),
    "stale-witness": _rewritten(
        leaves.Leaf.witnesses,
        "while heap and",
        "while heap and (heap is heaps[0] or not heaps[0]) and",
    ),
    "boundary-ignores-mate": _rewritten(
        sub.location_subcluster,
        "eta.representative",
        "distance.tree.cluster(graph.point(mate), level - 1).representative",
    ),
    "eta-too-coarse": _rewritten(sub.location_subcluster, "level - 1, distance", "level, distance"),
    "xi-too-fine": _rewritten(
        sub.containing_subcluster, "level, distance.omega", "level, distance.omega + 1"
    ),
    "boundary-stays": _rewritten(sub.containing_subcluster, "<= level", "< level"),
    "first-witness": _rewritten(sub.merged_witnesses, "len(parts) == 1", "parts"),
    "bridge-by-dearest": _rewritten(sub.Witnesses.of, "self.cheapest if", "self.dearest if"),
    "bridge-by-cheapest": _rewritten(sub.Witnesses.of, "else self.dearest", "else self.cheapest"),
    "matched-link-added": _KNOWN["matched link added, not taken off"],
    "whole-link": _rewritten(_INSTANCE.vertex_weight, " // 2", ""),
    "link-at-any-red": _rewritten(
        sub.Subcluster.can_cross.fget,
        'self.status == "link-matched"',
        'self.status in ("link-matched", "boundary")',
    ),
    "not-doubled": _KNOWN["crossing value not doubled"],
    "direct-link-by-dearest": _KNOWN["direct link by the costliest witness"],
    "one-instance": _rewritten(
        search.CompressedSearch.cheapest_candidate,
        "in self.layers for",
        "in (self.layers[:1] if any(self.layers[0].candidates()) else self.layers) for",
    ),
    "leaf-without-edges": _KNOWN["leaves without edges"],
    "first-route": _KNOWN["first route kept, not the shortest"],
    "settled-once": _rewritten(
        ascend.shortest_paths,
        "< bound[head]",
        "< bound[head] and (head not in reach or head in lowered)",
    ),
    "interior-not-expanded": _KNOWN["interior edges not expanded"],
    "witness-ends-path": _rewritten(
        extract_path,
        "return path",
        "return path[:-1] + [summary.subclusters[end[0]].of(end) if end.crossing else path[-1]]",
    ),
    "no-conversion": _KNOWN["unmatched local edge left in the path"],
    "narrow-integers": _rewritten(
        _INSTANCE.edge, "adjusted_cost(blue, red)", "adjusted_cost(blue, red) % 2**32"
    ),
    "narrow-penalties": _rewritten(_INSTANCE.vertex_weight, " // 2", " // 2 % 2**32"),
    "float32": _rewritten(
        _INSTANCE.edge,
        "matching.adjusted_cost(blue, red)",
        "matching.adjusted_cost(blue, red); cost -= cost % 2 ** max(0, cost.bit_length() - 24)",
    ),
    "omega-limit": _rewritten(
        sub.containing_subcluster, "level, distance.omega", "level, distance.omega % 16"
    ),
    "omega-cap": _rewritten(
        sub.containing_subcluster, "level, distance.omega", "level, min(distance.omega, 24)"
    ),
    "narrow-theta": _rewritten(
        _INSTANCE.edge, "adjusted_cost(blue, red)", "adjusted_cost(blue, red) % 2**48"
    ),
    "rounded-witness": _rewritten(
        leaves.Leaf.move, "heappush(rising, (penalty,", "heappush(rising, (penalty >> 24,"
    ),
    "rounded-union": _rewritten(
        sub.merged_witnesses,
        "cheapest, key=graph.link_cost",
        "cheapest, key=lambda v: graph.link_cost(v) >> 24",
    ),
    "path-limit": _rewritten(ascend.shortest_paths, "len(graph.nodes) + 1", "64"),
    "size-limit": _rewritten(
        _UPDATE,
        "in points:",
        "in (p for p in points if p < 128 or self.root not in self.summaries):",
    ),
}


def needs_conversion(request):
    """Whether in some state every shortest directed path has an unmatched local edge.

    Then no tie rule and no choice of witnesses saves a port from Lemma 16.
    """
    history = Summaries(request)
    referee = Referee(history.setting.definitions(), history.setting.theta)
    for mate in (mate for mate in history.matchings if None in mate):
        referee.adopt(mate)
        least = referee.least_net_cost()
        for blue, red in referee.definitions.local_edges(mate):
            referee.arcs[blue].pop(red, None)
        if referee.least_net_cost() > least:
            return True
    return False
