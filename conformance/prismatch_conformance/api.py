"""Check a port from Python. The command `prismatch conform` wraps the function `conform`."""

import os
import random
import reprlib
from collections.abc import Callable, Iterable, Sequence
from types import UnionType
from typing import Any

from prismatch import InputError
from prismatch.events import Observer, ignore
from prismatch_conformance.ops import all_ops
from prismatch_conformance.runner.diagnosis import MAX_SHRUNK
from prismatch_conformance.runner.plan import FUZZ, Selection
from prismatch_conformance.runner.port import FunctionPort, Port
from prismatch_conformance.runner.replay import Replay, save_reproducer
from prismatch_conformance.runner.reports import Report
from prismatch_conformance.runner.run import Problem, Rules, Run
from prismatch_conformance.vector import load_vectors
from prismatch_io.formats.fields import Json
from prismatch_io.formats.strict_json import read_json
from prismatch_io.formats.text import quoted
from prismatch_io.terminal import note

FilePath = str | os.PathLike[str]
AnyPort = Callable[[Json], object] | Sequence[FilePath]
Names = str | Iterable[str]


def conform(
    port: AnyPort,
    *,
    eps: float | None = None,
    fuzz: int | None = None,
    seed: int | None = None,
    only: Names = (),
    exclude: Names = (),
    optional: bool = False,
    wide: bool = False,
    scale: bool = False,
    replay: FilePath | None = None,
    require: Names = (),
    timeout: float | None = None,
    known_failures: Names = (),
    miss_probability: float = 0.0,
    fail_fast: bool = False,
    save: FilePath | None = None,
    observer: Observer | None = None,
) -> Report:
    """Test a port, given as a function from request to reply or as a command and its arguments.

    The options are those of `prismatch conform`, with two differences. `known_failures` holds ids
    of test vectors, not the name of a file. Failing requests are saved only if `save` names a
    folder. Bad options raise `InputError`.
    """
    _require_type("an integer", int | None, fuzz=fuzz, seed=seed)
    _require_type("a number", int | float | None, eps=eps, timeout=timeout)
    _require_type("a number", int | float, miss_probability=miss_probability)
    _require_type("a path", str | os.PathLike | None, replay=replay, save=save)
    _require_type("a bool", bool, optional=optional, wide=wide, scale=scale, fail_fast=fail_fast)
    if observer is not None and not callable(observer):
        raise InputError(f"observer must be a function, not {reprlib.repr(observer)}")
    _require_within("eps", eps, 0, 1e6)
    _require_within("fuzz", fuzz, 0, 1e9)
    _require_within("timeout", timeout, 0.001, 1e6)
    _require_within("miss_probability", miss_probability, 0, 0.5)
    asked, ops, vectors = _port(port, timeout), all_ops(), load_vectors()
    only, exclude = _names("only", only), _names("exclude", exclude)
    require, known = _names("require", require), _names("known_failures", known_failures)
    for name in require:
        if name not in ops:
            raise InputError(f"cannot require {quoted(name)}: the ops are {', '.join(ops)}")
    if replay is None:
        seed = random.SystemRandom().randrange(10**9) if seed is None else seed
        fuzz = FUZZ if fuzz is None else fuzz
        plan = Selection(only, exclude, optional, wide, fuzz, seed, eps).plan(vectors, ops)
    else:
        given = {"eps": eps is not None, "fuzz": fuzz is not None, "seed": seed is not None}
        flags = {"only": only, "exclude": exclude, "optional": optional}
        for name, value in {**given, **flags, "scale": scale}.items():
            if value:
                raise InputError(f"--replay takes its requests from the file: leave out --{name}")
        plan = read_json(os.fspath(replay), Replay(ops, vectors, wide).plan)
    rules = Rules(frozenset(known), miss_probability, fail_fast, require, scale, eps)
    run = Run(asked, plan, list(ops.values()), rules)
    with asked.supervised():
        run.carry_out(ignore if observer is None else observer)
    for name in sorted(rules.known_failures - {vector.id for vector in vectors}):
        run.problems.append(Problem(f"{name} is listed as a known failure, but is not a vector"))
    if save is not None:
        _save(run, os.fspath(save))
    return Report(run)


def assert_conforms(port: AnyPort, **options: Any) -> Report:
    """Call `conform`, and raise `AssertionError` with the report's text if the port fails."""
    __tracebackhide__ = True  # pytest then shows the caller's line, not ours
    report = conform(port, **options)
    if not report.conforms:
        raise AssertionError(f"the port does not conform\n\n{report}")
    return report


def _port(port: AnyPort, timeout: float | None) -> Port:
    if callable(port):
        if timeout is not None:
            raise InputError("a function cannot be interrupted: leave out timeout")
        return FunctionPort(port)
    words = port if isinstance(port, Sequence) and not isinstance(port, str) else []
    if not words or not all(isinstance(w, str | os.PathLike) and "\0" not in str(w) for w in words):
        raise InputError("a port is a function, or a command as a list of words")
    return Port([os.fspath(word) for word in words], timeout)


def _names(option: str, names: Names) -> list[str]:
    listed = list(names) if isinstance(names, Iterable) and not isinstance(names, str) else [names]
    for name in listed:
        _require_type("a string, or a list of them", str, **{option: name})
    return list(map(str, listed))


def _require_type(wanted: str, kind: type | UnionType, **options: object) -> None:
    """Raise `InputError` unless each option has the type `kind`. A bool is not a number here."""
    for name, value in options.items():
        if not isinstance(value, kind) or (isinstance(value, bool) and kind is not bool):
            raise InputError(f"{name} must be {wanted}, not {reprlib.repr(value)}")


def _require_within(name: str, value: float | None, least: float, most: float) -> None:
    if value is not None and not least <= value <= most:
        raise InputError(f"{name} must be a number from {least:g} to {most:g}, not {value!r}")


def _save(run: Run, folder: str) -> None:
    try:
        for failure in run.failures[:MAX_SHRUNK]:
            failure.path = save_reproducer(failure, folder)
    except OSError as error:  # not fatal, since the report also shows the failing requests
        note(f"cannot save a reproducer in {folder}: {error.strerror}")
