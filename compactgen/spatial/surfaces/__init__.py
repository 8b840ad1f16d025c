"""Geometry on triangle meshes, shared by the mesh readers and by recognition."""
