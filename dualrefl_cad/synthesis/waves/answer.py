"""A shape as a design file."""

import math
from typing import Any

import numpy as np

from ...design.choices import CLASSICAL
from ...design.entries import value_in
from ...design.files import changed
from ...design.schema import Design, scale_of
from ...design.units import MM_PER, in_unit
from ...geometry.vectors import Array
from ...optics.solver import faces
from ...parts.record import written_out
from .freedom import Freedom, Shape
from .metal import HORN, MAIN
from .variables import points

_WIDTHS = ("waveguide_diameter", "aperture_diameter", "waveguide_radius", "aperture_radius")
_DIGITS = 6  # after the wavelength's first


def written(freedom: Freedom, lengths: Array) -> Array:
    """In the design's unit, to the digits that its file holds."""
    unit = MM_PER[freedom.brief.design.units]
    return np.asarray((lengths / unit).round(_DIGITS - math.floor(math.log10(freedom.wave / unit))))


def run_points(shape: Shape, name: str) -> Array:
    run = shape.metal.runs[name]
    return points(run.value, run.along) if name == HORN else points(run.along, run.value)


def cover_values(shape: Shape) -> dict[str, Array]:
    """By their keys, in mm."""
    found = shape.sizes | {f"bodies.{name}.profile": ring for name, ring in shape.chokes.items()}
    if shape.support and (plug := shape.support.plug) is not None:
        found["support.side"] = shape.support.side
        found["support.plug"] = np.repeat(plug, 2, axis=0)[1:-1]  # a point that is given twice is a corner
    return found


def design_of(freedom: Freedom, shape: Shape) -> Design:
    changes, unit = _walls(freedom) | _feed(freedom), MM_PER[freedom.brief.design.units]
    if shape.chokes:
        changes["bodies"] = [{"name": name, "material": "aluminium"} for name in shape.chokes]
    lengths = {
        "feed.horn.profile" if name == HORN else f"{name}.profile": run_points(shape, name) for name in shape.metal.runs
    }
    changes |= {field: written(freedom, value).tolist() for field, value in (lengths | cover_values(shape)).items()}
    if MAIN in shape.metal.runs:
        changes |= {"optics": None, "optics.family": freedom.start.antenna.optics.family}
        changes |= {"main.smoothing": None, "main.hole_diameter": None}
        if freedom.start.antenna.design.main.hub:
            changes["main.hub.diameter"] = 2 * changes["main.profile"][0][0]
    else:
        changes |= _kept_dish(freedom)
    if "horn" not in freedom.brief.keep:
        changes["feed.horn.phase_center_depth"] = round(
            (freedom.metal.horn.phase_center_depth + float(shape.metal.horn_shift)) / unit, 9
        )
    return changed(freedom.start.plain, changes | {"shaping": None, "sub.smoothing": None})


def _kept_dish(freedom: Freedom) -> dict[str, Any]:
    """The same face in the same place, by values that the subreflector's profile does not contradict."""
    optics, scale = freedom.start.antenna.optics, scale_of(freedom.brief.design)
    changes: dict[str, Any] = {"optics": None, "optics.family": optics.family, "sub.fit": None}
    if freedom.brief.design.main.profile:
        face = np.array(freedom.brief.design.main.profile)
        lift = faces(optics)[0].start[1] - face[face[:, 0].argmin(), 1]
        moved = any(warning.code == "profile_placed" for warning in optics.warnings)
        return changes | (
            {"main.profile": ((face + np.array([0, lift])) / MM_PER[scale.unit]).tolist()} if moved else {}
        )
    names = (
        ("back_focal_distance", "mirror_separation")
        if optics.family in CLASSICAL
        else ("blockage_diameter", "path_length", "sub_principal_z")
    )
    return changes | {
        f"optics.{name}": in_unit(getattr(optics, name), scale) for name in ("main_diameter", "focal_length", *names)
    }


def _walls(freedom: Freedom) -> dict[str, Any]:
    """They are written out, since their defaults would step as the faces move."""
    whole = written_out(freedom.start.plain, freedom.start.antenna, freedom.metal.sizes, freedom.covers)
    changes: dict[str, Any] = {"main.thickness": whole.main.thickness, "sub.thickness": whole.sub.thickness}
    for field in ("support.style", "support.material", "support.thickness", "radome.style", "radome.material"):
        changes[field] = value_in(whole, field)
    if freedom.metal.mount:
        changes["main.hub.bore"] = in_unit(freedom.metal.mount.spigot_diameter, scale_of(freedom.brief.design))
    return changes


def _feed(freedom: Freedom) -> dict[str, Any]:
    """The horn with its sizes fixed, and no model beside it."""
    plain, scale = freedom.start.plain, scale_of(freedom.brief.design)
    feed = written_out(plain, freedom.start.antenna, freedom.metal.sizes).feed
    assert feed.horn is not None
    horn: dict[str, Any] = {}
    if HORN in freedom.metal.splines:
        horn = dict.fromkeys(("style", "flare_angle", "flare_length", *_WIDTHS))
        horn["thickness"] = feed.horn.thickness
    else:
        horn = {name: value for name, value in feed.horn if value is not None and name != "waveguide_length"}
    if length := freedom.metal.guide_length:
        horn["waveguide_length"] = in_unit(length, scale)
    models = {f"feed.{name}": None for name, _ in feed if name not in ("horn", "polarization", "mount")}
    return models | {f"feed.horn.{name}": value for name, value in horn.items()}
