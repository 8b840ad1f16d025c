"""The named surfaces of a meshio mesh: its faces, or the skin of each region of its volume cells."""

from __future__ import annotations

import re
from collections import defaultdict
from typing import TYPE_CHECKING

import numpy as np

from compactgen.errors import InputError
from compactgen.readers.soup import EXPORT_AGAIN, Soup, check_size, soup, triangulate
from compactgen.spatial.surfaces.repair import distinct_rows
from compactgen.spatial.surfaces.triangles import Floats, Ints, members

if TYPE_CHECKING:
    import meshio

# Cells of higher order list their corners first, so one entry serves them all.
_FACES: dict[str, list[tuple[int, ...]]] = {
    "tetra": [(0, 2, 1), (0, 1, 3), (1, 2, 3), (0, 3, 2)],
    "pyramid": [(0, 3, 2, 1), (0, 1, 4), (1, 2, 4), (2, 3, 4), (3, 0, 4)],
    "wedge": [(0, 2, 1), (3, 4, 5), (0, 1, 4, 3), (1, 2, 5, 4), (2, 0, 3, 5)],
    "hexahedron": [(0, 3, 2, 1), (4, 5, 6, 7), (0, 1, 5, 4), (1, 2, 6, 5), (2, 3, 7, 6), (3, 0, 4, 7)],
}
_CORNERS = {"triangle": 3, "quad": 4, "polygon": None}
_KIND = re.compile("|".join([*_FACES, *_CORNERS, "polyhedron"]), re.IGNORECASE)
_REGION = re.compile("physical|:ref$|:material|:tag|:index|cell_tags|entityids|region|zone|block|mat.*id", re.I)


def surfaces(mesh: meshio.Mesh) -> Soup:
    points = np.asarray(mesh.points, dtype=float)
    if points.ndim != 2 or not len(points):
        raise InputError("the mesh has no points", EXPORT_AGAIN)
    points = np.pad(points[:, :3], ((0, 0), (0, max(3 - points.shape[1], 0))))
    kinds = [found[0].lower() if (found := _KIND.search(block.type)) else "" for block in mesh.cells]
    solid = [index for index, kind in enumerate(kinds) if kind and kind not in _CORNERS]
    blocks = [index for index in solid or range(len(kinds)) if kinds[index] and len(mesh.cells[index].data)]
    check_size(sum(len(mesh.cells[index].data) for index in blocks))
    polygons: dict[tuple[str, int], list[Ints]] = defaultdict(list)
    for index, names in zip(blocks, _regions(mesh, blocks, 3 if solid else 2), strict=True):
        for name, cells in names:
            for faces in _faces(kinds[index], mesh.cells[index].data, cells, points):
                polygons[name, faces.shape[1]].append(faces)
    gathered = ((name, np.concatenate(faces)) for (name, _), faces in polygons.items())
    return soup(points, [(name, triangulate(points, _skin(faces) if solid else faces)) for name, faces in gathered])


def _faces(kind: str, data: Ints, cells: Ints, points: Floats) -> list[Ints]:
    if kind == "polyhedron":
        return [
            _outward(face[None], points, np.concatenate(data[cell])[None]) for cell in cells for face in data[cell]
        ]
    chosen = np.asarray(data)[cells].astype(np.int64)
    if kind in _CORNERS:
        return [chosen[:, : _CORNERS[kind]]]
    corners = chosen[:, : max(map(max, _FACES[kind])) + 1]
    return [_outward(corners[:, face], points, corners) for face in _FACES[kind]]


def _outward(faces: Ints, points: Floats, cells: Ints) -> Ints:
    """Formats differ in how they number a cell's corners, so each face is turned away from its cell's middle."""
    a, b, c, last = (points[faces[:, corner]] for corner in (0, 1, 2, -1))
    middle = sum(points[column] for column in cells.T) / cells.shape[1]
    inward = np.einsum("ij,ij->i", np.cross(c - a, last - b), (a + b + c + last) / 4 - middle) < 0
    return np.where(inward[:, None], faces[:, ::-1], faces).astype(np.int64)


def _skin(faces: Ints) -> Ints:
    """The faces that only one cell has."""
    first, place = distinct_rows(np.sort(faces, axis=1))
    return faces[first[np.bincount(place) == 1]]


def _regions(mesh: meshio.Mesh, blocks: list[int], dimension: int) -> list[list[tuple[str, Ints]]]:
    """For each block, its cells by the name of their region."""
    tags, names = _by_sets(mesh, blocks) or _by_tags(mesh, blocks, dimension)
    return [[(names.get(int(own[cells[0]]), ""), cells) for cells in members(own)] for own in tags]


def _by_sets(mesh: meshio.Mesh, blocks: list[int]) -> tuple[list[Ints], dict[int, str]] | None:
    """A cell takes the name of the smallest set that holds it, since a set of all cells tells nothing."""
    sets = {
        name: [np.asarray([] if cells[index] is None else cells[index], dtype=np.int64) for index in blocks]
        for name, cells in mesh.cell_sets.items()
        if not name.startswith("gmsh:") and len(cells) == len(mesh.cells)
    }
    names = dict(enumerate(sorted(sets, key=lambda name: -sum(map(len, sets[name])))))
    tags = [np.full(len(mesh.cells[index].data), -1) for index in blocks]
    for tag, name in names.items():
        for own, cells in zip(tags, sets[name], strict=True):
            own[cells[cells < len(own)]] = tag
    return (tags, names) if any((own >= 0).any() for own in tags) else None


def _by_tags(mesh: meshio.Mesh, blocks: list[int], dimension: int) -> tuple[list[Ints], dict[int, str]]:
    for key, values in mesh.cell_data.items():
        tags = [np.asarray(values[index]) for index in blocks]
        if tags and _REGION.search(key) and all(own.ndim == 1 and (own == np.rint(own)).all() for own in tags):
            found = np.unique(np.concatenate(tags)).astype(np.int64).tolist()
            names = {tag: f"region {tag}" for tag in found} if len(found) > 1 else {}
            names |= {tag: own[0] for tag, own in getattr(mesh, "cell_tags", {}).items() if len(own)}
            pairs = {name: pair for name, pair in mesh.field_data.items() if np.shape(pair) == (2,)}
            return tags, names | {int(tag): name for name, (tag, own) in pairs.items() if own == dimension}
    return [np.zeros(len(mesh.cells[index].data), dtype=np.int64) for index in blocks], {}
