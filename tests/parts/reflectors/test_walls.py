"""Walls and hubs."""

import numpy as np
import pytest
import trimesh

from dualrefl_cad.parts.assembly import assemble
from tests.parts.bench import drawing
from tests.support import design


@pytest.mark.parametrize(
    "tables",
    [
        {"main": {"segments": 24, "hub": {"bolts": "M8"}}},
        {"main": {"segments": 20, "hub": {"bolts": "M8"}}},
    ],
)
def test_default_hub_holes_leave_room_for_nuts(tables):
    bolts = assemble(design(**tables)).sizes.main.hub.bolts
    assert bolts.circle_diameter * np.sin(np.pi / bolts.count) > 16  # an M8 washer


def test_a_small_dish_has_a_makeable_wall():
    assert assemble(design(("ade", 60, 10, 10, 30, 30))).sizes.main.thickness >= 0.8


def test_least_thickness_is_the_parts(tmp_path):
    text = drawing(design(sub={"back": "solid", "bolts": "M5"}), tmp_path, "sub")
    points = trimesh.load(tmp_path / "sub.stl").vertices
    plain = assemble(design(sub={"back": "solid", "bolts": "M5"})).whole["sub"]
    least = points[:, 2].max() - plain.face.polyline(999)[:, 1].max()
    stated = float(text.split("Least thickness: ")[1].split(". ")[0])
    depth = plain.holes[0].entry - plain.holes[0].floor
    assert stated <= least + 1e-3
    assert stated > 3.01 or least - depth < 3.01  # 3 is the key's value
