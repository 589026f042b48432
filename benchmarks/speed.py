"""Measures every speed and size target in one run, and prints one table.

Usage: python -m benchmarks.speed [NAME...], to run only some of the functions in MEASURES.
"""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from functools import partial
from pathlib import Path

import numpy as np
import psutil
import trimesh
from dualrefl_service import Client

import dualrefl_cad as dr
from tests.servers import Server, gone, request_for, until
from tests.solids import opened_in_gmsh
from tests.support import COMMAND, EXAMPLES, KA, ROOT, Theory, design, dualrefl, run

ADE, THEORY = EXAMPLES / "ade.toml", Theory(*KA)


def seconds(job, repeats=7, warm=True):
    """The median."""
    if warm:
        job()
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        job()
        times.append(time.perf_counter() - start)
    return statistics.median(times)


def at_least(what, measured, ratio, target):
    return what, measured, f"{ratio:.3g} ×", f"≥ {target} ×", ratio >= target


def at_most(what, measured, value, target, unit="×"):
    return what, measured, f"{value:.3g} {unit}", f"≤ {target} {unit}", value <= target


def face_of(path, distance):
    """The triangles of an STL that lie on a reflecting face, and their greatest distance from theory."""

    def off(points):
        return abs(distance(np.hypot(points[..., 0], points[..., 1]), points[..., 2]))

    triangles = trimesh.load(path, process=False).triangles
    triangles = triangles[off(triangles).max(axis=1) < 2e-3]
    weights = np.array([(3, 3, 0), (0, 3, 3), (3, 0, 3), (2, 2, 2)]) / 6
    return len(triangles), off(weights @ triangles).max()


def measured(folder):
    count, error = face_of(folder / "main.stl", THEORY.off_main)
    return count, max(error, face_of(folder / "sub.stl", THEORY.off_sub)[1])


def against_the_baseline(folder):
    r = np.linspace(KA[3] / 2, KA[1] / 2, 10_001)
    slope = (r - THEORY.focus[0]) / (2 * THEORY.focal)
    gaussian = slope / (2 * THEORY.focal * r * (1 + slope**2) ** 2)
    curvature = np.trapezoid(np.sqrt(gaussian) * 2 * np.pi * r * np.hypot(1, slope), r)
    (theirs := folder / "baseline").mkdir()
    slack = 1.0  # the tolerance to ask OCCT for, over the error wanted
    for tolerance, target in ((0.05, 20), (0.01, 100)):
        job = partial(dr.export, dr.load(ADE, {"export.tolerance": tolerance}), folder / "ours", "step,stl")
        ours, (count, error) = seconds(job, 15), measured(folder / "ours")
        for _ in range(6):
            slow = float(
                run(sys.executable, "-m", "benchmarks.baseline", slack * error, theirs, cwd=ROOT).stdout.split()[-1]
            )
            their_count, their_error = measured(theirs)
            if abs(their_error / error - 1) < 0.03:
                break
            slack *= (error / their_error) ** 0.9
        figures = f"{ours:.3f} s at {error:.4f} mm; baseline {slow:.1f} s at {their_error:.4f} mm"
        yield at_least(f"STEP and STL at {tolerance} mm, faster than the baseline", figures, slow / ours, target)
        least = curvature / (2.598 * tolerance)
        figures = f"{count:,}; least {least:,.0f}; baseline {their_count:,}"
        yield at_most(f"Triangles on the main face at {tolerance} mm, over the least", figures, count / least, 1.5)


def scaling(folder):
    times, sizes = [], []
    for tolerance in (0.005, 0.0006):
        job = partial(dr.export, dr.load(ADE, {"export.tolerance": tolerance}), folder, "stl")
        times.append(seconds(job, 3))
        sizes.append(sum(file["bytes"] for file in job()["files"]))
    figures = f"{sizes[0] // 50:,} in {times[0]:.2f} s; {sizes[1] // 50:,} in {times[1]:.2f} s"
    yield at_most("Time for ten times the triangles", figures, 10 * (times[1] / sizes[1]) / (times[0] / sizes[0]), 12)
    peak = 0
    with subprocess.Popen(
        [*COMMAND, "export", folder / "manifest.json", "-o", folder], stdout=subprocess.DEVNULL
    ) as job:
        process = psutil.Process(job.pid)
        while job.poll() is None:
            peak = max(peak, process.memory_info().rss)
            time.sleep(0.002)
    figures = f"{peak / 1e6:.0f} MB for {sizes[1] / 1e6:.0f} MB of STL"
    yield at_most("Peak memory less 200 MB, over the STL's size", figures, (peak - 200e6) / sizes[1], 4)


def start_up(folder):
    cadquery = seconds(partial(run, sys.executable, "-c", "import cadquery"), 5)
    for name, arguments, target in (("solve", (), 0.2), ("export --format stl", ("-o", folder), 0.5)):
        taken = seconds(partial(dualrefl, *name.split(), ADE, *arguments))
        yield at_most(
            f"`dualrefl {name}`, over `import cadquery`", f"{taken:.2f} s; {cadquery:.2f} s", taken / cadquery, target
        )


def cancel(server):
    workers, call = server.workers(), server.stub.Export(request_for(design(main={"segments": {"bed": 120}})))
    next(call)
    time.sleep(1)
    call.cancel()
    return seconds(partial(until, lambda: any(map(gone, workers))), 1, warm=False)


