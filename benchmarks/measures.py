"""Timing on a machine whose speed drifts, and the rows of the table."""

import statistics
import subprocess
import time

import numpy as np
import psutil
from scipy.stats import binom

from tests.support import COMMAND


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


def in_turns(above, below, rounds):
    """The median reading of each, and each round's ratio. Taking turns to go first cancels a drift."""
    readings = np.array([(above(), below()) if n % 2 else (below(), above())[::-1] for n in range(rounds)])
    return *np.median(readings, axis=0), readings[:, 0] / readings[:, 1]


def result(values, unit="×"):
    """One value, or the median of several with its 95 % confidence interval, from their order alone."""
    values, text = np.sort(values, None), f"{np.median(values):.3g} {unit}"
    outside = int(binom.ppf(0.025, len(values), 0.5))
    return f"{text} ({values[outside - 1]:.3g} to {values[-outside]:.3g})" if outside else text


def at_least(what, measured, values, target, unit="×"):
    return what, measured, result(values, unit), f"≥ {target} {unit}", np.median(values) >= target


def at_most(what, measured, values, target, unit="×"):
    return what, measured, result(values, unit), f"≤ {target:.3g} {unit}", np.median(values) <= target


def peak_memory(*arguments):
    peak = 0
    with subprocess.Popen([*COMMAND, *arguments], stdout=subprocess.DEVNULL) as job:
        process = psutil.Process(job.pid)
        while job.poll() is None:
            peak = max(peak, process.memory_info().rss)
            time.sleep(0.002)
    return peak
