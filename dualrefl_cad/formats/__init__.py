"""The table of formats. Each is one module with `write(model, folder)`, loaded when it is asked for."""

from typing import NamedTuple


class Format(NamedTuple):
    module: str
    meshed: bool = False
    """It is made from the meshes, so their limits are checked first."""
    analysed: bool = False
    """It is made from the analysis, so it needs a frequency."""


TABLE = {
    "step": Format("step"),
    "stl": Format("stl", meshed=True),
    "png": Format("png"),
}
