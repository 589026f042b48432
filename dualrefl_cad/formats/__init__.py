"""The table of formats. Each is one module with `write(model, folder)`, loaded when it is asked for."""

from collections.abc import Callable
from importlib import import_module
from typing import NamedTuple

from ..design.choices import FORMATS
from ..design.schema import Design
from ..errors import refuse


class Format(NamedTuple):
    module: str
    meshed: bool = False
    """It is made from the meshes, so their limits are checked first."""
    tuned: bool = False
    """It needs the design's frequency."""
    closed: bool = False
    """It takes closed bodies only, not sheets."""
    beside: tuple[str, ...] = ()
    """Formats whose files it refers to."""
    of_a_dish: bool = False
    """It has no meaning for a horn alone."""


TABLE = {
    "step": Format("step"),
    "stl": Format("stl", meshed=True),
    "png": Format("png"),
    "cut": Format("cut", of_a_dish=True, tuned=True),
    "aperture": Format("aperture", of_a_dish=True),
    "iges": Format("iges"),
    "brep": Format("brep"),
    "nas": Format("nas", meshed=True),
    "msh": Format("msh", meshed=True),
    "rsf": Format("rsf", of_a_dish=True),
    "tor": Format("tor", of_a_dish=True, tuned=True, beside=("rsf",)),
    "openems": Format("openems", of_a_dish=True, meshed=True, tuned=True, closed=True, beside=("stl",)),
    "dxf": Format("dxf"),
    "csv": Format("csv"),
    "pdf": Format("pdf"),
    "3mf": Format("threemf", meshed=True),
    "glb": Format("glb", meshed=True),
    "s1p": Format("s1p", tuned=True),
    "fullwave": Format("fullwave", tuned=True),
    "nsma": Format("nsma", tuned=True),
    "msi": Format("msi", tuned=True),
    "html": Format("html"),  # last, since it lists the warnings of all the others
}


def formats_for(design: Design) -> list[str]:
    """What to write, in order, once the design is known to meet each format's needs."""
    asked = {other for name in design.export.formats for other in (name, *TABLE[name].beside)}
    names = [name for name in TABLE if name in asked]
    if design.optics is None and (needy := [name for name in names if TABLE[name].of_a_dish]):
        if not asked >= set(FORMATS):  # "all" is all that there can be
            raise refuse("optics", f"is missing, and these formats need a dish: {', '.join(needy)}")
        names = [name for name in names if name not in needy]
    if design.frequency is None and (tuned := [name for name in names if TABLE[name].tuned]):
        raise refuse("frequency", f"is missing, and these formats need it: {', '.join(tuned)}")
    if design.export.body == "sheet" and (closed := [name for name in names if TABLE[name].closed]):
        raise refuse("export.body", f'= "sheet" cannot go with the format {closed[0]}, which takes closed bodies only')
    return names


def writer_of(name: str) -> Callable[..., None]:
    write: Callable[..., None] = import_module(f".{TABLE[name].module}", __name__).write
    return write
