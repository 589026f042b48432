"""Parts as triangle meshes, built from rings of vertices on the true surface."""
