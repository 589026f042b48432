"""farfield.cut: the far field as TICRA polar cuts, in which |E|² is the gain."""

import numpy as np

from ..build.folder import Folder
from ..build.model import PROGRAM, Model


def write(model: Model, folder: Folder) -> None:
    analysis, text = model.analysis, []
    polarization = analysis.feed.polarization
    icomp = 3 if polarization in ("x", "y") else 2
    for cut in analysis.cuts:
        first, second = (cut.co, cut.cross) if polarization in ("x", "rhcp") else (cut.cross, cut.co)
        step = (cut.theta[-1] - cut.theta[0]) / (len(cut.theta) - 1)
        text.append(f"Field data in cuts: geometrical optics, {PROGRAM}\n")
        text.append(f"{cut.theta[0]: .10E} {step: .10E} {len(cut.theta)} {cut.phi: .10E} {icomp} 1 2\n")
        rows = np.column_stack([first.real, first.imag, second.real, second.imag]).round(30) + 0.0
        text += [" ".join(f"{value: .10E}" for value in row) + "\n" for row in rows.tolist()]
    folder.write("farfield.cut", "assembly", "".join(text))
