"""From a design's [feed.horn] to a horn with every size known."""

import math
from functools import lru_cache

import numpy as np

from ..design import tables
from ..design.units import LIGHT_SPEED, Scale, tidy, to_digits
from ..errors import refuse
from . import horn_rules as rules
from .horn import CUT_OFF, CorrugatedHorn, DualModeHorn, Horn, ProfiledHorn, below_cut_off
from .models import DEFAULT_TAPER, asked_taper

MOST_SLOTS = 600
_OWN_KEYS = {
    "corrugated": ("pitch", "slot_width", "slot_depth", "first_slot_depth"),
    "dual-mode": ("taper_length", "step_from", "step_to", "phasing_length"),
    "profile": ("profile",),
}


def style_of(table: tables.Horn) -> str:
    style = table.style or ("profile" if table.profile else "conical")
    for other, names in _OWN_KEYS.items():
        for name in names:
            if other != style and getattr(table, name) is not None:
                raise refuse(f"feed.horn.{name}", f'belongs to the style "{other}", not "{style}"')
    return style


def sized_horn(feed: tables.Feed, edge_angle: float, lowest: float | None, scale: Scale) -> Horn:
    """By rules alone, for a table in mm and the band's `lowest` frequency."""
    assert feed.horn is not None
    # A mounted waveguide's length is no part of the horn's own design.
    table = feed.horn.model_copy(update={"waveguide_length": None}) if feed.mount else feed.horn
    style = style_of(table)
    if style == "profile":
        return _profiled(table, scale)
    needed = (
        "waveguide_diameter",
        "aperture_diameter",
        "flare_length",
        "phase_center_depth",
        *_OWN_KEYS.get(style, ()),
    )
    if missing := [name for name in needed if getattr(table, name) is None]:
        if not (lowest and scale.wave):
            raise refuse(
                "frequency", f"is missing, and is needed to design feed.horn; or give its {', '.join(missing)}"
            )
        taper = DEFAULT_TAPER if feed.file else asked_taper(feed, edge_angle, scale.wave)
        table = _designed(table, style, math.radians(edge_angle), taper, lowest, scale)
    sizes = {name: getattr(table, name) for name in needed}
    horn: Horn = {"conical": Horn, "dual-mode": DualModeHorn, "corrugated": CorrugatedHorn}[style](
        **sizes, **_walls(table, sizes["waveguide_diameter"], scale)
    )
    _check(horn, scale)
    return horn


def _walls(table: tables.Horn, guide: float, scale: Scale) -> dict[str, float]:
    return {
        "waveguide_length": table.waveguide_length or tidy(2 * guide, scale),
        "thickness": table.thickness or tidy(guide / 10, scale),
    }


@lru_cache(maxsize=16)
def _designed(table: tables.Horn, style: str, edge: float, taper: float, lowest: float, scale: Scale) -> tables.Horn:
    """Each size is rounded as a drawing would give it before the next is worked out from it."""
    assert scale.frequency is not None
    wave, longest, sizes = LIGHT_SPEED / scale.frequency, scale.frequency / lowest, dict(table)

    def size(name: str, waves: float, digits: int = 4) -> float:
        """In wavelengths: the design's own value, or else this one."""
        if sizes[name] is None:
            sizes[name] = to_digits(waves * wave, scale, digits)
        return float(sizes[name] / wave)

    start = guide = size("waveguide_diameter", rules.waveguide(style, longest), 3)
    if guide < 1.02 * CUT_OFF * longest:
        raise below_cut_off(guide * wave, longest * wave, scale)
    slope, before, least = rules.steepest(style, guide, longest), 0.0, max(1.1 * longest, 1.05 * guide)
    if style == "dual-mode":
        step_from = size("step_from", max(rules.STEP[0], guide))
        start = size("step_to", max(rules.STEP[1], step_from * rules.STEP[1] / rules.STEP[0]))
        least = start + 0.1
        before, slope = size("taper_length", max((step_from - guide) / 2 / slope, 0.5)), 0.08
    elif style == "corrugated":
        slope, least = 0.16, max(least, 1.25)

    def slope_of(mouth: float) -> float:
        length = (
            table.flare_length / wave - before if table.flare_length else rules.cone_length(style, start, mouth, slope)
        )
        return (mouth - start) / 2 / max(length, 1e-3)

    if table.aperture_diameter is None:
        found = rules.mouth_for(style, edge, taper, least, slope_of)
        if found is None:
            raise refuse(
                "feed.horn",
                f"cannot be designed for {taper:.3g} dB at an edge angle of {math.degrees(edge):.4g}°: no mouth up to "
                f"{rules.WIDEST_MOUTH:g} λ gives that; widen the angle, ease the taper, or give the horn's sizes",
            )
        size("aperture_diameter", found)
    mouth = size("aperture_diameter", 0)
    if mouth < start:
        field = "step_to" if style == "dual-mode" else "waveguide_diameter"
        raise refuse(
            "feed.horn.aperture_diameter",
            f"= {scale.show(mouth * wave)} must exceed {field} = {scale.show(start * wave)}",
        )
    cone = rules.cone_length(style, start, mouth, slope)
    if style == "dual-mode":
        if table.flare_length and table.phasing_length is None:
            cone = _cone_within(start, mouth, table.flare_length / wave - before)
        before += size("phasing_length", rules.phasing_length(start, mouth, cone), 5)
    elif style == "corrugated":
        pitch = size("pitch", rules.PITCH, 3)
        size("slot_width", rules.SLOT_WIDTH * pitch, 3)
        size("slot_depth", rules.slot_depth(mouth))
        size("first_slot_depth", rules.FIRST_SLOT)
        cone = pitch * max(math.ceil(cone / pitch), 14)
    length = size("flare_length", before + max(cone, 0.1), 7 if style == "corrugated" else 5) - before
    size(
        "phase_center_depth",
        round(rules.phase_centre(style, mouth, (mouth - start) / 2 / max(length, 1e-3), edge), 3),
        3,
    )
    return table.model_copy(update=sizes)


