"""A dimensioned A3 drawing of each part, and one of the assembly."""

import math
import textwrap
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import pairwise

import numpy as np

from ..build.facts import parts_list
from ..build.model import PROGRAM, Model
from ..geometry.curve import Curve
from ..geometry.vectors import Array, left, norm, unit
from ..parts.shapes import Part, Revolve, cos_sin, on_axis, primitives, sampled
from .callouts import (
    Datum,
    datum_of,
    equation,
    face_points,
    hole_note,
    joint_note,
    number,
    part_notes,
    profile_note,
    setup_distances,
)
from .figures import figure, render, shortened
from .horn_sheet import horn_sheet
from .paper import HEIGHT, WIDTH, Box, Column, Paper, View, view_of

Keep = Callable[[str, bytes], object]
"""Takes each sheet's name and its PDF."""
_SECTION: Box = (38, 172, 238, 276)
_PANELS: tuple[Box, ...] = ((14, 16, 100, 112), (104, 16, 190, 112), (194, 16, 280, 112))
_RING = np.column_stack(cos_sin(np.linspace(0, 360, 25)))
_EDGES = {"line": "straight", "conic": "the face", "profile": "the face", "spline": "the wall's back"}


def draw_sheets(model: Model, keep: Keep) -> None:
    entries, total = parts_list(model)
    for part, entry in zip(model.parts, entries, strict=True):
        facts = f"{part.material}, {entry['mass_kg']:.4g} kg" if "mass_kg" in entry else "no thickness"
        with _page(model, keep, part.name, facts, part.quantity) as (paper, column):
            {"strut": _strut, "feed": horn_sheet}.get(part.role, _turned)(model, part, paper, column)
    with _page(model, keep, "assembly", f"{total['mass_kg']:.4g} kg" if total else "", 1) as (paper, column):
        _assembly(model, paper, column)
        column.heading("PARTS")
        rows = [
            (e["name"], str(e["quantity"]), e.get("material", ""), f"{e.get('mass_kg', 0):.4g}")
            for e in entries
            if e["placements"]
        ]
        more = [(f"and {len(rows) - 24} more: see parts.csv",)] * (len(rows) > 24)
        column.rows([("part", "quantity", "material", "kg each"), *rows[:24], *more], (52, 86, 112))


@contextmanager
def _page(model: Model, keep: Keep, name: str, facts: str, quantity: int) -> Iterator[tuple[Paper, Column]]:
    with figure(WIDTH / 25.4, HEIGHT / 25.4) as drawing:
        paper = Paper(drawing)
        for box in ((10, 10, 410, 287), (286, 10, 410, 46)):
            paper.rectangle(box, "edge")
        paper.line([(286, 46), (286, 287)])
        for row, text in enumerate(textwrap.wrap(shortened(model.design.name, 76), 40)[:2]):
            paper.text(289, 41 - 4.4 * row, text, size=8.5, bold=True)
        cells = {
            (286, 22): ("PART", name),
            (332, 22): ("MATERIAL, MASS", facts),
            (386, 22): ("QUANTITY", str(quantity)),
            (286, 10): ("MADE BY", PROGRAM),
            (332, 10): (
                "ANTENNA",
                f"{model.antenna.optics.family}, ⌀{number(model, model.antenna.optics.main_diameter)}",
            ),
            (386, 10): ("UNITS", model.unit),
        }
        for (x, y), (label, value) in cells.items():
            paper.rectangle((x, y, 410, y + 12))
            paper.text(x + 3, y + 8, label, size=6)
            paper.text(x + 3, y + 2.8, value)
        yield paper, Column(paper, 290, 285, 117)
        paper.finish()
        keep(name, render(drawing, "pdf"))


def _draw(paper: Paper, view: View, part: Part, sides: tuple[int, ...], clip: Box | None = None) -> None:
    for side in sides:
        points = [view(curve.polyline(257) * (side, 1)) for curve in part.outline]
        if not part.sheet:
            paper.fill(np.vstack(points), clip)
        for curve, line in zip(part.outline, points, strict=True):
            if not on_axis(curve):
                paper.line(line, "face" if curve.is_face and part.face else "edge", clip)
        for holes in part.holes:  # turned into the plane of the section
            middle, half = holes.circle_diameter / 2, holes.diameter / 2
            ends = np.array([holes.entry, holes.floor])
            slot = view(np.column_stack([middle + half * np.array([-1, -1, 1, 1]), ends[[0, 1, 1, 0]]]) * (side, 1))
            paper.fill(slot, clip, "white")
            paper.line(slot, "edge", clip)
        for joint in (joint for joint in part.joints if not joint.angles):
            paper.line(view((side * joint.r, joint.z) + joint.diameter / 2 * _RING), "edge", clip)


