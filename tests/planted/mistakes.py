"""Realistic mistakes, planted one at a time by rewriting a line of a function of the product."""

import inspect
import os
import textwrap
from contextlib import contextmanager
from typing import NamedTuple

import pytest

from prismatch import InvariantViolation, many_to_many, perfect_matching
from prismatch.compressed import ascend, compressed_graph, directed_graph, search, subclusters
from prismatch.compressed.extract_path import extract_path
from prismatch.ours.pricing.certificate import feasible_duals
from prismatch.prism import augmenting, paths, theta
from prismatch.prism.explicit_search import ExplicitSearch
from prismatch.prism.graph import PrismGraph
from prismatch.prism.matching import PrismMatching
from prismatch.split_tree import tree
from prismatch.split_tree.distance import SplitDistance
from prismatch.spread import decomposition, hst, net, spanner
from prismatch.theorem.algorithm import PaperAlgorithm
from prismatch.theorem.incumbent import Incumbent
from prismatch.tree_matching.convex_function import ConvexFunction, leaf_function
from prismatch_proofs.claims import all_claims
from prismatch_proofs.runner import attempt, cases_of
from prismatch_proofs.sections import all_statements
from prismatch_proofs.statement import Refuted


class Mistake(NamedTuple):
    name: str
    function: object
    right: str
    wrong: str
    caught_by: int | str


