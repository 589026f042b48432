"""From any sufficient set of values to the five inputs."""

from collections.abc import Callable
from typing import Any

import numpy as np

from ..design.choices import CLASSICAL
from ..errors import refuse
from ..geometry.vectors import Array
from .conics import ELLIPTIC, Inputs, conics, exists, path_lengths
from .words import is_length, measure

FIVE = Inputs._fields
_SAME = 1e-6  # relative distance within which two solutions are one antenna
_SEARCHED = {  # where the search starts; lengths as multiples of a given one
    "main_diameter": (0.3, 30.0),
    "sub_diameter": (0.01, 0.7),
    "blockage_diameter": (0.01, 0.7),
    "edge_angle": (1.0, 85.0),
    "path_length": (0.1, 10.0),
}


def assemble(family: str, values: dict[str, Any]) -> Inputs:
    """The five inputs, with the default for a blockage diameter that is left out."""
    default = 0.0 if family in CLASSICAL else values["sub_diameter"]
    return Inputs(**({"blockage_diameter": default} | {k: v for k, v in values.items() if k in FIVE}))


def slopes_at(family: str, fixed: dict[str, float], point: dict[str, float]) -> dict[str, Array]:
    """Each value's change with the logarithm of each input in `point`, by central differences."""
    steps = np.array([*point.values()]) * (1 + 1e-6 * np.vstack([np.eye(len(point)), -np.eye(len(point))]))
    values = measure(family, assemble(family, fixed | dict(zip(point, steps.T, strict=True))))
    return {name: np.subtract(*np.split(value + 0 * steps[:, 0], 2)) / 2e-6 for name, value in values.items()}


def candidates(family: str, given: dict[str, float]) -> list[Inputs]:
    """Every antenna that has the `given` values, which must be just enough; shortest path first."""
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
        found = _search(
            family,
            known,
            targets,
            [name for name in FIVE if name in unknown or (name not in known and len(targets) > len(unknown))],
        )
    return [inputs for inputs in found if exists(conics(family, inputs))]


def _search(family: str, known: dict[str, float], targets: dict[str, float], unknown: list[str]) -> list[Inputs]:
    """Newton's method in the logarithms of the unknowns, from many seeded starts at once."""
    lengths = [abs(v) for k, v in (known | targets).items() if is_length(k) and v]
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
    if name in ("main_principal_z", "back_focal_distance", "depth", "sub_principal_z"):
        return (value - target) / size
    if name.endswith("_angle"):
        return np.asarray(np.radians(value - target))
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
