"""assembly.glb: glTF for viewers, which is always in metres."""

import trimesh
from trimesh.exchange.gltf import export_glb
from trimesh.visual import TextureVisuals
from trimesh.visual.material import PBRMaterial

from ..parts.common.shapes import turn
from ..solids.folder import Folder
from ..solids.model import Model


def write(model: Model, folder: Folder) -> None:
    scene = trimesh.Scene(metadata={"name": model.design.name})
    for part, name, angle in model.copies():
        if part.name not in scene.geometry:
            mesh = trimesh.Trimesh(model.mesh(part).vertices, model.mesh(part).faces, process=False)
            mesh.vertices = mesh.vertices * (model.mm / 1000)
            finish = PBRMaterial(
                part.name,
                baseColorFactor=[*part.color, 1.0],
                metallicFactor=0.3,
                roughnessFactor=0.5,
                doubleSided=part.sheet,
            )
            mesh.visual = TextureVisuals(material=finish)
            scene.geometry[part.name] = mesh
        scene.graph.update(name, matrix=turn(angle), geometry=part.name)
    folder.write("assembly.glb", "assembly", export_glb(scene, include_normals=False))
