"""PDF: a drawing of each part, and two of the assembly."""

from ..build.folder import Folder
from ..build.model import Model
from ..drawing.sheets import draw_sheets


def write(model: Model, folder: Folder) -> None:
    draw_sheets(model, lambda name, page: folder.write(f"{name}.pdf", "assembly" if name == "exploded" else name, page))
