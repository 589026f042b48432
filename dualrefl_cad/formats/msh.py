"""assembly.msh: Gmsh 2.2 text, with a named physical group for each part."""

from functools import partial

from ..geometry.vectors import Array
from ..reports.digits import decimals_for, digits, rows, spaced
from ..solids.facts import plastic_lines
from ..solids.folder import Folder
from ..solids.model import Model, Numbered


def write(model: Model, folder: Folder) -> None:
    meshes = model.placed_meshes()
    names = "".join(f'2 {mesh.label} "{mesh.name}"\n' for mesh in meshes)
    with folder.open("assembly.msh", "assembly") as file:
        file.write(f"$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$PhysicalNames\n{len(meshes)}\n{names}".encode())
        file.write(b"$EndPhysicalNames\n$Nodes\n%d\n" % sum(len(mesh.vertices) for mesh in meshes))
        for mesh in meshes:
            file.writelines(rows(mesh.vertices, partial(_node, mesh, decimals_for(mesh.vertices, 15))))
        file.write(b"$EndNodes\n$Elements\n%d\n" % sum(len(mesh.faces) for mesh in meshes))
        for mesh in meshes:
            file.writelines(rows(mesh.faces, partial(_triangle, mesh)))
        file.write(b"$EndElements\n")
        if plastic := plastic_lines(model.parts):
            file.write("\n".join(["$Comments", *plastic, "$EndComments\n"]).encode())


def _node(mesh: Numbered, decimals: int, index: Array, columns: Array) -> list[bytes | Array]:
    return [digits(mesh.first_node + index, 8), *spaced(columns, 17, decimals), b"\n"]


def _triangle(mesh: Numbered, index: Array, corners: Array) -> list[bytes | Array]:
    tags = b" 2 2 %d %d" % (mesh.label, mesh.label)
    return [digits(mesh.first_element + index, 8), tags, *spaced(mesh.first_node + corners, 8), b"\n"]
