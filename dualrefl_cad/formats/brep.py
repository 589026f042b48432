"""Open CASCADE's own format. It has no units, so its numbers are scaled to the export's."""

import io
from functools import partial

import cadquery as cq
from OCP.BRepTools import BRepTools
from OCP.TopTools import TopTools_FormatVersion

from ..solids.brep.kernel import verify
from ..solids.folder import Folder
from ..solids.model import Model


def write(model: Model, folder: Folder) -> None:
    for name, copies in model.files():
        shape, stream = model.placed(copies), io.BytesIO()
        oldest = TopTools_FormatVersion.TopTools_FormatVersion_VERSION_1
        BRepTools.Write_s(_scaled(shape, 1 / model.mm).wrapped, stream, False, False, oldest)
        read = _scaled(cq.Shape.importBrep(io.BytesIO(stream.getvalue())), model.mm)
        verify(f"{name}.brep", read, partial(model.expected, [part for part, _, _ in copies]))
        folder.write(f"{name}.brep", name, stream.getvalue())


def _scaled(shape: cq.Shape, factor: float) -> cq.Shape:
    return shape if factor == 1 else shape.scale(factor)
