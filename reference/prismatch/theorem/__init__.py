"""Theorem 1: the stages of §6 and §3, put together."""
