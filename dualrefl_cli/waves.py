"""The simulate command."""

from pathlib import Path
from typing import Annotated

import typer

import dualrefl_cad as dr
from dualrefl_cad.export.publish import check_free, write_whole
from dualrefl_cad.reports import waves

from . import output
from .options import DesignFile, Force, Job

_COLUMNS = 5


def simulate(
    job: Job,
    file: DesignFile,
    feed_only: Annotated[bool, typer.Option("--feed-only", help="The horn alone.")] = False,
    accuracy: Annotated[
        str | None, typer.Option(metavar="normal|fine", help="Fine refines, and reports the change.")
    ] = None,
    folder: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="DIR", help="Write Touchstone, cuts and a report here.")
    ] = None,
    force: Force = False,
) -> None:
    """Solve the antenna in full wave: its true gain, match, patterns and noise."""
    from dualrefl_cad.export.results import NAMES, result_files

    design = dr.load(file, job.overrides() | ({"simulate.accuracy": accuracy} if accuracy else {}))
    for name in NAMES if folder else ():
        check_free(Path(folder or "", name), force)

    def here() -> tuple[waves.SimulationReport, dict[str, bytes]]:
        found = dr.simulate(design, feed_only=feed_only, progress=progress)
        return waves.simulation_report(found, design.units), result_files(design, found) if folder else {}

    with output.progress("Solving") as progress:
        report, files = job.do(here, lambda client: client._simulate(design, feed_only, bool(folder), progress))
    job.check(report["warnings"])
    for name, content in files.items():
        write_whole(Path(folder or "", name), content)
    if job.json:
        output.document(report)
        return
    show(design.name + ", the horn alone" * report["feed_only"], report)
    if files:
        print(f"Wrote {', '.join(files)} in {folder}")


def show(title: str, report: waves.SimulationReport) -> None:
    if verdict := waves.verdict(report):
        print(verdict)
    for first in range(0, len(report["results"]), _COLUMNS):
        output.table("" if first else title, waves.result_rows(report, report["results"][first : first + _COLUMNS]))
    output.table(*waves.worst_table(report))
    output.horn(report)
    print(waves.assumptions_text(report))
    output.warnings(report["warnings"])
