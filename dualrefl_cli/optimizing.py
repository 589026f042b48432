"""The optimize command."""

from collections.abc import Callable
from pathlib import Path
from typing import Annotated

import typer

import dualrefl_cad as dr
from dualrefl_cad.errors import refuse
from dualrefl_cad.export.publish import check_free, write_whole
from dualrefl_cad.reports import summaries
from dualrefl_cad.reports.design_text import design_text
from dualrefl_cad.reports.documents import OptimumReport
from dualrefl_cad.reports.optimum import optimum_report, proof_rows, proof_text

from . import output
from .options import DesignFile, Force, Job


def optimize(
    job: Job,
    file: DesignFile,
    path: Annotated[
        Path | None, typer.Option("--output", "-o", help="Write the best design here; else it is printed.")
    ] = None,
    force: Force = False,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Solve the frequencies on this Dask scheduler.")
    ] = None,
) -> None:
    """Find the best design within the file's optimize table, by rays or in full wave. Ctrl-C keeps the best so far."""
    design = job.load(file)
    if path:
        check_free(path, force)
    if job.server and scheduler:
        raise refuse("--scheduler", "cannot go with --server; choose one")
    with output.progress("Optimising") as progress:
        report = job.do(
            lambda: _here(design, scheduler, progress), lambda client: client.optimize(design, progress=progress)
        )
    job.check((report["full_wave"] or report["analysis"])["warnings"])
    text = design_text(report["design"], file, path or file.with_suffix(".toml"))
    if path:
        write_whole(path, text.encode())
    if job.json:
        output.document(report)
        return
    _show(report, design.units)
    print(f"Wrote {path}" if path else f"\n{text}")


def _here(design: dr.Design, scheduler: str | None, progress: Callable[[str], object]) -> OptimumReport:
    from dualrefl_cad.cluster import connected
    from dualrefl_cad.synthesis.optimize import is_by_waves, optimum_of

    if not scheduler:
        return optimum_report(optimum_of(design, progress))
    if not is_by_waves(design):
        raise refuse("--scheduler", 'is for optimize.method = "full-wave"; the ray optimiser takes seconds here')
    with connected(scheduler) as client:
        return optimum_report(
            optimum_of(design, progress, lambda task, items: client.gather(client.map(task, list(items), pure=False)))
        )


def _show(report: OptimumReport, unit: str) -> None:
    totals = summaries.family_rows(report)
    if proof := report["full_wave"]:
        output.table("Efficiency that each family reached; only the best ran to the end", totals)
        output.table("Least across the band, in full wave", proof_rows(proof))
        print(proof_text(proof, unit))
        output.warnings(proof["warnings"])
    else:
        output.table("Best total efficiency of each family", totals)
        output.analysis(report["analysis"])
    print(f"Held by: {'; '.join(report['held_by']) or 'no bound'}")
