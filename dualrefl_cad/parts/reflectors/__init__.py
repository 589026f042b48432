"""The main reflector and the subreflector: walls, rims, the hub and petals."""
