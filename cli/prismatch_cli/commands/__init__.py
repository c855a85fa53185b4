"""One module per command.

The first line of a module's docstring is its help. `configure(parser)` declares its arguments and
`run(arguments)` returns the exit status. Every command is imported at every start, so heavy
libraries are imported inside the functions that use them.
"""

from importlib import import_module

_ON_INSTANCES = "solve", "wasserstein", "gospa", "verify", "explain", "generate"
_ON_CHECKS_AND_PORTS = "lemmas", "conform", "dump", "serve", "vectors", "replay"

COMMANDS = {
    name: import_module(f"{__name__}.{name}") for name in (*_ON_INSTANCES, *_ON_CHECKS_AND_PORTS)
}