def _turned(model: Model, part: Part, paper: Paper, column: Column) -> None:
    """A body of revolution, or a sector of one. The table of corners defines the section in full."""
    body, points, datum = primitives(part.shape)[0], sampled(part.outline), datum_of(part)
    assert isinstance(body, Revolve)
    whole = body.sweep == 360
    view = view_of(np.vstack([points, points * (-1, 1)]) if whole else points, _SECTION)
    _draw(paper, view, part, (1, -1) if whole else (1,))
    _section_dimensions(model, part, paper, view, datum, whole)
    paper.text(14, 281, f"SECTION {view.ratio}", bold=True)

    corners = np.array([curve.start for curve in part.outline] + [part.outline[-1].end] * part.sheet)
    inner, outer = points[:, 0].min(), points[:, 0].max()
    outside = corners[:, 0] > inner + 0.6 * (outer - inner)
    for title, chosen, box in (("INNER", ~outside, _PANELS[0]), ("OUTER", outside, _PANELS[1])):
        _detail(paper, part, title, corners[chosen], np.flatnonzero(chosen) + 1, box)
    _plan(paper, part, body)

    column.heading("NOTES")
    shift = f"{'+' if datum.z >= 0 else '−'} {number(model, abs(datum.z))}"
    notes = [f"Datum A is {datum.name}. h is the height over it, toward the beam; z = h {shift}."]
    notes += part_notes(model, part)
    column.notes(notes + [hole_note(model, holes, part.name == part.role) for holes in part.holes])
    column.notes(joint_note(model, joint, datum) for joint in part.joints)
    if part.face:
        column.heading("WORKING FACE (heavy line)")
        if part.face.is_spline:
            column.notes(["A smooth curve through these points; the CSV and DXF files have it in full."])
            column.rows([("r", "h", "r", "h"), *face_points(model, part.face, datum)], (38, 78, 112))
        else:
            column.notes(equation(model, part, datum))
        column.notes([profile_note(model)])
    column.heading("CORNERS")
    rows = [(str(i), number(model, 2 * r), number(model, z - datum.z)) for i, (r, z) in enumerate(corners, 1)]
    onward = [_edge_name(model, curve, part) for curve in part.outline] + [""]
    column.rows(
        [("no.", "⌀", "h", "on to the next"), *((*row, how) for row, how in zip(rows, onward, strict=False))],
        (36, 66, 112),
    )


def _edge_name(model: Model, curve: Curve, part: Part) -> str:
    if part.joints and curve.kind == "spline":
        return "follows the back"
    if curve.kind == "circle":
        return f"arc R{number(model, abs(1 / float(curve.curvature(0))))}"
    return "the axis" if on_axis(curve) else _EDGES[curve.kind]


def _section_dimensions(model: Model, part: Part, paper: Paper, view: View, datum: Datum, whole: bool) -> None:
    points = sampled(part.outline, 513)
    low, high, widest = (
        points[index] for index in (points[:, 1].argmin(), points[:, 1].argmax(), points[:, 0].argmax())
    )
    shown = [points[points[:, 0].argmin()], widest, *([part.face.start, part.face.end] if part.face else [])]
    by_size = {number(model, 2 * point[0]): point for point in sorted(shown, key=lambda p: p[0]) if point[0] > 0}
    floor, right = view(low)[1], view(widest)[0]
    if whole:
        paper.line(view([(0, low[1]), (0, high[1])]) + np.array([(0, -4), (0, 4)]), "centre")
        for row, (size, point) in enumerate(by_size.items()):
            paper.across(view(point * (-1, 1)), view(point), floor - 12 - 8 * row, f"⌀{size}")
    else:
        paper.across(view(shown[0]), view(widest), floor - 12, number(model, widest[0] - shown[0][0]))
    heights = {"": (low, high), "face": (part.face.start, part.face.end)} if part.face else {"": (low, high)}
    for row, (a, b) in enumerate(reversed(heights.values())):
        paper.upright(view(a), view(b), right + 12 + 10 * row, number(model, abs(b[1] - a[1])))
    anchor = view(datum.point * (-1, 1) if whole else datum.point)
    x = (view(widest * (-1, 1)) if whole else view(shown[0]))[0] - 12
    paper.line([anchor, np.array([x, anchor[1]])])
    paper.rectangle((x - 6, anchor[1] - 3, x, anchor[1] + 3), "edge")
    paper.text(x - 3, anchor[1] - 1.1, "A", "center", bold=True)


