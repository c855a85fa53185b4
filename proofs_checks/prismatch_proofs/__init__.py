"""The numbered statements of the paper as checks that can fail. Start at `sections`."""
