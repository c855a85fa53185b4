"""`python -m prismatch_cli` is the `prismatch` command."""

from prismatch_cli.main import main

raise SystemExit(main())
