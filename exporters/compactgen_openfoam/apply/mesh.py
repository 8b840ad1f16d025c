"""A user's polyhedral mesh, and its geometry as OpenFOAM computes it."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from compactgen.geometry import Box

Labels = NDArray[np.int64]
Reals = NDArray[np.float64]

MIRRORS = ("empty", "symmetry", "symmetryPlane")
CONSTRAINTS = (*MIRRORS, "wedge", "cyclic", "cyclicAMI", "cyclicACMI", "cyclicSlip", "overset", "internal")

_CHUNK = 200_000  # faces at a time, which bounds the memory


@dataclass(frozen=True)
class MeshPatch:
    name: str
    kind: str
    start: int
    count: int
    groups: tuple[str, ...] = ()
    partner: tuple[str, str] | None = None  # the region and patch that it is coupled to

    @property
    def faces(self) -> slice:
        return slice(self.start, self.start + self.count)


@dataclass(frozen=True, eq=False)
class Nearby:
    """The cells about a box, with their centres and bounds measured along its axes from its origin."""

    cells: Labels
    centres: Reals
    low: Reals
    high: Reals

    def overlap(self, size: tuple[float, ...]) -> Reals:
        """The share of each cell's extent along each axis that lies in a box of this size."""
        return np.clip(np.minimum(self.high, size) - np.maximum(self.low, 0), 0, None) / (self.high - self.low)


