"""The two faces in the (r, z) half-plane: solver, rays and clearance."""
