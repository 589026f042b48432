"""Briefs small enough to search in seconds."""

import tomllib

import dualrefl_cad as dr
from dualrefl_cad.design.files import changed

SMALL = 'frequency = "10 GHz"\n[optics]\nfamily = "adc"\nmain_diameter = 300\n[optimize]\nmethod = "full-wave"\n'
ON_PLASTIC = {"optics.family": "ade", "support.style": "solid"}


def asking(**changes):
    return changed(dr.Design(**tomllib.loads(SMALL)), changes)
