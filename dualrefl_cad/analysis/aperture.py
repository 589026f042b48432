"""The geometrical-optics field in the aperture, by conservation of power in tubes of rays."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from ..design.schema import wavelength_of
from ..feeds.source import Source
from ..geometry.quadrature import gathered_gauss
from ..geometry.vectors import Array, dot, norm
from ..optics.rays import Rays, path_errors, trace
from ..optics.solver import Optics, faces, is_focused
from ..parts.common.antenna import Antenna
from ..parts.defaults import bars
from .shadows import leg_shadow


@dataclass(frozen=True)
class Tubes:
    """Rings of rays from the feed to the aperture. Each array is (n,)."""

    rays: Rays
    radius: Array
    """In the aperture."""
    width: Array
    """dρ/dθ, without its sign."""
    transfer: Array
    """The aperture field over the feed's, with the Gouy phase but without exp(−jkℓ_o)."""
    crossed: Array
    """Whether the ray lands on the far side of the axis."""

    def field(self, source: Source) -> Array:
        """(n, orders, 2): the harmonics of E_x and E_y, whose squares are power per mm²."""
        signs = np.where(self.crossed[:, None] & (source.orders % 2 == 1), -1, 1)
        return np.asarray(source.field(self.rays.theta) * (self.transfer[:, None] * signs)[..., None])


def tubes(optics: Optics, theta: Array, wave: float | None = None) -> Tubes:
    """With a wavelength, shaped faces' path errors are in the phase."""
    rays, sub = trace(optics, theta), faces(optics)[1]
    reach, across = norm(rays.sub), norm(rays.main - rays.sub)
    # The mirror equation spreads a fan by 1 + 2κR/cos i. Reflection at the main keeps its width.
    incidence = np.sqrt((1 - dot(rays.sub, rays.direction) / reach) / 2)
    width = reach + across * (1 + 2 * sub.curvature(rays.sub_u) * reach / incidence)
    radius, crossed = abs(rays.main[:, 0]), rays.main[:, 0] < 0
    # Each real caustic, the ring and the axis, advances the phase a quarter turn.
    gouy = np.where(width < 0, 1j, 1) * np.where(crossed, 1j, 1)
    if optics.shaped and wave:
        gouy = gouy * np.exp(-2j * np.pi * path_errors(optics, rays) / wave)
    return Tubes(rays, radius, abs(width), gouy * np.sqrt(np.sin(theta) / (radius * abs(width))), crossed)


@dataclass(frozen=True)
class Aperture:
    """Tubes at the nodes of a quadrature rule."""

    tubes: Tubes
    area: Array
    """Each ring's weight, in mm²."""
    open: Array
    """The share of each ring that no obstacle blocks."""


def aperture(antenna: Antenna, order: int = 96) -> Aperture:
    """With `order` nodes in each range of feed angles that shares a fate; more for a shaped face's many arcs."""
    (nodes, weights), bounds = (
        gathered_gauss(order * (5 if antenna.optics.shaped else 1)),
        math.radians(antenna.optics.edge_angle) * antenna.clearance.bounds,
    )
    spans = np.diff(bounds)[:, None]
    theta = (bounds[:-1, None] + spans * nodes).ravel().clip(1e-9 * bounds[-1], (1 - 1e-9) * bounds[-1])
    found = tubes(antenna.optics, theta, wavelength_of(antenna.design))
    area = 2 * math.pi * found.radius * found.width * (spans * weights).ravel()
    return Aperture(found, area, open_share(antenna, found.rays))


def open_share(antenna: Antenna, rays: Rays) -> Array:
    """Of each ring of rays."""
    ranges = np.searchsorted(antenna.clearance.bounds[1:-1], np.degrees(rays.theta) / antenna.optics.edge_angle)
    share = (antenna.clearance.losses[ranges] == 0).astype(float)
    if antenna.design.struts:
        struts, pieces = bars(antenna)
        widths = [leg_shadow(rays, piece, math.pi / struts.count) for piece in pieces]
        share *= 1 - struts.count * np.max(widths, axis=0) / math.pi
    return np.asarray(share)


@lru_cache(maxsize=2)
def rays_cross(antenna: Antenna) -> bool:
    """Whether tubes of rays overlap in the aperture. Their fields then add to more power than the feed gave."""
    if is_focused(antenna.optics):
        return False
    radii = trace(antenna.optics, np.radians(np.linspace(1e-3, 1 - 1e-3, 257) * antenna.optics.edge_angle)).main[:, 0]
    return bool(abs(np.diff(radii**2)).sum() > 1.02 * np.ptp(radii**2))
