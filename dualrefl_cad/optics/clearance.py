"""Which rays are lost on their way, and to what."""

import math
from dataclasses import dataclass
from enum import IntFlag
from functools import partial

import numpy as np

from ..design.choices import CLASSICAL
from ..design.units import Scale
from ..errors import DesignWarning
from ..geometry.curve import Curve
from ..geometry.vectors import Array
from .rays import MAIN_TO_SKY, SUB_TO_MAIN, Rays, partition, strikes
from .solver import Optics, faces, is_focused

_GRAZING = 3e-3  # of the feed angles: a fitted face's slope can take so many just over an edge
_NEGLIGIBLE = 1e-5  # of the feed angles


class Loss(IntFlag):
    SUB = 1
    FEED = 2
    SHADOW = 4
    HOLE = 8
    MAIN = 16
    MISS = 32


@dataclass(frozen=True)
class Obstacles:
    """What stands in the rays' way besides the two faces, in mm."""

    shadow_radius: float
    """Of the subreflector, with its flange."""
    hole_radius: float
    """Within which the main reflector has no face."""
    feed: tuple[Curve, ...]


@dataclass(frozen=True)
class Clearance:
    """The feed angles, split into ranges whose rays share a fate."""

    bounds: Array
    """(k + 1,), as fractions of the edge angle."""
    losses: Array
    """(k,): each range's `Loss` flags; 0 where the rays get through."""

    def share(self, loss: int) -> float:
        share = float(np.diff(self.bounds)[self.losses & loss != 0].sum())
        return share if share > _NEGLIGIBLE else 0.0


def fate(optics: Optics, obstacles: Obstacles, rays: Rays) -> Array:
    """The `Loss` flags of each ray."""
    main, sub = faces(optics)
    radius = abs(rays.main[:, 0])
    shadowed = radius < obstacles.shadow_radius
    flags = Loss.SHADOW.value * shadowed + Loss.HOLE.value * (~shadowed & (radius < obstacles.hole_radius))
    flags += Loss.MISS.value * (radius > 1.001 * main.end[0])
    hits = strikes(rays, [sub, main.within(obstacles.hole_radius, np.inf), *obstacles.feed])
    feed = hits.shape[2] - sum(curve.count for curve in obstacles.feed)
    flags += Loss.SUB.value * hits[SUB_TO_MAIN, :, : sub.count].any(axis=1)
    flags += Loss.MAIN.value * hits[:MAIN_TO_SKY, :, sub.count : feed].any(axis=(0, 2))
    flags += Loss.FEED.value * hits[SUB_TO_MAIN:, :, feed:].any(axis=(0, 2))
    return np.asarray(flags)


def clearance(optics: Optics, obstacles: Obstacles) -> Clearance:
    return Clearance(*partition(optics, partial(fate, optics, obstacles)))


def ray_warnings(optics: Optics, obstacles: Obstacles, found: Clearance, scale: Scale) -> tuple[DesignWarning, ...]:
    shadow, hole = scale.show(2 * obstacles.shadow_radius), scale.show(2 * obstacles.hole_radius)
    inner = f"blockage_diameter is {scale.show(optics.blockage_diameter)}"
    fates = {
        Loss.SUB: ("sub_blocks_rays", "strike the subreflector again; a longer path_length helps"),
        Loss.FEED: ("feed_blocks_rays", "strike the feed after a reflection"),
        Loss.SHADOW: ("sub_shadow", f"fall in the subreflector's shadow: it is {shadow} across, and {inner}"),
        Loss.HOLE: ("hole_in_lit_face", f"miss the face: the hole or hub is {hole} across, the shadow {shadow}"),
        Loss.MISS: ("rays_miss_main", "pass outside the main reflector's rim"),
        Loss.MAIN: ("main_blocks_rays", "strike the main reflector too early; widen its hole, or lengthen path_length"),
    }
    warnings = []
    for loss, (code, what) in fates.items():
        if (share := found.share(loss)) > (_GRAZING if optics.shaped else 0):
            ranges = np.flatnonzero(found.losses & loss)
            low, high = optics.edge_angle * found.bounds[[ranges[0], ranges[-1] + 1]]
            message = f"{100 * share:.3g} % of the feed angles (from {low:.3g}° to {high:.3g}°) {what}"
            shadowed = loss in Loss.SHADOW | Loss.FEED and bool((found.losses[ranges] & Loss.SHADOW).all())
            if unavoidable := shadowed and optics.family in CLASSICAL:
                anyway = f"{message}, and would fall in the subreflector's shadow anyway"
                message = _shadow_loss(optics, obstacles, scale) if loss == Loss.SHADOW else anyway
            warnings.append(DesignWarning(code, message, round(share, 5), unavoidable or not is_focused(optics)))
    return tuple(warnings)


def _shadow_loss(optics: Optics, obstacles: Obstacles, scale: Scale) -> str:
    area = min((2 * obstacles.shadow_radius / optics.main_diameter) ** 2, 0.999)
    return (
        f"the subreflector, {scale.show(2 * obstacles.shadow_radius)} across, shadows {100 * area:.2g} % of the "
        f"aperture, as in any {optics.family.title()}; that costs {-20 * math.log10(1 - area):.2g} dB with even "
        "illumination, and more with a taper"
    )
