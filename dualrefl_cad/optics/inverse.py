"""From any sufficient set of values to the five inputs."""

from collections.abc import Callable
from typing import Any

import numpy as np

from ..design.tables import CLASSICAL
from ..design.units import Scale
from ..errors import DesignError, Problem, refuse
from ..geometry.vectors import Array
from .conics import ELLIPTIC, Inputs, conics, exists, main_height, path_lengths

FIVE = Inputs._fields
UNITLESS = ("f_over_d", "eccentricity", "magnification")
_SAME = 1e-6  # relative distance within which two solutions are one antenna
_TYPICAL = {  # an ordinary antenna of any family, on which to test values for independence
    "main_diameter": 100.0,
    "sub_diameter": 11.0,
    "blockage_diameter": 13.0,
    "edge_angle": 27.0,
    "path_length": 83.0,
}
_SEARCHED = {  # where the search starts; lengths as multiples of a given one
    "main_diameter": (0.3, 30.0),
    "sub_diameter": (0.01, 0.7),
    "blockage_diameter": (0.01, 0.7),
    "edge_angle": (1.0, 85.0),
    "path_length": (0.1, 10.0),
}


def measure(family: str, inputs: Inputs) -> dict[str, Any]:
    """Every value that a design may give, for these inputs."""
    s = conics(family, inputs)
    with np.errstate(all="ignore"):
        return inputs._asdict() | {
            "focal_length": s.focal_length,
            "f_over_d": s.focal_length / inputs.main_diameter,
            "depth": main_height(s, inputs.main_diameter / 2) - main_height(s, inputs.blockage_diameter / 2),
            "eccentricity": s.two_c / s.two_a,
            "interfocal_distance": s.two_c,
            "magnification": abs((s.two_c + s.two_a) / (s.two_c - s.two_a)),
            "sub_principal_z": s.v_s,
            "main_principal_z": s.v_m,
        }


def show(name: str, value: float, scale: Scale, digits: int = 6) -> str:
    if name in UNITLESS or name == "edge_angle":
        return f"{value:.{digits}g}" + "°" * (name == "edge_angle")
    return scale.show(value, digits)


def assemble(family: str, values: dict[str, Any]) -> Inputs:
    """The five inputs, with the default for a blockage diameter that is left out."""
    default = 0.0 if family in CLASSICAL else values["sub_diameter"]
    return Inputs(**({"blockage_diameter": default} | {k: v for k, v in values.items() if k in FIVE}))


def candidates(family: str, given: dict[str, float], scale: Scale) -> list[Inputs]:
    """Every antenna that has the `given` values, shortest path first."""
    known = {name: value for name, value in given.items() if name in FIVE}
    targets = {name: value for name, value in given.items() if name not in FIVE}
    unknown = [name for name in FIVE if name not in known and name != "blockage_diameter"]
    if not unknown and not targets:
        found = [assemble(family, known)]
    elif unknown == ["path_length"] and list(targets) in (["focal_length"], ["f_over_d"]):
        focal = targets.get("focal_length") or targets["f_over_d"] * known["main_diameter"]
        base = assemble(family, known | {"path_length": 0.0})
        found = [base._replace(path_length=path) for path in path_lengths(family, base, focal)]
    else:
        found = _search(family, known, targets, _unknowns(family, given, scale))
    return [inputs for inputs in found if exists(conics(family, inputs))]


