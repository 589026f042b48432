"""One shape at one frequency, solved with its slopes along each variable. It can run on another machine."""

from typing import NamedTuple

from ...fullwave.bodies import Bodies
from ...fullwave.machine import blas_threads
from ...fullwave.sensitivity import changes_of
from ...fullwave.solve import System, driven_by_port
from ...geometry.vectors import Array
from .reading import Envelope, Reading, read


class Probe(NamedTuple):
    bodies: Bodies
    frequency: float
    factor: float
    """Of that frequency over the one that `bodies` are for."""
    speeds: Array
    """(points, variables), in radians of phase at the bodies' own frequency."""
    noise: tuple[float, float] | None
    envelope: Envelope | None


def probed(probe: Probe) -> Reading:
    with blas_threads(1):
        system = System(probe.bodies.retuned(probe.factor), 1)
        changes = changes_of(system, driven_by_port(system), probe.factor * probe.speeds)
        return read(changes, probe.frequency, probe.noise, probe.envelope)
