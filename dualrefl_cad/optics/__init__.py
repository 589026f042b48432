"""The antenna in the (r, z) half-plane: solver, arcs, rays and clearance."""
