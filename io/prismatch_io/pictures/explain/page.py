"""Put the steps, the style sheet and the scripts into one HTML file."""

import base64
import hashlib
import json
from dataclasses import asdict
from importlib.resources import files
from string import Template

from prismatch_io.pictures.explain.labels import short_labels
from prismatch_io.pictures.explain.sketch import sketch
from prismatch_io.pictures.explain.story import Story

FORMAT, VERSION = "prismatch-explain", 3
SCRIPTS = ("shapes.js", "layout.js", "diagrams.js", "figure.js", "page.js")


def render_page(story: Story, settings: str) -> str:
    """The HTML page. Its content security policy allows only its own style and script."""
    data = {
        "format": FORMAT,
        "version": VERSION,
        "settings": settings,
        "names": story.names,
        "labels": short_labels(story.names),
        "reds": len(story.instance.red),
        **asdict(sketch(story.instance)),
        "steps": [asdict(step) for step in story.steps()],
    }
    style, script = _asset("page.css"), "\n".join(map(_asset, SCRIPTS))
    return Template(_asset("page.html")).substitute(
        style=style,
        style_hash=_hash(style),
        script=script,
        script_hash=_hash(script),
        # So that an id such as </script> cannot end the script element.
        data=json.dumps(data, allow_nan=False).replace("<", r"\u003c"),
    )


def _asset(name: str) -> str:
    return (files("prismatch_io.pictures.explain") / "assets" / name).read_text("utf-8")


def _hash(text: str) -> str:
    return "sha256-" + base64.b64encode(hashlib.sha256(text.encode()).digest()).decode()
