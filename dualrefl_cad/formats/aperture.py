"""aperture.csv: the aperture field along four radii."""

import numpy as np

from ..analysis.aperture import Tubes, open_share, tubes
from ..analysis.farfield import AZIMUTHS
from ..optics.curve import Array
from .model import Folder, Model
from .profiles import table


def along_radii(model: Model) -> tuple[Tubes, Array]:
    """Rings from the inside outward, and (azimuths, rings, 2) E_x and E_y, whose squares are power per area."""
    optics = model.antenna.optics
    theta = np.radians(optics.edge_angle) * (np.arange(400) + 0.5) / 400
    rings = tubes(optics, theta[np.argsort(tubes(optics, theta).radius)])
    around = np.exp(1j * np.outer(np.radians(AZIMUTHS), model.source.orders))
    return rings, (around @ rings.field(model.source)).swapaxes(0, 1) * model.mm


def write(model: Model, folder: Folder) -> None:
    (rings, field), text = (
        along_radii(model),
        f"r_{model.unit},phi_deg,feed_theta_deg,ex_re,ex_im,ey_re,ey_im,open\n",
    )
    unblocked = open_share(model.antenna, rings.rays)
    for phi, values in zip(AZIMUTHS, field, strict=True):
        place = rings.radius / model.mm, np.full(len(values), phi), np.degrees(rings.rays.theta)
        text += table(np.column_stack([*place, np.ascontiguousarray(values).view(float), unblocked]), ",")
    folder.write("aperture.csv", "assembly", text)
