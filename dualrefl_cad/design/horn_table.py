"""A horn's inside from a table, whose columns are known by their headings, or else by what can be a horn."""

import math
import re
from collections.abc import Iterator
from itertools import permutations
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..errors import DesignWarning, refuse
from . import tables
from .cells import Cells
from .columns import DIAMETER, HEIGHT, RADIUS, lengths_in, words_of
from .units import Scale

Points = NDArray[Any]
FIELD = "feed.horn.profile"
SAME_SIZE = 1e-4
_SECTION = r"(dz|δz|delta z|sec\w* len\w*|step len\w*)\b"
_LENGTH = r"(l|len|length|lengths|thickness|width)\b"
_ROLES = {"radius": RADIUS.replace("|x", "|a"), "diameter": DIAMETER, "z": HEIGHT, "lengths": _SECTION}
_ACROSS, _ALONG = ("radius", "diameter"), ("z", "lengths")
_GUIDES = (0.586, 1.3)  # wavelengths: from TE11's cut-off to just past TM11's
_LEAST_RUN = 0.42  # a horn's length over its growth in diameter: a mean flare of 50°
_MANY_ROWS = 6  # so many lengths of sections do not rise in order by chance
_MOST_COLUMNS = 12


class Reading(NamedTuple):
    columns: tuple[int, int]
    roles: tuple[str, str]
    points: Points

    def __str__(self) -> str:
        across, along = (column + 1 for column in self.columns)
        return (
            f"column {across} as the {self.roles[0]} and column {along} as "
            f"{'z' if self.roles[1] == 'z' else 'the lengths of sections'}"
        )


def in_diameters(table: tables.Horn, scale: Scale) -> tables.Horn:
    """With the diameters that its radii give."""
    changes = {}
    for name in ("waveguide", "aperture"):
        radius, diameter = getattr(table, f"{name}_radius"), getattr(table, f"{name}_diameter")
        if radius and diameter and not math.isclose(2 * radius, diameter, rel_tol=SAME_SIZE):
            raise refuse(
                f"feed.horn.{name}_radius",
                f"= {scale.show(radius)} is not half of {name}_diameter = {scale.show(diameter)}; drop one",
            )
        if radius and not diameter:
            changes[f"{name}_diameter"] = 2 * radius
    return table.model_copy(update=changes) if changes else table


def from_the_throat(points: Points) -> Points:
    """Starting at the narrower end, with z from there toward the mouth."""
    points = points[::-1] if points[0, 0] > points[-1, 0] else points
    heights = points[:, 1] - points[0, 1]
    return np.column_stack([points[:, 0], heights * (1 if heights.max() >= -heights.min() else -1)])


def sizes_of_profile(points: Points) -> dict[str, float]:
    """Of points that run from the throat."""
    guide, mouth = 2 * points[[0, -1], 0]
    return {
        "waveguide_diameter": float(guide),
        "aperture_diameter": float(mouth),
        "flare_length": float(points[:, 1].max()),
    }


def horn_points(cells: Cells, table: tables.Horn, scale: Scale) -> tuple[Points, list[DesignWarning]]:
    """r and z in mm; and what was read, unless the headings leave no doubt."""
    if len(cells.headings) > _MOST_COLUMNS:
        raise refuse(FIELD, f'"{table.profile}" has over the limit of {_MOST_COLUMNS} columns')
    options = list(_readings(cells, scale))
    if not options:
        raise refuse(FIELD, f'"{table.profile}" has no columns that can be a horn\'s; head two of them r and z')
    chosen = _choose(options, in_diameters(table, scale), scale)
    if not np.isfinite(chosen.points).all():
        row = int((~np.isfinite(chosen.points).all(axis=1)).argmax()) // (1 + (chosen.roles[1] == "lengths")) + 1
        raise refuse(FIELD, f'"{table.profile}" has an empty or impossible cell in its point {row}')
    if len(options) == 1 and chosen.roles[1] == "z":
        return chosen.points, []
    message = (
        f"{FIELD} is read with {chosen}: {_described(chosen, scale)}. Head the columns r, diameter, z or dz if "
        f"that is wrong"
    )
    halved = chosen.roles[0] == "diameter" and any(each.roles[0] == "radius" for each in options)
    return chosen.points, [
        DesignWarning("profile_columns_assumed", message, note=_is_likely(chosen, scale) and not halved)
    ]


