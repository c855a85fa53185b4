"""Solve one problem, or one for each group of rows under `--by`, and print or save the answers."""

import argparse
import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial

from prismatch import Instance
from prismatch.events import Observer
from prismatch_cli.inputs import group_title
from prismatch_cli.outputs import Outputs
from prismatch_cli.problems import naming_points
from prismatch_cli.progress import progress_bar, share_of
from prismatch_cli.summary import Fields, short, summary, titled
from prismatch_io.formats.matching import Groups, Matching
from prismatch_io.formats.points import Points
from prismatch_io.pictures.plot import draw_matching
from prismatch_io.terminal import aligned


@dataclass(frozen=True)
class Answer:
    """The answer to one problem, with everything that is needed to print or plot it.

    `fields` are the lines of its summary, and `header` heads its table of pairs. `figures` are the
    numbers that are summed over groups, starting with the cost. `drawn` is the instance to plot.
    """

    matching: Matching
    fields: Fields
    header: Sequence[str]
    figures: Mapping[str, float]
    drawn: Instance


Solver = Callable[[argparse.Namespace, Points, Observer | None], Answer]


def answer_all(
    arguments: argparse.Namespace, problems: Mapping[str, Points], solver: Solver, outputs: Outputs
) -> None:
    """Solve each problem and deliver the answers. Without `--by` there is one problem."""
    by = group_title(arguments)
    if by is None:
        with naming_points(problems[""]), progress_bar() as observer:
            one = solver(arguments, problems[""], observer)
        draw = partial(draw_matching, one.drawn, one.matching.result, axis_names=problems[""].axes)
        outputs.deliver(one.matching, summary(one.fields, one.matching, one.header), draw)
        return
    # Solving an empty instance gives the titles of the summary's columns. It also rejects bad
    # options before an error could be blamed on a group.
    blank = solver(arguments, Points(Instance([], [], 0, 0), {}, lambda *_: ""), None)
    answers = {}
    with progress_bar() as bar:
        for done, (name, points) in enumerate(problems.items()):
            with naming_points(points, by, name) as label:
                observer = bar and share_of(bar, done, len(problems), label)
                answers[name] = solver(arguments, points, observer)
    groups = Groups(by, {name: a.matching for name, a in answers.items()}, blank.matching.result)
    outputs.deliver(groups, _summary(by, answers, blank))


def _summary(by: str, answers: Mapping[str, Answer], blank: Answer) -> Iterator[str]:
    """Yield a row for each group, then the totals. They come last so as not to scroll away."""
    rows = [[short(by), *blank.figures, "guarantee"]]
    for name, answer in answers.items():
        figures = (f"{figure:.10g}" for figure in answer.figures.values())
        rows.append([short(name), *figures, str(answer.fields["guarantee"])])
    is_mixed = len({row[-1] for row in rows[1:]}) > 1
    yield from aligned(rows if is_mixed else [row[:-1] for row in rows])
    yield ""
    first = next(iter(answers.values()), blank).fields
    yield from titled({"groups": len(answers), "metric": first["metric"] if answers else None})
    yield from titled({setting: first.get(setting) for setting in ("within", "order")})
    for index, title in enumerate(blank.figures):
        total = math.fsum(answer.figures[title] for answer in answers.values())
        mean = f" in all, {total / len(answers):.10g} on average" if answers and index == 0 else ""
        yield f"{title:<13}{total:.10g}{mean}"
    common = "as in the table" if is_mixed else f"in each group, {first['guarantee']}"
    yield f"guarantee    {common}"
