"""A result as JSON."""

from dataclasses import fields

from prismatch import Result

VERSION = 1


def result_to_json(result: Result) -> dict[str, object]:
    """The format's version, then the result's fields under their own names."""
    return {"version": VERSION} | {f.name: getattr(result, f.name) for f in fields(result)}
