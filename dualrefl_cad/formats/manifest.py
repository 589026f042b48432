"""manifest.json: what was asked for, what was measured, and what was written."""

from typing import Any

import numpy as np

from .._version import __version__
from ..analysis.feeds import mirror_misfit
from ..design.files import SCHEMA_VERSION, pattern_bytes
from ..design.schema import as_data
from ..errors import DesignWarning
from ..optics.curve import Array
from ..parts.mass import center_and_inertia
from ..parts.shapes import sampled, turn
from ..parts.solver_views import MIRRORS, SWEEP
from ..publish import is_plain_name, sha256_of
from ..reports import FileEntry, Manifest, solve_report
from .model import Folder, Model, rounded


def manifest(model: Model, folder: Folder) -> Manifest:
    design, planes = as_data(model.assembly.design), mirror_planes(model, model.source.polarization)
    feed = {
        "position": [0.0, 0.0, 0.0],
        "axis": [0.0, 0.0, 1.0],
        "polarization": model.source.polarization,
        "edge_angle": model.antenna.optics.edge_angle,
    }
    if model.design.feed.file:  # the pattern travels with the manifest, so that its design stands alone
        name = "feed_pattern." + model.design.feed.file.rpartition(".")[2].lower()
        design["feed"]["file"] = name = name if is_plain_name(name) else "feed_pattern.txt"
        folder.format = "pattern"
        folder.write(name, "feed", pattern_bytes(model.design))
    copies = model.copies()
    if all("mesh" in model.checks.get(part.name, {}) for part, _, _ in copies):
        model.checks.setdefault("assembly", {})["mesh"] = {
            key: sum(model.checks[part.name]["mesh"][key] for part, _, _ in copies)
            for key in ("triangles", "rwg_unknowns")
        }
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
        "feed": feed,
        "symmetry": planes,
        "bounding_box": {"min": _tidy(box[0], 0), "max": _tidy(box[1], 0)},
        "parts": parts,
        "assembly": assembly,
        "checks": dict(sorted(model.checks.items())),
        "files": files,
    }


def mirror_planes(model: Model, polarization: str) -> dict[str, str]:
    """Each cut plane as "electric" or "magnetic"; "none" for a circular feed, which has neither."""
    across = {"x": "x=0", "y": "y=0"}.get(polarization)
    planes = MIRRORS[model.design.export.symmetry]
    return {plane: "none" if across is None else "electric" if plane == across else "magnetic" for plane in planes}


def feed_asymmetry(model: Model) -> list[DesignWarning]:
    source, broken = model.source, []
    for plane, kind in mirror_planes(model, source.polarization).items():
        if kind == "none" or mirror_misfit(source, model.antenna.optics.edge_angle, plane) > 0.01:
            broken.append(plane)
    message = f"the feed ({source.polarization}) is not symmetric about {' or '.join(broken)}; "
    message += "solve the full model, or each linear polarisation by itself"
    return [DesignWarning("symmetry_broken", message)] if broken else []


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
    return np.asarray(np.array([least, (radius, radius, section[:, 1].max())]) / model.mm)
