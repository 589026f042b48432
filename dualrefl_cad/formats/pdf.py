"""PDF: a drawing of each part, and two of the assembly."""

from ..drawing.sheets import draw_sheets
from ..solids.folder import Folder
from ..solids.model import Model


def write(model: Model, folder: Folder) -> None:
    draw_sheets(model, lambda name, page: folder.write(f"{name}.pdf", "assembly" if name == "exploded" else name, page))
