"""Gain lost when the feed or the subreflector is out of place, from rays traced in 3-D.

Each ray keeps its amplitude, and its point on the subreflector; only its path changes. The loss is
taken at the beam's new peak, and the squint to that peak is given apart.
"""

import math
from dataclasses import dataclass

import numpy as np

from ..geometry.curve import Curve
from ..geometry.vectors import Array, norm
from ..optics.rays import path_errors
from ..optics.solver import Optics, faces
from .aperture import Aperture

LOSS_DB = 0.1
MOTIONS = ("sub_axial", "sub_lateral", "sub_tilt", "feed_axial", "feed_lateral")
_MULTIPLES = (0.5, 1.0, 1.5, 2.0, 3.0)
_AZIMUTHS = (np.arange(8) + 0.5) * math.pi / 8  # every motion is symmetric about y = 0


@dataclass(frozen=True)
class Tolerance:
    """Shifts are in mm; the tilt, about the subreflector's vertex, and the squints are in degrees."""

    motion: str
    limit: float | None
    """The shift that costs 0.1 dB; None if a quarter of the subreflector's diameter, or 10°, costs less."""
    squint: float | None
    """Of the beam, at that shift."""
    shifts: tuple[float, ...]
    losses_db: tuple[float, ...]
    squints: tuple[float, ...]


class Bundle:
    """Rays round half of each ring, with their shares of the field on the axis."""

    def __init__(self, optics: Optics, aperture: Aperture, amplitude: Array, wave: float) -> None:
        weights = abs(amplitude) * aperture.area * aperture.open
        rays, live = aperture.tubes.rays, weights > 0

        def spun(vectors: Array) -> Array:
            x, z = vectors[live].T
            rows = (np.outer(x, np.cos(_AZIMUTHS)), np.outer(x, np.sin(_AZIMUTHS)), np.repeat(z, len(_AZIMUTHS)))
            return np.array([row.ravel() for row in rows])

        self.main, sub = faces(optics)
        self.optics, self.k = optics, 2 * math.pi / wave
        self.points, self.normals = spun(rays.sub), spun(sub.normal(rays.sub_u))
        self.u, self.across, self.weights = (
            np.repeat(values[live], len(_AZIMUTHS)) for values in (rays.main_u, norm(rays.main - rays.sub), weights)
        )
        self.weights /= self.weights.sum()
        self.errors = np.repeat(path_errors(optics, rays)[live], len(_AZIMUTHS)) if optics.shaped else 0.0

    def loss(self, motion: str, amount: float) -> tuple[float, float]:
        """The loss in dB and the squint in degrees."""
        points, normals, feed = self.points, self.normals, np.zeros((3, 1))
        shift = amount * np.array([[motion.endswith("lateral")], [0], [motion.endswith("axial")]])
        if motion == "sub_tilt":
            cos, sin = math.cos(math.radians(amount)), math.sin(math.radians(amount))
            turn = np.array([[cos, 0, sin], [0, 1, 0], [-sin, 0, cos]])
            vertex = np.array([[0], [0], [self.optics.sub_principal_z]])
            points, normals = vertex + turn @ (points - vertex), turn @ normals
        elif motion.startswith("sub"):
            points = points + shift
        else:
            feed = shift
        reach = np.linalg.norm(points - feed, axis=0)
        incoming = (points - feed) / reach
        outgoing = incoming - 2 * (incoming * normals).sum(axis=0) * normals
        across = _to_surface(self.main, points, outgoing, self.across, self.u)
        x, _, z = points + across * outgoing
        squint = 0.0
        for _ in range(3):
            path = reach + across - self.errors - x * math.sin(squint) - z * math.cos(squint)
            slope = x * math.cos(squint) - z * math.sin(squint)
            path, slope = path - self.weights @ path, slope - self.weights @ slope
            squint += float(self.weights @ (path * slope) / (self.weights @ slope**2))
        return -20 * math.log10(abs(self.weights @ np.exp(1j * self.k * path))), math.degrees(squint)


def _to_surface(curve: Curve, starts: Array, directions: Array, along: Array, u: Array) -> Array:
    """Distances to a revolved curve, carried on past its ends: Newton's method from nearby rays."""
    for _ in range(6):
        x, y, z = starts + along * directions
        r = np.hypot(x, y)
        point, slope, _ = curve.frame(u)
        miss_r, miss_z, d_r = point[:, 0] - r, point[:, 1] - z, (x * directions[0] + y * directions[1]) / r
        det = slope[:, 0] * directions[2] - slope[:, 1] * d_r
        along = along + (slope[:, 0] * miss_z - slope[:, 1] * miss_r) / det
        u = u + (d_r * miss_z - directions[2] * miss_r) / det
    return along


def tolerances(bundle: Bundle) -> tuple[Tolerance, ...]:
    """A motion is left out if its rays cannot be followed, as when they miss the main reflector."""
    with np.errstate(all="ignore"):
        found = [_tolerance(bundle, motion) for motion in MOTIONS]
    return tuple(t for t in found if np.isfinite([*t.losses_db, *t.squints]).all())


def _tolerance(bundle: Bundle, motion: str) -> Tolerance:
    def worst(amount: float) -> tuple[float, float]:
        loss, squint = max(bundle.loss(motion, sign * amount) for sign in ((1, -1) if "axial" in motion else (1,)))
        return loss, 0.0 if "axial" in motion else abs(squint)

    diameter = bundle.optics.sub_diameter
    cap = 10.0 if motion == "sub_tilt" else diameter / 4
    amount, power = cap * min(0.2 / (bundle.k * diameter), 0.01), 2.0
    loss = max(worst(amount)[0], 1e-14)
    for _ in range(20):  # the loss is close to a power of the shift, so the secant method runs in logarithms
        following = min(amount * min((LOSS_DB / loss) ** (1 / power), 10), cap)
        if abs(following / amount - 1) < 1e-5:
            break
        later = max(worst(following)[0], 1e-14)
        power = min(max(math.log(later / loss) / math.log(following / amount), 0.5), 6)
        amount, loss = following, later
    found = abs(loss / LOSS_DB - 1) < 1e-2
    shifts = tuple(amount * k for k in _MULTIPLES if amount * k <= cap)
    losses, squints = zip(*map(worst, shifts), strict=True)
    return Tolerance(motion, amount if found else None, squints[1] if found else None, shifts, losses, squints)
