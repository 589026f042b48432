"""The plots of a simulation."""

import math
from typing import Any

import numpy as np

from ..analysis.farfield import decibels
from ..design.units import LIGHT_SPEED, MM_PER, show_frequency
from ..geometry.vectors import Array
from ..parts.common.shapes import sampled
from ..simulation.simulate import Simulation, innards
from .figures import COLORS, FAINT, INK, LOST, figure, render

_MOST_PAIRS = 2.5e7  # of pixels and currents in the picture of the field
_METAL: dict[str, Any] = {"facecolor": "white", "edgecolor": INK, "linewidth": 0.3}
_PLASTIC: dict[str, Any] = {"facecolor": "none", "edgecolor": "#5ce1ff", "linewidth": 0.9}


def band_plot(simulation: Simulation, kind: str = "svg") -> bytes:
    """The curves, with a dot at each solve."""
    solved, blue = innards(simulation).solved, COLORS[0]
    panels: dict[str, list[Any]] = {
        "gain (dBi)": [each.gain_dbi for each in solved],
        "return loss (dB)": [each.return_loss_db for each in solved],
        "G/T (dB/K)": [each.g_over_t_db for each in solved],
        "margin to the mask (dB)": [each.mask.margin_db if each.mask else None for each in solved],
    }
    panels = {label: values for label, values in panels.items() if None not in values}
    with figure(11, 3) as drawing:
        drawing.set_layout_engine("constrained")
        grid = dict(zip(panels, drawing.subplots(1, len(panels), squeeze=False)[0], strict=True))
        for label, axes in grid.items():
            axes.plot([each.frequency / 1e9 for each in solved], panels[label], ".", color=blue, markersize=4)
            axes.set(xlabel="frequency (GHz)", ylabel=label)
            axes.grid()
        for curve in simulation.curves:
            grid["gain (dBi)"].plot(curve.frequency / 1e9, curve.gain_dbi, color=blue, linewidth=1)
            if curve.s11 is not None:
                grid["return loss (dB)"].plot(curve.frequency / 1e9, -decibels(curve.s11), color=blue, linewidth=1)
        return render(drawing, kind)


def sphere_plot(simulation: Simulation, kind: str = "svg") -> bytes:
    """Where the mask is worst, or else in the middle, with θ on a logarithmic scale, on which masks are straight."""
    setting, solved, frequency, _ = innards(simulation)
    worst = simulation.worst.mask_margin_db if simulation.worst and len(solved) > 1 else None
    result = next(result for result in solved if result.frequency == (worst.frequency if worst else frequency))
    theta = result.cuts[0].theta
    with figure(11, 4) as drawing:
        axes = drawing.add_axes((0.065, 0.13, 0.915, 0.8))
        for cut, color in zip(result.cuts[::2], COLORS, strict=False):
            axes.plot(
                theta,
                decibels(np.hypot(abs(cut.co), abs(cut.cross))),
                color=color,
                linewidth=0.8,
                label=f"φ = {cut.phi:g}°",
            )
        axes.plot(theta, decibels(result.cuts[1].cross), color=FAINT, linewidth=0.6, label="cross-polar, φ = 45°")
        if mask := setting.mask:
            *co, cross = mask.limits(result.frequency, setting.scene.diameter, theta, result.directivity_dbi)
            axes.plot(theta, np.transpose(co), color=LOST, dashes=(4, 2), label=[f"mask: {mask.name}", "_"])
            if np.isfinite(cross).any() and mask.powers(np.array([[1], [0]]), setting.scene.circular)[2]:
                axes.plot(theta, cross, color=LOST, dashes=(1, 2), label="its cross-polar line")
        axes.set(xscale="log", xlim=(theta[1], 180), ylim=(-40, result.directivity_dbi + 4), xlabel="θ (°)")
        axes.set(
            ylabel="directivity (dBi)",
            title=show_frequency(result.frequency) + ", the worst for the mask" * bool(worst),
        )
        axes.xaxis.set_major_formatter("{x:g}")
        axes.grid(which="both")
        axes.legend(loc="upper right", ncols=2)
        return render(drawing, kind)


def section_field(simulation: Simulation) -> tuple[Array, Array, Array]:
    """r and z in mm, and the field there (len(z), len(r)) in dB over its mean level across the aperture."""
    from ..fullwave.nearfield import field_in_h_plane

    setting, _, frequency, solution = innards(simulation)
    scene = setting.scene
    wave, points = LIGHT_SPEED / frequency, np.vstack([sampled(outline) for outline in scene.outlines])
    margin = max(0.2 * points[:, 0].max(), 1.5 * wave)
    width, low, high = points[:, 0].max() + margin, points[:, 1].min() - margin, points[:, 1].max() + 2 * margin
    pixel = max(wave / 10, math.sqrt(width * (high - low) * len(solution.mesh.points) / _MOST_PAIRS))
    r, z = np.arange(pixel / 2, width, pixel), np.arange(low + pixel / math.pi, high, pixel)
    k = 2 * math.pi / wave
    even = math.sqrt(solution.pattern.power / math.pi) / (k * scene.diameter / 2)
    return r, z, decibels(field_in_h_plane(solution, k * r, k * z, 1) / even).round(2)


def field_plot(simulation: Simulation, unit: str, kind: str = "png") -> bytes:
    (r, z, level), mm = section_field(simulation), MM_PER[unit]
    half, (setting, _, frequency, _) = r[0], innards(simulation)
    with figure(11, float(np.clip(9.4 * np.ptp(z) / (2 * r[-1]), 2.5, 8)) + 0.8) as drawing:
        drawing.set_layout_engine("compressed")
        axes = drawing.add_subplot()
        left, right, bottom, top = np.array([-r[-1] - half, r[-1] + half, z[0] - half, z[-1] + half]) / mm
        image = axes.imshow(
            np.hstack([level[:, ::-1], level]),
            "magma",
            vmin=-25,
            vmax=20,
            origin="lower",
            extent=(left, right, bottom, top),
            interpolation="bilinear",
        )
        for part in setting.scene.parts:
            for side in (1, -1):
                style = _PLASTIC if part.dielectric else _METAL
                axes.fill(*(sampled(part.outline) * (side, 1) / mm).T, **style)
        axes.set(
            xlabel=f"r ({unit})",
            ylabel=f"z ({unit})",
            title=f"H plane, {show_frequency(frequency)}"
            + "; plastic is outlined in blue" * bool(setting.scene.plastic),
        )
        drawing.colorbar(image, label="field (dB over an evenly lit aperture's)")
        return render(drawing, kind)
