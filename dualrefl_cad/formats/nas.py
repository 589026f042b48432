"""assembly.nas: NASTRAN bulk data, with 16-column coordinates and a property id for each part."""

from functools import partial

from ..optics.curve import Array
from .digits import decimals_for, digits, rows
from .model import PROGRAM, Folder, Model

_field = partial(digits, pad=b" ")


def write(model: Model, folder: Folder) -> None:
    meshes = model.placed_meshes()
    labels = "".join(f"$ property {label}: {name}\n" for label, (name, _, _) in enumerate(meshes, 1))
    with folder.open("assembly.nas", "assembly") as file:
        file.write(f"$ {PROGRAM}; lengths in {model.unit}\n{labels}BEGIN BULK\n".encode())
        first = 1
        for _, vertices, _ in meshes:
            file.writelines(rows(vertices, partial(_grid, first, decimals_for(vertices, 14))))
            first += len(vertices)
        first = element = 1
        for label, (_, vertices, faces) in enumerate(meshes, 1):
            file.writelines(rows(faces, partial(_triangle, element, label, first)))
            first, element = first + len(vertices), element + len(faces)
        file.write(b"ENDDATA\n")


def _grid(first: int, decimals: int, index: Array, columns: Array) -> list[bytes | Array]:
    x, y, z = (_field(column, 16, decimals) for column in columns)
    return [b"GRID*   ", _field(first + index, 16), b" " * 16, x, y, b"\n*       ", z, b"\n"]


def _triangle(element: int, label: int, first: int, index: Array, corners: Array) -> list[bytes | Array]:
    return [
        b"CTRIA3  ",
        _field(element + index, 8),
        b"%8d" % label,
        *(_field(first + c, 8) for c in corners),
        b"\n",
    ]
