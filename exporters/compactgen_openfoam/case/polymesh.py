"""Some cells of the grid as an OpenFOAM mesh, and fields on it."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from compactgen.case.grid import Grid, Mask
from compactgen.case.pieces import Floats
from compactgen.geometry import Axes
from compactgen_openfoam import dictionary

Indices = NDArray[np.int64]


@dataclass(frozen=True, eq=False)
class Faces:
    """Faces as a cell's flat index in the grid, and its side: 2 * axis, plus 1 for the high side."""

    cells: Indices
    sides: Indices

    def __len__(self) -> int:
        return len(self.cells)

    def __getitem__(self, chosen: Any) -> Faces:
        return Faces(self.cells[chosen], self.sides[chosen])

    @staticmethod
    def of(masks: Mapping[int, Mask]) -> Faces:
        """From the cells that have a face on each side."""
        cells = [np.flatnonzero(mask) for mask in masks.values()]
        return Faces(np.concatenate(cells), np.repeat(list(masks), [len(found) for found in cells]))

    @staticmethod
    def joined(groups: Sequence[Faces]) -> Faces:
        return Faces(np.concatenate([f.cells for f in groups]), np.concatenate([f.sides for f in groups]))

    def depths(self, grid: Grid) -> Floats:
        """From each face to its cell's centre."""
        return grid.volumes.ravel()[self.cells] / self.areas(grid) / 2

    def on_edge(self, grid: Grid) -> Mask:
        """Whether each face bounds the grid."""
        index = np.choose(self.sides // 2, np.unravel_index(self.cells, grid.shape))
        return index == np.where(self.sides % 2, np.take(grid.shape, self.sides // 2) - 1, 0)

    def neighbours(self, grid: Grid) -> Indices:
        """The cell across each face; meaningless on the grid's edge."""
        _, rows, columns = grid.shape
        return self.cells + np.array([rows * columns, columns, 1])[self.sides // 2] * (2 * (self.sides % 2) - 1)

    def areas(self, grid: Grid) -> Floats:
        return np.array([grid.areas(axis).ravel() for axis in range(3)])[self.sides // 2, self.cells]

    def centres(self, grid: Grid) -> Floats:
        nodes = np.unravel_index(self.corners(grid), np.add(grid.shape, 1))
        return np.stack([grid.nodes[axis][nodes[axis]].mean(axis=1) for axis in range(3)], axis=1)

    def corners(self, grid: Grid) -> Indices:
        """Each face's four nodes, anticlockwise as seen from outside its cell."""
        _, rows, columns = np.add(grid.shape, 1)
        steps = np.array([rows * columns, columns, 1])
        axis, high = self.sides // 2, self.sides % 2
        first = np.stack(np.unravel_index(self.cells, grid.shape), axis=1) @ steps + high * steps[axis]
        u, v = steps[(axis + 2 - high) % 3], steps[(axis + 1 + high) % 3]
        return np.stack([first, first + u, first + u + v, first + v], axis=1)


@dataclass(frozen=True, eq=False)
class Patch:
    kind: str  # what it is to the fields: a side of the domain, or "coupled"
    faces: Faces
    entries: Mapping[str, Any]  # in the mesh's boundary file
    emissivity: float = field(default=0.0, kw_only=True)


@dataclass(frozen=True, eq=False)
class Region:
    name: str
    cells: Mask
    inner: Faces  # each on the high side of its cell, unless some cells lead
    patches: Mapping[str, Patch]
    leading: Mask | None = None  # cells that the mesh numbers first

    def led_by(self, leading: Mask, grid: Grid) -> Region:
        """The region with these cells first, and its inner faces in the order that OpenFOAM then needs."""
        numbers, beside = replace(self, leading=leading).numbers, self.inner.neighbours(grid)
        turned = numbers[self.inner.cells] > numbers[beside]
        inner = Faces(np.where(turned, beside, self.inner.cells), self.inner.sides ^ turned)
        order = np.lexsort((numbers[inner.neighbours(grid)], numbers[inner.cells]))
        return replace(self, inner=inner[order], leading=leading)

    def take(self, values: NDArray) -> NDArray:
        """Values on the grid, in the order of the mesh's cells."""
        return values.reshape(self.cells.size, *values.shape[3:])[self.order]

    @cached_property
    def order(self) -> Indices:
        """Each cell's flat index in the grid."""
        flat = np.flatnonzero(self.cells)
        return flat if self.leading is None else flat[np.argsort(~self.leading.ravel()[flat], kind="stable")]

    def facing(self, other: str) -> dict[str, Patch]:
        """The patches that are coupled to another region."""
        return {name: patch for name, patch in self.patches.items() if patch.entries.get("sampleRegion") == other}

    @cached_property
    def faces(self) -> Faces:
        return Faces.joined([self.inner, *(patch.faces for patch in self.patches.values())])

    @cached_property
    def numbers(self) -> Indices:
        """The mesh's number for each of its cells, by the flat index in the grid."""
        numbers = np.full(self.cells.size, -1)
        numbers[self.order] = np.arange(len(self.order))
        return numbers


def write_mesh(folder: Path, region: Region, grid: Grid, frame: Axes, zones: Mapping[str, Mask]) -> None:
    folder = folder / "constant" / region.name / "polyMesh"
    folder.mkdir(parents=True, exist_ok=True)
    used, corners = np.unique(region.faces.corners(grid), return_inverse=True)
    nodes = np.unravel_index(used, np.add(grid.shape, 1))
    points = np.stack([grid.nodes[axis][nodes[axis]] for axis in range(3)], axis=1) @ np.array(frame)
    start, boundary = len(region.inner), {}
    for name, patch in region.patches.items():
        boundary[name] = {**patch.entries, "nFaces": len(patch.faces), "startFace": start}
        start += len(patch.faces)
    cell_zones = {
        name: {"type": "cellZone", "cellLabels": "List<label> " + _list("%d", region.numbers[cells.ravel()])}
        for name, cells in zones.items()
    }
    for name, kind, text in (
        ("points", "vectorField", _list("(%.14g %.14g %.14g)", points)),
        ("faces", "faceList", _list("4(%d %d %d %d)", corners.reshape(-1, 4))),
        ("owner", "labelList", _list("%d", region.numbers[region.faces.cells])),
        ("neighbour", "labelList", _list("%d", region.numbers[region.inner.neighbours(grid)])),
        ("boundary", "polyBoundaryMesh", f"{len(boundary)}\n(\n{dictionary.entries(boundary, '    ')})"),
        ("cellZones", "regIOobject", f"{len(cell_zones)}\n(\n{dictionary.entries(cell_zones)})"),
    ):
        (folder / name).write_text(f"{dictionary.header(name, kind)}\n{text}\n", encoding="utf-8")


def _list(row: str, values: NDArray) -> str:
    return f"{len(values)}\n(\n" + (f"{row}\n" * len(values)) % tuple(values.ravel().tolist()) + ")"


def scalars(values: Floats | float) -> str:
    """A scalar field's value, for cells or for faces.

    >>> scalars(np.array([2.0, 2.0])), scalars(np.array([1.0, 2.5])).split()
    ('uniform 2', ['nonuniform', 'List<scalar>', '2', '(', '1', '2.5', ')'])
    """
    array = np.atleast_1d(values)
    if np.ptp(array) == 0:
        return f"uniform {dictionary.value(array[0])}"
    return "nonuniform List<scalar> " + _list("%.10g", array)


def vectors(values: Floats, digits: int = 6) -> str:
    if not np.ptp(values, axis=0).any():
        return f"uniform {dictionary.value(values[0])}"
    return "nonuniform List<vector> " + _list(f"(%.{digits}g %.{digits}g %.{digits}g)", values)


def write_field(
    folder: Path,
    region: Region,
    name: str,
    units: str,
    inside: str,
    patches: Mapping[str, Any],
    note: str = "",
    kind: str = "volScalarField",
) -> None:
    """Writes a starting field. Planes of symmetry need not be in `patches`."""
    constrained = {
        key: {"type": patch.entries["type"]} for key, patch in region.patches.items() if patch.kind == "symmetry"
    }
    dictionary.write(
        folder / "0" / region.name / name,
        {"dimensions": f"[{units} 0 0]", "boundaryField": {**constrained, **patches}, "internalField": inside},
        kind=kind,
        note=note,
    )


def read_field(path: Path, region: Region, on_faces: bool = False) -> Floats:
    """A scalar field that OpenFOAM wrote: on the grid, with NaN outside the region, or on `region.faces`."""
    text = path.read_text(encoding="utf-8", errors="replace")
    if not on_faces:
        values = np.full(region.cells.shape, np.nan)
        values.flat[region.order] = _values(text, "internalField", int(region.cells.sum()))
        return values
    patches = (_patch_values(text, name, len(patch.faces)) for name, patch in region.patches.items())
    return np.concatenate([_values(text, "internalField", len(region.inner)), *patches])


def read_speeds(path: Path, region: Region) -> Floats:
    """The size of a vector field that OpenFOAM wrote, on the grid, with 0 outside the region."""
    entry = path.read_text(encoding="utf-8", errors="replace").partition("internalField")[2].partition(";")[0]
    numbers = entry[entry.index("(") :].replace("(", " ").replace(")", " ").split()
    speeds = np.zeros(region.cells.shape)
    speeds.flat[region.order] = np.linalg.norm(np.array(numbers, dtype=float).reshape(-1, 3), axis=1)
    return speeds


def read_patch(path: Path, name: str, count: int, *keys: str) -> list[Floats]:
    text = path.read_text(encoding="utf-8", errors="replace")
    return [_patch_values(text, name, count, key) for key in keys]


def _patch_values(text: str, name: str, count: int, key: str = "value") -> Floats:
    entry = text.partition(f"\n    {name}\n")[2].partition("\n    }")[0]
    return _values(entry, key, count) if key in entry else np.zeros(count)


def _values(text: str, key: str, count: int) -> Floats:
    entry = re.split(rf"\b{key}\s+", text, maxsplit=1)[1].partition(";")[0]
    numbers = re.split(r"[({]|^uniform", entry, maxsplit=1)[1].rstrip(")} \n")
    return np.broadcast_to(np.array(numbers.split(), dtype=float), count)
