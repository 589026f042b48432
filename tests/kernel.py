"""Looks at exported files with other programs' eyes."""

import contextlib
import re

import cadquery as cq
import numpy as np
import trimesh
from OCP.BRep import BRep_Tool
from OCP.BRepGProp import BRepGProp
from OCP.GProp import GProp_GProps

from .support import missing, program, run


def read_step(path):
    """In mm, whatever the file's unit."""
    return cq.importers.importStep(str(path)).val()


def volume(shape):
    properties = GProp_GProps()
    BRepGProp.VolumePropertiesGK_s(shape.wrapped, properties, 1e-9, False, True)
    return properties.Mass()


def meridian(face, count=41):
    """r and z along a revolved face."""
    curve = BRep_Tool.Surface_s(face.wrapped).BasisCurve()
    points = np.array(
        [curve.Value(u).Coord() for u in np.linspace(curve.FirstParameter(), curve.LastParameter(), count)]
    )
    return np.hypot(points[:, 0], points[:, 1]), points[:, 2]


def reflecting_face(shape, distance):
    """The revolved face that is nearest to theory, and its greatest distance from it."""
    found = [(abs(distance(*meridian(f))).max(), f) for f in shape.Faces() if f.geomType() == "REVOLUTION"]
    return min(found, key=lambda pair: pair[0])[::-1]


def hit(face, start, direction):
    """Where a line crosses a face, nearest first, each with the face's normal there."""
    from OCP.gp import gp_Dir, gp_Lin, gp_Pnt
    from OCP.IntCurvesFace import IntCurvesFace_Intersector

    finder = IntCurvesFace_Intersector(face.wrapped, 1e-9)
    finder.Perform(gp_Lin(gp_Pnt(*start), gp_Dir(*direction)), 0, 1e9)
    order = sorted(range(1, finder.NbPnt() + 1), key=finder.WParameter)
    return [
        (
            np.array(finder.Pnt(i).Coord()),
            np.array(face.normalAt(finder.UParameter(i), finder.VParameter(i))[0].toTuple()),
        )
        for i in order
    ]


def sound_mesh(path):
    """An STL that trimesh finds to be one closed, outward body with no degenerate triangle."""
    mesh = trimesh.load(path)
    assert mesh.is_watertight
    assert mesh.is_winding_consistent
    assert mesh.volume > 0
    assert mesh.body_count == 1
    assert mesh.area_faces.min() > 0
    return mesh


def admesh_repairs(path):
    report = run(program("admesh"), path).stdout
    kinds = "Degenerate facets|Edges fixed|Facets removed|Facets added|Facets reversed|Backwards edges|Normals fixed"
    counts = re.findall(rf"({kinds})\s*:\s*(\d+)", report)
    assert len(counts) == 7
    return [count for count in counts if count[1] != "0"]


@contextlib.contextmanager
def opened_in_gmsh(path):
    try:
        import gmsh
    except OSError:
        missing("a system library of gmsh")
    gmsh.initialize(interruptible=False)
    try:
        gmsh.option.setNumber("General.Terminal", 0)
        gmsh.open(str(path))
        yield gmsh
    finally:
        gmsh.finalize()


def gmsh_meshes(path):
    """Whether gmsh puts triangles on every face."""
    with opened_in_gmsh(path) as gmsh:
        box = gmsh.model.getBoundingBox(-1, -1)
        gmsh.option.setNumber("Mesh.MeshSizeMax", (box[3] - box[0]) / 12)
        gmsh.model.mesh.generate(2)
        faces = gmsh.model.getEntities(2)
        return bool(faces) and all(len(gmsh.model.mesh.getElementsByType(2, tag)[0]) for _, tag in faces)
