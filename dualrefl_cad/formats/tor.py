"""antenna.tor: a TICRA object repository with the frames, the frequency, the feed and both reflectors."""

import textwrap

from ..build.folder import Folder
from ..build.model import PROGRAM, Model
from ..build.profiles import reflecting_faces
from ..reports.rows import table

_POLARIZATIONS = {"x": "linear_x", "y": "linear_y", "rhcp": "rhc", "lhcp": "lhc"}


def write(model: Model, folder: Folder) -> None:
    unit, analysis = model.unit, model.analysis
    objects = [
        _object("global_frame", "coor_sys", origin=f"struct(x: 0.0 {unit}, y: 0.0 {unit}, z: 0.0 {unit})"),
        _object("feed_frame", "coor_sys", base="ref(global_frame)"),
        _object(
            "design_frequency",
            "frequency",
            frequency_list=f"sequence({(model.design.frequency or 0) / 1e9!r} GHz)",
        ),
        _object(
            "feed",
            "gaussian_beam_pattern",
            frequency="ref(design_frequency)",
            coor_sys="ref(feed_frame)",
            taper_angle=f"{analysis.optics.edge_angle:.9f}",
            taper=f"{-analysis.feed.edge_taper_db:.6f}",
            polarisation=_POLARIZATIONS[analysis.feed.polarization],
        ),
    ]
    for name, face, u in reflecting_faces(model, for_waves=True):
        nodes = textwrap.indent("(\n" + table(face.at(u)[:, ::-1]) + ")", "    ")
        objects.append(
            _object(
                name,
                "piecewise_linear_bor",
                coor_sys="ref(global_frame)",
                length_unit=unit,
                nodes=f"table\n{nodes}",
            )
        )
    notes = (
        f"// {PROGRAM}\n// The nodes are rows of z and rho in {unit}: keep that as the project's length unit too.\n"
        "// The feed is the Gaussian beam with the design's taper at the edge angle.\n"
    )
    folder.write("antenna.tor", "assembly", "\n".join([notes, *objects]))


def _object(name: str, kind: str, **members: str) -> str:
    return f"{name}  {kind}\n(\n" + ",\n".join(f"  {key:<14} : {value}" for key, value in members.items()) + "\n)\n"
