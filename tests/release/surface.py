"""Everything that a user's program can lean on, as plain values. A release stores them in its surface.json."""

import dataclasses
import inspect
import json

import dualrefl_service
from typer.main import get_command
from typer.testing import CliRunner

import dualrefl_cad
from dualrefl_cad import plugin
from dualrefl_cli.main import app


def names():
    """Each public name and member, with its parameters as [name, kind, default]."""
    found = {}

    def add(name, value):
        plain = inspect.isfunction(value) or (inspect.isclass(value) and value is not dualrefl_cad.Design)
        try:
            parameters = inspect.signature(value).parameters.values() if plain else ()
        except ValueError:  # an exception with no constructor of its own
            parameters = ()
        found[name] = [[p.name, p.kind.name, None if p.default is p.empty else repr(p.default)] for p in parameters]

    for module in (dualrefl_cad, plugin, dualrefl_service):
        for name in module.__all__:
            value = getattr(module, name)
            add(f"{module.__name__}.{name}", value)
            if inspect.isclass(value):
                fields = [field.name for field in dataclasses.fields(value)] if dataclasses.is_dataclass(value) else []
                for member in sorted({*fields, *vars(value)} - {"model_config", "model_post_init"}):
                    if not member.startswith("_"):
                        add(f"{module.__name__}.{name}.{member}", vars(value).get(member))
    return found


def flags():
    """Each command's arguments and options, with their environment variables."""
    return sorted(
        " ".join([name, flag, parameter.envvar or ""]).strip()
        for name, command in get_command(app).commands.items()
        for parameter in command.params
        for flag in parameter.opts
    )


def keys(stored, scratch):
    """The path and type of every value in each command's JSON, and every key of a design."""

    def paths(value, path):
        if isinstance(value, dict):
            return {inner for key, item in value.items() for inner in paths(item, f"{path}.{key}")}
        if isinstance(value, list):
            return {inner for item in value for inner in paths(item, f"{path}[]")}
        return {f"{path} {'number' if type(value) in (int, float) else type(value).__name__}"}

    found = set()
    for arguments in (
        ("init", "-o", scratch / "new.toml"),
        ("solve", stored / "alma.toml"),
        ("solve", scratch / "absent.toml"),
        ("analyze", stored / "pattern.toml"),
        ("optimize", stored / "ade.toml"),
        ("export", stored / "ka-terminal.toml", "-o", scratch / "a", "--format", "step,stl", "--set", "tolerance=1"),
        ("export", stored / "solver-sheets.toml", "-o", scratch / "b"),
        ("simulate", stored / "horn-fed.toml", "--set", "points=1"),
        ("sweep", stored / "study.toml", "-o", scratch / "c", "--workers", "1"),
    ):
        result = CliRunner().invoke(app, [*map(str, arguments), "--json"], catch_exceptions=False)
        found |= paths(json.loads(result.stdout), arguments[0])
    schema = json.loads(CliRunner().invoke(app, ["schema"]).stdout)
    found |= {f"design.{key}" for key in schema["properties"]}
    for name, table in schema["$defs"].items():
        found |= {f"design.{name}.{key}" for key in table.get("anyOf", [table])[0]["properties"]}
    return sorted(found)
