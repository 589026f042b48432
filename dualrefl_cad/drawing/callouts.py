"""What drawings say in words: datums, equations, holes and set-up distances."""

import math
from dataclasses import dataclass

import numpy as np

from ..design.hardware import BOLTS
from ..geometry.curve import Curve
from ..geometry.vectors import Array, norm
from ..optics.conics import CROSSED, ELLIPTIC
from ..parts.common.shapes import COVERS, Holes, JointHoles, Part, sampled
from ..parts.hardware.moulds import growth
from ..solids.model import Model
from .figures import shortened

_ALLOYS = {"aluminium": "aluminium, EN AW-5754 if spun, else 6082", "stainless": "stainless, 1.4301"}


@dataclass(frozen=True)
class Datum:
    point: Array
    """(r, z), on the face."""
    name: str

    @property
    def z(self) -> float:
        return float(self.point[1])


def number(model: Model, mm: float, extra: int = 0) -> str:
    """To about a micrometre, in the files' unit."""
    decimals = 3 + round(math.log10(model.mm)) + extra
    return f"{round(mm / model.mm, decimals) + 0.0:.{decimals}f}".rstrip("0").rstrip(".")


def datum_of(part: Part) -> Datum:
    """A flat face that a gauge can rest on: with holes if there is one, at the back, and the largest."""
    flats = [c for c in part.outline if c.kind == "line" and abs(c.tangent(0)[1]) < 1e-9]
    curls = [c.end for c in part.outline if c.kind == "circle"]  # the end of a rolled rim faces the wall
    flats = [flat for flat in flats if not any(np.allclose(flat.start, end) for end in curls)]
    if not flats:
        edge = part.face.points.reshape(-1, 2) if part.face else sampled(part.outline)
        return Datum(edge[edge[:, 0].argmax()], "the plane of the face's outer edge")
    front = part.face.normal(0.5)[1] if part.face else 1.0 if part.role in COVERS else -1.0

    def merit(flat: Curve) -> tuple[bool, bool, float]:
        low, high = sorted((flat.start[0], flat.end[0]))
        drilled = any(low < holes.circle_diameter / 2 < high for holes in part.holes[-1:])
        return drilled, bool(flat.normal(0)[1] * front < 0), high**2 - low**2

    best = max(flats, key=merit)
    side = "mouth" if part.role == "feed" and best.normal(0)[1] > 0 else "rear" if merit(best)[1] else "front"
    return Datum(best.at(0.5), f"the flat {side} face" if side != "mouth" else "the mouth")


def equation(model: Model, part: Part, datum: Datum) -> list[str]:
    """The working face, in the radius r and the height h over the datum."""
    optics = model.antenna.optics
    grow = growth(model.design.export) if part.role == "mould" else 1.0
    tilt, span = math.radians(optics.tilt_angle), grow * optics.interfocal_distance
    focus = np.array([span * math.sin(tilt), span * math.cos(tilt)])

    def constants(**values: float) -> str:
        return ",  ".join(f"{name} = {number(model, value, 3)}" for name, value in values.items())

    if "sub" not in part.name:
        focal = grow * optics.focal_length
        return ["h = (r − R)² / 4F + H", constants(F=focal, R=focus[0], H=focus[1] - focal - datum.z)]
    sign = 1 if optics.family in ELLIPTIC else -1
    vertex = np.array([0, grow * optics.sub_principal_z])
    total = float(vertex[1] + sign * norm(focus - vertex))
    radius = -focus[0] if optics.family in CROSSED else focus[0]
    return [
        f"√(r² + (h − G)²) {'+' if sign > 0 else '−'} √((r − R)² + (h − H)²) = L",
        constants(G=-datum.z, R=radius),
        constants(H=focus[1] - datum.z, L=total),
    ]


def face_points(model: Model, face: Curve, datum: Datum) -> list[tuple[str, ...]]:
    """Sixteen points, evenly spaced in r, in two pairs of columns."""
    points = face.at(face.where_r(np.sort(np.linspace(face.start[0], face.end[0], 16)))) - (0, datum.z)
    return [tuple(number(model, value) for value in row) for row in np.hstack([points[:8], points[8:]])]


def part_notes(model: Model, part: Part) -> list[str]:
    return [f"{label}: {value if isinstance(value, str) else number(model, value)}." for label, value in part.notes]


def zone_of(model: Model, part: Part) -> float | None:
    """A tool is held to a third of the tolerance of the face that it makes or checks."""
    zone = model.assembly.sizes.zones[part.name.startswith(("sub", "setting"))]
    return zone and zone / (3 if part.role in ("mould", "gauge") else 1)


