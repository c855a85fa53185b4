"""A result in the REPL and in a notebook."""

from dataclasses import dataclass, field
from xml.etree import ElementTree

from prismatch import Result


@dataclass(frozen=True, repr=False)
class Annotated(Result):
    note: str = ""
    hidden: int = field(default=0, repr=False)


def test_a_small_result_is_shown_whole():
    result = Result([(0, 1)], [], [0, 2, 3, 4, 5, 6], 0.1 + 0.2, 0.0, [0.0], [0.0])
    assert eval(repr(result)) == result


def test_a_large_result_is_short_and_gives_its_sizes():
    n = 50_000
    result = Result([(i, i) for i in range(n)], [], [*range(7)], 1.5, 1.25, [1 / 3] * n, [0.1] * n)
    for text in repr(result), str(result), result._repr_html_():
        assert "[(0, 0), (1, 1), (2, 2), ... 49997 more]" in text
        assert "[0, 1, 2, ... 4 more]" in text
    assert len(repr(result)) < 400
    assert len(result._repr_html_()) < 1200


def test_a_subclass_shows_its_fields_as_text():
    result = Annotated([], [0], [], 2.0, note="<b>&")
    shown = {"pairs": "[]", "unmatched_red": "[0]", "unmatched_blue": "[]", "cost": "2.0"}
    shown["note"] = "'<b>&'"
    assert repr(result) == f"Annotated({', '.join(f'{k}={v}' for k, v in shown.items())})"
    caption, *rows = ElementTree.fromstring(result._repr_html_())
    assert caption.text == "Annotated"
    assert {name.text: value.text for name, value in rows} == shown
