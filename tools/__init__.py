"""Scripts that write the docs and measure the tests. They are not installed."""
