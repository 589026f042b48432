"""Writes one known far field in each format, from the formats' definitions."""

import numpy as np

THETA, PHI = np.arange(0, 181, 3.0), np.arange(0, 361, 15.0)
PHASE_CENTER = -0.8  # wavelengths


def ludwig(theta, phi, jones=(1, 0)):
    """A cos^6 by cos^9 horn: its horizontal and vertical components, and its θ and φ ones."""
    t, p = np.radians(theta), np.radians(phi)
    front, phase = np.maximum(np.cos(t), 0), np.exp(2j * np.pi * PHASE_CENTER * np.cos(t))
    e_theta = front**6 * (jones[0] * np.cos(p) + jones[1] * np.sin(p)) * phase
    e_phi = front**9 * (jones[1] * np.cos(p) - jones[0] * np.sin(p)) * phase
    return e_theta * np.cos(p) - e_phi * np.sin(p), e_theta * np.sin(p) + e_phi * np.cos(p), e_theta, e_phi


def rows(*columns):
    parts = [part for c in columns for part in ((c.real, c.imag) if np.iscomplexobj(c) else (c,))]
    return "".join(" ".join(f"{x: .8E}" for x in row) + "\n" for row in zip(*parts, strict=True))


def ticra(theta, phi, icomp, jones):
    h, v, e_theta, e_phi = ludwig(theta, phi, jones)
    return rows(*{1: (e_theta, e_phi), 2: ((h + 1j * v) / 2**0.5, (h - 1j * v) / 2**0.5), 3: (h, v)}[icomp])


def grid(theta_fastest=True):
    return [a.ravel() for a in np.meshgrid(THETA, PHI, indexing="xy" if theta_fastest else "ij")]


def cut(icomp=3, phis=PHI[:-1], theta=THETA, jones=(1, 0)):
    head = f"{theta[0]} 3.0 {len(theta)} {{}} {icomp} 1 2\n"
    return "".join("a title\n" + head.format(phi) + ticra(theta, phi + 0 * theta, icomp, jones) for phi in phis)


def conical_cut():
    return "".join(f"\n0.0 15.0 25 {theta} 1 2 2\n" + ticra(theta + 0 * PHI, PHI, 1, (1, 0)) for theta in THETA)


def grd():
    head = "Field data\nFREQUENCIES [GHz]:\n 0.1E+02\n++++\n1\n1 2 2 7\n0 0\n0.0 0.0 360.0 180.0\n25 61 0\n"
    return head + ticra(*grid(False), 2, (1, 0))


def uv_grd():
    axis, text = np.linspace(-1, 1, 61), "++++\n1\n1 3 2 1\n0 0\n-1.0 -1.0 1.0 1.0\n61 61 1\n"
    for v in axis:
        inside = np.flatnonzero(np.hypot(axis, v) <= 1)
        theta, phi = np.degrees([np.arcsin(np.hypot(axis[inside], v)), np.arctan2(v, axis[inside])])
        text += f"{inside[0] + 1} {len(inside)}\n" + ticra(theta, phi, 3, (1, 0))
    return text


def ffs():
    theta, phi = grid()
    head = "// CST\n\n3.0\n// Type\nFarfield\n2\n0 0 0\n0 0 1\n1 0 0\n" + "-1\n-1\n-1\n{}\n\n" * 2
    blocks = ["// counts\n25 61\n" + rows(phi, theta, *ludwig(theta, phi, jones)[2:]) for jones in ((0, 1), (1, 0))]
    return head.format(9e9, 1e10) + "".join(blocks)


def cst(first="Theta", second="Phi", unit="V/m", elevation=False):
    a, b = theta, phi = [x[:-61] for x in grid()]
    if elevation:
        a, b = (x.ravel() for x in np.meshgrid(np.arange(-90, 91, 3.0), np.arange(-180, 180, 3.0)))
    el, az = np.radians([a, b])
    if elevation:
        theta, phi = np.degrees([np.arccos(np.cos(el) * np.cos(az)), np.arctan2(np.sin(el), np.cos(el) * np.sin(az))])
    h, v, e_theta, e_phi = ludwig(theta, phi)
    t, p = np.radians([theta, phi])
    vector = e_theta * [np.cos(t) * np.cos(p), np.cos(t) * np.sin(p), -np.sin(t)] + e_phi * [
        -np.sin(p),
        np.cos(p),
        0 * p,
    ]
    along_az, along_el = (
        [np.cos(az), 0 * az, -np.sin(az)],
        [-np.sin(el) * np.sin(az), np.cos(el), -np.sin(el) * np.cos(az)],
    )
    one, two = {
        "Theta": (e_theta, e_phi),
        "Horiz": (h, v),
        "Left": ((e_theta - 1j * e_phi) / 2**0.5, (e_theta + 1j * e_phi) / 2**0.5),
        "Azimu": ((vector * along_az).sum(axis=0), (vector * along_el).sum(axis=0)),
    }[first]
    size = abs if unit == "V/m" else lambda x: 20 * np.log10(abs(x) + 1e-10)
    head = "Elev. [deg.] Azim. [deg.]" if elevation else "Theta [deg.] Phi [deg.]"
    head += (
        f" Abs(E)[{unit}] " + "".join(f"Abs({n})[{unit}] Phase({n})[deg.] " for n in (first, second)) + "Ax.Ratio[ ]\n"
    )
    return (
        head
        + "-" * 80
        + "\n"
        + rows(a, b, size(h), size(one), np.angle(one, True), size(two), np.angle(two, True), 0 * a)
    )


def ffd():
    return "0 180 61\n0 360 25\nFrequencies 1\nFrequency 1e10\n" + rows(*ludwig(*grid(False))[2:])


def ffe():
    head = (
        "##File Type: Far field\n** note\n\n#Frequency: 1.0E+010\n#No. of Theta Samples: 61\n#No. of Phi Samples: 25\n"
    )
    theta, phi = grid()
    return (
        head
        + '# "Theta" "Phi" "Re(Etheta)""Im(Etheta)" "Re(Ephi)" "Im(Ephi)" "Gain(Total)"\n'
        + rows(theta, phi, *ludwig(theta, phi)[2:], 0 * phi)
    )
