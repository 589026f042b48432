"""manifest.json: what was asked for, what was measured, and what was written."""

from .._version import __version__
from ..build.facts import bounding_box, denoised, mirror_planes, parts_list
from ..build.folder import Folder
from ..build.model import Model
from ..design.files import SCHEMA_VERSION, pattern_bytes
from ..design.schema import as_data
from ..errors import DesignWarning
from ..feeds.source import mirror_misfit
from ..reports.documents import FileEntry, Manifest, solve_report
from .publish import is_plain_name, sha256_of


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
        "bounding_box": {"min": denoised(box[0], 0), "max": denoised(box[1], 0)},
        "parts": parts,
        "assembly": assembly,
        "checks": dict(sorted(model.checks.items())),
        "files": files,
    }


def feed_asymmetry(model: Model) -> list[DesignWarning]:
    source, broken = model.source, []
    for plane, kind in mirror_planes(model, source.polarization).items():
        if kind == "none" or mirror_misfit(source, model.antenna.optics.edge_angle, plane) > 0.01:
            broken.append(plane)
    message = f"the feed ({source.polarization}) is not symmetric about {' or '.join(broken)}; "
    message += "solve the full model, or each linear polarisation by itself"
    return [DesignWarning("symmetry_broken", message)] if broken else []
