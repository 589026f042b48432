"""The options that several commands share, and what they lead to."""

import functools
import inspect
import json
import sys
import tomllib
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, TypeVar

import typer

import dualrefl_cad as dr
from dualrefl_cad.errors import forbid, refuse
from dualrefl_cad.reports.documents import WarningEntry

if TYPE_CHECKING:
    from dualrefl_service import Client

T = TypeVar("T")
DesignFile = Annotated[Path, typer.Argument(metavar="FILE", help="A design in TOML, YAML or JSON, or a manifest.json.")]
Force = Annotated[bool, typer.Option("--force", help="Replace files that are in the way.")]


def _remote(flag: str, text: str, variable: str = "", metavar: str | None = None) -> Any:
    variable = "DUALREFL_" + (variable or flag[2:].upper().replace("-", "_"))
    return typer.Option(flag, help=text, envvar=variable, metavar=metavar, rich_help_panel="On a server")


@dataclass(frozen=True)
class Remote:
    server: Annotated[
        str | None, _remote("--server", "Do the job there; several go with commas.", metavar="HOST:PORT")
    ] = None
    tls: Annotated[bool, _remote("--tls", "Use TLS, with the system's authorities.")] = False
    tls_ca: Annotated[Path | None, _remote("--tls-ca", "Use TLS, with this authority.")] = None
    client_cert: Annotated[Path | None, _remote("--client-cert", "Your certificate, for mutual TLS.")] = None
    client_key: Annotated[Path | None, _remote("--client-key", "Its key.")] = None
    token_file: Annotated[Path | None, _remote("--token-file", "Holds the bearer token.")] = None
    insecure: Annotated[bool, _remote("--insecure", "Allow plaintext to another machine.")] = False
    timeout: Annotated[float | None, _remote("--timeout", "Seconds that a call may take.")] = None
    json: Annotated[bool, typer.Option("--json", help="Print one JSON document and nothing else.")] = False

    def client(self, default: str = "") -> "Client":
        from dualrefl_service import Client

        return Client(
            self.server or default,
            tls=self.tls,
            ca_file=self.tls_ca,
            cert_file=self.client_cert,
            key_file=self.client_key,
            token_file=self.token_file,
            insecure=self.insecure,
            timeout=self.timeout,
        )


@dataclass(frozen=True)
class Job(Remote):
    changes: Annotated[
        list[str] | None,
        typer.Option(
            "--set",
            metavar="FIELD=VALUE",
            help="Override a field: optics.edge_angle=40. No value removes it.",
        ),
    ] = None
    strict: Annotated[bool, typer.Option("--strict", help="Make warnings errors.")] = False

    def overrides(self) -> dict[str, object]:
        result: dict[str, object] = {}
        for change in self.changes or ():
            name, equals, text = (part.strip() for part in change.partition("="))
            if not (name and equals):
                raise refuse("--set", f'"{change}" must be FIELD=VALUE, such as optics.edge_angle=40')
            try:
                result[name] = tomllib.loads(f"x = {text}")["x"] if text.startswith(("[", "{", '"')) else text or None
            except tomllib.TOMLDecodeError:
                result[name] = (
                    text.strip("[]") if text.startswith("[") and text.endswith("]") and name != "name" else text
                )
        return result

    def load(self, file: Path) -> dr.Design:
        return dr.load(file, self.overrides())

    def do(self, here: Callable[[], T], there: Callable[["Client"], T]) -> T:
        if not self.server:
            return here()
        with self.client() as client:
            return there(client)

    def check(self, warnings: list[WarningEntry]) -> None:
        if self.strict:
            forbid(tuple(dr.DesignWarning(w["code"], w["message"]) for w in warnings if not w.get("note")))


def command(function: Callable[..., None]) -> Callable[..., None]:
    """Spreads a first parameter that is a dataclass into options, and turns errors into exit statuses."""
    own = list(inspect.signature(function).parameters.values())
    shared = own.pop(0).annotation if own and own[0].annotation in (Remote, Job) else None
    spread = list(inspect.signature(shared).parameters.values()) if shared else []

    @functools.wraps(function)
    def run(**values: Any) -> None:
        as_json = values.get("json")
        try:
            function(*[shared(**{p.name: values.pop(p.name) for p in spread})] if shared else [], **values)
        except (dr.DualreflError, OSError) as error:
            problems = error.problems if isinstance(error, dr.DesignError) else [dr.Problem("", str(error))]
            for problem in problems:
                print(f"error: {problem.message}", file=sys.stderr)
            if as_json:
                print(json.dumps({"errors": [vars(problem) for problem in problems]}, indent=2))
            raise typer.Exit(2 if isinstance(error, dr.DesignError) else 1) from None
        except KeyboardInterrupt:
            print("interrupted", file=sys.stderr)
            raise typer.Exit(1) from None

    parameters = [p.replace(kind=p.KEYWORD_ONLY) for p in (*own, *spread)]
    run.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    run.__annotations__ = {p.name: p.annotation for p in parameters}
    return run
