"""Optics whose faces are not the two conics."""

import math
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from ..design.choices import CLASSICAL
from ..design.tables import Main, OpticsTable, Reflector, Sub
from ..design.units import Scale, tidy
from ..errors import DesignError, DesignWarning, refuse
from ..geometry.curve import Curve
from .conics import Inputs, conics, exists
from .fitting import SIZES, fitted_sub
from .placing import counts_from_itself, moved_note, placed
from .prescription import is_too_few
from .profiles import fitted_face
from .rays import fan, path_errors
from .solver import REPORTED, Optics, bare_optics, faces, from_inputs, given_values
from .words import show

_OF_THE_FACES = ("main_diameter", "sub_diameter", "edge_angle")
_USUAL_SUB = 0.12  # of the main diameter
_RAY_DESIGN = 1 / 20  # wavelengths between the longest path and the shortest


def optics_of(table: OpticsTable, main: Main, sub: Sub, scale: Scale) -> Optics:
    """The conics, or the points of a profile in place of either."""
    found, notes = _profiles({"main": main, "sub": sub}, scale)
    if sub.fit and list(found) != ["main"]:
        raise refuse("sub.fit", "needs main.profile, and no sub.profile")
    if not found:
        return bare_optics(table, scale)
    given, base = given_values(table), None
    try:
        base = bare_optics(table, scale)
    except DesignError as error:
        if list(found) == ["sub"] or (list(found) == ["main"] and (sub.fit is False or not is_too_few(error))):
            raise
    if base:
        found, said = placed(found, dict(zip(("main", "sub"), faces(base), strict=True)), scale)
        notes += said
    elif "back_focal_distance" in given and "sub" not in found and counts_from_itself(found["main"]):
        found["main"] = found["main"].mapped(lift=given["back_focal_distance"])
        notes.append(moved_note("main", given["back_focal_distance"], scale))
    if sub.fit or not (base or "sub" in found):
        found["sub"], note = _fitted(table.family, found["main"], given, base, scale)
        notes.append(note)
    base = base or _nearest_conics(table.family, found["main"], found["sub"])
    dish, mirror = (found.get(name, face) for name, face in zip(("main", "sub"), faces(base), strict=True))
    optics = with_faces(replace(base, warnings=()), dish, mirror, " and ".join(found))
    errors = path_errors(optics, fan(optics, np.linspace(0.02, 0.98, 49)))
    return replace(
        optics,
        warnings=(*notes, *_overridden(optics, given, scale)),
        _focused=bool(np.ptp(errors) < _RAY_DESIGN * (scale.wave or optics.main_diameter / 100)),
        path_length=optics.path_length + float(np.median(errors)),
    )


def _profiles(reflectors: Mapping[str, Reflector], scale: Scale) -> tuple[dict[str, Curve], list[DesignWarning]]:
    found, notes = {}, []
    for name, reflector in reflectors.items():
        if reflector.profile:
            found[name], said = fitted_face(np.array(reflector.profile), reflector.smoothing, name, scale)
            notes += said
        elif reflector.smoothing:
            raise refuse(f"{name}.smoothing", f"needs {name}.profile")
    return found, notes


def _fitted(
    family: str, main: Curve, given: dict[str, float], base: Optics | None, scale: Scale
) -> tuple[Curve, DesignWarning]:
    """The subreflector for a main reflector's points, and a note of what set its size."""
    if math.hypot(*main.start) < 1e-5 * main.end[0]:
        raise refuse(
            "main.profile", "has its vertex at the feed; give optics.back_focal_distance, or count z from the feed"
        )
    sizes = {name: given[name] for name in SIZES if name in given}
    if "subtended_angle" in given:
        sizes.setdefault("edge_angle", given["subtended_angle"] / 2)
    if "mirror_separation" in given:
        sizes.setdefault("sub_principal_z", float(main.start[1]) + given["mirror_separation"])
    usual = base.sub_diameter if base else tidy(_USUAL_SUB * 2 * main.end[0], scale)
    name, value = next(iter(sizes.items()), ("sub_diameter", usual))
    sub = fitted_sub(family, main, name, value)
    why = (
        f"has {name} = {show(name, value, scale)}{'' if sizes else ', by default'}"
        if family in CLASSICAL
        else "meets the axis"
    )
    message = (
        f"the subreflector is shaped to fit main.profile: it is {scale.show(2 * sub.end[0], 5)} across, the one "
        f"that {why}"
    )
    return sub, DesignWarning("sub_fitted", message, note=True)


def _overridden(optics: Optics, given: dict[str, float], scale: Scale) -> list[DesignWarning]:
    message = "; ".join(
        f"the profile makes {name} {show(name, getattr(optics, name), scale)}, not {show(name, value, scale)}"
        for name, value in given.items()
        if name in _OF_THE_FACES and not math.isclose(value, getattr(optics, name), rel_tol=1e-3)
    )
    return [DesignWarning("profile_overrides_optics", message)] if message else []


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
