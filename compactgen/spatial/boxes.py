"""Many oriented boxes as arrays, and the pairs of them that lie close together."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from compactgen.geometry import Box
from compactgen.spatial.neighbours import touching_pairs

Floats = NDArray[np.float64]
Indices = NDArray[np.intp]
Flags = NDArray[np.bool_]

THINNEST = 1e-6  # m; a flat source is given this thickness


@dataclass(frozen=True, eq=False)
class Boxes:
    centre: Floats  # (n, 3)
    size: Floats  # (n, 3)
    axes: Floats  # (n, 3, 3), one axis a row

    @classmethod
    def of(cls, boxes: Sequence[Box]) -> Boxes:
        rows = [(*box.origin, *box.size, *box.axes[0], *box.axes[1], *box.axes[2]) for box in boxes]
        table = np.array(rows, dtype=float).reshape(-1, 5, 3)
        origin, size, axes = table[:, 0], table[:, 1], table[:, 2:]
        return cls(origin + np.einsum("ni,nij->nj", size / 2, axes), np.maximum(size, THINNEST), axes)

    def __getitem__(self, chosen: Indices | slice) -> Boxes:
        return Boxes(self.centre[chosen], self.size[chosen], self.axes[chosen])

    def extent(self, frame: Floats) -> Floats:
        """Each box's length along the rows of `frame`, which is one frame for all or one for each."""
        return np.einsum("ni,nij->nj", self.size, np.abs(self._cosines(frame)))

    def equivalent_size(self, frame: Floats) -> Floats:
        """The sides of the box aligned with `frame` whose mass is spread as widely along each of its rows."""
        return np.sqrt(np.einsum("ni,nij->nj", self.size**2, self._cosines(frame) ** 2))

    def _cosines(self, frame: Floats) -> Floats:
        if frame.ndim == 2:
            return (self.axes.reshape(-1, 3) @ frame.T).reshape(-1, 3, len(frame))
        return self.axes @ np.swapaxes(frame, 1, 2)


def neighbours(boxes: Boxes, reach: float) -> tuple[Indices, Indices]:
    """The pairs i < j whose bounds, in the frame of the largest box, come within `reach`."""
    if len(boxes.size) < 2:
        return np.zeros(0, dtype=np.intp), np.zeros(0, dtype=np.intp)
    frame = boxes.axes[np.argmax(boxes.size.sum(axis=1))]
    centre, extent = boxes.centre @ frame.T, boxes.extent(frame)
    pairs = touching_pairs(centre - extent / 2, centre + extent / 2, reach)
    return pairs.min(axis=1), pairs.max(axis=1)


def overlap(offset: Floats, length: Floats | float, other_length: Floats | float) -> Floats:
    """The length shared by two intervals whose centres are `offset` apart."""
    return np.clip((length + other_length) / 2 - np.abs(offset), 0.0, np.minimum(length, other_length))


def inside_outline(points: Floats, outline: Sequence[tuple[float, float]]) -> Flags:
    """Whether each point, given along the last axis, lies within a closed polygon."""
    x, y = points[..., 0], points[..., 1]
    inside = np.zeros(x.shape, dtype=bool)
    for (x0, y0), (x1, y1) in zip(outline, [*outline[1:], outline[0]], strict=True):
        if y0 != y1:
            inside ^= ((y0 > y) != (y1 > y)) & (x < x0 + (y - y0) * ((x1 - x0) / (y1 - y0)))
    return inside
