"""The runner, which starts a port, sends it requests, and reports whether its replies are right."""
