"""The table of formats. Each is one module with `write(model, folder)`, loaded when it is asked for."""

from typing import NamedTuple


class Format(NamedTuple):
    module: str
    meshed: bool = False
    """It is made from the meshes, so their limits are checked first."""
    tuned: bool = False
    """It needs the design's frequency."""
    beside: tuple[str, ...] = ()
    """Formats whose files it refers to."""


TABLE = {
    "step": Format("step"),
    "stl": Format("stl", meshed=True),
    "png": Format("png"),
    "cut": Format("cut", tuned=True),
    "aperture": Format("aperture"),
    "iges": Format("iges"),
    "brep": Format("brep"),
    "nas": Format("nas", meshed=True),
    "msh": Format("msh", meshed=True),
    "rsf": Format("rsf"),
    "tor": Format("tor", tuned=True),
    "openems": Format("openems", meshed=True, tuned=True, beside=("stl",)),
    "dxf": Format("dxf"),
    "csv": Format("csv"),
    "pdf": Format("pdf"),
    "3mf": Format("threemf", meshed=True),
    "glb": Format("glb", meshed=True),
    "html": Format("html"),  # last, since it lists the warnings of all the others
}
