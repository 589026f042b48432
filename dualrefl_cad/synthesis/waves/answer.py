"""A shape as a design file."""

import math
from typing import Any

import numpy as np

from ...design.choices import CLASSICAL
from ...design.files import changed
from ...design.schema import Design, scale_of
from ...design.units import MM_PER, in_unit, tidy
from ...geometry.vectors import Array
from ...optics.solver import faces
from ...parts.record import written_out
from .freedom import HORN, MAIN, Freedom, Shape

_WIDTHS = ("waveguide_diameter", "aperture_diameter", "waveguide_radius", "aperture_radius")
_DIGITS = 6  # after the wavelength's first
_GUIDE_BEHIND = 2.0  # wavelengths of waveguide behind the dish, where the currents on its outside have died away


def written_points(freedom: Freedom, shape: Shape, name: str) -> Array:
    """(n, 2): r and z in the design's unit, to the digits that its file holds."""
    run, unit = shape.runs[name], MM_PER[freedom.brief.design.units]
    points = np.column_stack((run.value, run.along) if name == HORN else (run.along, run.value))
    return np.asarray((points / unit).round(_DIGITS - math.floor(math.log10(freedom.wave / unit))))


def design_of(freedom: Freedom, shape: Shape) -> Design:
    changes, unit = _walls(freedom) | _feed(freedom), MM_PER[freedom.brief.design.units]
    for name in shape.runs:
        changes["feed.horn.profile" if name == HORN else f"{name}.profile"] = written_points(
            freedom, shape, name
        ).tolist()
    if MAIN in shape.runs:
        changes |= {"optics": None, "optics.family": freedom.start.antenna.optics.family}
        changes |= {"main.smoothing": None, "main.hole_diameter": None}
        if freedom.start.antenna.design.main.hub:
            changes["main.hub.diameter"] = 2 * changes["main.profile"][0][0]
    else:
        changes |= _kept_dish(freedom)
    if "horn" not in freedom.brief.keep:
        changes["feed.horn.phase_center_depth"] = round((freedom.horn.phase_center_depth + shape.horn_shift) / unit, 9)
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
    whole = written_out(freedom.start.plain, freedom.start.antenna, freedom.sizes)
    changes = {"main.thickness": whole.main.thickness, "sub.thickness": whole.sub.thickness}
    if freedom.mount:
        changes["main.hub.bore"] = in_unit(freedom.mount.spigot_diameter, scale_of(freedom.brief.design))
    return changes


def _feed(freedom: Freedom) -> dict[str, Any]:
    """The horn with its sizes fixed, and no model beside it."""
    brief, plain, scale = freedom.brief, freedom.start.plain, scale_of(freedom.brief.design)
    feed, kept = written_out(plain, freedom.start.antenna, freedom.sizes).feed, "horn" in brief.keep
    assert feed.horn is not None
    horn: dict[str, Any] = {}
    if HORN in freedom.splines:
        horn = dict.fromkeys(("style", "flare_angle", "flare_length", *_WIDTHS))
        horn["thickness"] = feed.horn.thickness
    else:
        horn = {name: value for name, value in feed.horn if value is not None and name != "waveguide_length"}
    given = brief.design.feed.horn and brief.design.feed.horn.waveguide_length
    if MAIN in freedom.splines and not (given or kept or freedom.mount):
        beyond = _GUIDE_BEHIND * freedom.wave
        behind = freedom.horn.throat - freedom.splines[MAIN].start[0] + beyond
        horn["waveguide_length"] = in_unit(tidy(max(behind, beyond), scale), scale)
    models = {f"feed.{name}": None for name, _ in feed if name not in ("horn", "polarization", "mount")}
    return models | {f"feed.horn.{name}": value for name, value in horn.items()}
