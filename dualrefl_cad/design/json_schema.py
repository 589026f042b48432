"""The design file's JSON Schema, for editors. It knows the keys as the docs spell them."""

from typing import Any

from .fields import Table, subtable
from .schema import Design


def json_schema() -> dict[str, Any]:
    schema = _relaxed(Design.model_json_schema())
    for table in _tables(Design):
        if table.shorthand:
            whole = schema["$defs"][table.__name__]
            schema["$defs"][table.__name__] = {"anyOf": [whole, whole["properties"][table.shorthand]]}
    del schema["$defs"]["OpticsTable"]["required"]
    band = schema["properties"]["band"]["anyOf"][0]
    band["items"] = {"anyOf": [band["items"], dict(band)]}  # several pairs
    schema["properties"]["$schema"] = {"type": "string"}
    schema["properties"]["sweep"]["anyOf"][0]["additionalProperties"] = {
        "anyOf": [{"$ref": "#/$defs/Axis"}, {"type": "object", "description": "A table of swept fields."}]
    }
    return {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        **schema,
        "title": "dualrefl-cad design",
        "description": "An axially symmetric dual-reflector antenna.",
        "if": {"required": ["optimize"]},
        "else": {"properties": {"optics": {"required": ["family"]}}},
        "anyOf": [{"required": [name]} for name in ("optics", "feed", "optimize")],
    }


def _tables(table: type[Table]) -> set[type[Table]]:
    inner = filter(None, (subtable(table, name) for name in table.model_fields))
    return {table}.union(*map(_tables, inner))


def _relaxed(node: Any) -> Any:
    """Names are suggestions, since each has aliases; and a list may be given as text, or as one number."""
    if isinstance(node, list):
        return [_relaxed(item) for item in node]
    if not isinstance(node, dict):
        return node
    result = {"examples" if key == "enum" else key: _relaxed(value) for key, value in node.items() if key != "title"}
    if result.get("type") == "array":
        result["type"] = ["array", "string", "number"]
    return result
