"""What is left of each cover: metal wins over plastic, and an earlier part over a later one."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from ...design.units import Scale
from ...errors import DesignWarning, refuse
from ...geometry.curve import joined
from ...geometry.figures import area_of
from ...geometry.overlay import EMPTY, Piece, Tangled, left_of, overlay
from ...geometry.vectors import angle_between
from ..common.pen import Pen
from ..common.shapes import Outline, Part, Revolve, drilled, rectangle, sampled

_SPECK = 1e-3  # of what is left of a part: a smaller piece of it is dropped
_SAME = 1e-7  # of its area


def field_of(part: Part) -> str:
    """The key that gives it."""
    names = {"body": f"bodies.{part.name}.profile", "absorber": "shroud.absorber"}
    return names.get(part.role, part.role)


def trimmed(fixed: Sequence[Part], covers: Sequence[Part], scale: Scale) -> tuple[list[Part], list[DesignWarning]]:
    order = [*fixed, *sorted(covers, key=lambda part: part.dielectric is not None)]
    figures, found, notes = [part.outline for part in order], [], []
    try:
        pieces = overlay(figures)
        for part in covers:
            index = order.index(part)
            left = _left_of(part, figures[: index + 1], left_of(pieces, index))
            found += left
            notes += _notes(part, left, [each for each in pieces if index in (each.left, each.right)])
    except Tangled as tangle:
        culprit = order[tangle.figure] if len(fixed) <= tangle.figure < len(order) else covers[-1]
        where = f"r = {scale.show(tangle.place[0], 5)}, z = {scale.show(tangle.place[1], 5)}"
        raise refuse(
            field_of(culprit), f"all but coincides with another outline at {where}; let them overlap"
        ) from None
    return found, notes


def _left_of(part: Part, figures: list[Outline], loops: list[Outline]) -> list[Part]:
    areas = list(map(area_of, loops))
    if sum(areas) < _SAME * area_of(part.outline):
        raise refuse(field_of(part), "lies wholly inside metal or an earlier part, so nothing is left of it")
    if len(loops) == 1 and areas[0] > (1 - _SAME) * area_of(part.outline):
        return [part]
    if holes := [loop for loop, area in zip(loops, areas, strict=True) if area < 0]:
        loops = _in_slices(figures, holes)
    loops = sorted((loop for loop in loops if area_of(loop) > _SPECK * sum(areas)), key=lambda loop: -area_of(loop))
    outlines = [_tidied(loop) for loop in loops]
    return [
        replace(
            part,
            name=f"{part.name}_{number}" if number > 1 else part.name,
            outline=outline,
            shape=drilled(Revolve(outline), part.holes),
            fasteners=part.fasteners * (number == 1),
        )
        for number, outline in enumerate(outlines, 1)
    ]


def _in_slices(figures: list[Outline], holes: list[Outline]) -> list[Outline]:
    """A part that would enclose another is parted across the middle of each, so that it can be put together."""
    reach = 2 * float(abs(joined(figures[-1]).points).max())
    levels = sorted({float(np.mean([z.min(), z.max()])) for hole in holes for z in [sampled(hole)[:, 1]]})
    found = []
    for low, high in pairwise([-reach, *levels, reach]):
        masks = [rectangle(0, reach, -2 * reach, low), rectangle(0, reach, high, 2 * reach)]
        found += left_of(overlay([*masks, *figures]), len(figures) + 1)
    return found


def _tidied(loop: Outline) -> Outline:
    """With lines that run on as one."""
    first = max(
        range(len(loop)), key=lambda k: abs(angle_between(loop[k - 1].tangent(loop[k - 1].count), loop[k].tangent(0)))
    )
    return Pen(loop[first]).along(*loop[first + 1 :], *loop[:first]).closed()


def _notes(part: Part, left: list[Part], pieces: list[Piece]) -> list[DesignWarning]:
    found = []
    if left != [part] and (part.role == "body" or len(left) > 1):
        share = 1 - sum(area_of(each.outline) for each in left) / area_of(part.outline)
        message = f"{100 * share:.2g} % of the section of {part.name} is inside other parts, and is cut away"
        message += f"; what is left is {', '.join(each.name for each in left)}" * (len(left) > 1)
        found.append(DesignWarning("body_trimmed", message, note=True))
    if all(piece.left == EMPTY for piece in pieces):
        found.append(DesignWarning("body_unheld", f"{part.name} touches no other part; hold it yourself", note=True))
    return found
