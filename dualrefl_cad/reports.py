"""The JSON documents that the library, the command and the service all give."""

from collections.abc import Iterable
from typing import Any, NotRequired, TypedDict

from .errors import DesignWarning
from .optics.solver import Optics, optics_values


class WarningEntry(TypedDict):
    code: str
    message: str
    share: NotRequired[float]


class SolveReport(TypedDict):
    """Lengths are in `units`, angles in degrees."""

    units: str
    optics: dict[str, Any]
    warnings: list[WarningEntry]


class FileEntry(TypedDict):
    path: str
    part: str
    format: str
    bytes: int
    sha256: str


class Manifest(SolveReport):
    """The content of manifest.json. `design` is in its own units; all else is in `units`."""

    schema_version: int
    version: str
    design: dict[str, Any]
    feed: dict[str, Any]
    symmetry: dict[str, str]
    bounding_box: dict[str, list[float]]
    parts: list[dict[str, Any]]
    assembly: dict[str, Any]
    checks: dict[str, dict[str, Any]]
    files: list[FileEntry]


def solve_report(optics: Optics, unit: str, warnings: Iterable[DesignWarning] | None = None) -> SolveReport:
    entries: list[WarningEntry] = []
    for warning in optics.warnings if warnings is None else warnings:
        entries.append({"code": warning.code, "message": warning.message})
        if warning.share is not None:
            entries[-1]["share"] = warning.share
    return {"units": unit, "optics": optics_values(optics, unit), "warnings": entries}
