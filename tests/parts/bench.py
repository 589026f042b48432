"""An antenna's parts as meshes, put together."""

import subprocess

import manifold3d
import numpy as np

import dualrefl_cad as dr
from dualrefl_cad.parts.assembly import assemble
from dualrefl_cad.parts.common.shapes import Cylinder, moved, primitives, turn
from dualrefl_cad.solids.model import Model
from tests.support import program

FITTED = {
    "frequency": "30 GHz",
    "main": {"rim": {"style": "flange"}, "hub": {"separate": True}},
    "sub": {"back": "solid", "adjuster": True},
    "struts": {"fittings": True},
    "feed": {"horn": {}, "mount": True},
    "export": {"tolerance": 0.05},
}


class Bench:
    def __init__(self, antenna):
        self.model = Model(assemble(antenna))
        self.slack = 2 * self.model.design.export.tolerance
        self.copies = {name: (part, angle) for part in self.model.parts for name, angle in part.copies()}
        self.solids = {name: solid(self.model, *copy) for name, copy in self.copies.items()}
        self.bores = [
            (name, *moved(np.array([tool.start, tool.end]), turn(angle)), tool.radius)
            for name, (part, angle) in self.copies.items()
            for tool in primitives(part.shape)[1:]
            if isinstance(tool, Cylinder) and part.role != "screw"
        ]

    def in_the_way(self, tool, but=()):
        limit = 0.02 * tool.volume()
        return [name for name, body in self.solids.items() if name not in but and (body ^ tool).volume() > limit]

    def mates(self, name, hole):
        """The other parts with a hole on the same line, within reach."""
        axis = (hole.end - hole.start) / hole.length
        return [
            other
            for other, start, end, _ in self.bores
            if other != name
            and max(np.linalg.norm(np.cross(point - hole.start, axis)) for point in (start, end)) < 1e-3
            and np.linalg.norm(start - hole.start) < 3 * hole.length + np.linalg.norm(end - start) + 40 * hole.radius
        ]


def solid(model, part, angle):
    mesh = model.mesh(part)
    vertices = np.ascontiguousarray(moved(mesh.vertices, turn(angle)))
    return manifold3d.Manifold(manifold3d.Mesh64(vertices, mesh.faces.astype(np.uint64)))


def drawing(antenna, folder, name):
    dr.export(antenna, folder, "pdf,stl")
    text = subprocess.check_output([program("pdftotext"), folder / f"{name}.pdf", "-"], encoding="utf-8")
    return " ".join(text.split())
