"""Grids of directions, and the pairs of unit vectors that field components refer to. Angles are in degrees.

The az/el grids are GRASP's, as python-graspfile's documentation gives them; CST's two are those without the minus.
"""

import numpy as np

from ...geometry.vectors import Array

_MIRRORED = {"-az-el": "az-el", "-el-az": "el-az"}


def _cosines_and_sines(angles: Array) -> list[Array]:
    return [function(np.radians(column)) for function in (np.cos, np.sin) for column in angles.T]


def directions(grid: str, angles: Array) -> Array:
    """(n, 3) unit vectors."""
    if grid in _MIRRORED:
        return directions(_MIRRORED[grid], angles * (-1, 1))
    if grid == "uv":
        return np.column_stack([angles, np.sqrt((1 - (angles**2).sum(axis=1)).clip(0))])
    if grid == "true-view":  # Az = −θ cos φ and El = θ sin φ
        azimuth, elevation = angles.T
        angles = np.column_stack([np.hypot(azimuth, elevation), np.degrees(np.arctan2(elevation, -azimuth))])
    cos_a, cos_b, sin_a, sin_b = _cosines_and_sines(angles)
    if grid == "az-el":
        return np.column_stack([sin_a * cos_b, sin_b, cos_a * cos_b])
    if grid == "el-az":
        return np.column_stack([sin_a, cos_a * sin_b, cos_a * cos_b])
    return np.column_stack([sin_a * cos_b, sin_a * sin_b, cos_a])


def coordinates(grid: str, unit: Array) -> Array:
    """The inverse of `directions`, in the principal ranges. At a pole the free angle is 0."""
    if grid in _MIRRORED:
        return np.asarray(coordinates(_MIRRORED[grid], unit) * (-1, 1))
    x, y, z = unit.T.round(12) + 0.0
    if grid == "uv":
        return np.column_stack([np.where(z < 0, np.nan, x), y])
    if grid == "az-el":
        return np.column_stack(tuple(np.degrees([np.arctan2(x, z), np.arctan2(y, np.hypot(x, z))])))
    if grid == "el-az":
        return np.column_stack(tuple(np.degrees([np.arctan2(x, np.hypot(y, z)), np.arctan2(y, z)])))
    theta, phi = np.degrees(np.arctan2(np.hypot(x, y), z)), np.arctan2(y, x)
    if grid == "true-view":
        return np.column_stack([-theta * np.cos(phi), theta * np.sin(phi)])
    return np.column_stack([theta, np.degrees(phi)])


def namesakes(grid: str, angles: Array) -> list[Array]:
    """The coordinates of the same directions: these, and those reached by going on over a pole."""
    a, b = angles.T
    other = {
        "theta-phi": (-a, b + 180),
        "az-el": (a + 180, 180 - b),
        "el-az": (180 - a, b + 180),
    }.get(_MIRRORED.get(grid, grid))
    return [angles, np.column_stack(other)] if other else [angles]


def basis(name: str, grid: str, angles: Array) -> Array:
    """(n, 2, 3): the two unit vectors at each sample.

    "theta-phi", "az-el" and "el-az" point along their own coordinates, and "ludwig-3" is horizontal and vertical.
    On their own grid they follow the file's angles past a pole, unless the name has "own". "swapped" exchanges them.
    """
    kind, *manner = name.split()
    home = "theta-phi" if kind == "ludwig-3" else kind
    if grid != home or "own" in manner:
        angles = coordinates(home, directions(grid, angles))
    cos_a, cos_b, sin_a, sin_b = _cosines_and_sines(angles)
    zero = np.zeros(len(angles))
    if home == "az-el":
        pair = np.array([(cos_a, zero, -sin_a), (-sin_a * sin_b, cos_b, -cos_a * sin_b)])
    elif home == "el-az":
        pair = np.array([(cos_a, -sin_a * sin_b, -sin_a * cos_b), (zero, cos_b, -sin_b)])
    else:
        pair = np.array([(cos_a * cos_b, cos_a * sin_b, -sin_a), (-sin_b, cos_b, zero)])
    if kind == "ludwig-3":
        pair = np.array([pair[0] * cos_b - pair[1] * sin_b, pair[0] * sin_b + pair[1] * cos_b])
    return np.asarray(pair[:: -1 if "swapped" in manner else 1].transpose(2, 0, 1))


def is_at_home(name: str, grid: str) -> bool:
    """Whether the grid's own angles orient the basis."""
    return name.split()[0].replace("ludwig-3", "theta-phi") == grid


def at_a_pole(name: str, unit: Array) -> Array:
    """Where the basis has no one orientation."""
    kind = name.split()[0]
    along = -unit[:, 2] if kind == "ludwig-3" else abs(unit[:, {"el-az": 0, "az-el": 1, "theta-phi": 2}[kind]])
    return np.asarray(along > 1 - 1e-13)


def ludwig(angles: Array, vectors: Array) -> Array:
    """(n, 2): the horizontal and vertical components of fields (n, 3), at θ and φ."""
    return np.asarray(np.einsum("nck,nk->nc", basis("ludwig-3", "theta-phi", angles), vectors))


def frame_about(axis: Array) -> Array:
    """(3, 3): the least turn that takes +z to `axis`, so that its columns are the new x, y and z. −z keeps x."""
    x, y, z = axis
    if z < -1 + 1e-9:
        return np.diag([1.0, -1, -1])
    k = 1 / (1 + z)
    return np.array([[1 - k * x * x, -k * x * y, x], [-k * x * y, 1 - k * y * y, y], [-x, -y, z]])
