"""TOML, YAML and JSON text into plain values. Each parser raises ValueError."""

import json
import re
import tomllib
from collections.abc import Iterable, Iterator
from typing import Any

MAX_VALUES = 100_000
MAX_DEPTH = 20
_PATH = re.compile(r"""(?i)(\b(?:file|profile)"?[ \t]*[=:][ \t]*")([^"\n]{1,300})(")""")
_TOKEN = re.compile(
    r"""(?x) "{3}(?s:.*?)"{3} | "(?:[^"\\\n]|\\.)*+" | '[^'\n]*+' | \#.*
    | [“”„](?P<double>[^“”\n]{1,300}?”?)[”“"](?=[ \t]*(?:[,:\]}\#\n]|$))
    | [‘’](?P<single>[^‘’\n]{1,300})’ | (?P<dash>[−–](?=\d))"""
)


def parse(text: str, suffix: str) -> Any:
    """Goes by the file's suffix, or without a known one by its look."""
    kind = suffix.lower().lstrip(".")
    if kind not in ("toml", "json", "yaml", "yml"):
        toml = re.search(r"^\s*(\[\w|[\w.]+\s*=)", text, re.MULTILINE)
        kind = "json" if text.lstrip().startswith("{") else "toml" if toml else "yaml"
    text = _PATH.sub(_forward_slashes, text)
    try:
        if kind in ("yaml", "yml"):
            return _yaml(text)
        text = _TOKEN.sub(_straightened, text) if re.search("[“”„‘’−–]", text) else text
        return _toml(text) if kind == "toml" else json.loads(text, object_pairs_hook=unique)
    except RecursionError:
        raise ValueError("it is nested too deeply") from None


def _forward_slashes(match: re.Match[str]) -> str:
    """A Windows path between double quotes, unless its backslashes are all proper escapes."""
    escaped = "\\" not in re.sub(r"\\(\\|/|u[0-9a-fA-F]{4})", "", match[2])
    return match[0] if escaped else match[1] + match[2].replace("\\", "/") + match[3]


def _straightened(match: re.Match[str]) -> str:
    """A word processor's quotes and dashes, outside strings and comments."""
    if match["dash"]:
        return "-"
    inner = match["double"] or match["single"]
    return match[0] if inner is None else json.dumps(inner, ensure_ascii=False)


def unique(pairs: Iterable[tuple[Any, Any]]) -> dict[Any, Any]:
    result: dict[Any, Any] = {}
    for key, value in pairs:
        if not isinstance(key, str):
            raise ValueError("a key is not text")
        if key in result:
            raise ValueError(f'duplicate key "{key[:60]}"')
        result[key] = value
    return result


def _toml(text: str) -> Any:
    if re.search(r"(?:\.[^.\n=#,]{1,40}){50}", text):  # tomllib takes quadratic time over such a key
        raise ValueError("it is nested too deeply")
    try:
        return tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        reason = re.sub("Cannot overwrite a value|Cannot declare .* twice", "duplicate key", str(error))
        where = re.search(r"at line (\d+)", reason)
        line = text.split("\n")[int(where[1]) - 1] if where else text.rstrip().rpartition("\n")[2]
        unquoted = re.search(r"=\s*(\d+,\d|[\d.]+\s*[^\d\s.#,}\]]|[A-Za-z])", line)
        hint = "; words, and numbers with a unit or comma, go in quotes" if unquoted else ""
        if re.search("[“”„‘’]", line):
            hint = '; curly quotes do not count: write straight ones, "like these"'
        raise ValueError(f"{reason}: {line.strip()[:80]}{hint}") from None


def _yaml(text: str) -> Any:
    """Builds from the parser's events, which bounds aliases and keeps every scalar as typed.

    YAML's own typing would read 012 as ten and 1:30 as ninety.
    """
    import yaml

    anchors: dict[str, tuple[Any, int]] = {}
    count = 0

    def node(event: yaml.Event, events: Iterator[yaml.Event], depth: int) -> Any:
        nonlocal count
        before, count = count, count + 1
        value: Any
        if depth > MAX_DEPTH:
            raise ValueError("it is nested too deeply")
        if isinstance(event, yaml.AliasEvent):
            if event.anchor not in anchors:
                raise ValueError(f"the alias *{event.anchor} has no anchor before it")
            value, size = anchors[event.anchor]
            count += size
        elif isinstance(event, yaml.ScalarEvent):
            value = None if not event.style and event.value.lower() in ("", "~", "null") else event.value
            if value and not event.style and value[0] in "“„‘" and value[-1] in "”“’":
                value = value[1:-1]
        else:
            value = []
            while not isinstance(inner := next(events), yaml.CollectionEndEvent):
                value.append(node(inner, events, depth + 1))
            if isinstance(event, yaml.MappingStartEvent):
                value = unique(zip(value[::2], value[1::2], strict=True))
                if isinstance(value.get("<<"), dict):
                    value = value.pop("<<") | value
        if count > MAX_VALUES:
            raise ValueError(f"with its aliases expanded it holds over {MAX_VALUES} values")
        if isinstance(event, yaml.NodeEvent) and event.anchor and not isinstance(event, yaml.AliasEvent):
            anchors[event.anchor] = value, count - before
        return value

    try:
        events = yaml.parse(text, Loader=getattr(yaml, "CSafeLoader", yaml.SafeLoader))
        documents = [node(event, events, 0) for event in events if isinstance(event, yaml.NodeEvent)]
    except yaml.YAMLError as error:
        raise ValueError(" ".join(str(error).replace('in "<unicode string>",', "at").split())) from None
    documents = [document for document in documents if document is not None]
    if len(documents) > 1:
        raise ValueError("it holds more than one YAML document")
    return documents[0] if documents else {}
