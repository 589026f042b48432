"""What every writer is given: the parts in 3-D, each built once, and the folder to write in."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import IO, TYPE_CHECKING, Any

from .._version import __version__
from ..design.units import MM_PER, Scale
from ..errors import ExportError
from ..mesh.budget import limits_of, tolerance_of
from ..mesh.build import Mesh, build_mesh
from ..optics.curve import Array
from ..parts.assembly import Assembly
from ..parts.mass import exact_moments, mesh_moments, sheet_area
from ..parts.shapes import Part, Revolve

if TYPE_CHECKING:
    import cadquery as cq

    from ..brep.kernel import Contents

PROGRAM = f"dualrefl-cad {__version__}"


class Model:
    def __init__(self, assembly: Assembly) -> None:
        self.assembly = assembly
        self.antenna = assembly.antenna
        self.design = assembly.antenna.design
        """With its lengths in mm."""
        self.parts = assembly.parts
        self.unit: str = self.design.export.units or self.design.units
        self.mm = MM_PER[self.unit]
        """Millimetres in the files' unit."""
        self.scale = Scale(self.unit, self.design.frequency)
        self.checks: dict[str, dict[str, Any]] = {}
        """What was measured, by part."""
        self.warnings = list(assembly.warnings)
        self._meshes: dict[Part, Mesh] = {}
        self._shapes: dict[Part, tuple[cq.Shape, Contents]] = {}

    def copies(self) -> list[tuple[Part, str, float]]:
        """Everything in the assembly: the part, the copy's name and its turn about z."""
        return [(part, name, angle) for part in self.parts for name, angle in part.copies()]

    def mesh(self, part: Part) -> Mesh:
        if part not in self._meshes:
            limits = limits_of(part, self.design.export)
            mesh = self._meshes[part] = build_mesh(part, limits, self.mm)
            moments = None if part.sheet else exact_moments(part)
            if moments is not None:
                self._agree(part, moments[3, 3], mesh.survey.volume, mesh)
            self.checks.setdefault(part.name, {})["mesh"] = {
                "triangles": len(mesh.faces),
                "tolerance": rounded(tolerance_of(part, self.design.export) / self.mm),
                "max_error": rounded(mesh.error, 4),
                "watertight": not part.sheet,
                **(
                    {"area": rounded(mesh.survey.area)}
                    if part.sheet
                    else {"volume": rounded(mesh.survey.volume)}
                ),
            }
        return self._meshes[part]

    def shape(self, part: Part) -> "cq.Shape":
        """In mm."""
        return self._built(part)[0]

    def expected(self, parts: list[Part]) -> "Contents":
        """What a file of these parts must hold."""
        from ..brep.kernel import Contents

        return Contents(*map(sum, zip(*(self._built(part)[1] for part in parts), strict=True)))  # type: ignore[arg-type]

    def _built(self, part: Part) -> tuple["cq.Shape", "Contents"]:
        from ..brep.build import build_shape
        from ..brep.kernel import Contents, contents

        if part not in self._shapes:
            shape = build_shape(part)
            faces = len(shape.Faces())
            if isinstance(part.shape, Revolve) and part.sheet:
                expected = Contents(0, faces, 0.0, sheet_area(part.shape))
            elif (moments := exact_moments(part)) is not None:
                expected = Contents(1, faces, float(moments[3, 3]), 0.0)
            else:  # no closed form, so the two builders vouch for each other
                expected, mesh = contents(shape), self._rough_mesh(part)
                self._agree(part, expected.volume, mesh.survey.volume, mesh)
            self._shapes[part] = shape, expected
        return self._shapes[part]

    def moments(self, part: Part) -> Array:
        """Of a solid, in mm: see `parts.mass`."""
        moments = exact_moments(part)
        if moments is None:
            mesh = self._rough_mesh(part)
            return mesh_moments(mesh.vertices * self.mm, mesh.faces)
        return moments

    def _rough_mesh(self, part: Part) -> Mesh:
        """At the default tolerance, whatever the export asks for."""
        limits = limits_of(part, type(self.design.export)())
        if limits == limits_of(part, self.design.export):
            return self.mesh(part)
        return build_mesh(part, limits, self.mm)

    def _agree(self, part: Part, volume: float, meshed: float, mesh: Mesh) -> None:
        if abs(volume / self.mm**3 - meshed) > mesh.error * mesh.survey.area * 1.2:
            raise ExportError(
                f"the mesh of {part.name} holds {meshed:.7g} {self.unit}³ and its solid "
                f"{volume / self.mm**3:.7g}, so nothing was written"
            )


def rounded(value: float, digits: int = 9) -> float:
    return float(f"{value:.{digits}g}") + 0.0


@dataclass
class Folder:
    """The staging folder, and what has been written to it."""

    path: Path
    format: str = ""
    files: list[tuple[str, str, str]] = field(default_factory=list)
    """Name, part and format."""

    @contextmanager
    def open(self, name: str, part: str) -> Iterator[IO[bytes]]:
        with (self.path / name).open("xb") as file:
            yield file
        self.files.append((name, part, self.format))

    def write(self, name: str, part: str, content: str | bytes) -> None:
        """Text goes as UTF-8, with the same line ends on every system."""
        with self.open(name, part) as file:
            file.write(content.encode() if isinstance(content, str) else content)
