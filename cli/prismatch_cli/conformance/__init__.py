"""Keeps old imports working for the names that moved to `prismatch_conformance`."""
