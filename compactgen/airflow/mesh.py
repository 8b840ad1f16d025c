"""The cells of the air, and how boxes are shared among them."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from compactgen.airflow.space import Extents, Space
from compactgen.spatial.boxes import Floats, Indices


@dataclass(frozen=True, eq=False)
class Cover:
    """One entry for each box and each cell that it reaches into."""

    owner: Indices
    cell: Indices
    size: Floats  # (3, entries): of what they share


class Mesh:
    """A tensor grid inside one layer of empty cells, which stand for the surroundings.

    A field is flat, with one value a cell. A field of the faces has a row for each axis, and holds each cell's
    high face.
    """

    def __init__(self, space: Space, lines: Sequence[Floats]) -> None:
        self.space = space
        self.lines = [np.r_[along[0], along, along[-1]] for along in lines]
        self.shape = tuple(len(along) - 1 for along in self.lines)
        self.cells = int(np.prod(self.shape))
        self.strides = (self.shape[1] * self.shape[2], self.shape[2], 1)
        self.index = np.indices(self.shape).reshape(3, -1)
        self.width = np.array([np.diff(along)[at] for along, at in zip(self.lines, self.index, strict=True)])
        self.centre = np.array([along[at] for along, at in zip(self.lines, self.index, strict=True)])
        self.centre += self.width / 2
        self.volume = self.width.prod(axis=0)
        self.inside = self.volume > 0
        last = np.array(self.shape)[:, None] - 1
        self.area = self.width[[1, 2, 0]] * self.width[[2, 0, 1]] * (self.index < last)
        self.span = (self.width + self.ahead(self.width)) / 2  # from centre to centre
        self.usual = min(float(np.median(np.diff(along))) for along in lines)  # width
        self.rim = np.array([self.index == 0, self.index == last - 1]) & (self.area > 0)  # the low and high sides

    def ahead(self, field: Floats) -> Floats:
        """Along each axis, the next cell's value. A field of the faces gives that of its own row."""
        moved = np.zeros((3, field.shape[-1]), dtype=field.dtype)
        for axis, stride in enumerate(self.strides):
            moved[axis, :-stride] = (field if field.ndim == 1 else field[axis])[stride:]
        return moved

    def behind(self, field: Floats) -> Floats:
        """Along each axis, the previous cell's value: for a field of the faces, each cell's low face."""
        moved = np.zeros((3, field.shape[-1]), dtype=field.dtype)
        for axis, stride in enumerate(self.strides):
            moved[axis, stride:] = (field if field.ndim == 1 else field[axis])[:-stride]
        return moved

    def total(self, cell: Indices, amounts: Floats) -> Floats:
        """The field that sums the `amounts` in each one's `cell`."""
        return np.bincount(cell, amounts, self.cells).astype(float, copy=False)

    def cover(self, boxes: Extents, staggered: int | None = None) -> Cover:
        """What the boxes share with the cells; or, along the axis `staggered`, with the faces' own volumes."""
        lines = list(self.lines)
        if staggered is not None:
            along = lines[staggered]
            lines[staggered] = np.r_[(along[1:] + along[:-1]) / 2, along[-1]]
        return self._cover(lines, boxes.low, boxes.high)

    def beside(self, boxes: Extents, axis: int, side: int) -> Cover:
        """The cells that lie within one cell's width of the boxes' faces towards `side` (1 or -1) of an axis.

        The sizes along that axis are shares that add up to 1, or less where the face lies against a wall.
        """
        lines, low, high = list(self.lines), boxes.low.copy(), boxes.high.copy()
        real = lines[axis][1:-1]
        place = np.interp((high if side > 0 else low)[:, axis], real, np.arange(len(real)))
        low[:, axis], high[:, axis] = place + min(side, 0), place + max(side, 0)
        lines[axis] = np.r_[0.0, np.arange(len(real)), len(real) - 1]
        return self._cover(lines, low, high)

    def _cover(self, lines: Sequence[Floats], low: Floats, high: Floats) -> Cover:
        owner, cell = np.arange(len(low)), np.zeros(len(low), dtype=np.intp)
        sizes = np.zeros((0, len(low)))
        for axis, along in enumerate(lines):
            start, end = low[owner, axis], high[owner, axis]
            first = np.maximum(np.searchsorted(along, start, side="right") - 1, 0)
            counts = np.maximum(np.minimum(np.searchsorted(along, end), len(along) - 1) - first, 0)
            entry = np.repeat(np.arange(len(owner)), counts)
            at = np.arange(len(entry)) + (first + counts - np.cumsum(counts))[entry]
            shared = np.minimum(end[entry], along[at + 1]) - np.maximum(start[entry], along[at])
            real = shared > 1e-9 * (end - start)[entry]
            entry = entry[real]
            owner, cell = owner[entry], cell[entry] + at[real] * self.strides[axis]
            sizes = np.vstack([sizes[:, entry], shared[real]])
        return Cover(owner, cell, sizes)
