"""The two conics in closed form, from the five inputs.

The equations are Moreira and Prata's (1997), rearranged in t = tan(θ/2) so that nothing is 0/0 as
D_B → 0 and nothing is infinite for a straight subreflector. They take floats or arrays alike.
"""

from typing import Any, NamedTuple

import numpy as np

from ..geometry.curve import Curve, polynomial

CROSSED = ("adg", "adh", "gregorian")
"""Families whose rays cross the axis between the reflectors: θ_E and X_S are negative (Table 1)."""
INVERTED = ("ade", "adh")
"""Families that send the feed's axial ray to the main reflector's outer rim."""
ELLIPTIC = ("ade", "adg", "gregorian")


class Inputs(NamedTuple):
    """Lengths in mm, the angle in degrees."""

    main_diameter: Any
    sub_diameter: Any
    blockage_diameter: Any
    edge_angle: Any
    path_length: Any


class Conics(NamedTuple):
    t_1: Any
    t_2: Any
    t_e: Any
    focal_length: Any
    v_s: Any
    v_m: Any
    p_x: Any
    p_z: Any
    two_a: Any
    two_c: Any
    flaws: dict[str, Any]
    """Each reason why the antenna might not exist, and whether it applies."""


def _table_1(family: str, inputs: Inputs) -> tuple[Any, Any, Any, Any]:
    """D_1, D_2, X_S and tan(θ_E/2), with the family's signs."""
    d_m, d_s, d_b, edge, _ = inputs
    side = -1.0 if family in CROSSED else 1.0
    d_1, d_2 = (d_m, d_b) if family in INVERTED else (d_b, d_m)
    return d_1, d_2, side * d_s / 2, side * np.tan(edge * (np.pi / 360))


def conics(family: str, inputs: Inputs) -> Conics:
    d_m, d_s, d_b, edge, path = inputs
    d_1, d_2, x_s, t_e = _table_1(family, inputs)
    with np.errstate(all="ignore"):
        t_1 = d_1 / (2 * path)  # eq. 1
        t_2 = (d_2 - 2 * x_s) / (2 * (path - x_s * t_e))
        f = (d_1 - d_2) / (4 * (t_1 - t_2))  # a ray that leaves the focus P at t lands at r = P_x + 2Ft
        v_s = (x_s / t_e - x_s * t_2 + (d_1 * t_2 - d_2 * t_1) / 2) / 2
        lead = path - 2 * f  # P lies lead·(1 + t_1²)/2 along the principal ray from the subreflector
        p_x, p_z = lead * t_1, v_s - lead * (1 - t_1**2) / 2
        two_a = v_s + lead * (1 + t_1**2) / 2
        flaws = {
            "makes the subreflector or the blockage as wide as the main reflector": (d_s >= d_m) | (d_b >= d_m),
            "needs an edge angle of 90° or more": edge >= 90,
            "puts the subreflector behind the feed": ~(v_s > 0) | (path <= x_s * t_e),
            "leaves no concave parabola for the main reflector": ~((f > 0) & (f < 1e6 * d_m)),
            "turns the subreflector inside out": (lead > 0) != (family in ELLIPTIC),
            "curls the subreflector inward past its widest point": abs(t_2 * t_e) > 1 - 1e-6,
        }
        return Conics(t_1, t_2, t_e, f, v_s, v_s - path * (1 - t_1**2) / 2, p_x, p_z, two_a, np.hypot(p_x, p_z), flaws)


def exists(solution: Conics) -> Any:
    return ~np.logical_or.reduce(np.broadcast_arrays(*solution.flaws.values()))


def path_lengths(family: str, inputs: Inputs, focal_length: float) -> list[float]:
    """Every positive ℓ_o that gives this focal length: eq. 1 makes it a quadratic."""
    d_1, d_2, x_s, t_e = _table_1(family, inputs)
    k, shift = (d_1 - d_2) / (2 * focal_length), x_s * t_e
    a, b, c = k, d_2 - d_1 - 2 * x_s - k * shift, d_1 * shift
    if b * b < 4 * a * c:
        return []
    q = -(b + np.copysign(np.sqrt(b * b - 4 * a * c), b)) / 2
    return sorted({float(root) for root in (q / a, c / q) if root > 0}) if q else []


def main_height(solution: Conics, r: Any) -> Any:
    return (r - solution.p_x) ** 2 / (4 * solution.focal_length) + solution.p_z - solution.focal_length


def main_curve(solution: Conics, inputs: Inputs) -> Curve:
    """The parabola, from its inner edge outward."""
    r_0, r_1 = inputs.blockage_diameter / 2, inputs.main_diameter / 2
    z_0, z_1 = main_height(solution, r_0), main_height(solution, r_1)
    middle = z_0 + (r_0 - solution.p_x) * (r_1 - r_0) / (4 * solution.focal_length)
    return polynomial([[(r_0, z_0), ((r_0 + r_1) / 2, middle), (r_1, z_1)]], "conic")


def sub_curve(solution: Conics, inputs: Inputs) -> Curve:
    """The conic, from the axis outward, with tan(θ/2) linear in its parameter.

    Seen from the feed it is R = (4a² − 4c²) / (4a − 2·û·P), which in t is a ratio of quadratics.
    """
    s, t = solution, solution.t_e
    latus = 2 * s.v_s * (inputs.path_length - 2 * s.focal_length)  # 4a² − 4c², without cancellation
    w_0, w_2 = 1 / s.v_s, (1 + t * t) * abs(2 * t / (1 + t * t)) / (inputs.sub_diameter / 2)
    w_1 = w_0 - 2 * s.p_x * t / latus
    arc = np.array([(0, 1, w_0), (abs(t), 1, w_1), (2 * abs(t), 1 - t * t, w_2)])
    return Curve(arc[None] * s.v_s)
