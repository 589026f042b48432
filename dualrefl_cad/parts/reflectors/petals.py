"""The main reflector in pieces that bolt together.

Each piece is a tray: a sector of a ring with its back lowered, less a pocket that leaves a joining
flange along each of its four sides.
"""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from string import ascii_lowercase

import numpy as np

from ...design import tables
from ...design.hardware import BOLTS
from ...design.units import Scale, tidy
from ...errors import refuse
from ...geometry.curve import Curve
from ...geometry.vectors import Array
from ..common.antenna import Antenna
from ..common.bolts import nearest_angle, spaced
from ..common.pen import Pen
from ..common.shapes import (
    Common,
    Cylinder,
    Holes,
    JointHoles,
    Outline,
    Part,
    Prism,
    Revolve,
    drilled,
    polar,
    sampled,
    turn,
)
from ..common.sizes import Hub, Main, Ring, Segments
from .faces import upright_faces
from .rims import Edge, edge
from .sections import frame_span, section, wall_of
from .wall import Wall

MAX_RINGS, MAX_SECTORS = 8, 72
_NUT = 1.1  # the room that a nut needs round its axis, in bolt diameters
_BED_USED = 0.98


@dataclass(frozen=True, eq=False)
class Frame:
    """What all the pieces share."""

    wall: Wall
    rim: Edge
    hub: Hub | None
    segments: Segments
    scale: Scale

    @cached_property
    def back(self) -> Curve:
        return self.wall.back(self.wall.face.start[0], self.wall.face.end[0] + self.wall.thickness)

    def outline(self, span: tuple[float, float]) -> Outline:
        return section(self.wall, self.rim, self.hub, span, self.segments.flange_depth)

    def pocket(self, span: tuple[float, float]) -> tuple[float, float]:
        start, stop = frame_span(self.wall, self.rim, self.hub, span)
        return start + self.segments.flange_thickness, stop - self.segments.flange_thickness


def _least_depth(face: Curve, bolt: str, thickness: float) -> float:
    """Along z, for a nut to turn between the sloping back and the flange's edge."""
    d_r, d_z = abs(face.tangent(face.spread(33))).T
    return float((2 * _NUT * BOLTS[bolt].nominal / d_r + 2 * thickness * d_z / d_r).max())


def planned(antenna: Antenna, main: Main, segments: tables.Segments) -> Segments:
    """The joints' sizes, and the rings that they lead to."""
    size, scale = antenna.optics.main_diameter, antenna.scale
    sizes = ((150, "M2"), (500, "M3"), (900, "M4"), (1600, "M5"), (3000, "M6"), (6000, "M10"), (math.inf, "M16"))
    bolt = segments.bolt or next(name for limit, name in sizes if size <= limit)
    thickness = segments.flange_thickness or tidy(max(main.thickness, BOLTS[bolt].nominal), scale)
    depth = tidy(_least_depth(upright_faces(antenna)[0], bolt, thickness), scale)
    joints = Segments(
        segments.count, segments.bed, bolt, thickness, segments.flange_depth or depth, dowels=segments.dowels
    )
    return replace(joints, rings=tuple(_rings(_frame(antenna, main, joints))))


def _frame(antenna: Antenna, table: Main, segments: Segments) -> Frame:
    scale = antenna.scale
    wall = wall_of(upright_faces(antenna)[0], table, "main", scale)
    least = _least_depth(wall.face, segments.bolt, segments.flange_thickness)
    if segments.flange_depth < least * (1 - 1e-9):
        raise refuse(
            "main.segments.flange_depth",
            f"= {scale.show(segments.flange_depth)} leaves no room for {segments.bolt} nuts; "
            f"it must be at least {scale.at_least(least)}",
        )
    return Frame(wall, edge(wall, table.rim, "main", scale), table.hub, segments, scale)


def _rings(frame: Frame) -> list[Ring]:
    """The fewest pieces that fit the bed. Each ring's count is a multiple of that inside it."""
    face, segments = frame.wall.face, frame.segments
    if segments.bed is None:
        if segments.count is None:
            raise refuse("main.segments", "needs a count of sectors, or a printer's bed")
        return [Ring((face.start[0], face.end[0]), segments.count)]
    profile = face.polyline(257)
    lengths = np.append(0, np.cumsum(np.linalg.norm(np.diff(profile, axis=0), axis=1)))
    best: list[Ring] = []
    for number in range(1, MAX_RINGS + 1):
        radii = np.interp(np.linspace(0, lengths[-1], number + 1), lengths, profile[:, 0])
        radii[[0, -1]] = face.start[0], face.end[0]
        if (best and number > len(best) + 1) or np.diff(radii).min() < 4 * frame.wall.thickness:
            break
        spans = list(pairwise(map(float, radii)))
        least = [_fewest(sampled(frame.outline(span), 17), segments) for span in spans]
        for first in range(least[0], MAX_SECTORS + 1) if all(least) else ():
            counts = [first]
            for fewest in least[1:]:
                counts.append(counts[-1] * math.ceil(fewest / counts[-1]))
            if counts[-1] <= MAX_SECTORS and (not best or sum(counts) < sum(ring.count for ring in best)):
                best = [Ring(span, count) for span, count in zip(spans, counts, strict=True)]
    if not best:
        bed = " × ".join(frame.scale.show(side) for side in segments.bed)
        raise refuse(
            "main.segments.bed",
            f"= {bed} is too small for a reflector {frame.scale.show(2 * face.end[0])} across in "
            f"{segments.count or f'up to {MAX_SECTORS}'} sectors and up to {MAX_RINGS} rings",
        )
    return best


