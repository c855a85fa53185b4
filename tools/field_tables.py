"""Generate from the JSON schemas the docs' tables of the fields of each op (kind of request)."""

import json
from importlib.resources import files
from typing import Any

from tools.pages import markdown_table

SCHEMAS = {
    path.name: json.loads(path.read_bytes())
    for path in (files("prismatch_conformance") / "schemas").iterdir()
}
NAMED = {"integer", "double"}
AS_IN_RUN = "As in `run`."


def target(reference: str) -> Any:
    name, _, pointer = reference.partition("#/")
    schema = SCHEMAS[name]
    for step in pointer.split("/"):
        schema = schema[step]
    return schema


def type_of(schema: Any) -> str:
    if "$ref" in schema:
        name = schema["$ref"].rpartition("/")[2]
        return name if name in NAMED else type_of(target(schema["$ref"]))
    if "anyOf" in schema:
        return " or ".join(map(type_of, schema["anyOf"]))
    if "enum" in schema:
        return " or ".join(map(json.dumps, schema["enum"]))
    if "prefixItems" in schema:
        return f"[{', '.join(map(type_of, schema['prefixItems']))}]"
    return f"[{type_of(schema['items'])}, …]" if "items" in schema else str(schema["type"])


def field_table(op: str, part: str) -> str:
    """The Markdown table of the fields in one `part` of an op's schema, such as its request.

    Fields without a description are those of a *setting*, which several ops share, so a link to its
    table replaces them. The fields whose description is `AS_IN_RUN` share a row.
    """
    schema = SCHEMAS[f"{op}.json"]["$defs"][part]
    own = {name: field for name, field in schema["properties"].items() if "description" in field}
    setting = f"The {part} holds the fields of a [setting](ops-prism.md#settings)"
    if not own:
        return f"{setting}."
    shared = [name for name, field in own.items() if field["description"] == AS_IN_RUN]
    rows = [[", ".join(f"`{name}`" for name in shared), "", AS_IN_RUN]] if shared else []
    for name, field in own.items():
        if name not in shared:
            optional = "" if name in schema.get("required", ()) else " (optional)"
            rows.append([f"`{name}`{optional}", f"`{type_of(field)}`", field["description"]])
    table = markdown_table([part.capitalize(), "Type", "Meaning"], rows)
    return table if own == schema["properties"] else f"{setting}, and:\n\n{table}"
