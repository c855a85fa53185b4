"""The checks of the paper's unnumbered claims. Each claim is identified by a name."""

from prismatch_proofs.claims import classes, corollaries, split_tree, spread
from prismatch_proofs.statement import Statement, statements_in


def all_claims() -> dict[str, Statement]:
    """Every unnumbered claim that has a check of its own, by name."""
    return {each.claim: each for each in statements_in(corollaries, split_tree, classes, spread)}
