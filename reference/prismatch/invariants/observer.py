"""The observer that `check=True` adds to the paper's method."""

from prismatch.compressed.search import CompressedSearch
from prismatch.events import Event
from prismatch.invariants.answer import AnswerChecks, check_lower_bound
from prismatch.invariants.compressed import StructureChecks
from prismatch.invariants.definitions import Definitions, GridDefinitions
from prismatch.invariants.duals import DualReferee
from prismatch.invariants.referee import Referee
from prismatch.invariants.split_tree import (
    check_split_distance,
    check_split_tree,
    check_theta_guesses,
)
from prismatch.invariants.spread import check_spread
from prismatch.ours.batched.rounding import GridDistance
from prismatch.ours.dual_forest import DualForest
from prismatch.ours.pricing.certificate import Priced
from prismatch.prism.augmenting import Augmented, RunFinished, RunStarted, Search, Searching
from prismatch.prism.matching import PrismMatching
from prismatch.prism.theta import ThetaGuessed
from prismatch.split_tree.distance import SplitDistance
from prismatch.split_tree.tree import SplitTreeBuilt
from prismatch.theorem.algorithm import BestRunChosen, ClustersMatched


class PaperChecks:
    """Asserts each stage's guarantee when the stage ends, and the invariants after every phase.

    If the search has duals, they prove each phase, and small runs are also checked by shortest
    paths. `by_duals_alone` turns that second check off.
    """

    _referee: Referee
    _structure: StructureChecks

    def __init__(self, *, by_duals_alone: bool = False) -> None:
        self._by_duals_alone = by_duals_alone
        self._definitions: dict[SplitDistance, Definitions] = {}
        self._answer = AnswerChecks()

    def __call__(self, event: Event) -> None:
        match event:
            case Augmented(matching, path, claimed):
                self._referee.check_agreement(matching.mate, claimed, self._referee.play(path))
            case RunStarted(matching, search):
                self._referee = self._referee_for(matching, search)
                self._structure = StructureChecks(self._referee)
            case Searching(_, CompressedSearch() as search):
                self._structure.check(search)
            case Searching():
                self._referee.check_settled()
            case RunFinished(matching):
                self._referee.finish()
                self._answer.check_recovery(self._referee, matching.pairs())
            case ClustersMatched(problem, clusters, pairs):
                self._answer.check_union(problem, clusters, pairs)
            case Priced(problem, duals):
                check_lower_bound(problem, duals)
            case BestRunChosen(problem, pairs):
                self._answer.check_choice(problem, pairs)
            case SplitTreeBuilt(problem, tree):
                self._definitions.clear()  # a new repetition: the old trees are no longer needed
                check_split_tree(problem, tree)
            case ThetaGuessed():
                check_theta_guesses(event)
            case _:
                check_spread(event)

    def _referee_for(self, matching: PrismMatching, search: Search) -> Referee:
        definitions = self._checked_definitions(matching.graph.distance)
        if isinstance(search, DualForest):
            return DualReferee(definitions, matching.theta, search.duals, self._by_duals_alone)
        return Referee(definitions, matching.theta)

    def _checked_definitions(self, distance: SplitDistance) -> Definitions:
        if isinstance(distance, GridDistance):
            return GridDefinitions(distance.problem, distance.theta)
        if distance not in self._definitions:
            definitions = Definitions(
                distance.problem, distance.tree.representatives, distance.omega
            )
            check_split_distance(distance, definitions)
            self._definitions[distance] = definitions
        return self._definitions[distance]
