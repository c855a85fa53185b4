"""Replay a stored trace of augmenting paths under all the invariants of the paper."""

import argparse

from prismatch_io.formats.strict_json import read_json

VERSION = 1


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("trace", metavar="TRACE", help="a JSON file of request and paths; - is standard input")


def run(arguments: argparse.Namespace) -> int:
    from prismatch_conformance.judges.prism import read_paths, replay
    from prismatch_conformance.setting import Setting, read_setting
    from prismatch_io.formats.fields import Field

    def read(value: object) -> tuple[Setting, list[list[int]]]:
        trace = Field(value)
        trace.require_version(VERSION)
        setting = read_setting(trace["request"])
        return setting, read_paths(trace["paths"], setting)

    setting, paths = read_json(arguments.trace, read)
    replay(setting, paths)
    print(f"every invariant holds, up to the perfect matching of phase {len(paths)}")
    return 0
