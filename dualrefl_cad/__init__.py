"""Exact CAD and RF figures for axially symmetric dual-reflector antennas.

The names here and those in `dualrefl_cad.plugin` are the public API. Every other module is private.
"""

from ._version import __version__
from .analysis.analyze import Analysis, analyze
from .analysis.optimize import Optimum, optimize
from .design.files import load
from .design.schema import Design
from .errors import DesignError, DesignWarning, DualreflError, ExportError, Problem
from .export import export
from .optics.antenna import solve
from .optics.solver import Optics

__all__ = [
    "Analysis",
    "Design",
    "DesignError",
    "DesignWarning",
    "DualreflError",
    "ExportError",
    "Optics",
    "Optimum",
    "Problem",
    "__version__",
    "analyze",
    "export",
    "load",
    "optimize",
    "solve",
]
