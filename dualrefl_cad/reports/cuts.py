"""Far fields as TICRA polar cuts, in which |E|² is the gain."""

from collections.abc import Iterable

import numpy as np

from ..analysis.farfield import Cut


def cut_text(cuts: Iterable[Cut], polarization: str, title: str) -> str:
    icomp, text = 3 if polarization in ("x", "y") else 2, []
    for cut in cuts:
        first, second = (cut.co, cut.cross) if polarization in ("x", "rhcp") else (cut.cross, cut.co)
        step = (cut.theta[-1] - cut.theta[0]) / (len(cut.theta) - 1)
        text.append(f"Field data in cuts: {title}\n")
        text.append(f"{cut.theta[0]: .10E} {step: .10E} {len(cut.theta)} {cut.phi: .10E} {icomp} 1 2\n")
        rows = np.column_stack([first.real, first.imag, second.real, second.imag]).round(30) + 0.0
        text += [" ".join(f"{value: .10E}" for value in row) + "\n" for row in rows.tolist()]
    return "".join(text)