def _readings(cells: Cells, scale: Scale) -> Iterator[Reading]:
    """All that the headings allow."""
    words = words_of(cells.headings)
    named = [{role for role, pattern in _ROLES.items() if re.match(pattern, word)} for word in words]
    named = [
        set(_ALONG) if not roles and re.match(_LENGTH, word) else roles
        for roles, word in zip(named, words, strict=True)
    ]
    if any("z" in roles and len(roles) == 1 for roles in named):  # any other length is then a further column
        named = [roles - set(_ALONG) if "lengths" in roles else roles for roles in named]
    spare = {role for kind in (_ACROSS, _ALONG) if not any(roles & set(kind) for roles in named) for role in kind}
    allowed = [
        roles or (set() if _is_an_index(column, len(words)) else spare)
        for roles, column in zip(named, cells.values.T, strict=True)
    ]
    for pair in permutations(range(len(words)), 2):
        values = lengths_in(cells, pair, scale.unit)
        for across in (role for role in _ACROSS if role in allowed[pair[0]]):
            for along in (role for role in _ALONG if role in allowed[pair[1]]):
                radii = values[:, 0] / (2 if across == "diameter" else 1)
                if along == "z":
                    yield Reading((pair[0], pair[1]), (across, along), np.column_stack([radii, values[:, 1]]))
                elif not (values[:, 1] < 0).any():
                    yield Reading((pair[0], pair[1]), (across, along), _stepped(radii, values[:, 1]))


def _is_an_index(column: Points, width: int) -> bool:
    return width > 2 and column[0] in (0, 1) and bool((np.diff(column) == 1).all())


def _stepped(radii: Points, lengths: Points) -> Points:
    """Each section is a cylinder, as in a mode-matching program."""
    ends = np.append(0, np.cumsum(lengths))
    return np.column_stack([np.repeat(radii, 2), np.repeat(ends, 2)[1:-1]])


def _choose(options: list[Reading], table: tables.Horn, scale: Scale) -> Reading:
    """The sizes that the design gives decide, as a manifest's do; then the physics."""
    options = [each for each in options if np.isfinite(each.points).all()] or options[:1]
    options = [each for each in options if _has_the_sizes(each, table)] or options
    if len(options) == 1:
        return options[0]
    likely = [each for each in options if _is_likely(each, scale)]
    likely = likely or [each for each in options if _is_likely(each, Scale(scale.unit)) and _is_plain(each, options)]
    likely = [each for each in likely if _is_plain(each, likely, scale.wave is None)] or likely
    if len(likely) == 1:
        return likely[0]
    shown = "; or ".join(f"{each} ({_described(each, scale)})" for each in (likely or options)[:3])
    raise refuse(
        FIELD,
        f'"{table.profile}" {"can be read in more than one way" if likely else "gives no likely horn"}: {shown}. '
        "Head its columns r or diameter, and z or dz for the sections' lengths; or give feed.horn.waveguide_diameter "
        "and flare_length",
    )


def _is_plain(reading: Reading, among: list[Reading], radii: bool = True) -> bool:
    """Whether none of them is plainer: z, for sections that would grow in order; or with `radii`, a radius."""
    rivals = [other for other in among if other.columns == reading.columns]
    if reading.roles[1] == "lengths":
        lengths = np.diff(reading.points[:, 1])[::2]
        steps = np.sign(np.diff(lengths).round(9))
        in_order = len(lengths) >= _MANY_ROWS and abs(steps.sum()) == abs(steps).sum() > len(steps) / 2
        if in_order or (not lengths[0] and any(other.roles[1] == "z" for other in rivals)):
            return False
    return not (radii and reading.roles[0] == "diameter" and any(other.roles[0] == "radius" for other in rivals))


def _has_the_sizes(reading: Reading, table: tables.Horn) -> bool:
    sizes = sizes_of_profile(from_the_throat(reading.points))
    return all(math.isclose(getattr(table, name) or size, size, rel_tol=SAME_SIZE) for name, size in sizes.items())


def _is_likely(reading: Reading, scale: Scale) -> bool:
    """It is clear of the axis, longer than a plate, and its throat carries one mode."""
    points = from_the_throat(reading.points)
    guide, mouth, length = sizes_of_profile(points).values()
    if points[:, 0].min() <= 0 or points[:, 1].min() < 0 or length <= _LEAST_RUN * (mouth - guide):
        return False
    # Only a choke goes back, and each time it is further out.
    back = np.diff(points[:, 1]) < 0
    if back.any() and (np.diff(points[:, 0]) < 0).any() | (abs(np.diff(points[:, 1]))[back].max() > 0.99 * length):
        return False
    if len(points) >= _MANY_ROWS and (length < guide / 2 or not np.ptp(points[:, 0])):  # a tube needs no long table
        return False
    return scale.wave is None or _GUIDES[0] <= guide / scale.wave <= _GUIDES[1]


def _described(reading: Reading, scale: Scale) -> str:
    guide, mouth, length = (scale.show(size, 4) for size in sizes_of_profile(from_the_throat(reading.points)).values())
    return f"a throat {guide} across, a mouth of {mouth} and a length of {length}"
