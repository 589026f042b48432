"""The reflecting faces as tables of points, for the formats that cannot hold a conic."""

import math

import numpy as np

from ..geometry.curve import Curve
from ..geometry.vectors import Array, norm
from .mesh.budget import tolerance_of
from .model import Model


def reflecting_faces(model: Model, for_waves: bool = False) -> list[tuple[str, Curve, Array]]:
    """Each face's name, its curve running outward in the files' unit, and parameters along it.

    The points there are evenly spaced in r, and their chords stay within the export's tolerance; `for_waves`,
    also within λ/200, at which both faces together cost under 0.005 dB.
    """
    found = []
    for name in ("main", "sub") if model.antenna.has_a_dish else ():
        part = model.assembly.whole[name]
        assert part.face is not None
        face = part.face if name == "main" else part.face.reversed()
        _, slope, _ = face.frame(face.spread(257))
        tolerance = min(
            tolerance_of(part, model.fineness), model.wave / 200 if for_waves and model.design.frequency else math.inf
        )
        chord = np.sqrt(8 * tolerance / (abs(face.curvature(face.spread(257))) + 1e-30))
        steps = (face.end[0] - face.start[0]) / (0.95 * chord * slope[:, 0] / norm(slope)).min()
        count = min(100 * math.ceil(steps / 100 + 1e-9), 100_000)
        u = face.where_r(np.linspace(face.start[0], face.end[0], count + 1))
        found.append((name, face.mapped(1 / model.mm, 1 / model.mm), u))
    return found
