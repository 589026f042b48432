"""The form of a reflecting face, to spin or lay the reflector on."""

from ..design.hardware import MATERIALS
from ..design.tables import Export
from ..design.units import Scale, tidy
from ..geometry.curve import Curve, line
from .shapes import Part, Revolve, flipped
from .wall import Pen


def growth(export: Export) -> float:
    """The scale of a mould's face over the part's."""
    return 1 / (1 - export.mould_shrinkage)


def mould(name: str, upright: Curve, export: Export, scale: Scale) -> Part:
    """Fills the lit side of the face: flat across any central hole, and along the tangent past the rim."""
    diameter, grow = 2 * float(upright.end[0]), growth(export)
    run_off = export.mould_run_off or tidy(diameter / 25, scale)
    base = export.mould_base or tidy(diameter / 25, scale)
    face = upright.mapped(grow, grow)
    rim = face.end + run_off * face.tangent(face.count)
    top = max(float(face.polyline()[:, 1].max()), rim[1]) + base
    pen = Pen(line((rim[0], top), rim)).along(face.reversed())
    outline = pen.to((0, face.start[1]), (0, top)).closed()
    working = face.reversed()
    if name == "sub":
        outline, (working,) = flipped(outline), flipped((working,))
    notes = (("Run-off, along the tangent", run_off), ("Scale, for shrinkage", f"{grow:.6f}"))
    return Part(
        f"{name}_mould", "mould", Revolve(outline), outline, diameter, base, "aluminium", MATERIALS["aluminium"],
        working, placements=(), notes=notes,
    )  # fmt: skip
