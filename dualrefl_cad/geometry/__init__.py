"""Curves, vectors and quadrature in a plane. Nothing here knows of antennas."""
