"""The problem of §1: red and blue points in a metric space, each with a penalty."""
