"""Replay a stored trace of augmenting paths under all the invariants of the paper."""

import argparse

from prismatch_io.formats.strict_json import JsonError, read_json

VERSION = 1


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("trace", metavar="TRACE", help="a JSON file of request and paths; - is standard input")


def run(arguments: argparse.Namespace) -> int:
    from prismatch_conformance.judges.prism import read_paths, replay
    from prismatch_conformance.protocol.fields import Field
    from prismatch_conformance.protocol.requests import Setting, read_setting

    def read(value: object) -> tuple[Setting, list[list[int]]]:
        trace = Field({"version": 1} | value if isinstance(value, dict) else value)
        if (version := trace["version"].integer(1)) > VERSION:
            complaint = f"is {version}, and this prismatch reads version {VERSION}; upgrade it"
            raise JsonError(("version",), complaint)
        setting = read_setting(trace["request"])
        return setting, read_paths(trace["paths"], setting)

    setting, paths = read_json(arguments.trace, read)
    replay(setting, paths)
    print(f"every invariant holds, up to the perfect matching of phase {len(paths)}")
    return 0
