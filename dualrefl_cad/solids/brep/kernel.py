"""Safe use of OCCT's file translators, and the check of what they wrote."""

import math
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import NamedTuple

import cadquery as cq
from OCP.BRepCheck import BRepCheck_Analyzer
from OCP.BRepGProp import BRepGProp
from OCP.GProp import GProp_GProps
from OCP.Interface import Interface_Static
from OCP.Message import Message, Message_Gravity
from OCP.TopAbs import TopAbs_FACE, TopAbs_ShapeEnum, TopAbs_SOLID
from OCP.TopExp import TopExp
from OCP.TopLoc import TopLoc_Location
from OCP.TopTools import TopTools_IndexedMapOfShape

from ...errors import ExportError
from ...parts.common.mass import exact_moments, sheet_area
from ...parts.common.shapes import Part, Revolve

SIZE_TOLERANCE = 1e-4
"""How far, relatively, a volume or area that is read back may be from the expected one."""

_COMMON: dict[str, str | int] = {"xstep.cascade.unit": "MM", "write.surfacecurve.mode": 1, "write.precision.mode": 0}
_LOCK = threading.RLock()


@contextmanager
def translator(settings: dict[str, str | int]) -> Iterator[None]:
    """OCCT's settings and its console are process-wide: hold them alone, and leave them as they were."""

    def apply(values: dict[str, str | int]) -> None:
        for name, value in values.items():
            (Interface_Static.SetCVal_s if isinstance(value, str) else Interface_Static.SetIVal_s)(name, value)

    settings = _COMMON | settings
    with _LOCK:
        before = {
            name: (Interface_Static.CVal_s if isinstance(value, str) else Interface_Static.IVal_s)(name)
            for name, value in settings.items()
        }
        console = Message.DefaultMessenger_s().Printers()
        printers = [(each, each.GetTraceLevel()) for each in map(console.Value, range(1, console.Length() + 1))]
        try:
            apply(settings)
            for printer, _ in printers:
                printer.SetTraceLevel(Message_Gravity.Message_Fail)
            yield
        finally:
            apply(before)
            for printer, level in printers:
                printer.SetTraceLevel(level)


class Contents(NamedTuple):
    solids: int
    faces: int
    volume: float
    """In mm³, of the solids."""
    area: float
    """In mm², of the faces that belong to no solid."""


def _within(shape: cq.Shape, kind: TopAbs_ShapeEnum) -> TopTools_IndexedMapOfShape:
    found = TopTools_IndexedMapOfShape()
    TopExp.MapShapes_s(shape.wrapped, kind, found)
    return found


def _count(shape: cq.Shape, kind: TopAbs_ShapeEnum) -> int:
    return int(_within(shape, kind).Extent())


def solids_of(shape: cq.Shape) -> list[cq.Shape]:
    """By index: a Python loop over an OCCT collection ends in a C++ exception, which takes half a millisecond."""
    found = _within(shape, TopAbs_SOLID)
    return [cq.Shape.cast(found.FindKey(index + 1)) for index in range(found.Extent())]


def contents(shape: cq.Shape, careful: bool = False) -> Contents:
    """The quick integral does not see the knots of a revolved spline, and can be 1e-3 out on a thin wall."""
    solids, area = solids_of(shape), GProp_GProps()
    if not solids:
        BRepGProp.SurfaceProperties_s(shape.wrapped, area, 1e-9)
    volume = math.fsum(_volume(solid, careful) for solid in solids)
    return Contents(len(solids), _count(shape, TopAbs_FACE), volume, area.Mass())


def _volume(solid: cq.Shape, careful: bool) -> float:
    """One solid at a time: OCCT integrates a compound about one point, which magnifies the errors of distant faces."""
    found = GProp_GProps()
    if careful:
        BRepGProp.VolumePropertiesGK_s(solid.wrapped, found, 1e-10, False, True)
    else:
        BRepGProp.VolumeProperties_s(solid.wrapped, found)
    return float(found.Mass())


def expected_of(part: Part, shape: cq.Shape, careful: bool = False) -> Contents:
    """What a file of this part must hold: from Pappus's theorems where they apply, else from its shape."""
    if isinstance(part.shape, Revolve) and part.sheet:
        return Contents(0, _count(shape, TopAbs_FACE), 0.0, sheet_area(part.shape))
    moments = exact_moments(part)
    return (
        contents(shape, careful)
        if moments is None
        else Contents(1, _count(shape, TopAbs_FACE), float(moments[3, 3]), 0.0)
    )


def verify(name: str, shape: cq.Shape, expected: Callable[[bool], Contents]) -> Contents:
    """Raises unless the shape called `name` is valid and holds what `expected(careful)` says."""
    for careful in (False, True):
        found = contents(shape, careful)
        faults = [
            f"{what} {got:.9g}, not {wanted:.9g}"
            for what, got, wanted in zip(Contents._fields, found, expected(careful), strict=True)
            if abs(got - wanted) > (SIZE_TOLERANCE * wanted if isinstance(wanted, float) else 0)
        ]
        if not faults:
            break
    # Each distinct body where it was built: a turn changes no validity, but its rounding can trip the check.
    bodies = {cq.Shape.cast(body.wrapped.Located(TopLoc_Location())) for body in solids_of(shape) or shape.Faces()}
    if not all(BRepCheck_Analyzer(body.wrapped).IsValid() for body in bodies):
        faults.append("it is not valid")
    if faults:
        raise ExportError(f"{name} failed its check, so nothing was written: {'; '.join(faults)}")
    return found
