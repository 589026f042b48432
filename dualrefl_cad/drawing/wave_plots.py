"""The plots of a simulation."""

import math

import numpy as np

from ..analysis.farfield import decibels
from ..design.units import LIGHT_SPEED, MM_PER, show_frequency
from ..geometry.vectors import Array
from ..parts.common.shapes import sampled
from ..simulation.masks import envelope
from ..simulation.simulate import Simulation, innards
from .figures import COLORS, FAINT, INK, LOST, figure, render

_MOST_PAIRS = 2.5e7  # of pixels and currents in the picture of the field


def band_plot(simulation: Simulation, kind: str = "svg") -> bytes:
    results = simulation.results
    gigahertz = [result.frequency / 1e9 for result in results]
    panels = {
        "dBi": {"directivity": [r.directivity_dbi for r in results], "gain": [r.gain_dbi for r in results]},
        "return loss (dB)": {"": [r.return_loss_db for r in results if r.return_loss_db is not None]},
        "G/T (dB/K)": {"": [r.g_over_t_db for r in results if r.g_over_t_db is not None]},
    }
    panels = {label: lines for label, lines in panels.items() if all(len(y) == len(results) for y in lines.values())}
    with figure(11, 3) as drawing:
        drawing.set_layout_engine("constrained")
        for axes, (label, lines) in zip(
            drawing.subplots(1, len(panels), squeeze=False)[0], panels.items(), strict=True
        ):
            for (name, values), color in zip(lines.items(), COLORS, strict=False):
                axes.plot(gigahertz, values, ".-", color=color, label=name)
            axes.set(xlabel="frequency (GHz)", ylabel=label)
            axes.grid()
            if len(lines) > 1:
                axes.legend()
        return render(drawing, kind)


def sphere_plot(simulation: Simulation, kind: str = "svg") -> bytes:
    """At the middle frequency, with θ on a logarithmic scale, on which the masks are straight."""
    scene, frequency, _ = innards(simulation)
    result = next(result for result in simulation.results if result.frequency == frequency)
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
        if result.mask:
            limit = envelope(scene.antenna.design, scene.diameter * result.frequency / LIGHT_SPEED, theta)
            axes.plot(theta, limit, color=LOST, dashes=(4, 2), label=f"mask: {result.mask.name}")
        axes.set(xscale="log", xlim=(theta[1], 180), ylim=(-30, result.directivity_dbi + 4), xlabel="θ (°)")
        axes.set(ylabel="directivity (dBi)", title=show_frequency(result.frequency))
        axes.xaxis.set_major_formatter("{x:g}")
        axes.grid(which="both")
        axes.legend(loc="upper right", ncols=2)
        return render(drawing, kind)


def section_field(simulation: Simulation) -> tuple[Array, Array, Array]:
    """r and z in mm, and the field there (len(z), len(r)) in dB over its mean level across the aperture."""
    from ..fullwave.nearfield import field_in_h_plane

    scene, frequency, solution = innards(simulation)
    wave, points = LIGHT_SPEED / frequency, np.vstack([sampled(outline) for outline in scene.outlines])
    margin = max(0.2 * points[:, 0].max(), 1.5 * wave)
    width, low, high = points[:, 0].max() + margin, points[:, 1].min() - margin, points[:, 1].max() + 2 * margin
    pixel = max(wave / 10, math.sqrt(width * (high - low) * len(solution.channels) / _MOST_PAIRS))
    r, z = np.arange(pixel / 2, width, pixel), np.arange(low + pixel / math.pi, high, pixel)
    k = 2 * math.pi / wave
    even = math.sqrt(solution.pattern.power / math.pi) / (k * scene.diameter / 2)
    return r, z, decibels(field_in_h_plane(solution, k * r, k * z, 1) / even).round(2)


def field_plot(simulation: Simulation, unit: str, kind: str = "png") -> bytes:
    (r, z, level), mm = section_field(simulation), MM_PER[unit]
    half, (scene, frequency, _) = r[0], innards(simulation)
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
        for outline in scene.outlines:
            for side in (1, -1):
                axes.fill(*(sampled(outline) * (side, 1) / mm).T, facecolor="white", edgecolor=INK, linewidth=0.3)
        axes.set(xlabel=f"r ({unit})", ylabel=f"z ({unit})", title=f"H plane, {show_frequency(frequency)}")
        drawing.colorbar(image, label="field (dB over an evenly lit aperture's)")
        return render(drawing, kind)