def _detail(paper: Paper, part: Part, title: str, corners: Array, labels: Array, box: Box) -> None:
    if not len(corners):
        return
    arcs = [c.polyline(17) for c in part.outline if c.kind == "circle" and (norm(corners - c.start) < 1e-9).any()]
    near = np.vstack([corners, *arcs])
    margin = 0.25 * float(np.ptp(near, axis=0).max()) or part.diameter / 20
    window = (box[0] + 11, box[1] + 3, box[2] - 11, box[3] - 9)
    view = view_of(np.vstack([near - margin, near + margin]), window)
    paper.rectangle(box)
    paper.text(box[0] + 3, box[3] - 6, f"{title} DETAIL {view.ratio}", bold=True)
    _draw(paper, view, part, (1,), window)
    paper.line([(view((0, 0))[0], window[1]), (view((0, 0))[0], window[3])], "centre", window)
    order = np.argsort(corners[:, 0].round(6), kind="stable")
    for chosen, x, side in zip(np.array_split(order, 2), (window[0] - 3, window[2] + 3), (-1, 1), strict=True):
        if len(chosen):
            paper.leaders(view(corners[chosen]), [str(n) for n in labels[chosen]], x, (window[1] + 2, window[3]), side)


def _plan(paper: Paper, part: Part, body: Revolve) -> None:
    """Seen from +z, with the holes."""
    box, radii = _PANELS[2], sampled(part.outline)[:, 0]
    around = np.column_stack(cos_sin(np.linspace(0, body.sweep, 181)))
    view = view_of(
        np.vstack([radii.max() * around, radii.min() * around]), (box[0] + 5, box[1] + 5, box[2] - 11, box[3] - 11)
    )
    paper.rectangle(box)
    paper.text(box[0] + 3, box[3] - 6, f"PLAN, FROM +z  {view.ratio}", bold=True)
    for r in {radii.min(), radii.max(), *((part.face.start[0], part.face.end[0]) if part.face else ())}:
        paper.line(view(r * around), "edge")
    for end in around[[0, -1]]:
        paper.line(view(np.outer([radii.min(), radii.max()], end)), "edge" if body.sweep < 360 else "centre")
    x, y = view((radii.max(), 0))
    paper.text(x + 2, y - 1, "0°")
    for holes in part.holes:
        paper.line(view(holes.circle_diameter / 2 * around), "centre")
        for angle in (a for a in holes.angles if a <= body.sweep):
            centre = view(holes.circle_diameter / 2 * np.array(cos_sin(angle)))
            paper.line(centre + max(view.scale * holes.diameter / 2, 0.4) * _RING, "edge")


