"""Scripts that keep the docs and the tests honest. They are not installed."""