def _unknowns(family: str, given: dict[str, float], scale: Scale) -> list[str]:
    """The inputs to search for, once it is sure that the values are just enough."""
    free = [name for name in FIVE if name != "blockage_diameter"]
    names = [name for name in given if name != "blockage_diameter"]
    if family in CLASSICAL or given.get("blockage_diameter") == 0:
        base = {"blockage_diameter": 0.0}
    elif "blockage_diameter" in given or (len(names) > 4 and not set(free) <= set(names)):
        base, free, names = {}, list(FIVE), list(given)
    else:
        base = {}
    point = np.array([_TYPICAL[name] for name in free])
    steps = point * (1 + 1e-6 * np.vstack([np.eye(len(free)), -np.eye(len(free))]))
    values = measure(family, assemble(family, base | dict(zip(free, steps.T, strict=True))))
    slopes = {k: np.subtract(*np.split(v, 2)) for k, v in values.items() if np.ndim(v)}

    def rank(chosen: list[str]) -> int:
        rows = [slopes[name] / np.linalg.norm(slopes[name]) for name in chosen]
        return int(np.linalg.matrix_rank(np.array(rows), tol=1e-6)) if rows else 0

    held = rank(names)
    spare = [name for name in names if rank([other for other in names if other != name]) == held]
    helpful = [name for name in slopes if name not in given and rank([*names, name]) > held]
    helpful = [name for name in helpful if name != "blockage_diameter"]
    problems = []
    if spare:
        message = f"optics has too many values: {', '.join(spare)} depend on each other; "
        message += f"drop {len(names) - held} of them"
        if len(names) == len(free) + 1 == held + 1:
            message += _implied(family, given, spare[-1], scale)
        problems.append(Problem(f"optics.{spare[-1]}", message))
    if held < len(free):
        message = f"optics has too few values: add {len(free) - held} of {', '.join(helpful)}"
        problems.append(Problem(f"optics.{helpful[0]}", message))
    if problems:
        raise DesignError(*problems)
    return [name for name in free if name not in given]


def _implied(family: str, given: dict[str, float], name: str, scale: Scale) -> str:
    others = candidates(family, {k: v for k, v in given.items() if k != name}, scale)
    if len(others) != 1:
        return ""
    implied = show(name, measure(family, others[0])[name], scale)
    return f" (the others give {name} = {implied}; the design says {show(name, given[name], scale)})"


def _search(family: str, known: dict[str, float], targets: dict[str, float], unknown: list[str]) -> list[Inputs]:
    """Newton's method in the logarithms of the unknowns, from many seeded starts at once."""
    lengths = [abs(v) for k, v in (known | targets).items() if k not in (*UNITLESS, "edge_angle") and v]
    if not lengths:
        raise refuse("optics", "has no length other than zero to set its size; add main_diameter")
    size = known.get("main_diameter", max(lengths))

    def inputs_at(x: Array) -> Inputs:
        return assemble(family, known | dict(zip(unknown, np.exp(np.moveaxis(x, -1, 0)), strict=True)))

    def misfit(x: Array) -> Array:
        values = measure(family, inputs_at(x))
        rows = [_misfit(family, name, values[name], target, size) for name, target in targets.items()]
        return np.stack(np.broadcast_arrays(*rows), axis=-1)

    spans = np.log([np.multiply(_SEARCHED[name], 1 if name == "edge_angle" else size) for name in unknown])
    x = np.random.default_rng(0).uniform(spans[:, 0], spans[:, 1], (600 * len(unknown), len(unknown)))
    with np.errstate(all="ignore"):
        x = _newton(misfit, x[exists(conics(family, inputs_at(x)))][: 60 * len(unknown)])
    found: list[Array] = []
    for row in x:
        if not any(abs(row - other).max() < _SAME for other in found):
            found.append(row)
    return sorted((Inputs(*map(float, inputs_at(row))) for row in found), key=lambda i: i.path_length)


def _misfit(family: str, name: str, value: Array, target: float, size: float) -> Array:
    """Smooth measures: e and the magnification themselves pass through infinity."""
    if name == "eccentricity":
        return value - target if family in ELLIPTIC else 1 / value - 1 / target
    if name in ("main_principal_z", "depth", "sub_principal_z"):
        return (value - target) / size
    return 1 - target / value if name in ("focal_length", "f_over_d") else np.log(value / target)


def _newton(misfit: Callable[[Array], Array], x: Array) -> Array:
    """The rows of x (starts, n) that converge, best first."""
    n = x.shape[1]
    probes = 1e-7 * np.vstack([np.zeros(n), np.eye(n)])[:, None]
    for _ in range(60):
        values = misfit(x + probes)
        slopes = np.moveaxis((values[1:] - values[0]) / 1e-7, 0, -1)
        alive = np.isfinite(slopes).all(axis=(1, 2)) & (abs(np.linalg.det(slopes)) > 1e-14)
        step = np.linalg.solve(slopes[alive], values[0][alive, :, None])[..., 0]
        longest = abs(step).max(axis=1, keepdims=True)
        x = x[alive] - step / np.maximum(1, longest / 0.5)
        if not (longest > 1e-13).any():
            break
    error = abs(misfit(x)).max(axis=1)
    order = np.argsort(error)
    return np.asarray(x[order[error[order] < 1e-11]])
