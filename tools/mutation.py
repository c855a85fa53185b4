"""Mutation testing of the paper's algorithm and of the checker of answers (POSIX, not for CI).

    pip install -e ".[test]" mutmut==3.10.0
    python tools/mutation.py --workers 2 --record verdicts.jsonl

mutmut makes and runs the mutants, in a temporary copy of the repository. This script chooses the
tests of each mutant, and shuffles the mutants so that a run cut short is a uniform sample.
"""

import argparse
import importlib.util
import json
import math
import os
import random
import resource
import shutil
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

ROOT = Path(__file__).resolve().parent.parent
SOURCES = ("reference", "oracle", "proofs_checks", "io", "conformance", "cli")
TEST_SUPPORT = ("tests", "benchmarks", "examples", "tools")
# For each package: the files to mutate, and the folders of the tests to try on each mutant.
PACKAGES = {
    "spread": ("prismatch/spread/*.py", ["spread", "theorem"]),
    "tree_matching": ("prismatch/tree_matching/*.py", ["tree_matching", "applications"]),
    "split_tree": ("prismatch/split_tree/*.py", ["split_tree", "prism"]),
    "prism": ("prismatch/prism/*.py", ["prism", "invariants", "theorem"]),
    "compressed": ("prismatch/compressed/*.py", ["compressed"]),
    "theorem": ("prismatch/theorem/*.py", ["theorem"]),
    "ours": ("prismatch/ours/*.py", ["prism", "invariants", "batched", "theorem"]),
    "pricing": ("prismatch/ours/pricing/*.py", ["pricing", "batched", "prism", "theorem"]),
    "batched": ("prismatch/ours/batched/*.py", ["batched", "theorem"]),
    "checker": ("prismatch_oracle/checker.py prismatch_oracle/screening.py", ["oracle"]),
}
SLOW_TESTS = (
    "test_growth.py",
    "test_exact_solvers.py",
    "does_not_grow_with_the_crowd",
    "deeper_than_the_stack",
    "the_default_omega_meets",
    *(f"small_omega_meets_every_kind_of_path[{omega}]" for omega in (1, 2, 4, 5, 6)),
    "forty_random_points",
    "construction_is_near_linear",
    "ten_times_the_points",
    "100000_nodes",
    *(f"costs_what_the_explicit_searchs_does[{omega}" for omega in ("the", 2, 4, 5, 6)),
    "long_runs_of_local_edges",
    "beyond_the_checks_by_shortest_paths",
)
MEMORY_LIMIT = 3 << 30
VERDICTS = {0: "survived", 1: "killed", -24: "timeout"}  # by exit status; signal 24 is SIGXCPU
DEAD = ("killed", "timeout")


class Mutant(NamedTuple):
    """One change to one function.

    `key` is mutmut's name for it, and `name` is ours, for reports.
    """

    package: str
    key: str
    name: str


def copy_repository(packages: list[str]) -> None:
    """Copy the packages and the tests side by side into the current folder, and set up mutmut."""
    skip = shutil.ignore_patterns("__pycache__")
    for source in SOURCES:
        shutil.copytree(ROOT / source, ".", ignore=skip, dirs_exist_ok=True)
    for folder in TEST_SUPPORT:
        shutil.copytree(ROOT / folder, folder, ignore=skip)
    folders = sorted({f"tests/{folder}" for name in packages for folder in PACKAGES[name][1]})
    settings = {
        "source_paths": sorted(map(str, Path().glob("prismatch*"))),
        "also_copy": TEST_SUPPORT,
        "only_mutate": [files for name in packages for files in PACKAGES[name][0].split()],
        "pytest_add_cli_args_test_selection": [*folders, "-k", f"not ({' or '.join(SLOW_TESTS)})"],
        "pytest_add_cli_args": ["--import-mode=importlib", "--assert=plain"],
    }
    lines = (f"{key} = {json.dumps(value)}" for key, value in settings.items())
    Path("pyproject.toml").write_text("\n".join(["[tool.mutmut]", *lines]), "utf-8")


def mutants_of(mutmut: Any, package: str) -> Iterator[Mutant]:
    """Yield the mutants of one package, each named by its place and its change."""
    for path in sorted(p for files in PACKAGES[package][0].split() for p in Path().glob(files)):
        data = mutmut.SourceFileMutationData(path=path)
        data.load()
        for key, span in data.source_span_by_key.items():
            function = key.partition("__mutmut_")[0].rpartition(".")[2].removeprefix("x_")
            diff = mutmut.get_diff_for_mutant(key, path=path).split("\n")[2:]
            change = [f"    {line[0]} {line[1:].strip()}" for line in diff if line[0] in "+-"]
            place = f"{path}:{span.start_line} {function.rpartition('ǁ')[2]}"
            yield Mutant(package, key, "\n".join([place, *change]))


def unchanged(mutants: list[Mutant]) -> list[Mutant]:
    """For each function, return a mutant that leaves it unchanged: number 0, unused by mutmut."""
    packages = {mutant.key.partition("__mutmut_")[0]: mutant.package for mutant in mutants}
    return [Mutant(package, f"{name}__mutmut_0", name) for name, package in packages.items()]


