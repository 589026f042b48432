"""Four antennas with conical horns, and their figures from a separate moment-method program."""

import dualrefl_cad as dr

DESIGNS = {
    "ade20": {
        "frequency": "10 GHz",
        "optics": {"family": "ade", "main_diameter": 600, "sub_diameter": 150, "edge_angle": 42, "path_length": 330},
        "main": {"thickness": 4, "rim": "none"},
        "sub": {"thickness": 4, "rim": "none"},
        "feed": {
            "horn": {
                "waveguide_diameter": 22,
                "aperture_diameter": 54,
                "flare_length": 75,
                "phase_center_depth": 6,
                "waveguide_length": 90,
                "thickness": 2,
            }
        },
    },
    "cass20": {
        "frequency": "10 GHz",
        "optics": {
            "family": "cassegrain",
            "main_diameter": 600,
            "sub_diameter": 135,
            "edge_angle": 28,
            "path_length": 390,
        },
        "main": {"thickness": 4, "rim": "none", "hole_diameter": 80},
        "sub": {"thickness": 4, "rim": "none"},
        "feed": {
            "horn": {
                "waveguide_diameter": 22,
                "aperture_diameter": 72,
                "flare_length": 120,
                "phase_center_depth": 10,
                "waveguide_length": 90,
                "thickness": 2,
            }
        },
    },
    "adc45": {
        "frequency": "15 GHz",
        "optics": {"family": "adc", "main_diameter": 900, "sub_diameter": 140, "edge_angle": 27, "path_length": 520},
        "feed": {
            "horn": {
                "waveguide_diameter": 15,
                "aperture_diameter": 52,
                "flare_length": 110,
                "phase_center_depth": 8,
                "waveguide_length": 60,
                "thickness": 1.5,
            }
        },
    },
    "ade120": {
        "frequency": "30 GHz",
        "optics": {"family": "ade", "main_diameter": 1200, "sub_diameter": 150, "edge_angle": 35, "path_length": 600},
        "main": {"thickness": 3, "rim": {"style": "flange", "width": 24}},
        "sub": {"back": "solid"},
        "feed": {
            "horn": {
                "waveguide_diameter": 7.5,
                "aperture_diameter": 24,
                "flare_length": 45,
                "phase_center_depth": 3,
                "waveguide_length": 30,
                "thickness": 1,
            }
        },
    },
}
# Directivity; return loss; the horn alone; the E plane at 5°, 10°, 30° and 180°; the H plane at 5°, 10° and 30°;
# and the gain by rays with the horn's true pattern.
FIGURES = {
    "ade20": (32.54, 20.3, 14.47, (18.13, 6.69, -2.99, 7.26), (23.30, 10.55, -11.58), 34.64),
    "cass20": (32.81, 9.9, 16.86, (13.03, 11.17, 0.77, -0.56), (15.51, 11.22, -2.31), 33.59),
    "adc45": (40.94, 20.5, 17.49, (3.60, -11.27, -0.23, 3.85), (9.23, -12.11, -2.04), 41.60),
    "ade120": (49.55, 29.3, 17.00, (1.63, -2.12, -3.97, 3.58), (2.17, -8.50, -7.70), 50.30),
}


def reference(name, **tables):
    data = DESIGNS[name]
    return dr.Design(**data | {key: data.get(key, {}) | v if isinstance(v, dict) else v for key, v in tables.items()})


def _body(name, profile, permittivity=None, loss_tangent=None):
    made = {"permittivity": permittivity, "loss_tangent": loss_tangent} if permittivity else {"material": "aluminium"}
    return {"name": name, "profile": profile} | made


_CONE = [[0, -110], [11.5, -69], [28, 5.5], [70, 86.5], [55, 88.5], [33, 85], [16, 77.5], [0, 66]]
PLASTIC = {
    "ade20-solid": [_body("cone", _CONE, 2.08, 0.0004)],
    "ade20-shell": [_body("cone", [[27.5, 5], [28.5, 5], [74.5, 85], [73.5, 85]], 4.3, 0.015)],
    "cass20-radome": [
        _body("drum", [[299, 9], [301, 9], [301, 150], [299, 150]]),
        _body("lining", [[289, 25], [300, 25], [300, 140], [289, 140]], 1.6, 0.6),
        _body("cover", [[0, 180], [300.5, 149], [300.5, 152], [0, 183]], 2.8, 0.008),
    ],
}
# From NGSolve at order 6: directivity; dielectric loss; |S11|; the E plane at 5°, 10°, 30°, 90° and 180°; and the H
# plane at the first four.
PLASTIC_FIGURES = {
    "ade20-solid": (30.95, 0.121, 0.167, (19.60, 10.50, -7.45, -2.43, 0.61), (23.00, 5.80, -12.98, -4.79)),
    "ade20-shell": (33.25, 0.060, 0.274, (20.45, 6.82, -3.53, -3.86, -3.22), (23.75, 10.63, -5.82, -9.66)),
    "cass20-radome": (31.45, 0.308, 0.475, (13.89, 13.60, 4.28, -23.75, -4.64), (11.05, 10.91, -15.07, -24.54)),
}


def with_plastic(name):
    return reference(name.partition("-")[0], bodies=PLASTIC[name])
