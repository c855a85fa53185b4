"""The `prismatch` command: its subcommands and its file formats."""
