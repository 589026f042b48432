"""An export: its writers in order, its manifest, and its way into the user's folder."""
