"""Optics whose faces are not the two conics."""

import math
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from ..design.choices import CLASSICAL
from ..design.tables import OpticsTable, Reflector
from ..design.units import Scale
from ..errors import DesignError, DesignWarning, refuse
from ..geometry.curve import Curve
from .conics import Inputs, conics, exists
from .profiles import fitted_face
from .rays import fan, path_errors
from .solver import REPORTED, Optics, bare_optics, faces, from_inputs, given_values
from .words import show

_OF_THE_FACES = ("main_diameter", "sub_diameter", "edge_angle")
_RAY_DESIGN = 1 / 20  # wavelengths between the longest path and the shortest


def optics_of(table: OpticsTable, reflectors: Mapping[str, Reflector], scale: Scale) -> Optics:
    """The conics, or the points of a profile in place of either. `reflectors` holds "main" and "sub"."""
    found: dict[str, Curve] = {}
    notes: list[DesignWarning] = []
    for name, reflector in reflectors.items():
        if reflector.profile:
            found[name], said = fitted_face(np.array(reflector.profile), reflector.smoothing, name, scale)
            notes += said
        elif reflector.smoothing:
            raise refuse(f"{name}.smoothing", f"needs {name}.profile")
    if not found:
        return bare_optics(table, scale)
    try:
        base = bare_optics(table, scale)
    except DesignError:
        if len(found) == 1:
            raise
        base = _nearest_conics(table.family, found["main"], found["sub"])
    main, sub = (found.get(name, face) for name, face in zip(("main", "sub"), faces(base), strict=True))
    optics = with_faces(replace(base, warnings=()), main, sub, " and ".join(found))
    given = given_values(table)
    idle = [
        name
        for name in given
        if name in _OF_THE_FACES and not math.isclose(given[name], getattr(optics, name), rel_tol=1e-3)
    ]
    if idle:
        message = "; ".join(
            f"the profile makes {name} {show(name, getattr(optics, name), scale)}, not {show(name, given[name], scale)}"
            for name in idle
        )
        notes.append(DesignWarning("profile_overrides_optics", message))
    errors = path_errors(optics, fan(optics, np.linspace(0.02, 0.98, 49)))
    focused = np.ptp(errors) < _RAY_DESIGN * (scale.wave or optics.main_diameter / 100)
    return replace(
        optics, warnings=tuple(notes), _focused=bool(focused), path_length=optics.path_length + float(np.median(errors))
    )


def with_faces(optics: Optics, main: Curve, sub: Curve, shaped: str) -> Optics:
    """What a ruler can measure is of the new faces. The conics' own values stay those of the pair that they replace."""
    _check(main, sub)
    edge = math.degrees(math.atan2(sub.end[0], sub.end[1]))
    return replace(
        optics,
        main_diameter=2 * float(main.end[0]),
        sub_diameter=2 * float(sub.end[0]),
        blockage_diameter=2 * float(main.start[0]),
        edge_angle=edge,
        subtended_angle=2 * edge,
        depth=float(main.end[1] - main.start[1]),
        sub_principal_z=float(sub.start[1]),
        shaped=shaped,
        _main=main,
        _sub=sub,
    )


def _check(main: Curve, sub: Curve) -> None:
    r, z = sub.polyline(257).T
    if r[0] > 0:
        raise refuse("sub.profile", "must start on the axis, at r = 0")
    if z.min() <= 0 or (np.diff(np.arctan2(r, z)) <= 0).any():
        raise refuse(
            "sub.profile",
            "must lie in front of the feed and in its view: z counts from the phase centre, toward the beam",
        )
    if r[-1] >= main.end[0]:
        raise refuse(
            "sub.profile" if sub.is_spline else "main.profile",
            "makes the subreflector as wide as the main reflector; check the units",
        )
    if main.height(r[-1]) >= z[-1]:
        raise refuse(
            "main.profile" if main.is_spline else "sub.profile",
            "puts the main reflector in front of the subreflector; z counts from the phase centre, toward the beam",
        )


def _nearest_conics(family: str, main: Curve, sub: Curve) -> Optics:
    """Of the same diameters and edge angle, with the path by both rims or as near to it as such a pair exists."""
    _check(main, sub)
    landing = main.start if family in ("ade", "adh") else main.end
    path = float(np.hypot(*sub.end) + np.hypot(*(landing - sub.end)) - landing[1])
    blockage = 0.0 if family in CLASSICAL else 2 * main.start[0]
    inputs = Inputs(2 * main.end[0], 2 * sub.end[0], blockage, math.degrees(math.atan2(*sub.end)), path)
    for stretch in 1.1 ** np.arange(30):
        if exists(conics(family, trial := inputs._replace(path_length=path * stretch))):
            return from_inputs(family, trial)
    zeros = dict.fromkeys(REPORTED[1 : REPORTED.index("subtended_angle")], 0.0) | {"path_length": path}
    return Optics(family, _main=main, _sub=sub, **zeros)  # type: ignore[arg-type]


def unfocused(optics: Optics) -> Optics:
    """For faces that only the field solver will judge."""
    return replace(optics, _focused=False)
