"""Run prismatch beside other solvers and rewrite docs/benchmarks.md. Needs Linux and `.[bench]`."""

import sys
from argparse import Namespace

from benchmarks.compare import command, plan
from benchmarks.compare.cases import HELD_OUT
from benchmarks.compare.plan import MEAN, WORST, Target
from benchmarks.compare.ratios import VERDICTS, Ratio, combined, geometric_mean, median_ratio
from benchmarks.compare.records import ROOT, Outcome, Run
from benchmarks.compare.runner import SEEDS
from tools.pages import DOCS, markdown_table, replace_block

PAGE = DOCS / "benchmarks.md"
PUBLISHED = ROOT / "benchmarks" / "timings.json"


def _inputs(run: Run, target: Target) -> list[tuple[str, list[list[Outcome]]]]:
    """List each input of the target, with the outcomes of the two compared cells on every seed."""
    return [
        (case, run.by_seed(*group.cells(case))) for group in target.groups for case in group.cases
    ]


def _verdict(run: Run, target: Target) -> str:
    """Say whether a target is met, missed or undecided.

    A seed that has not run could have any ratio. So the median of three seeds is bounded once two
    have run, but not before.
    """
    medians = [median_ratio(target.measure, seeds, SEEDS) for _, seeds in _inputs(run, target)]
    figures = {MEAN: combined(geometric_mean, medians), WORST: combined(max, medians)}
    met = [figures[rule].is_within(most=most) for rule, most in target.limits.items()]
    return VERDICTS[False if False in met else None if None in met else True]


def _figures(run: Run, target: Target) -> str:
    """Give the median ratio of each input, or a summary if there are more than four inputs."""
    cases, seeds = zip(*_inputs(run, target), strict=True)
    if not any(seeds):
        return str(Ratio())
    medians = [median_ratio(target.measure, each) for each in seeds]
    named = list(zip(cases, medians, strict=True))
    parts = [f"{case} {ratio}" for case, ratio in named]
    if len(medians) > 4:
        parts = [f"{MEAN} {combined(geometric_mean, medians)}"]
        held_out = [ratio for case, ratio in named if case in HELD_OUT]
        if 0 < len(held_out) < len(medians):
            parts.append(f"held out {combined(geometric_mean, held_out)}")
        case, worst = max(named, key=lambda pair: pair[1].low)
        parts.append(f"{WORST} {combined(max, medians)}" + (f" ({case})" if worst.low else ""))
    if (fewest := min(map(len, seeds))) < SEEDS:
        parts.append(f"incomplete: {fewest} of {SEEDS} seeds")
    return "; ".join(parts)


def row(run: Run, target: Target) -> list[str]:
    limits = "; ".join(f"{rule} ≤ {most:g}×" for rule, most in target.limits.items())
    return [target.work, limits, _figures(run, target), _verdict(run, target)]


def publish(run: Run, options: Namespace) -> None:
    """Print the ratios. Without `--only`, rewrite the page and the raw figures too."""
    targets = [row(run, target) for target in plan.TARGETS]
    others = [[work, _figures(run, Target(work, [g], {}))] for work, g in plan.OTHERS.items()]
    blocks = {
        "targets": markdown_table(["Work", "Target", "Measured", "Verdict"], targets),
        "comparisons": markdown_table(["Work", "Measured"], others),
        "setting": "\n".join(f"- {name}: {value}" for name, value in run.setting.items()),
    }
    if not options.only:
        for name, text in blocks.items():
            replace_block(PAGE, name, text)
        run.save(PUBLISHED)
    print(blocks["targets"], blocks["comparisons"], sep="\n\n")


def main(arguments: list[str] | None = None) -> int:
    parser = command.parser_of("compare", __doc__, minutes=25, seconds=150)
    only = "run these parts (shapes, costs, small, families, growth), inputs or sizes"
    parser.add_argument("--only", nargs="+", metavar="WORD", help=f"{only}, and keep the page")
    return command.execute(parser, arguments, lambda o: plan.schedule(o.only, o.seeds), publish)


if __name__ == "__main__":
    sys.exit(main())