@dataclass(frozen=True, eq=False)
class PolyMesh:
    points: Reals
    offsets: Labels  # face i has the points corners[offsets[i] : offsets[i + 1]]
    corners: Labels
    owner: Labels
    neighbour: Labels  # of the internal faces, which come first
    patches: tuple[MeshPatch, ...]

    @cached_property
    def cell_count(self) -> int:
        return int(max(self.owner.max(), self.neighbour.max(initial=0))) + 1

    @property
    def face_centres(self) -> Reals:
        return self._faces[0]

    @property
    def areas(self) -> Reals:
        """Each face's area as a vector that points out of its owner."""
        return self._faces[1]

    @property
    def centres(self) -> Reals:
        return self._cells[0]

    @property
    def volumes(self) -> Reals:
        return self._cells[1]

    @cached_property
    def bounds(self) -> tuple[Reals, Reals]:
        return self.points.min(axis=0), self.points.max(axis=0)

    @cached_property
    def mirrors(self) -> list[tuple[Reals, float, str]]:
        """The planes of symmetry and of a 2-D case that bound the mesh: outward normal, distance, and kind."""
        found = []
        for patch in (patch for patch in self.patches if patch.kind in MIRRORS and patch.count):
            normals = self.areas[patch.faces] / np.linalg.norm(self.areas[patch.faces], axis=1, keepdims=True)
            for face in np.unique(normals.round(2) + 0.0, axis=0, return_index=True)[1][:6]:
                reach = self.points @ normals[face]
                distance = float(self.face_centres[patch.start + face] @ normals[face])
                if reach.max() - distance < 1e-4 * np.ptp(reach):
                    found.append((normals[face], distance, patch.kind))
        return found

    def patch_of(self, faces: Labels) -> Labels:
        """The number of each boundary face's patch."""
        return np.searchsorted([patch.start + patch.count for patch in self.patches], faces, side="right")

    def corners_of(self, faces: Labels, flipped: NDArray[np.bool_] | None = None) -> tuple[Labels, Labels]:
        """`offsets` and `corners` of some faces, of which those that are `flipped` are turned over."""
        sizes = self.offsets[faces + 1] - self.offsets[faces]
        offsets = np.concatenate([[0], np.cumsum(sizes)])
        within = np.arange(offsets[-1]) - np.repeat(offsets[:-1], sizes)
        if flipped is not None:
            within = np.where(np.repeat(flipped, sizes), -within % np.repeat(sizes, sizes), within)
        return offsets, self.corners[np.repeat(self.offsets[faces], sizes) + within]

    def faces_of(self, cells: Labels) -> tuple[Labels, Labels, Labels]:
        """Each face of these cells, the cell that has it, and the cell beyond it, or -1 on the boundary."""
        chosen = np.zeros(self.cell_count, dtype=bool)
        chosen[cells] = True
        owned, met = np.flatnonzero(chosen[self.owner]), np.flatnonzero(chosen[self.neighbour])
        beyond = np.full(len(owned), -1)
        inner = owned < len(self.neighbour)
        beyond[inner] = self.neighbour[owned[inner]]
        own = np.concatenate([self.owner[owned], self.neighbour[met]])
        return np.concatenate([owned, met]), own, np.concatenate([beyond, self.owner[met]])

    def outward(self, faces: Labels, cells: Labels) -> Reals:
        """The faces' area vectors, pointing out of `cells`."""
        return self.areas[faces] * np.where(self.owner[faces] == cells, 1.0, -1.0)[:, None]

    def near(self, box: Box) -> Nearby:
        """All cells that reach into a box, and some more."""
        centres, half = box.to_local(self.centres), np.multiply(box.size, 0.5)
        cells = np.flatnonzero((np.abs(centres - half) <= half + self._radii[:, None]).all(axis=1))
        low, high = np.full((len(cells), 3), np.inf), np.full((len(cells), 3), -np.inf)
        if len(cells):
            faces, own, _ = self.faces_of(cells)
            offsets, corners = self.corners_of(faces)
            points, rows = box.to_local(self.points[corners]), np.searchsorted(cells, own)
            np.minimum.at(low, rows, np.minimum.reduceat(points, offsets[:-1]))
            np.maximum.at(high, rows, np.maximum.reduceat(points, offsets[:-1]))
        return Nearby(cells, centres[cells], low, high)

    @cached_property
    def _faces(self) -> tuple[Reals, Reals, Reals]:
        """Centres, areas and radii, from the triangles about each face's mean point."""
        parts = []
        for first in range(0, len(self.owner), _CHUNK):
            offsets = self.offsets[first : first + _CHUNK + 1]
            points, starts = self.points[self.corners[offsets[0] : offsets[-1]]], offsets[:-1] - offsets[0]
            sizes = np.diff(offsets)
            means = np.add.reduceat(points, starts) / sizes[:, None]
            spokes = points - np.repeat(means, sizes, axis=0)
            following = np.arange(1, len(points) + 1)
            following[starts + sizes - 1] = starts
            triangles = np.cross(spokes, spokes[following]) / 2
            weights = np.linalg.norm(triangles, axis=1, keepdims=True) + 1e-300
            moments = np.add.reduceat(weights * (spokes + spokes[following]) / 3, starts)
            radii = np.maximum.reduceat(np.linalg.norm(spokes, axis=1), starts)
            parts.append(
                (means + moments / np.add.reduceat(weights, starts), np.add.reduceat(triangles, starts), radii)
            )
        centres, areas, radii = map(np.concatenate, zip(*parts, strict=True))
        return centres, areas, radii

    @cached_property
    def _sides(self) -> tuple[Labels, Labels]:
        """Each face with its owner, then each internal face with its neighbour."""
        faces = np.concatenate([np.arange(len(self.owner)), np.arange(len(self.neighbour))])
        return faces, np.concatenate([self.owner, self.neighbour])

    @cached_property
    def _cells(self) -> tuple[Reals, Reals]:
        """Centres and volumes, from the pyramids that each cell's faces make with their mean centre."""
        faces, cells = self._sides

        def mean(vectors: Reals, weights: Reals) -> Reals:
            sums = [np.bincount(cells, weights * column) for column in vectors.T]
            return np.stack(sums, axis=1) / np.bincount(cells, weights)[:, None]

        apexes = mean(self.face_centres[faces], np.ones(len(faces)))
        heights = self.face_centres[faces] - apexes[cells]
        pyramids = np.einsum("ij,ij->i", self.outward(faces, cells), heights) / 3
        return apexes + 0.75 * mean(heights, pyramids), np.bincount(cells, pyramids).astype(float)

    @cached_property
    def _radii(self) -> Reals:
        """No point of a cell is farther from its centre."""
        faces, cells = self._sides
        radii = np.zeros(self.cell_count)
        reach = np.linalg.norm(self.face_centres[faces] - self.centres[cells], axis=1) + self._faces[2][faces]
        np.maximum.at(radii, cells, reach)
        return radii
