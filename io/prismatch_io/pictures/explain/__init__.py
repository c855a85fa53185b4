"""An HTML page that shows the paper's algorithm step by step, for `prismatch explain`."""