CHECKS = all_statements() | all_claims()
LINK_EDGE = "self.graph.link_cost(vertex)))"
# fmt: off
MISTAKES = [
    Mistake("θ on link edges", PrismMatching.unmatched_edges, LINK_EDGE, "self.graph.link_cost(vertex) + self.surcharge))", 7),
    Mistake("θ left off", PrismMatching.__init__, "theta * graph.distance.unit", "0", 6),
    Mistake("θ on local edges too", PrismMatching.adjusted_cost, " or self.is_local(u, v)", "", 6),
    Mistake("no θ between co-located points", PrismMatching.unmatched_edges, "cost + self.surcharge", "cost and cost + self.surcharge", 7),
    Mistake("link cost p for 2p", PrismGraph.link_cost, "2 * self", "self", 2),
    Mistake("mirror not forced", augmenting.symmetric_phases, "[path, mirrored_path(graph, path)]", "[path]", 7),
    Mistake("path with a link not made symmetric", paths.symmetrized, "through_link(graph, path[:length])", "path", 14),
    Mistake("locality by the common ancestor alone", PrismMatching.is_local, "self.class_of[u] == self.class_of[v]", "self.class_of[u][:1] == (self.class_of[v] or ())[:1]", 8),
    Mistake("only matched edges are local", PrismMatching.is_local, "self.class_of[u] == self.class_of[v]", "self.mate[u] == v", 8),
    Mistake("first free red taken, not the cheapest", ExplicitSearch.cheapest_path, "min(ends)", "ends[0]", 6),
    Mistake("search stops at the first free red", ExplicitSearch.cheapest_path, "if not reds:", "if not reds or (ends and min(reds.values()) >= min(ends)[0]):", 5),
    Mistake("margin of the split-tree distance left off", SplitDistance.of_class, " + margin", "", 3),
    Mistake("refined descendants one level too high", tree.refined_level, "level - omega if level > omega", "level - omega + 1 if level >= omega", 3),
    Mistake("split radius four times too large", tree._split, "2**level", "4 * 2**level", 3),
    Mistake("θ guesses grow fourfold", theta.theta_guesses, "2 * guesses[-1]", "4 * guesses[-1]", 4),
    Mistake("most expensive run kept", Incumbent.offer, "< self.cost:", "> self.cost or self.pairs is None:", 1),
    Mistake("duals not priced", Incumbent.offer, "feasible_duals(self.problem, run.duals(), loss, self.observer)", "run.duals()", 1),
    Mistake("duals not lowered for the rounding", feasible_duals, "y - 1 for", "y for", 1),
    Mistake("duals scaled back by the wrong factor", PaperAlgorithm.solve, "scaled.factor", "scaled.factor / 2", 1),
    Mistake("stop without a proof", PaperAlgorithm.solve, "best.is_proved and not self.full", "not self.full", 1),
    Mistake("right guess for θ skipped", theta.largest_theta, "(3 * n)", "(6 * n)", 1),
    Mistake("a stale ancestor", search.LayerStructure.update, "leaf.up_to_root()", "[c for c in leaf.up_to_root() if c not in self.summaries or c in (leaf, self.root)]", 8),
    Mistake("crossing value not doubled", search.LayerStructure.candidates, "2 * value if", "value if", 8),
    Mistake("direct link by the costliest witness", search.LayerStructure.candidates, ".cheapest", ".dearest", 8),
    Mistake("leaves without edges", compressed_graph.leaf_graph, "graph.add_bridge_edges(instance)", "pass", 8),
    Mistake("matched link added, not taken off", directed_graph.DirectedInstance.vertex_weight, "return -half", "return half", 8),
    Mistake("boundary subclusters ignore the mate", subclusters.location_subcluster, "eta.representative", "0", 8),
    Mistake("first route kept, not the shortest", ascend._best_routes, " or weight < routes[state].weight", "", 8),
    Mistake("interior edges not expanded", extract_path, "if nodes and", "if False and", 8),
    Mistake("unmatched local edge left in the path", directed_graph.to_alternating_path, "path += u_mate, v_mate", "pass", 16),
    Mistake("HST label without the component's size", hst.graph_to_hst, "(counts[-1] - 1) * ", "", 19),
    Mistake("HST edge not halved", hst.Hst.edge_weights, " / 2", "", 20),
    Mistake("spanner of stretch 4", spanner._allowed_length, "2 * lower", "4 * lower", 20),
    Mistake("net of twice the radius", net.greedy_net, "<= radius", "<= 2 * radius", 21),
    Mistake("fixed radius in the decomposition", decomposition.low_diameter_decomposition, "rng.randrange(bound // 2, bound)", "bound // 2", 25),
    Mistake("slopes split by sign", ConvexFunction.extend, "spread(self.blues,", "spread(sum(s < 0 for s, _ in self.slopes.items()),", 26),
    Mistake("blue leaf with a red's slope", leaf_function, "-penalty if is_red else penalty", "-penalty", 26),
    Mistake("perfect matching with a fixed penalty", perfect_matching, "math.inf, math.inf, metric", "25, 25, metric", "perfect-matching"),
    Mistake("many-to-many penalties halved", many_to_many, "*penalties", "*([p / 2 for p in side] for side in penalties)", "many-to-many"),
    Mistake("split radius 32 times too small", tree._split, "2**level", "max(1, 2**level // 32)", "separation"),
    Mistake("a cluster splits into its locations", tree._split, "2**level", "1", "children"),
    Mistake("D[A] one level too low", tree.refined_level, "level - omega if level > omega", "level - omega - 1 if level > omega", "refined-descendants"),
    Mistake("N*(A) holds the mate's location", subclusters.location_subcluster, "level - 1, distance", "0, distance", "external-descendants"),
    Mistake("a class is the unordered pair {U, V}", SplitDistance.edge_class, "refined[u], refined[v]", "*sorted((refined[u], refined[v]))", "classes"),
    Mistake("boundary subclusters merged on the way up", subclusters.containing_subcluster, "refined, part.external)", "refined, part.external and part.external._replace(representative=0))", "uniform-bridges"),
    Mistake("a detour is charged the radii once", spanner._has_detour, "4 * radii", "2 * radii", "spanner"),
    Mistake("balls of the spanner too close", spanner._separated_pairs, "4 * radii", "3 * radii", "spanner"),
    Mistake("decomposition's radius 16 times too large", decomposition.radius_bound, "4 * sep", "64 * sep", "bounded-spread"),
]
# fmt: on


@contextmanager
def planted(mistake):
    """Swap the function's code, so that every module that imported it has the mistake too."""
    if "MUTANT_UNDER_TEST" in os.environ:
        pytest.skip("tools/mutation.py has rewritten the source that the mistake changes")
    source = textwrap.dedent(inspect.getsource(mistake.function))
    assert source.count(mistake.right) == 1, f"{mistake.name}: the line has changed"
    scope = dict(mistake.function.__globals__)
    source = source.replace(mistake.right, mistake.wrong)
    # Inside a class, a method that calls `super()` gets the free variable that the original has.
    exec(f"from __future__ import annotations\nclass _Own:\n{textwrap.indent(source, ' ')}", scope)
    original = mistake.function.__code__
    changed = vars(scope["_Own"])[mistake.function.__name__]
    mistake.function.__code__ = getattr(changed, "fget", changed).__code__
    try:
        yield
    finally:
        mistake.function.__code__ = original


def first_failure(mistake, number):
    """The first verdict against it in the cases of `prismatch lemmas`. A crash is none."""
    statement = CHECKS[number]
    with planted(mistake):
        outcomes = (attempt(statement, case) for case in cases_of(statement))
        return next((o for o in outcomes if isinstance(o, Refuted | InvariantViolation)), None)
