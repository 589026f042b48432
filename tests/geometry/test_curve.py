import numpy as np
import pytest

from dualrefl_cad.geometry.biarcs import biarcs
from dualrefl_cad.geometry.curve import circle, polynomial


def test_a_line_meets_a_circle_where_pythagoras_says():
    along, u = circle((0, 0), 5, 0, np.pi).meet(np.array([[-10.0, 3], [-10, 6]]), np.array([[1.0, 0], [1, 0]]))
    assert sorted(along[0][np.isfinite(along[0])]) == pytest.approx([6, 14])
    assert np.isnan(u[1]).all()


def test_quadrature_gives_the_length_of_a_parabola():
    parabola = polynomial([[(0, 0), (0.5, 0), (1, 1)]], "conic")
    u, weights = parabola.quadrature()
    length = np.linalg.norm(parabola.frame(u)[1], axis=1) @ weights
    assert length == pytest.approx(np.sqrt(5) / 2 + np.arcsinh(2) / 4, rel=1e-12)


def test_biarcs_of_a_circle_turn_through_its_angle():
    assert sum(turn for _, _, turn in biarcs(circle((9, 0), 5, 0, 2), 1e-6)) == pytest.approx(2)
