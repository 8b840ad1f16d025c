"""Triangles as a file holds them, before any repair."""

from collections import deque
from dataclasses import dataclass

import numpy as np

from compactgen.errors import InputError
from compactgen.spatial.surfaces.triangles import Floats, Ints, area_vectors

MAX_BYTES = 2**30
MAX_TRIANGLES = 5_000_000
EXPORT_AGAIN = "Export it again"


@dataclass(frozen=True, eq=False)
class Soup:
    """`labels` gives each triangle's place in `names`; an empty name is none."""

    points: Floats
    triangles: Ints
    labels: Ints
    names: list[str]


def check_size(triangles: int) -> None:
    if triangles > MAX_TRIANGLES:
        raise InputError(f"the mesh is over the limit of {MAX_TRIANGLES:,} triangles", "Export a coarser one")


def soup(points: Floats, groups: list[tuple[str, Ints]]) -> Soup:
    """Checks and gathers named sets of triangles. Sets of the same name become one."""
    groups = [(name, triangles) for name, triangles in groups if len(triangles)]
    if not groups:
        raise InputError("the mesh has no faces or cells", "Export the surface or volume of a solid")
    check_size(sum(len(triangles) for _, triangles in groups))
    triangles = np.concatenate([triangles for _, triangles in groups]).astype(np.int64)
    check_indices(points, triangles)
    with np.errstate(invalid="ignore"):
        points = np.asarray(points, dtype=float)
    bad = np.flatnonzero(~(np.abs(points).max(axis=1) < 1e15)[triangles].all(axis=1))
    if len(bad):
        raise InputError(f"triangle {bad[0] + 1} has a coordinate that is NaN or infinite", EXPORT_AGAIN)
    used = np.zeros(len(points), dtype=bool)
    used[triangles] = True
    places = {name: place for place, name in enumerate(dict.fromkeys(name for name, _ in groups))}
    labels = np.repeat([places[name] for name, _ in groups], [len(own) for _, own in groups])
    return Soup(points[used], (np.cumsum(used) - 1)[triangles], labels, list(places))


def check_indices(points: Floats, faces: Ints) -> None:
    if faces.size and (faces.min() < 0 or faces.max() >= len(points)):
        raise InputError("a face refers to a point that the file lacks", EXPORT_AGAIN)


def triangulate(points: Floats, polygons: Ints) -> Ints:
    """Triangles that cover polygons of equal length: a fan, unless that folds over itself."""
    fans = polygons[:, [(0, step, step + 1) for step in range(1, polygons.shape[1] - 1)]]
    if polygons.shape[1] == 3:
        return polygons
    check_indices(points, polygons)
    vectors = area_vectors(points[fans.reshape(-1, 3)]).reshape(len(fans), -1, 3)
    normals = vectors.sum(axis=1)
    for folded in np.flatnonzero((np.einsum("ijk,ik->ij", vectors, normals) < 0).any(axis=1)):
        fans[folded] = polygons[folded, _ears(points[polygons[folded]], normals[folded])]
    return fans.reshape(-1, 3)


def _ears(corners: Floats, normal: Floats) -> list[list[int]]:
    """Cuts off convex corners that hold no other corner; what is left when there is none becomes a fan."""
    axis = int(np.argmax(np.abs(normal)))
    flat = corners[:, (axis + 1) % 3] + 1j * np.sign(normal[axis]) * corners[:, (axis + 2) % 3]
    left, ears, misses = deque(range(len(corners))), [], 0
    while misses < len(left) > 3:
        ear = [left[-1], left[0], left[1]]
        a, b, c = flat[ear]
        others = flat[[index for index in left if flat[index] not in (a, b, c)]]
        inside = np.all(
            [((q - p).conjugate() * (others - p)).imag >= 0 for p, q in ((a, b), (b, c), (c, a))], axis=0
        )
        if ((b - a).conjugate() * (c - b)).imag > 0 and not inside.any():
            ears.append(ear)
            left.popleft()
            misses = 0
        else:
            left.rotate(-1)
            misses += 1
    return ears + [[left[0], left[step], left[step + 1]] for step in range(1, len(left) - 1)]
