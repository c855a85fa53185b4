"""The metrics, settings and helpers from which several ops make their requests."""
