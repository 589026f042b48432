"""manifest.json: what was asked for, what was measured, and what was written."""

from typing import Any

import numpy as np

from .._version import __version__
from ..design.files import SCHEMA_VERSION
from ..design.schema import as_data
from ..optics.curve import Array
from ..parts.mass import center_and_inertia
from ..parts.shapes import sampled, turn
from ..parts.solver_views import SWEEP
from ..publish import sha256_of
from ..reports import FileEntry, Manifest, solve_report
from .model import Folder, Model, rounded


def manifest(model: Model, folder: Folder) -> Manifest:
    design = as_data(model.assembly.design)
    (parts, assembly), box = parts_list(model), bounding_box(model)
    files: list[FileEntry] = [
        {"path": name, "part": part, "format": kind, "bytes": path.stat().st_size, "sha256": sha256_of(path)}
        for name, part, kind in folder.files
        for path in [folder.path / name]
    ]
    return {
        "schema_version": SCHEMA_VERSION,
        "version": __version__,
        "design": design,
        **solve_report(model.antenna.optics, model.unit, model.warnings),
        "feed": {},
        "symmetry": {},
        "bounding_box": {"min": _tidy(box[0], 0), "max": _tidy(box[1], 0)},
        "parts": parts,
        "assembly": assembly,
        "checks": dict(sorted(model.checks.items())),
        "files": files,
    }


def parts_list(model: Model) -> tuple[list[dict[str, Any]], dict[str, Any]]:
    """An entry for each distinct part, and the totals of the assembly. Sheets have no mass."""
    entries, total = [], np.zeros((4, 4))
    for part in model.parts:
        entries.append({"name": part.name, "quantity": part.quantity, "placements": list(part.placements)})
        if not part.sheet:
            moments = model.moments(part)
            masses = moments * part.density * 1e-9
            entries[-1] |= {"material": part.material, "density": part.density}
            entries[-1] |= {"volume": rounded(moments[3, 3] / model.mm**3), **_inertial(masses, model)}
            total += sum(turn(angle) @ masses @ turn(angle).T for angle in part.placements)
    return entries, _inertial(total, model) if total.any() else {}


def _inertial(masses: Array, model: Model) -> dict[str, Any]:
    center, inertia = center_and_inertia(masses)
    size = np.sqrt(np.trace(inertia) / masses[3, 3])
    return {
        "mass_kg": rounded(masses[3, 3], 7),
        "center_of_mass": _tidy(center / model.mm, size / model.mm),
        "inertia_kg_m2": [_tidy(row, np.trace(inertia) * 1e-6) for row in inertia * 1e-6],
    }


def _tidy(values: Array, size: float) -> list[float]:
    """Without the rounding noise in what symmetry makes zero."""
    return [rounded(value, 7) if abs(value) > 1e-9 * size else 0.0 for value in values]


def bounding_box(model: Model) -> Array:
    """(2, 3): the assembly's least and greatest corner, in the files' unit. Struts lie within it."""
    section = np.vstack([sampled(p.outline, 513) for p in model.parts if p.placements and p.role != "strut"])
    radius, sweep = section[:, 0].max(), SWEEP[model.design.export.symmetry]
    least = (-radius if sweep > 90 else 0, -radius if sweep > 180 else 0, section[:, 1].min())
    return np.array([least, (radius, radius, section[:, 1].max())]) / model.mm
