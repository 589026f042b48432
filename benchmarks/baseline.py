"""The script that people write today: a spline through 50 points, revolved and exported by CadQuery.

Usage: python -m benchmarks.baseline TOLERANCE FOLDER. It prints the seconds taken once warm, and runs
under a memory cap, since OCCT's mesher can take all there is.
"""

import sys
import time

import cadquery as cq
import numpy as np

from tests.support import KA, Theory

MEMORY_CAP = 12 << 30


def profiles():
    theory = Theory(*KA)
    r = np.linspace(KA[3] / 2, KA[1] / 2, 50)
    main = np.column_stack([r, (r - theory.focus[0]) ** 2 / (4 * theory.focal) + theory.focus[1] - theory.focal])
    angles = np.radians(np.linspace(0, KA[4], 50))
    rays = np.column_stack([np.sin(angles), np.cos(angles)])
    reach = (theory.two_a**2 - theory.focus @ theory.focus) / (2 * theory.two_a - 2 * rays @ theory.focus)
    return {"main": (main, -3), "sub": (rays * reach[:, None], 3)}


def export(tolerance, folder):
    for name, (points, wall) in profiles().items():
        back = (points + np.array([0, wall]))[::-1].tolist()
        section = cq.Workplane("XZ").spline(points.tolist()).lineTo(*back[0]).spline(back[1:], includeCurrent=True)
        solid = section.close().revolve(360, (0, 0, 0), (0, 1, 0)).val()
        solid.exportStep(f"{folder}/{name}.step")
        solid.exportStl(f"{folder}/{name}.stl", tolerance, relative=False)


if __name__ == "__main__":
    if sys.platform == "linux":
        import resource

        resource.setrlimit(resource.RLIMIT_AS, (MEMORY_CAP, MEMORY_CAP))
    export(5.0, sys.argv[2])
    start = time.perf_counter()
    export(float(sys.argv[1]), sys.argv[2])
    print(time.perf_counter() - start)