def _fewest(points: Array, segments: Segments) -> int:
    """The least count of sectors that fits; 0 if none does. A third of a ring would overhang."""
    options = [segments.count] if segments.count else [2, *range(4, MAX_SECTORS + 1)]
    if _laid(points, options[-1], segments.bed)[0] > _BED_USED:
        return 0
    return next(count for count in options if _laid(points, count, segments.bed)[0] <= _BED_USED)


def _laid(points: Array, count: int, bed: tuple[float, ...] | None) -> tuple[float, Array]:
    """Stands a sector on its joint at y = 0: the share of the bed that it takes, and the matrix."""
    sweep = 2 * math.pi / count
    shadow = np.vstack([points * (1, -1), points * (math.cos(sweep), -1)])
    angles = np.radians(np.arange(0, 180, 2.0))
    cos, sin = np.cos(angles), np.sin(angles)
    x, y = shadow @ np.array([cos, -sin]), shadow @ np.array([sin, cos])
    width, depth = bed[:2] if bed else (1.0, 1.0)
    taken = np.maximum(np.ptp(x, axis=0) / width, np.ptp(y, axis=0) / depth)
    k = int(taken.round(9).argmin())
    matrix = turn(2.0 * k) @ np.array([[1, 0, 0, 0], [0, 0, -1, 0], [0, 1, 0, 0], [0, 0, 0, 1.0]])
    for row, (values, side) in enumerate(((x[:, k], width), (y[:, k], depth))):
        matrix[row, 3] = (side - values.min() - values.max()) / 2 if bed else 1 - values.min()
    height = (bed[2] if len(bed) > 2 else min(bed)) if bed else math.inf
    return max(float(taken[k]), points[:, 0].max() * math.sin(min(sweep, math.pi / 2)) / height), matrix


def petals(antenna: Antenna, sizes: Main, segments: Segments, main: Part) -> list[Part]:
    frame, rings = _frame(antenna, sizes, segments), segments.rings
    parts: list[Part] = []
    for index, ring in enumerate(rings):
        sweep, outline = 360 / ring.count, frame.outline(ring.span)
        tools, joints = _joints(frame, rings, index)
        notes = (
            ("Sector", f"{sweep:.6g}° ({ring.count} to the ring)"),
            ("A joining flange runs round all four sides, behind the wall; thickness", segments.flange_thickness),
            ("Its depth along z", segments.flange_depth),
        )
        groups = _alike(ring, main.holes, sampled(outline, 3)[:, 0], frame)
        for variant, (holes, placements) in enumerate(groups.items()):
            suffix = (f"_{index + 1}" if len(rings) > 1 else "") + (_letter(variant) if len(groups) > 1 else "")
            parts.append(
                replace(
                    main,
                    name=f"petal{suffix}",
                    shape=drilled(Revolve(outline, 0, sweep), holes, *tools),
                    outline=outline,
                    wall=min(main.wall, segments.flange_thickness),
                    face=outline[0],
                    holes=holes,
                    joints=joints,
                    fasteners=(),
                    placements=tuple(placements),
                    notes=(*main.notes, *notes),
                    bed=_laid(sampled(outline, 17), ring.count, segments.bed)[1],
                )
            )
    return parts