def _strut(model: Model, part: Part, paper: Paper, column: Column) -> None:
    """Laid flat, in the plane that holds the antenna's axis."""
    sole, lower, head, upper = part.outline
    along = unit(lower.end - lower.start)
    flat = np.column_stack([along, -left(along)])
    outline = sampled(part.outline) @ flat
    view = view_of(outline, (30, 190, 250, 250))
    paper.fill(view(outline))
    paper.line(view(outline), "edge")
    paper.text(14, 281, f"SECTION {view.ratio}", bold=True)
    middle, diameter = view(outline.mean(axis=0))[1], float(np.ptp(outline[:, 1]))
    for side, sign in ((lower, -1), (upper, 1)):
        ends = view(np.array([side.start, side.end]) @ flat)
        paper.across(
            ends[0],
            ends[1],
            middle + sign * (14 + view.scale * diameter / 2),
            number(model, float(norm(side.end - side.start))),
        )
    for title, end, box in (("FOOT", sole, _PANELS[0]), ("HEAD", head, _PANELS[1])):
        tips = np.array([end.start, end.end]) @ flat
        window = (box[0] + 6, box[1] + 26, box[2] - 16, box[3] - 20)
        detail = view_of(np.vstack([tips - (diameter / 2, 0), tips + np.array([diameter / 2, 0])]), window)
        paper.rectangle(box)
        paper.text(box[0] + 3, box[3] - 6, f"{title} {detail.ratio}", bold=True)
        clip = (window[0], box[1], window[2], box[3])
        paper.fill(detail(outline), clip)
        paper.line(detail(outline), "edge", clip)
        a, b = detail(tips)
        paper.across(a, b, min(a[1], b[1]) - 10, number(model, abs(float(np.ptp(tips[:, 0])))))
        paper.upright(a, b, box[2] - 6, f"⌀{number(model, diameter)}")
        paper.text(
            box[0] + 3,
            box[1] + 4,
            f"Cut at {math.degrees(math.atan2(diameter, np.ptp(tips[:, 0]))):.2f}° to the leg's axis",
        )
    column.heading("NOTES")
    notes = part_notes(model, part)
    seat = f"The subreflector's side is a cylinder of ⌀{number(model, model.antenna.optics.sub_diameter)}."
    column.notes(
        [*notes, seat, "Both cuts are symmetric about the plane of this section; the STEP file has their exact shape."]
    )


def _assembly(model: Model, paper: Paper, column: Column) -> None:
    parts = [part for part in model.parts if part.placements]
    points = np.vstack([*(sampled(part.outline) for part in parts), (0, 0)])
    view = view_of(np.vstack([points, points * (-1, 1)]), (44, 60, 234, 262))
    paper.text(14, 281, f"SECTION {view.ratio}" + ", legs turned into its plane" * bool(model.design.struts), bold=True)
    for part in parts:
        _draw(paper, view, part, (1, -1))
    low, high, widest = points[:, 1].min(), points[:, 1].max(), points[points[:, 0].argmax()]
    paper.line(view([(0, low), (0, high)]) + np.array([(0, -5), (0, 5)]), "centre")
    for a, b in pairwise(np.array([(-1.5, 0), (0, 1.5), (1.5, 0), (0, -1.5), (-1.5, 0)])):
        paper.line(view((0, 0)) + np.array([a, b]), "edge")
    paper.across(view(widest * (-1, 1)), view(widest), view((0, low))[1] - 14, f"⌀{number(model, 2 * widest[0])}")
    rim = np.array([model.antenna.optics.sub_diameter / 2, sampled(model.assembly.whole["sub"].outline)[:, 1].max()])
    paper.across(view(rim * (-1, 1)), view(rim), view((0, high))[1] + 12, f"⌀{number(model, 2 * rim[0])}")
    named = list({part.role: part for part in parts}.values())
    marks = np.array([max(part.outline, key=lambda c: norm(c.end - c.start)).at(0.5) for part in named]) * (-1, 1)
    paper.leaders(view(marks), [part.role for part in named], view(widest * (-1, 1))[0] - 10, (60, 262), -1)

    column.heading("SET-UP, ALONG THE AXIS")
    for row, (label, a, b) in enumerate(setup_distances(model)):
        distance = number(model, abs(b[1] - a[1]))
        paper.upright(view(a), view(b), view(widest)[0] + 12 + 10 * row, f"S{row + 1}  {distance}")
        column.rows([(f"S{row + 1}  {label}", distance)], (116,))
    column.notes(["The diamond is the feed's phase centre, z = 0."])
    if struts := model.assembly.sizes.struts:
        foot = number(model, struts.foot_diameter)
        column.notes([f"{struts.count} legs stand on ⌀{foot}, equally spaced from {struts.angle:g}°."])
    limits = [t for t in model.analysis.tolerances if t.limit] if model.design.frequency else []
    if limits:
        column.heading("ERRORS THAT EACH COST 0.1 dB")
    for t in limits:
        amount = float(f"{t.limit:.2g}")
        column.rows(
            [(t.motion.replace("_", " "), f"±{amount:g}°" if "tilt" in t.motion else f"±{number(model, amount)}")],
            (116,),
        )
