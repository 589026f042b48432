"""Open this in CQ-editor, or run: cq-cli --infile examples/cq_antenna.py --outfile antenna.step"""

import cadquery as cq

import dualrefl_cad as dr
from dualrefl_cad import plugin

plugin.register()

design = dr.Design(
    optics={"family": "ade", "main_diameter": "1.2 m", "sub_diameter": 150, "edge_angle": 35, "path_length": 600},
    main={"rim": "flange", "hub": {"bore": 30}},
)

# The reflectors are ordinary solids: here the hub gets two cable holes.
cable_holes = cq.Workplane().pushPoints([(-45, 0), (45, 0)]).circle(6).extrude(-300)
result = cq.Workplane().mainReflector(design).cut(cable_holes).subreflector(design)

show_object(result, name="antenna")  # noqa: F821 (CQ-editor and cq-cli provide it)
