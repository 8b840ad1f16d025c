"""A solid as the share of each cell that it fills, on the grid of its rays."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from compactgen.spatial.surfaces.solid import MeshSolid
from compactgen.spatial.surfaces.triangles import Floats

Window = tuple[slice, ...]
Shares = NDArray[np.float32]


@dataclass(frozen=True, eq=False)
class Voxels:
    edges: list[Floats]
    fill: Shares

    @classmethod
    def of(cls, solid: MeshSolid) -> Voxels:
        """The mean of what the rays along each axis find, so that a wall between two rays is not lost."""
        fill = _along(solid, 0) + _along(solid, 1) + _along(solid, 2)
        fill /= 3
        fill[fill < 0.02] = 0
        return cls(solid.edges, fill)

    def window(self, low: Floats, high: Floats) -> Window:
        """The cells whose middles lie in a box."""
        middles = ((edges[:-1] + edges[1:]) / 2 for edges in self.edges)
        return tuple(
            slice(*np.searchsorted(m, [a, b]).tolist()) for m, a, b in zip(middles, low, high, strict=True)
        )

    def middles(self, window: Window) -> Floats:
        """Of some cells, along the last axis."""
        lines = (((edges[:-1] + edges[1:]) / 2)[span] for edges, span in zip(self.edges, window, strict=True))
        return np.stack(np.meshgrid(*lines, indexing="ij"), axis=-1)

    def corners(self, window: Window) -> Floats:
        """The lowest and the highest corner of some cells."""
        return np.array([edges[[span.start, span.stop]] for edges, span in zip(self.edges, window, strict=True)]).T

    def layers(self, values: NDArray[np.float32 | np.bool_], window: Window, axis: int) -> Floats:
        """The integral of a field over each layer of a window."""
        widths = [np.diff(edges)[span] for edges, span in zip(self.edges, window, strict=True)]
        own = widths.pop(axis)
        return np.moveaxis(values[window], axis, 0) @ widths[1].astype(np.float32) @ widths[0] * own

    def volume(self, window: Window) -> float:
        """Of the solid in some cells."""
        return float(self.layers(self.fill, window, 0).sum())

    def share(self, window: Window) -> float:
        """How full some cells are; 0 where there are none."""
        return self.volume(window) / (float(np.ptp(self.corners(window), axis=0).prod()) or 1.0)


def _along(solid: MeshSolid, axis: int) -> Shares:
    rays, edges = solid.rays(axis), solid.edges[axis]
    across = [len(solid.samples[(axis + step) % 3]) for step in (1, 2)]
    steps = np.zeros((len(edges) + 1, *across), dtype=np.float32)
    i, j = rays.i[rays.entries], rays.j[rays.entries]
    for depth, sign in ((rays.start, 1), (rays.end, -1)):
        part, whole = np.modf(np.interp(depth, edges, np.arange(len(edges))))
        np.add.at(steps, (whole.astype(int), i, j), sign * (1 - part))
        np.add.at(steps, (whole.astype(int) + 1, i, j), sign * part)
    return np.cumsum(steps, axis=0)[:-2].transpose(np.roll(np.arange(3), axis))
