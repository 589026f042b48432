"""aperture.csv: the aperture field along four radii."""

import numpy as np

from ..analysis.aperture import open_share
from ..analysis.farfield import AZIMUTHS
from ..reports.rows import table
from ..solids.facts import along_radii
from ..solids.folder import Folder
from ..solids.model import Model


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
