"""A body of revolution in Meep's cylindrical coordinates, with m = 1. Run by a Python that has Meep.

Usage: meep_model.py MODEL.json CELLS_A_WAVELENGTH. Lengths are in wavelengths. Its last line is JSON.
"""

import json
import sys
import time
from pathlib import Path

import meep as mp
import numpy as np
from scipy.special import jv

MARGIN, ABSORBER = 1.0, 1.0


def main():
    model, resolution, start = json.loads(Path(sys.argv[1]).read_text()), int(sys.argv[2]), time.perf_counter()
    points = np.vstack(model["outlines"])
    wide, low, high = (
        np.ceil(value + MARGIN) for value in (points[:, 0].max(), -points[:, 1].min(), points[:, 1].max())
    )
    middle, tall = (high - low) / 2, high + low

    def at(r, z):
        return mp.Vector3(r, 0, z - middle)

    # The grid is filled from a mask, since Meep's own prisms are slow to test against at every point.
    from matplotlib.path import Path as Outline

    steps = 2 * resolution
    r, z = np.arange(int(wide * steps) + 1) / steps, np.arange(int(tall * steps) + 1) / steps - low
    places, mask = np.stack(np.meshgrid(r + 1e-9, z + 1e-9, indexing="ij"), axis=-1).reshape(-1, 2), False
    for outline in model["outlines"]:
        mask = mask | Outline(outline).contains_points(places).reshape(len(r), len(z))
    metal = []
    for i, column in enumerate(mask):
        for first, last in np.flatnonzero(np.diff(np.concatenate([[0], column, [0]]))).reshape(-1, 2):
            size = mp.Vector3(1 / steps, mp.inf, (last - first) / steps)
            metal.append(mp.Block(size, center=at(r[i], (z[first] + z[last - 1]) / 2), material=mp.metal))

    radius, plane = model["guide_radius"], model["source_z"]

    def te11(sign):
        return lambda p: jv(0, x := 1.8411838 * (p.x + radius / 2) / radius) + sign * jv(2, x)

    pulse, across = mp.GaussianSource(1, fwidth=0.2), {"center": at(radius / 2, plane), "size": mp.Vector3(radius)}
    sources = [
        mp.Source(pulse, mp.Er, amp_func=te11(1), **across),
        mp.Source(pulse, mp.Ep, amp_func=te11(-1), amplitude=1j, **across),
    ]
    simulation = mp.Simulation(
        cell_size=mp.Vector3(wide + ABSORBER, 0, tall + 2 * ABSORBER), resolution=resolution, geometry=metal,
        sources=sources, dimensions=mp.CYLINDRICAL, m=1, boundary_layers=[mp.PML(ABSORBER)], eps_averaging=False,
    )  # fmt: skip
    inset = MARGIN / 2
    reach = wide - inset
    sides = [
        {"center": at(reach / 2, high - inset), "size": mp.Vector3(reach)},
        {"center": at(reach, middle), "size": mp.Vector3(0, 0, tall - 2 * inset)},
        {"center": at(reach / 2, inset - low), "size": mp.Vector3(reach), "weight": -1},
    ]
    far = simulation.add_near2far(1, 0, 1, *(mp.Near2FarRegion(**side) for side in sides))
    flux = simulation.add_flux(1, 0, 1, *(mp.FluxRegion(**side) for side in sides))
    simulation.run(until_after_sources=model.get("crossings", 8) * (tall + wide))
    distance = 1e5
    e_x, e_y, _, h_x, h_y, _ = simulation.get_farfield(far, mp.Vector3(0, 0, distance))
    intensity = (np.conj(e_x) * h_y - np.conj(e_y) * h_x).real * distance**2
    directivity = 10 * np.log10(4 * np.pi * intensity / mp.get_fluxes(flux)[0])
    print("\n" + json.dumps({"directivity_dbi": directivity, "seconds": time.perf_counter() - start}))


if __name__ == "__main__":
    mp.verbosity(0)
    main()
