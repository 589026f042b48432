"""Seeded antennas with every kind of cover."""

import numpy as np

import dualrefl_cad as dr

_OPTICS = {"ade": (50, 0.48), "adc": (35, 0.55), "cassegrain": (32, 0.6), "gregorian": (30, 0.85)}


def covered(seed):
    pick = np.random.default_rng(seed)
    family, diameter = list(_OPTICS)[seed % 4], pick.uniform(330, 480)
    edge, path = _OPTICS[family]
    optics = {"main_diameter": diameter, "sub_diameter": pick.uniform(90, 120), "path_length": path * diameter}
    horn = {"style": ["conical", "dual-mode", "conical", "corrugated", "conical"][seed % 5]}
    if family == "ade" and seed % 8:
        horn = {"waveguide_diameter": 22, "aperture_diameter": 22, "flare_length": 20}
    lining = {
        "permittivity": pick.uniform(1.1, 4),
        "loss_tangent": pick.uniform(0.1, 2),
        "thickness": pick.uniform(3, 20),
    }
    tables = {
        "support": {"style": ["solid", "shell", "foam"][seed % 3]},
        "radome": {"style": ["flat", "cone", "dome"][seed // 2 % 3], "permittivity": pick.uniform(1.03, 12)},
        "shroud": {"absorber": lining if seed % 7 else False},
        "main": {"rim": ["skirt", "flange", "none"][seed // 4 % 3]},
    }
    tables["radome"] |= {"thickness": pick.uniform(0.5, 3)} if seed % 2 else {}
    optics |= {"family": family, "edge_angle": edge}
    return dr.Design(frequency="10 GHz", optics=optics, feed={"horn": horn}, **tables)
