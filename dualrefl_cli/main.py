"""The entry point."""

import gc
import os

# Most matrices here are small, so threads only slow the start. The field solver raises this when it needs to.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
gc.disable()  # imports make many objects and no garbage

from typing import Annotated

import typer

from dualrefl_cad import __version__

from . import designs, optimizing, output, serving, sweeps, waves
from .options import command

app = typer.Typer(no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False)
for function in (
    designs.init,
    designs.solve,
    designs.export,
    designs.analyze,
    waves.simulate,
    optimizing.optimize,
    sweeps.sweep,
    designs.schema,
    serving.serve,
    serving.health,
):
    app.command()(command(function))


gc.freeze()
gc.enable()


def _version(asked: bool) -> None:
    if asked:
        print(f"dualrefl-cad {__version__}")
        raise typer.Exit


@app.callback()
def _root(
    _: Annotated[bool, typer.Option("--version", help="Print the version.", callback=_version)] = False,
) -> None:
    """Exact CAD and RF figures for axially symmetric dual-reflector antennas.

    Exit status: 0 done, 2 bad input or no such antenna, 1 anything else.
    """


def main() -> None:
    output.tolerant_streams()
    app(prog_name="dualrefl")