def _cone_within(step: float, mouth: float, room: float) -> float:
    """The cone that, with its phasing section, comes nearest to filling a given length."""
    cones = np.linspace(0.02, 1, 99) * room
    return float(min(cones, key=lambda cone: abs(cone + rules.phasing_length(step, mouth, cone) - room)))


def _check(horn: Horn, scale: Scale) -> None:
    def need(name: str, holds: bool, why: str) -> None:
        if not holds:
            raise refuse(f"feed.horn.{name}", f"= {scale.show(getattr(horn, name))} must {why}")

    guide = horn.waveguide_diameter
    need(
        "aperture_diameter", horn.aperture_diameter >= 1.001 * guide, f"exceed waveguide_diameter = {scale.show(guide)}"
    )
    if isinstance(horn, CorrugatedHorn):
        need("slot_width", horn.slot_width < 0.98 * horn.pitch, f"be less than pitch = {scale.show(horn.pitch)}")
        count = horn.flare_length / horn.pitch
        need(
            "pitch",
            2 <= count <= MOST_SLOTS,
            f"give 2 to {MOST_SLOTS} slots in flare_length = {scale.show(horn.flare_length)}",
        )
    if isinstance(horn, DualModeHorn):
        need("step_to", horn.step_to > horn.step_from, f"exceed step_from = {scale.show(horn.step_from)}")
        need(
            "aperture_diameter",
            horn.aperture_diameter >= horn.step_to,
            f"be at least step_to = {scale.show(horn.step_to)}",
        )
        used = horn.taper_length + horn.phasing_length
        need(
            "flare_length",
            horn.flare_length >= used,
            f"hold taper_length and phasing_length, {scale.show(used)} together",
        )


def _profiled(table: tables.Horn, scale: Scale) -> Horn:
    field = "feed.horn.profile"
    if table.profile is None:
        raise refuse(field, 'is missing, and the style "profile" needs it')
    points = np.array(table.profile)
    if points[0, 0] > points[-1, 0]:  # it starts at the mouth
        points = points[::-1]
    points = (points - (0, points[0, 1])) * (1, 1 if points[-1, 1] >= points[0, 1] else -1)
    if (folds := np.flatnonzero(np.diff(points[:, 1]) < -1e-9 * points[-1, 1])).size or not points[-1, 1]:
        raise refuse(
            field,
            f"turns back along z after its point {folds[0] + 1 if folds.size else 1}; "
            "give the inside alone, from the throat to the mouth",
        )
    if points[:, 0].min() <= 0:
        raise refuse(field, "must keep clear of the axis: every r must be over zero")
    sizes = {
        "waveguide_diameter": 2 * points[0, 0],
        "aperture_diameter": 2 * points[-1, 0],
        "flare_length": points[-1, 1],
    }
    for name, value in sizes.items():
        if (given := getattr(table, name)) and not math.isclose(given, value, rel_tol=1e-4):
            raise refuse(
                f"feed.horn.{name}", f"= {scale.show(given)} differs from the profile's {scale.show(value)}; drop it"
            )
    return ProfiledHorn(
        **{name: float(value) for name, value in sizes.items()},
        **_walls(table, sizes["waveguide_diameter"], scale),
        collar=None,
        phase_center_depth=table.phase_center_depth or 0.0,
        points=tuple(map(tuple, points.tolist())),
    )
