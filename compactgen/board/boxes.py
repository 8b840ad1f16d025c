"""Many oriented boxes as arrays, and the pairs of them that lie close together."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from compactgen.geometry import Box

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
        return np.einsum("ni,nij->nj", self.size, np.abs(self.axes @ np.swapaxes(frame, -1, -2)))

    def equivalent_size(self, frame: Floats) -> Floats:
        """The sides of the box aligned with `frame` whose mass is spread as widely along each of its rows."""
        return np.sqrt(np.einsum("ni,nij->nj", self.size**2, (self.axes @ np.swapaxes(frame, -1, -2)) ** 2))


def neighbours(boxes: Boxes, reach: float) -> tuple[Indices, Indices]:
    """The pairs i < j whose bounds come within `reach`, found through a uniform grid of bins."""
    if len(boxes.size) < 2:
        return np.zeros(0, dtype=np.intp), np.zeros(0, dtype=np.intp)
    frame = boxes.axes[np.argmax(boxes.size.sum(axis=1))]
    centre, extent = boxes.centre @ frame.T, boxes.extent(frame) + reach
    longest = np.sort(extent.max(axis=1))
    side = max(2 * longest[len(longest) // 2], longest[-1] / 24)
    low, high = (np.floor((centre + sign * extent / 2) / side).astype(np.intp) for sign in (-1, 1))
    owner, bins = cells_between(low, high)
    order = np.lexsort(bins.T)
    owner, bins = owner[order], bins[order]

    ends = np.append(np.flatnonzero((bins[1:] != bins[:-1]).any(axis=1)) + 1, len(owner))
    later = np.repeat(ends, np.diff(ends, prepend=0)) - np.arange(len(owner)) - 1
    entry, step = _count_up(later)
    first, second = owner[entry], owner[entry + step + 1]
    close = (np.abs(centre[first] - centre[second]) <= (extent[first] + extent[second]) / 2).all(axis=1)
    return np.divmod(np.unique(first[close] * len(centre) + second[close]), len(centre))


def cells_between(low: Indices, high: Indices) -> tuple[Indices, Indices]:
    """Every cell from each row of `low` to that of `high`, inclusive, with the number of its row."""
    counts = high - low + 1
    owner, rest = _count_up(counts.prod(axis=1))
    cells = low[owner]
    for axis in range(low.shape[1]):
        rest, step = np.divmod(rest, counts[owner, axis])
        cells[:, axis] += step
    return owner, cells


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


def _count_up(counts: Indices) -> tuple[Indices, Indices]:
    """The pairs (i, k) with k < counts[i]."""
    owner = np.repeat(np.arange(len(counts)), counts)
    return owner, np.arange(len(owner)) - (np.cumsum(counts) - counts)[owner]
