"""The optimize command."""

import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated

import typer

import dualrefl_cad as dr
from dualrefl_cad.design.schema import as_brief_data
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
    earlier: Annotated[
        Path | None, typer.Option("--from", metavar="RESULT", help="Go on from this result of an earlier search.")
    ] = None,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Solve the frequencies on this Dask scheduler.")
    ] = None,
) -> None:
    """Find the best design within the file's optimize table, by rays or in full wave. Ctrl-C keeps the best so far."""
    from dualrefl_cad.synthesis.optimize import resumed

    design = resumed(job.load(file), dr.load(earlier)) if earlier else job.load(file)
    if path:
        check_free(path, force)
    if job.server and scheduler:
        raise refuse("--scheduler", "cannot go with --server; choose one")
    kept: list[dr.Design] = []

    def save() -> None:
        if path and kept and not job.strict:
            write_whole(path, design_text(as_brief_data(kept[-1]), file, path).encode())
            print(f"Wrote the best so far to {path}; now checking it", file=sys.stderr)

    with output.progress("Optimising", log=True) as progress, _on_a_stop(save):
        report = job.do(
            lambda: _here(design, scheduler, progress, kept.append),
            lambda client: client.optimize(design, progress=progress, keep=kept.append),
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


@contextmanager
def _on_a_stop(save: Callable[[], None]) -> Iterator[None]:
    """SIGTERM does as Ctrl-C. The file is saved at once, since a kill may follow before the checks are done."""

    def stop(*_: object) -> None:
        save()
        raise KeyboardInterrupt

    names = ("SIGINT", "SIGTERM", "SIGBREAK") if threading.current_thread() is threading.main_thread() else ()
    before = {number: signal.signal(number, stop) for name in names if (number := getattr(signal, name, None))}
    try:
        yield
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)


def _here(
    design: dr.Design, scheduler: str | None, progress: Callable[[str], object], keep: Callable[[dr.Design], object]
) -> OptimumReport:
    from dualrefl_cad.cluster import connected
    from dualrefl_cad.synthesis.optimize import is_by_waves, optimum_of

    if not scheduler:
        return optimum_report(optimum_of(design, progress, keep=keep))
    if not is_by_waves(design):
        raise refuse("--scheduler", 'is for optimize.method = "full-wave"; the ray optimiser takes seconds here')
    with connected(scheduler) as client:
        return optimum_report(
            optimum_of(
                design,
                progress,
                lambda task, items: client.gather(client.map(task, list(items), pure=False)),
                keep=keep,
            )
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