def judge(
    mutmut: Any, runner: Any, mutants: list[Mutant], end: float, most: int | None = None
) -> Iterator[tuple[str, str]]:
    """Yield each mutant's name and its verdict by all its tests, or by the `most` quickest.

    No mutant is started after the time `end`.
    """
    names, state = {mutant.key: mutant.name for mutant in mutants}, mutmut.state()

    def finished() -> tuple[str, str]:
        result = runner.wait_for_result()
        return names[result.mutant_name], VERDICTS.get(result.exit_code, "error")

    runner.startup()
    for package, key, name in mutants:
        if not runner.has_capacity():
            yield finished()
        if time.monotonic() > end:
            break
        folders = tuple(f"tests/{folder}/" for folder in PACKAGES[package][1])
        reaching = state.tests_by_mangled_function_name[key.partition("__mutmut_")[0]]
        own = [test for test in reaching if test.startswith(folders)]
        if tests := sorted(own, key=state.duration_by_test.get)[:most]:
            seconds = sum(state.duration_by_test[test] for test in tests)
            runner.submit(key, tests, math.ceil(3 * (1 + seconds)), seconds)
        else:
            yield name, "survived"
    while runner.pending_count():
        yield finished()
    runner.shutdown()


def report(mutants: list[Mutant], verdicts: dict[str, str]) -> bool:
    """Print the surviving mutants and a table. Return whether at least 90% of those run died."""
    for mutant in mutants:
        if verdicts.get(mutant.name) in ("survived", "error"):
            print(verdicts[mutant.name], mutant.name)
    print("\n| Package | Mutants | Run | Killed | Timed out | Survived | Error | Dead |")
    print("|---|--:|--:|--:|--:|--:|--:|--:|")
    share = 0.0
    for package in [*sorted({m.package for m in mutants}), "all"]:
        count = Counter(verdicts.get(m.name) for m in mutants if package in (m.package, "all"))
        run = count.total() - count[None]
        share = sum(count[verdict] for verdict in DEAD) / max(run, 1)
        cells = [count.total(), run, *(count[v] for v in (*DEAD, "survived", "error"))]
        print(f"| {package} | {' | '.join(map(str, cells))} | {share:.1%} |")
    return share >= 0.9


def report_control(verdicts: dict[str, str]) -> bool:
    """Print the verdicts on unchanged functions, and return whether all of them survived."""
    for name, verdict in verdicts.items():
        if verdict != "survived":
            print(verdict, name)
    print(f"\nWith unchanged code: {dict(Counter(verdicts.values()))}")
    return set(verdicts.values()) == {"survived"}


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    add = parser.add_argument
    add("--packages", nargs="+", choices=list(PACKAGES), default=list(PACKAGES))
    add("--workers", type=int, default=1, help="mutants run at once")
    add("--minutes", type=float, default=float("inf"), help="stop then, with a uniform sample")
    add("--seed", type=int, default=0, help="of the order of the mutants")
    add("--record", type=os.path.abspath, help="append verdicts here; skip mutants listed as dead")
    add("--control", action="store_true", help="one test of each function unchanged: none may fail")
    options = parser.parse_args()
    if options.workers < 1:
        parser.error("--workers must be at least 1")
    if options.control and options.record:
        parser.error("--control gives no verdicts to --record")
    if not importlib.util.find_spec("mutmut"):
        parser.error("mutmut is missing: pip install mutmut==3.10.0")
    return options


def run(options: argparse.Namespace) -> int:
    """Make and judge the mutants in the current folder, and return the exit status."""
    copy_repository(options.packages)
    mutmut = importlib.import_module("mutmut.__main__")
    mutmut.copy_src_dir()
    mutmut.copy_also_copy_files()
    mutmut.setup_source_paths()
    mutmut.create_mutants(options.workers)
    runner = mutmut.get_mutant_runner(options.workers)
    try:
        mutmut.collect_or_load_stats(runner)
    except SystemExit:  # mutmut has printed the test that fails without any mutant
        return 2
    mutants = list({m.name: m for p in options.packages for m in mutants_of(mutmut, p)}.values())
    end = time.monotonic() + 60 * options.minutes
    if options.control:
        return int(not report_control(dict(judge(mutmut, runner, unchanged(mutants), end, most=1))))
    with open(options.record or "verdicts.jsonl", "a+", encoding="utf-8") as file:
        file.seek(0)
        verdicts = {entry["mutant"]: entry["verdict"] for entry in map(json.loads, file)}
        alive = [mutant for mutant in mutants if verdicts.get(mutant.name) not in DEAD]
        random.Random(options.seed).shuffle(alive)
        print(f"{len(alive)} of {len(mutants)} mutants to run", flush=True)
        for name, verdict in judge(mutmut, runner, alive, end):
            verdicts[name] = verdict
            entry = {"version": 1, "mutant": name, "verdict": verdict}
            print(json.dumps(entry), file=file, flush=True)
    return int(not report(mutants, verdicts))


def main() -> int:
    """Return 0 if at least 90% of the mutants die, 1 if fewer do, and 2 if the run fails."""
    options = parse_options()
    os.environ.update(OPENBLAS_NUM_THREADS="1", PYTEST_DISABLE_PLUGIN_AUTOLOAD="1")
    # Tests that insert a deliberate bug skip themselves when this is set.
    os.environ["MUTANT_UNDER_TEST"] = ""
    resource.setrlimit(resource.RLIMIT_AS, (MEMORY_LIMIT, MEMORY_LIMIT))
    with tempfile.TemporaryDirectory(prefix="prismatch-mutation-") as folder:
        os.chdir(folder)
        return run(options)


if __name__ == "__main__":
    sys.exit(main())
