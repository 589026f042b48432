"""How the antenna performs, in geometrical optics."""
