"""From a design's [optics] to its two conics, or to the reason why it has none."""

import math
from dataclasses import dataclass, field, fields, replace
from typing import Any

import numpy as np

from ..design.choices import CLASSICAL
from ..design.tables import OpticsTable
from ..design.units import MM_PER, Scale
from ..errors import DesignError, DesignWarning, Problem, refuse
from ..feeds.horn_facts import HornFacts
from ..geometry.curve import Curve
from .conics import ELLIPTIC, Inputs, conics, exists, main_curve, sub_curve
from .inverse import FIVE, assemble, candidates
from .prescription import sufficient
from .words import CLASSICAL_ONLY, is_length, measure, show

STRAIGHT = 1e-10
"""The subreflector is a straight line when |1/e| is under this."""


@dataclass(frozen=True)
class Optics:
    """A solved antenna. Lengths are in millimetres and angles in degrees, whatever the design's units."""

    family: str
    main_diameter: float
    sub_diameter: float
    blockage_diameter: float
    edge_angle: float
    path_length: float
    focal_length: float
    interfocal_distance: float
    eccentricity: float | None
    tilt_angle: float
    sub_principal_z: float
    main_principal_z: float
    lower_angle: float
    upper_angle: float
    f_over_d: float
    depth: float
    magnification: float
    _main: Curve = field(repr=False, compare=False)
    _sub: Curve = field(repr=False, compare=False)
    warnings: tuple[DesignWarning, ...] = ()
    subtended_angle: float | None = None
    main_rim_angle: float | None = None
    sub_semi_major_axis: float | None = None
    sub_semi_minor_axis: float | None = None
    effective_focal_length: float | None = None
    """This and the rest are None for the displaced families, which have no vertex and no point focus."""
    effective_f_over_d: float | None = None
    back_focal_distance: float | None = None
    mirror_separation: float | None = None
    sub_conic_constant: float | None = None
    main_vertex_radius: float | None = None
    sub_vertex_radius: float | None = None
    plate_scale: float | None = None
    """In arcseconds a millimetre."""
    shaped: str | None = None
    """The faces that are not conics: main, sub, or main and sub. The conics' values are then of the nearest pair."""
    _focused: bool = field(default=True, repr=False, compare=False)
    horn: HornFacts | None = field(default=None, compare=False)
    """The design's horn, as built."""


REPORTED = tuple(f.name for f in fields(Optics) if not f.name.startswith("_") and f.name not in ("warnings", "horn"))
"""The keys of a report's `optics` table."""


def faces(optics: Optics) -> tuple[Curve, Curve]:
    """The main reflector's curve and the subreflector's, each running away from the axis."""
    return optics._main, optics._sub


def is_focused(optics: Optics) -> bool:
    """Whether rays describe it: all have nearly one path."""
    return optics._focused


def optics_values(optics: Optics, unit: str) -> dict[str, float | str | None]:
    """The `optics` table of a report, with lengths in `unit`."""
    values = {name: getattr(optics, name) for name in REPORTED}
    lengths = [name for name, value in values.items() if is_length(name) and value is not None]
    return values | {name: float(f"{values[name] / MM_PER[unit]:.15g}") for name in lengths}


def from_inputs(family: str, inputs: Inputs) -> Optics:
    """The optics of an antenna that is known to exist."""
    s = conics(family, inputs)
    values: dict[str, Any] = {name: float(value) for name, value in measure(family, inputs).items()}
    if abs(s.two_a) < STRAIGHT * s.two_c:
        values |= dict.fromkeys(("eccentricity", "sub_conic_constant", "sub_vertex_radius", "sub_semi_major_axis"))
    return Optics(family=family, _main=main_curve(s, inputs), _sub=sub_curve(s, inputs), **values)


def given_values(table: OpticsTable) -> dict[str, float]:
    """The numbers that a design gives for its optics."""
    return {name: value for name, value in table if name != "family" and value is not None}


def bare_optics(table: OpticsTable, scale: Scale) -> Optics:
    """The optics of a table in mm, before any ray is traced."""
    given = given_values(table)
    _check_ranges(table.family, given, scale)
    given, near, notes = sufficient(table.family, given, scale)
    found = [near] if near else candidates(table.family, given)
    if not found:
        raise _why_not(table.family, given, scale)
    if len(found) > 1:
        raise _ambiguous(found, given, scale)
    optics = replace(from_inputs(table.family, found[0]), warnings=notes)
    derived = table.family not in CLASSICAL and "blockage_diameter" not in given
    if derived and not math.isclose(optics.blockage_diameter, optics.sub_diameter, rel_tol=1e-4):
        message = (
            f"the five values given make blockage_diameter {scale.show(optics.blockage_diameter)}, not the "
            f"subreflector's {scale.show(optics.sub_diameter)}; drop one of them to keep the two equal"
        )
        return replace(optics, warnings=(*notes, DesignWarning("blockage_derived", message)))
    return optics