def general_notes(model: Model, part: Part) -> list[str]:
    design = model.design
    tables = {"main": design.main, "hub": design.main, "sub": design.sub, "carrier": design.sub}
    made = (tables | {"feed": design.feed.horn, "strut": design.struts, "shroud": design.shroud}).get(part.role)
    made = {"strut_foot": design.main, "strut_head": design.sub}.get(part.name, made)
    finish = "as made, deburred" + (
        ", the working face bare metal or coated to conduct" if part.role in ("main", "sub", "feed") else ""
    )
    alloy = (made and made.alloy) or _ALLOYS.get(part.material, part.material)
    notes = [
        f"Material: {shortened(alloy, 60)}. Finish: {shortened((made and made.finish) or finish, 120)}.",
        f"General tolerances: {shortened(design.export.general_tolerance or 'ISO 2768-m', 60)}.",
    ]
    if part.dielectric:
        notes.insert(1, f"As solved: {part.dielectric}. No paint or filler that is not in those values.")
    if part.holes or part.joints or part.role == "socket":
        sizes = [holes.size for holes in part.holes] + [joint.size for joint in part.joints]
        slack = min((BOLTS[size].clearance - BOLTS[size].nominal for size in sizes), default=0.4)
        notes[-1] += f" Holes H13, in position within ⌀{number(model, slack / 2)}. Threads 6H or 2B."
    if part.face and (zone := zone_of(model, part)):
        notes[-1] += f" Datum A is flat within {number(model, float(f'{zone / 2:.2g}'))}."
    return notes


def leg_note(model: Model) -> str:
    tolerance, error = (number(model, float(f"{value:.2g}")) for value in model.assembly.leg_error or (0, 0))
    return f"Legs that are off by ±{tolerance} in length move the subreflector ±{error} along the axis."


def profile_note(model: Model, part: Part) -> str:
    if (tolerance := zone_of(model, part)) is None:
        return "Profile tolerance: not set; give frequency, surface_rms or export.profile_tolerance."
    shown = number(model, float(f"{tolerance:.3g}"))
    return f"Profile tolerance {shown}: a zone of that width about the face, to datum A and the axis."


def hole_note(model: Model, holes: Holes, whole: bool) -> str:
    size, depth = number(model, holes.diameter), number(model, abs(holes.floor - holes.entry))
    thread = number(model, abs(holes.floor - holes.entry) - BOLTS[holes.size].nominal / 2)
    kind = f"drill ⌀{size} × {depth} deep, tap {holes.size} × {thread} deep"
    kind = kind if holes.blind else f"⌀{size} through ({holes.size} clearance)"
    kind += ", square to the face" * (holes.lean is not None) + f", {holes.purpose}" * bool(holes.purpose)
    where = (
        f"equally spaced from {holes.angles[0]:.6g}°" if whole else "at " + ", ".join(f"{a:.6g}°" for a in holes.angles)
    )
    return f"{len(holes.angles)} × {kind}, on ⌀{number(model, holes.circle_diameter)}, {where}."


def joint_note(model: Model, joint: JointHoles, datum: Datum) -> str:
    where = "radial, at " + ", ".join(f"{a:.5g}°" for a in joint.angles) if joint.angles else "in each side"
    place = f"r {number(model, joint.r)}, h {number(model, joint.z - datum.z)}"
    return f"⌀{number(model, joint.diameter)} ({'H7, dowel' if joint.dowel else joint.size}) {where}: {place}."


def setup_distances(model: Model) -> list[tuple[str, Array, Array]]:
    """Between real faces and edges, along the axis: what each is, and its two points."""
    whole, design = model.assembly.whole, model.design
    main, sub = whole["main"], whole["sub"]
    assert main.face is not None and sub.face is not None
    rim = "Main flange, front" if design.main.rim.style == "flange" else "Main face's outer edge"
    centre = "Hub, front" if design.main.hub else "Main face's inner edge" if main.face.start[0] else "Main vertex"
    base, top = datum_of(main).point, datum_of(sub).point
    found = [
        ("Main datum A to sub datum A", base, top),
        (f"{rim} to sub face's edge", main.face.end, sub.face.start),
        (f"{centre} to sub tip", main.face.start, sub.face.end),
    ][bool(design.main.segments) :]  # each petal has a datum of its own
    if "feed" in whole:
        mouth = whole["feed"].inside[-1].end
        return [
            *found,
            (f"{centre} to horn's mouth", main.face.start, mouth),
            ("Horn's mouth to sub tip", mouth, sub.face.end),
        ]
    return [*found, (f"{centre} to feed phase centre", main.face.start, np.zeros(2))]
