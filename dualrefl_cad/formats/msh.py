"""assembly.msh: Gmsh 2.2 text, with a named physical group for each part."""

from functools import partial

from ..optics.curve import Array
from .digits import decimals_for, digits, rows, spaced
from .model import Folder, Model


def write(model: Model, folder: Folder) -> None:
    meshes = model.placed_meshes()
    names = "".join(f'2 {group} "{name}"\n' for group, (name, _, _) in enumerate(meshes, 1))
    nodes, elements = (sum(len(mesh[k]) for mesh in meshes) for k in (1, 2))
    with folder.open("assembly.msh", "assembly") as file:
        file.write(b"$MeshFormat\n2.2 0 8\n$EndMeshFormat\n")
        file.write(f"$PhysicalNames\n{len(meshes)}\n{names}$EndPhysicalNames\n$Nodes\n{nodes}\n".encode())
        first = 1
        for _, vertices, _ in meshes:
            file.writelines(rows(vertices, partial(_node, first, decimals_for(vertices, 15))))
            first += len(vertices)
        file.write(f"$EndNodes\n$Elements\n{elements}\n".encode())
        first = element = 1
        for group, (_, vertices, faces) in enumerate(meshes, 1):
            file.writelines(rows(faces, partial(_triangle, element, group, first)))
            first, element = first + len(vertices), element + len(faces)
        file.write(b"$EndElements\n")


def _node(first: int, decimals: int, index: Array, columns: Array) -> list[bytes | Array]:
    return [digits(first + index, 8), *spaced(columns, 17, decimals), b"\n"]


def _triangle(element: int, group: int, first: int, index: Array, corners: Array) -> list[bytes | Array]:
    return [digits(element + index, 8), b" 2 2 %d %d" % (group, group), *spaced(first + corners, 8), b"\n"]
