"""The plots of an analysis."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes

from ..analysis.farfield import AZIMUTHS, decibels
from ..analysis.tolerances import LOSS_DB
from ..feeds.source import JONES
from ..solids.facts import along_radii
from ..solids.model import Model
from .figures import COLORS, FAINT, figure, render


def aperture_plot(model: Model) -> bytes:
    rings, field = along_radii(model)
    co, radius = field @ JONES[model.source.polarization].conj(), rings.radius / model.mm
    with figure(11, 3.2) as drawing:
        level, phase = drawing.add_axes((0.065, 0.16, 0.41, 0.8)), drawing.add_axes((0.57, 0.16, 0.41, 0.8))
        for k in (0, 2):
            style: dict[str, Any] = {
                "color": COLORS[k],
                "dashes": (4, 3) if k else (1, 0),
                "label": f"φ = {AZIMUTHS[k]:g}°",
            }
            level.plot(radius, decibels(co[k] / abs(co).max()), **style)
            phase.plot(radius, np.degrees(np.angle(co[k] / co.flat[abs(co).argmax()])), **style)
        span = max(10, *np.abs(phase.get_ylim()))
        _finish(level, f"radius ({model.unit})", "co-polar amplitude (dB)", (0, radius[-1]), (-30, 1))
        _finish(phase, f"radius ({model.unit})", "phase (°)", (0, radius[-1]), (-span, span))
        level.legend(loc="lower center", ncols=2)
        return render(drawing, "svg")


def pattern_plot(model: Model) -> bytes:
    cuts = model.analysis.cuts[:3]
    peak = max(float(decibels(cut.co).max()) for cut in cuts)
    with figure(11, 3.8) as drawing:
        axes = drawing.add_axes((0.065, 0.14, 0.915, 0.82))
        for cut, color in zip(cuts, COLORS, strict=False):
            axes.plot(cut.theta, decibels(cut.co), color=color, linewidth=1, label=f"co-polar, φ = {cut.phi:g}°")
            if decibels(cut.cross).max() > peak - 60:
                label = f"cross-polar, φ = {cut.phi:g}°"
                axes.plot(cut.theta, decibels(cut.cross), color=color, linewidth=1, dashes=(3, 2), label=label)
        _finish(axes, "θ (°)", "gain (dBi)", (cuts[0].theta[0], cuts[0].theta[-1]), (peak - 60, peak + 3))
        axes.legend(loc="upper right")
        return render(drawing, "svg")


def tolerance_plot(model: Model) -> bytes:
    with figure(11, 3.2) as drawing:
        shifts, tilts = drawing.add_axes((0.065, 0.16, 0.55, 0.8)), drawing.add_axes((0.7, 0.16, 0.28, 0.8))
        colors = iter(COLORS)
        for t in model.analysis.tolerances:
            axes, unit, color = (tilts, 1.0, FAINT) if t.motion == "sub_tilt" else (shifts, model.mm, next(colors))
            amounts, label = np.append(0, t.shifts) / unit, t.motion.replace("_", " ")
            axes.plot(amounts, [0, *t.losses_db], ".-", color=color, label=label)
        for axes, label in ((shifts, f"shift ({model.unit})"), (tilts, "subreflector tilt (°)")):
            _finish(axes, label, "gain lost (dB)", (0, axes.get_xlim()[1]), (0, 1))
            axes.axhline(LOSS_DB, color=FAINT, linewidth=0.8, dashes=(4, 3))
        shifts.legend(loc="lower right", frameon=True, edgecolor="white")
        return render(drawing, "svg")


def _finish(axes: Axes, x_label: str, y_label: str, x: tuple[float, float], y: tuple[float, float]) -> None:
    axes.set(xlabel=x_label, ylabel=y_label, xlim=x, ylim=y)
    axes.grid()
