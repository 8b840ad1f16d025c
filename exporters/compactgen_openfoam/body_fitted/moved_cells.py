"""The faces and cells of a grid whose nodes have been moved, as OpenFOAM measures them."""

import numpy as np

from compactgen.case.grid import Grid
from compactgen.case.pieces import Floats
from compactgen_openfoam.case.polymesh import Faces, Indices


def face_geometry(faces: Faces, grid: Grid, nodes: Floats) -> tuple[Floats, Floats]:
    """The centroid of each face, and its outward normal times its area."""
    corners = nodes[faces.corners(grid).T]
    middle, ahead = corners.mean(axis=0), np.roll(corners, -1, axis=0)
    fans = np.cross(ahead - corners, middle - corners) / 2
    areas = np.linalg.norm(fans, axis=2, keepdims=True)
    return (areas * (corners + ahead + middle)).sum(axis=0) / (3 * areas.sum(axis=0)), fans.sum(axis=0)


def cell_centres(cells: Indices, grid: Grid, nodes: Floats) -> Floats:
    """The centroid of each cell, from the pyramids on its faces."""
    sides = [face_geometry(Faces(cells, np.full(len(cells), side)), grid, nodes) for side in range(6)]
    centres, vectors = np.swapaxes(sides, 0, 1)
    apex = centres.mean(axis=0)
    volumes = np.sum(vectors * (centres - apex), axis=2, keepdims=True)
    return (volumes * (0.75 * centres + 0.25 * apex)).sum(axis=0) / volumes.sum(axis=0)