def _check_ranges(family: str, given: dict[str, float], scale: Scale) -> None:
    faults = {}
    main = given.get("main_diameter", math.inf)
    for name in ("sub_diameter", "blockage_diameter"):
        if given.get(name, 0) >= main:
            faults[name] = f"must be less than optics.main_diameter = {scale.show(main)}"
    if family in CLASSICAL and given.get("blockage_diameter"):
        faults["blockage_diameter"] = (
            f"must be 0 for a classical {family}; for a hole use main.hole_diameter, "
            f'or for a displaced axis the family "{"adg" if family in ELLIPTIC else "adc"}"'
        )
    for name in CLASSICAL_ONLY if family not in CLASSICAL else ():
        if name in given:
            faults[name] = (
                f"has no meaning for {family}, which has no vertex and no point focus; see {CLASSICAL_ONLY[name]}"
            )
    if (given.get("sub_conic_constant", 0) < -1) == (family in ELLIPTIC) and "sub_conic_constant" in given:
        faults.setdefault(
            "sub_conic_constant", "must be between -1 and 0 for a Gregorian, and under -1 for a Cassegrain"
        )
    if "eccentricity" in given:
        if family in ELLIPTIC and not 0 < given["eccentricity"] < 1:
            faults["eccentricity"] = f"must be between 0 and 1: the subreflector of {family} is an ellipse"
        if family not in ELLIPTIC and abs(given["eccentricity"]) <= 1:
            faults["eccentricity"] = f"must be over 1, or under -1: the subreflector of {family} is a hyperbola"
    if faults:
        raise DesignError(
            *(Problem(f"optics.{k}", f"optics.{k} = {show(k, given[k], scale)} {v}") for k, v in faults.items())
        )


def _ambiguous(found: list[Inputs], given: dict[str, float], scale: Scale) -> DesignError:
    open_inputs = [name for name in FIVE if name not in given and len({getattr(i, name) for i in found}) > 1]
    options = "; or ".join(
        ", ".join(f"{name} = {show(name, getattr(inputs, name), scale, 9)}" for name in open_inputs)
        for inputs in found[:4]
    )
    derived = [name for name in given if name not in FIVE]
    return refuse(
        f"optics.{derived[-1]}",
        f"and the other values fit {'two' if len(found) == 2 else 'several'} antennas: {options}. "
        f"Give the ones that you mean in place of {', '.join(derived)}",
    )


def _why_not(family: str, given: dict[str, float], scale: Scale) -> DesignError:
    """Names the field to change and the range in which it would work."""
    derived = [name for name in given if name not in FIVE]
    name = derived[-1] if derived else "path_length"
    said = f"= {show(name, given[name], scale)}"
    if len(derived) > 1 or not {"main_diameter", "sub_diameter", "edge_angle"} <= set(given):
        others = ", ".join(f"{k} = {show(k, v, scale)}" for k, v in given.items() if k != name)
        return refuse(
            f"optics.{name}",
            f"{said} is inconsistent with {others}: no {family} antenna has them all; change one, "
            f"or drop one and add {' or '.join(k for k in FIVE if k not in given and k != FIVE[2])}",
        )
    inputs = assemble(family, {"path_length": 1.0} | given)
    reason = f"fits no {family} antenna"
    if not derived:
        reason = next(reason for reason, applies in conics(family, inputs).flaws.items() if applies)
    ranges = [_range(family, inputs, name, span, scale) for span in _working_paths(family, inputs)]
    remedy = f"it must {' or '.join(ranges)}" if ranges else "no value works: change one of them"
    return refuse(f"optics.{name}", f"{said} {reason}; with these diameters and edge angle {remedy}")


def _working_paths(family: str, inputs: Inputs) -> list[tuple[float, float]]:
    """The ranges of path length in which the antenna exists; an open end is infinite."""
    paths = inputs.main_diameter * np.geomspace(1e-5, 1e3, 801)
    works = exists(conics(family, inputs._replace(path_length=paths)))
    edges = [float(paths[0])] if works[0] else []
    for index in np.flatnonzero(works[1:] != works[:-1]):
        good, bad = (paths[index], paths[index + 1])[:: 1 if works[index] else -1]
        for _ in range(3):
            fine = np.linspace(good, bad, 201)
            last = max(int(np.argmin(exists(conics(family, inputs._replace(path_length=fine))))) - 1, 0)
            good, bad = fine[last], fine[last + 1]
        edges.append(float(good))
    return list(zip(edges[::2], [*edges[1::2], math.inf], strict=False))


def _range(family: str, inputs: Inputs, name: str, paths: tuple[float, float], scale: Scale) -> str:
    samples = np.geomspace(paths[0], min(paths[1], 1e3 * inputs.main_diameter), 2001)
    values = measure(family, inputs._replace(path_length=samples))[name]
    low, high = (show(name, float(x), scale, 4) for x in (values.min(), values.max()))
    unbounded = math.isinf(paths[1]) and name in ("path_length", "focal_length", "f_over_d")
    return f"exceed {low}" if unbounded else f"lie between {low} and {high}"
