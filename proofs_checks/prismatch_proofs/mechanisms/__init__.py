"""The mechanisms: named situations in the algorithm, counted to show what a check's cases reach.

`phases.PhaseMechanisms` counts the mechanisms of the augmenting loop from its events, and
`pipeline` counts those of the stages around it. `audits.early_stop` counts which run, if any,
triggers the early stop. `claims.corollaries` counts the mechanisms of many-to-many matching.
"""

MIN_OCCURRENCES = 20
"""The least number of times that a check must reach each mechanism that it requires."""

MECHANISMS = {
    "path_without_link": "a path stays in one layer, and its mirror follows",
    "direct_link": "a path is the link of a free point",
    "unmatched_link": "a longer path crosses an unmatched link, so a matched point pays instead",
    "matched_link": "a path crosses a matched link, so a point that paid is matched after all",
    "lower_layer_start": "a path starts at a red point, in the lower layer",
    "pair_undone": "a path runs along a matched geometric edge",
    "class_of_several_edges": "a path visits a class that holds several edges",
    "class_of_several_locations": "a path visits a class with reds, or blues, in several places",
    "opposite_classes": "a path leaves matched edges in both directions between the same U and V",
    "reducing_edge": "a path makes a non-local edge beside it local",
    "several_edges_into_a_class": "one path adds several non-local edges to one class",
    "unmatched_local_edge": "a path uses a local edge that is not matched",
    "reducing_edge_used": "a path uses an edge that the search's last path made local",
    "lemma_16_conversion": "§5's directed path has to be converted to an alternating one",
    "subcluster_of_many_points": "§5's path crosses a bridge at a subcluster of 3 points or more",
    "subcluster_of_several_locations": "§5's path takes a bridge at a subcluster of several places",
    "estimate_of_zero": "the HST's optimum is 0, so its matching is the answer",
    "one_colour": "there are no reds or no blues, so the empty matching is the answer",
    "snapping_moves_point": "snapping moves a point to another location",
    "several_clusters_with_pairs": "a run matches pairs in two or more clusters",
    "optimal_pair_cut": "a repetition's decomposition separates a pair of the oracle's optimum",
    "refined_descendant_of_several_locations": "a matched point is rounded with other locations",
    "theta_too_small": "a run's θ lies below the interval of Lemma 4",
    "theta_right": "a run's θ lies in the interval of Lemma 4",
    "theta_too_large": "a run's θ lies above the interval of Lemma 4",
    "run_misses": "a run ends above 1 + ε times the optimum",
    "repetition_misses": "no run of a repetition ends within 1 + ε",
    "budget_ends_run": "a run uses up its step budget, which takes over 1,921 points",
    "reduced_budget_ends_run": "a run uses up a budget that is cut far below the paper's",
    "first_run_proves": "the early stop ends a solve after its first run",
    "later_run_proves": "the first run gives no proof, and the early stop ends a later one",
    "no_run_proves": "no run gives a proof, so the schedule is followed to its end",
    "nearest_partners_miss": "the cover by each point's nearest partner misses 1 + ε",
    "point_in_several_pairs": "a many-to-many answer has a point in several pairs",
}

OF_CLAIMS = {"opposite_classes", "nearest_partners_miss", "point_in_several_pairs"}
"""The mechanisms that an unnumbered claim needs, and Theorem 1 does not."""

KINDS_OF_PATH = "path_without_link", "direct_link", "unmatched_link", "matched_link"