def _letter(index: int) -> str:
    return "_" + ascii_lowercase[index % 26] * (1 + index // 26)


def _alike(ring: Ring, circles: tuple[Holes, ...], radii: Array, frame: Frame) -> dict[tuple[Holes, ...], list[float]]:
    """The sectors of a ring, grouped by the mounting holes that fall in them."""
    joints, sweep = spaced(ring.count), 360 / ring.count
    circles = tuple(c for c in circles if radii.min() < c.circle_diameter / 2 < radii.max())
    for holes in circles:
        gap = holes.circle_diameter / 2 * math.sin(math.radians(min(nearest_angle(holes.angles, joints), 90)))
        if gap < 0.6 * holes.diameter:
            land = "hub" if holes.circle_diameter / 2 < frame.wall.face.start[0] else "rim"
            raise refuse(
                f"main.{land}.bolts",
                f"puts a hole of {frame.scale.show(holes.diameter)} only {frame.scale.show(gap, 3)} from a joint "
                f"between the {ring.count} sectors of main.segments; change their count, angle or circle",
            )
    groups: dict[tuple[Holes, ...], list[float]] = {}
    for start in joints:
        own = [(c, sorted(round(a - start, 9) for a in c.angles if start < a < start + sweep)) for c in circles]
        groups.setdefault(tuple(replace(c, angles=tuple(a)) for c, a in own if a), []).append(start)
    return groups


def _joints(
    frame: Frame, rings: tuple[Ring, ...], index: int
) -> tuple[list[Common | Cylinder], tuple[JointHoles, ...]]:
    """The tools for the pocket and the bolt holes of a ring's pieces, and those holes for the drawing."""
    ring, segments, scale = rings[index], frame.segments, frame.scale
    f, depth, bolt = segments.flange_thickness, segments.flange_depth, BOLTS[segments.bolt]
    sweep, nut, (inner, outer) = 360 / ring.count, _NUT * bolt.nominal, frame.pocket(ring.span)
    half = math.radians(sweep / 2)
    first, last = max(inner + nut, (f + 2 * nut) / math.tan(half)), outer - nut - (f + nut) ** 2 / outer
    if last <= first or outer <= inner:
        raise refuse(
            "main.segments",
            f"gives pieces from diameter {scale.show(2 * ring.span[0], 4)} to {scale.show(2 * ring.span[1], 4)} in "
            f"{ring.count} sectors, too small for {segments.bolt} bolts in flanges {scale.show(f)} thick",
        )
    roof = frame.wall.back(inner, outer)
    floor, top = frame.back.points[..., 1].min() - 2 * depth, roof.points[..., 1].max() + depth
    hollow = Revolve(Pen(roof).to((outer, floor), (inner, floor)).closed(), 0, sweep)
    apex = polar(f / math.sin(half), sweep / 2, 0)
    corners = [apex + polar(2 * outer, angle, 0) for angle in (0, sweep / 2, sweep)] + [apex] * (ring.count > 2)
    tools: list[Common | Cylinder] = [Common(hollow, Prism(np.array(corners)[:, :2], floor - depth, top))]
    holes: list[JointHoles] = []

    def drill(r: float, angle: float, direction: float, beyond: float, size: float = bolt.clearance) -> float:
        point = polar(r, angle, frame.back.height(r) - depth / 2)
        axis = polar(1, angle + direction, 0)
        tools.append(Cylinder(point - axis * bolt.nominal / 4, point + axis * (f + beyond), size / 2))
        return float(point[2])

    number = min(1 + math.ceil((last - first) / (20 * bolt.nominal)), 6, 1 + int((last - first) / (2 * nut)))
    places = np.linspace(first, last, number) if number > 1 else np.array([(first + last) / 2])
    for r in places:
        drill(r, sweep, -90, bolt.nominal / 20)
        z = drill(r, 0, 90, bolt.nominal / 20)
        holes.append(JointHoles(segments.bolt, bolt.clearance, float(r), z))
    if segments.dowels:
        pitch = places[1] - places[0] if number > 1 else 0.0
        if pitch < 3 * (nut + bolt.nominal / 2):
            raise refuse("main.segments.dowels", f"have no room between the {segments.bolt} bolts of joints this short")
        for r in (places[0] + pitch / 3, places[-1] - pitch / 3):
            drill(r, sweep, -90, bolt.nominal / 20, bolt.nominal)
            z = drill(r, 0, 90, bolt.nominal / 20, bolt.nominal)
            holes.append(JointHoles(segments.bolt, bolt.nominal, float(r), z, dowel=True))
    # Between two rings: two bolts for each piece of the outer one, or one where it is narrow.
    for r, outside, direction in ((ring.span[0], index, 0), (ring.span[1], index + 1, 180)):
        if 0 < outside < len(rings):
            pieces = rings[outside].count
            each = 2 if (r - f) * math.sin(math.pi / pieces / 2) > f + 2 * nut else 1
            if (r - f) * math.sin(math.pi / pieces / each) < f + nut:
                raise refuse(
                    "main.segments",
                    f"gives {pieces} sectors at diameter {scale.show(2 * r, 4)}, too narrow for {segments.bolt} bolts",
                )
            angles = spaced(pieces * each, 180 / pieces / each)[: pieces * each // ring.count]
            for angle in angles:
                z = drill(r, angle, direction, bolt.nominal / 4)
            holes.append(JointHoles(segments.bolt, bolt.clearance, r, z, angles))
    return tools, tuple(holes)
