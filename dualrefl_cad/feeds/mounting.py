"""A sampled feed as it is mounted: looking along its axis, with its phase centre on that axis."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..errors import DesignWarning
from ..geometry.vectors import Array
from .harmonics import Harmonics, harmonics_of
from .patterns.beam import beam_direction, is_cuts, phase_centre, surrounds
from .patterns.cst import COPOLAR
from .patterns.field import field_of
from .patterns.polar import cuts_about, polar_samples
from .patterns.scan import Scan, Unreadable
from .patterns.sphere import coordinates
from .source import JONES

_AXES = {
    sign + name: factor * row
    for sign, factor in (("+", 1), ("-", -1))
    for name, row in zip("xyz", np.eye(3), strict=True)
}
_COPOLAR_NOTE = DesignWarning(
    "polarization_assumed",
    "feed.file does not say whether co-polar is along x or y; feed.polarization sets it",
    note=True,
)
_SQUINT = 5.0  # degrees between the beam and the axis that are worth a warning


class Mounted(NamedTuple):
    harmonics: Harmonics
    shift: Array
    """(3,): k times the step across the axis to the phase centre, in the file's frame."""
    warnings: tuple[DesignWarning, ...]
    hint: str
    """To end an error with, if the beam is elsewhere."""


def mounted(scan: Scan, name: str | None, polarization: str | None) -> Mounted:
    """`name` is feed.axis."""
    if scan.bases == COPOLAR and polarization in ("x", "y"):
        scan = replace(scan, bases=(COPOLAR[polarization == "y"],))
    notes = (_COPOLAR_NOTE,) if scan.bases == COPOLAR else ()
    field, axis = field_of(scan), _AXES.get(name or "+z")
    if is_cuts(field) and name not in (None, "+z"):
        field, axis = cuts_about(field, axis), _AXES["+z"]
    beam = beam_direction(field)
    axis = beam if axis is None else axis
    hint, centre = _elsewhere(beam, axis, name or "+z"), np.zeros(3)
    try:
        if beam @ axis > 0.5:
            centre = phase_centre(field, axis)
        shift = centre - (centre @ axis) * axis
        if np.linalg.norm(shift) < 0.01 or (axis[2] == 1 and not surrounds(field)):
            shift = np.zeros(3)
        found = harmonics_of(polar_samples(field, axis, centre, shift), JONES[polarization or "x"], scan.planes)
    except Unreadable as error:
        raise Unreadable(f"{error}{hint}") from None
    return Mounted(found, shift, notes + (DesignWarning("pattern_off_axis", hint[2:]),) * bool(hint), hint)


def _elsewhere(beam: Array, axis: Array, name: str) -> str:
    least = np.cos(np.radians(_SQUINT))
    if beam @ axis > least:
        return ""
    cure = next((other for other, unit in _AXES.items() if beam @ unit > least), "beam")
    theta, phi = coordinates("theta-phi", beam[None])[0]
    where = f"θ = {theta:.0f}°, φ = {phi % 360:.0f}°" if cure == "beam" else cure
    return f'; the beam in feed.file is along {where}, not {name}: set feed.axis = "{cure}" to mount it that way'
