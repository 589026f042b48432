"""The commands that work on one design."""

import tomllib
from pathlib import Path
from typing import Annotated

import typer

import dualrefl_cad as dr
from dualrefl_cad.design.choices import FORMATS
from dualrefl_cad.design.json_schema import json_schema
from dualrefl_cad.design.schema import optics_table
from dualrefl_cad.export.publish import check_free, write_whole
from dualrefl_cad.reports import documents, summaries
from dualrefl_cad.reports.design_text import design_text

from . import new_files, output
from .options import DesignFile, Force, Job


def init(
    family: Annotated[str, typer.Argument(help="adc, ade, adg, adh, cassegrain or gregorian.")] = "ade",
    path: Annotated[Path | None, typer.Option("--output", "-o", help="Default: FAMILY.toml.")] = None,
    force: Force = False,
    json: Annotated[bool, typer.Option("--json", help="Print the file's path as JSON.")] = False,
) -> None:
    """Write a commented design file that exports as it is."""
    family = optics_table(dr.Design(optics={"family": family})).family
    path, text = path or Path(f"{family}.toml"), new_files.starter(family)
    check_free(path, force)
    if path.suffix.lower() in (".json", ".yaml", ".yml"):
        text = design_text(tomllib.loads(text), path, path)
    write_whole(path, text.encode())
    if json:
        output.document({"path": str(path)})
    else:
        print(f"Wrote {path}. Next: dualrefl export {path} -o out")


def solve(job: Job, file: DesignFile) -> None:
    """Print the optics and the warnings."""
    design = job.load(file)
    report = job.do(lambda: documents.solved(design), lambda client: client.solve(design))
    job.check(report["warnings"])
    if job.json:
        output.document(report)
    else:
        output.table(design.name, summaries.optics_rows(report))
        output.horn(report)
        output.warnings(report["warnings"])


def export(
    job: Job,
    file: DesignFile,
    folder: Annotated[Path, typer.Option("--output", "-o", metavar="DIR", help="The folder to write in.")] = Path(
        "out"
    ),
    formats: Annotated[
        list[str] | None,
        typer.Option("--format", metavar="step,stl", help=f"Of {', '.join(FORMATS)}; or all."),
    ] = None,
    force: Force = False,
) -> None:
    """Write the files and manifest.json."""
    design, asked = job.load(file), ",".join(formats) if formats else None
    manifest = job.do(
        lambda: dr.export(design, folder, asked, strict=job.strict, overwrite=force),
        lambda client: client.export(design, folder, asked, strict=job.strict, overwrite=force),
    )
    if job.json:
        output.document(manifest)
    else:
        output.files(manifest, folder)


def analyze(job: Job, file: DesignFile) -> None:
    """Print the efficiency budget, gain, beam and tolerances."""
    design = job.load(file)
    report = job.do(
        lambda: documents.analysis_report(dr.analyze(design), design.units), lambda client: client.analyze(design)
    )
    job.check(report["warnings"])
    (output.document if job.json else output.analysis)(report)


def schema(json: Annotated[bool, typer.Option("--json", help="It is JSON anyway.")] = False) -> None:
    """Print the design file's JSON Schema, for editors."""
    output.document(json_schema())