def service(folder):
    found = dr.load(ADE, {"export.formats": "step,stl"})
    steps = request_for(dr.load(ADE, {"export.formats": "step"}))

    def drained(server, _):
        assert list(server.stub.Export(steps))[-1].manifest.files

    def stored(server, number):
        clients[server].export(found, folder / str(number))

    def rate(call, server):
        def calls(number):
            for _ in range(20):
                call(server, number)

        return 80 / seconds(lambda: list(threads.map(calls, range(4))), 1, warm=False)

    with ExitStack() as stack:
        servers = [stack.enter_context(Server(folder / f"server{n}", "--workers", n)).warm(n) for n in (1, 2)]
        clients = {server: stack.enter_context(Client(server.address)) for server in servers}
        threads = stack.enter_context(ThreadPoolExecutor(4))
        # The two sides of each ratio take turns, so that a drift in the machine's speed touches both.
        jobs = [partial(export, found, folder / "out") for export in (clients[servers[0]].export, dr.export)]
        remote, local = np.median([[seconds(job, 1) for job in jobs] for _ in range(25)], axis=0)
        figures = f"{remote:.3f} s; {local:.3f} s"
        yield at_most("`Export` over loopback, over the call in process", figures, remote / local, 1.25)
        for call, what in ((stored, "STEP and STL, stored by the client"), (drained, "STEP alone, to a bare stub")):
            one, two = np.median([[rate(call, server) for server in servers] for _ in range(5)], axis=0)
            figures = f"{two:.1f}; {one:.1f} exports a second"
            yield at_least(f"Throughput of two workers, over one: {what}", figures, two / one, 1.7)
        yield at_most("From a cancel inside OCCT to a free CPU", "", cancel(servers[1]), 1, "s")


def analysis(folder):
    for size in (20, 10_000):
        found = design(frequency=299_792_458_000 * size / KA[1], feed={"edge_taper_e": 12, "edge_taper_h": 16})
        yield at_most(
            f"Budget and four cuts at {size:,} λ", "", 1000 * seconds(partial(dr.analyze, found), 31), 20, "ms"
        )
    yield at_most(
        "Optimisation over four families",
        "",
        seconds(partial(dr.optimize, dr.load(EXAMPLES / "requirements.toml")), 3),
        5,
        "s",
    )
    ranges = {
        "optics.edge_angle": {"start": 20, "stop": 60, "count": 100},
        "optics.path_length": {"start": 450, "stop": 900, "count": 100},
    }
    (folder / "sweep.json").write_text(design(frequency=3e10, sweep=ranges).model_dump_json(exclude_none=True))
    taken = seconds(partial(dualrefl, "sweep", folder / "sweep.json", "-o", folder / "out"), 1, warm=False)
    yield at_most("Sweep of 10,000 designs, whole process", "", taken, 20, "s")


def hand_off(folder):
    taken = seconds(partial(dr.export, dr.load(EXAMPLES / "ka-terminal.toml"), folder / "all"), 3)
    yield at_most("`examples/ka-terminal.toml` in every format", "", taken, 5, "s")
    job = partial(dr.export, design(export={"body": "sheet", "max_edge": 1.9}), folder / "big", "nas")
    figures = f"{job()['checks']['assembly']['mesh']['triangles']:,} triangles"
    yield at_most("A million sheet triangles, meshed, checked and written as NASTRAN", figures, seconds(job, 3), 3, "s")

    edge, sheets = 6.0, design(export={"body": "sheet", "max_edge": 6.0, "tolerance": 0.6})
    dr.export(sheets, folder / "step", "step")
    ours = seconds(partial(dr.export, sheets, folder / "ours", "msh"))
    dr.export(sheets, folder / "ours", "stl")
    our_mesh = trimesh.util.concatenate([trimesh.load(folder / "ours" / f"{name}.stl") for name in ("main", "sub")])
    size = edge
    for _ in range(6):  # gmsh's size is a target, not a bound
        with opened_in_gmsh(folder / "step" / "assembly.step") as gmsh:
            gmsh.option.setNumber("Mesh.MeshSizeMax", size)
            theirs = seconds(partial(gmsh.model.mesh.generate, 2), 1, warm=False)
            gmsh.write(str(folder / "gmsh.stl"))
        their_mesh = trimesh.load(folder / "gmsh.stl")
        if (longest := their_mesh.edges_unique_length.max()) <= edge:
            break
        size *= 0.99 * edge / longest
    for name, mesh, taken in (("Our", our_mesh, ours), ("gmsh's", their_mesh, theirs)):
        lengths, angle = mesh.edges_unique_length / edge, np.degrees(mesh.face_angles.min())
        edges = f"edges {lengths.mean():.2f} mean, {lengths.max():.2f} longest"
        figures = f"{len(mesh.faces):,} triangles; {edges}; least angle {angle:.0f}°"
        yield f"{name} sheets with edges up to 6 mm", figures, f"{taken:.3g} s", "", None


MEASURES = (against_the_baseline, scaling, start_up, service, analysis, hand_off)


def main():
    print(
        f"{os.cpu_count()} cores, Python {sys.version.split()[0]}\n\n| What | Measured | Result | Target | Met |\n"
        + "|---" * 5
        + "|"
    )
    for measure in MEASURES:
        if measure.__name__ in sys.argv[1:] or not sys.argv[1:]:
            with tempfile.TemporaryDirectory() as folder:
                for *cells, met in measure(Path(folder)):
                    print("| " + " | ".join([*cells, "" if met is None else "yes" if met else "NO"]) + " |", flush=True)


if __name__ == "__main__":
    main()
