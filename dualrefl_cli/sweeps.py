"""The sweep command."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from dualrefl_cad.cores import cores
from dualrefl_cad.errors import refuse

from . import output
from .options import Force, Job

if TYPE_CHECKING:
    from dualrefl_cad.sweep.run import Runner

_SERVER_CALLS = 4  # batches sent to each server at a time


def sweep(
    job: Job,
    file: Annotated[Path, typer.Argument(metavar="FILE", help="A design with a sweep table, or a CSV of designs.")],
    folder: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="DIR", help="Default: FILE's stem and -sweep.")
    ] = None,
    base: Annotated[Path | None, typer.Option(help="For a CSV: the design that its rows change.")] = None,
    files: Annotated[
        bool, typer.Option("--files", help="Export each design too, into a folder named by its row.")
    ] = False,
    workers: Annotated[int | None, typer.Option(min=1, help="Local processes. Default: one a core.")] = None,
    scheduler: Annotated[str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask scheduler.")] = None,
    force: Force = False,
) -> None:
    """Work out many designs into one table. Run it again to go on where it stopped."""
    from rich.console import Console
    from rich.progress import MofNCompleteColumn, Progress

    from dualrefl_cad.design.attachments import may_name_a_file
    from dualrefl_cad.sweep.evaluate import task_of
    from dualrefl_cad.sweep.points import grid_points, listed_points
    from dualrefl_cad.sweep.run import run_sweep
    from dualrefl_cad.sweep.spreadsheet import read_points
    from dualrefl_cad.sweep.table import PLOT, TABLE, read_rows

    if file.suffix.lower() in (".csv", ".tsv", ".txt"):
        design, points = job.load(base) if base else None, read_points(file)
        if job.changes and not base:
            points = listed_points([job.overrides() | point for point in points.listed])
        home = base if base and not any(map(may_name_a_file, points.fields)) else file
    elif base:
        raise refuse("--base", "goes with a CSV of designs; a design file is its own base")
    else:
        design, home = job.load(file), file
        points = grid_points(design)
    task = task_of(design, points, home.absolute().parent, files, job.strict)
    folder = folder or Path(f"{file.stem}-sweep")
    console, needed = Console(stderr=True), -(-len(points) // task.batch_size)
    bar = Progress(
        *Progress.get_default_columns(),
        MofNCompleteColumn(),
        console=console,
        disable=not console.is_terminal,
    )
    with _runner(job, scheduler, min(workers or cores(), needed)) as runner, bar:
        shown = bar.add_task("Sweep", total=len(points))
        earlier = run_sweep(task, points, folder, runner, lambda done: bar.update(shown, completed=done), force)
    refused = sum(bool(row["error"]) for row in read_rows(folder / TABLE))
    plot = str(folder / PLOT) if (folder / PLOT).exists() else None
    if job.json:
        output.document(
            {
                "rows": len(points),
                "refused": refused,
                "resumed": earlier,
                "table": str(folder / TABLE),
                "plot": plot,
            }
        )
    else:
        resumed = f", {earlier:,} from an earlier run" if earlier else ""
        print(
            f"{len(points):,} designs ({refused:,} refused{resumed}): {folder / TABLE}" + (f", {plot}" if plot else "")
        )


@contextmanager
def _runner(job: Job, scheduler: str | None, workers: int) -> Iterator["Runner"]:
    from concurrent.futures import ThreadPoolExecutor

    from dualrefl_cad.sweep.run import Runner, cluster, local

    if job.server and scheduler:
        raise refuse("--scheduler", "cannot go with --server; choose one")
    if job.server:
        calls = _SERVER_CALLS * len(job.server.split(","))
        with ThreadPoolExecutor(calls) as threads, job.client() as client:
            yield Runner(lambda task, batch: threads.submit(client._evaluate, task, batch), calls)
    else:
        with cluster(scheduler) if scheduler else local(workers) as runner:
            yield runner
