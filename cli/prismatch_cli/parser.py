"""The argument parser, put together from the commands."""

import argparse
from typing import NoReturn

from prismatch import __version__
from prismatch_cli.commands import COMMANDS
from prismatch_io.terminal import printable


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{self.prog}: error: {printable(message)} (see {self.prog} --help)\n")


def build_parser() -> argparse.ArgumentParser:
    """The parser of `prismatch`.

    It refuses abbreviated options, because a new option could make an abbreviation ambiguous.
    """
    parser = _Parser(
        "prismatch", description="Min-cost bipartite matching with penalties.", allow_abbrev=False
    )
    _add_version(parser)
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for name, module in COMMANDS.items():
        purpose = (module.__doc__ or "").partition("\n")[0]
        command = commands.add_parser(name, help=purpose, description=purpose, allow_abbrev=False)
        _add_version(command)
        module.configure(command)
        command.set_defaults(run=module.run)
    return parser


def _add_version(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--version", action="version", version=f"prismatch {__version__}")
