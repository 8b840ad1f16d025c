"""A graded tensor grid, from the lines and the cell sizes that are asked of each axis."""

from __future__ import annotations

import math
from bisect import bisect
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from compactgen.case.pieces import Floats, Piece

GROWTH = 0.4  # of a cell's size with the distance from the nearest demand; neighbours differ by exp(GROWTH)
FAR_GROWTH = 0.8  # what it gains with the distance beyond a ruler's `near` stretch

Mask = NDArray[np.bool_]
Window = tuple[slice, ...]


@dataclass
class Ruler:
    """Collects what is asked of one axis.

    >>> ruler = Ruler(0.0, 1.0)
    >>> ruler.line(0.3, 0.01), ruler.line(0.305, 0.01), ruler.size(0.0, 1.0, 0.35)
    (None, None, None)
    >>> ruler.nodes().round(2).tolist()
    [0.0, 0.3, 0.65, 1.0]
    """

    start: float
    end: float
    growth: float = GROWTH
    near: tuple[float, float] = (-math.inf, math.inf)
    lines: list[float] = field(default_factory=list)  # in order
    demands: set[tuple[float, float, float, int]] = field(default_factory=set)
    limits: set[tuple[float, float, int]] = field(default_factory=set)

    def line(self, at: float, slack: float) -> None:
        """Puts a grid line here, unless an earlier one is within `slack`."""
        place = bisect(self.lines, at)
        near = (self.start, self.end, *self.lines[max(place - 1, 0) : place + 1])
        if self.start < at < self.end and all(abs(at - line) > slack for line in near):
            self.lines.insert(place, at)

    def size(self, low: float, high: float, size: float, side: int = 0) -> None:
        """Asks for cells of at most `size` from `low` to `high`, which grow on both sides or on one `side` only."""
        self.demands.add((low, high, size, side))

    def limit(self, low: float, high: float, cells: int) -> None:
        """Allows at most `cells` from `low` to `high`, whatever the sizes asked."""
        self.limits.add((low, high, cells))

    def nodes(self, refine: float = 1.0) -> Floats:
        stretches, demands = pairwise([self.start, *self.lines, self.end]), np.array(list(self.demands))
        return np.concatenate([[self.start], *(self._divide(a, b, demands, refine)[1:] for a, b in stretches)])

    def _divide(self, a: float, b: float, demands: Floats, refine: float) -> Floats:
        """Nodes at equal steps of the integral of 1 / size."""
        x = a + (b - a) * (1 - np.cos(np.linspace(0, np.pi, 201))) / 2
        low, high, size, side = demands.T[:, :, None]
        middle = (x[1:] + x[:-1]) / 2
        local = size + self.growth * np.maximum(np.maximum(low - middle, middle - high), 0)
        local = np.where(side * (middle - low) < 0, np.inf, local).min(axis=0)
        local += FAR_GROWTH * np.maximum(np.maximum(self.near[0] - middle, middle - self.near[1]), 0)
        count = np.concatenate([[0], np.cumsum(np.diff(x) / local)])
        limits = [cells * (b - a) / (end - start) for start, end, cells in self.limits if start < (a + b) / 2 < end]
        cells = max(1, math.floor(refine * min([count[-1], *limits]) + 0.6))
        return np.interp(np.linspace(0, count[-1], cells + 1), count, x)


@dataclass(frozen=True, eq=False)
class Grid:
    nodes: tuple[Floats, ...]  # along each axis of the frame

    @cached_property
    def shape(self) -> tuple[int, ...]:
        return tuple(len(nodes) - 1 for nodes in self.nodes)

    @cached_property
    def centres(self) -> tuple[Floats, ...]:
        return tuple((nodes[1:] + nodes[:-1]) / 2 for nodes in self.nodes)

    @cached_property
    def volumes(self) -> Floats:
        return self.widths(0) * self.widths(1) * self.widths(2)

    def with_aspect_ratio(self, most: float) -> Grid:
        """The grid with each cell that is too long split evenly, into at most eight."""
        thinnest = [np.diff(nodes).min() for nodes in self.nodes]
        split = []
        for axis, nodes in enumerate(self.nodes):
            parts = np.minimum(np.ceil(np.diff(nodes) / (most * np.delete(thinnest, axis).min())), 8)
            steps = np.concatenate([[0], np.cumsum(parts)])
            split.append(np.interp(np.arange(steps[-1] + 1), steps, nodes))
        return Grid(tuple(split))

    def widths(self, axis: int) -> Floats:
        """Every cell's width along an axis."""
        return self.spread(np.diff(self.nodes[axis]), axis)

    def areas(self, axis: int) -> Floats:
        """Every cell's section across an axis."""
        return self.volumes / self.widths(axis)

    def spread(self, values: NDArray, axis: int) -> NDArray:
        """Values along one axis, repeated over the other two."""
        return np.broadcast_to(values.reshape([-1 if axis == other else 1 for other in range(3)]), self.shape)

    def points(self, window: Window = (slice(None),) * 3) -> Floats:
        """The centres of the cells in a window."""
        along = [centres[part] for centres, part in zip(self.centres, window, strict=True)]
        return np.stack(np.meshgrid(*along, indexing="ij"), axis=-1)

    def nearest(self, axis: int, at: float) -> int:
        """The number of the nearest grid line."""
        return int(np.abs(self.nodes[axis] - at).argmin())

    def window(self, low: Floats, high: Floats) -> Window:
        """The cells between the nearest grid lines; one cell where those coincide, and none beyond the grid."""
        slices = []
        for axis, nodes in enumerate(self.nodes):
            first, last = self.nearest(axis, low[axis]), self.nearest(axis, high[axis])
            middle = (low[axis] + high[axis]) / 2
            if first == last and nodes[0] < middle < nodes[-1]:
                last = int(np.searchsorted(nodes, middle))
                first = last - 1
            slices.append(slice(first, last))
        return tuple(slices)

    def sizes(self, piece: Piece) -> tuple[Floats, Floats]:
        """The sides of the part of a piece's bounding box that lies on the grid, and those of its window."""
        ends = np.array([nodes[[0, -1]] for nodes in self.nodes]).T
        window = self.window(piece.low, piece.high)
        drawn = [nodes[cells.stop] - nodes[cells.start] for nodes, cells in zip(self.nodes, window, strict=True)]
        return np.ptp(np.clip([piece.low, piece.high], *ends), axis=0) + 1e-12, np.add(drawn, 1e-12)

    def around(self, piece: Piece) -> Window:
        """The cells that a piece may fill, and their neighbours."""
        if piece.true_shape:
            return (slice(None),) * 3
        return tuple(slice(max(part.start - 1, 0), part.stop + 1) for part in self.window(piece.low, piece.high))

    def placed(self, window: Window, cells: Mask) -> Mask:
        """The mask of the whole grid that has these cells in a window."""
        mask = np.zeros(self.shape, dtype=bool)
        mask[window] = cells
        return mask

    def cover(self, piece: Piece) -> Mask:
        """The cells that a piece fills. One too small for its shape to show fills its window."""
        if piece.true_shape:
            return piece.true_shape.cells(piece, self)
        window = self.window(piece.low, piece.high)
        plain = piece.aligned and piece.form == "box" and piece.role != "board"
        inside = np.array(True) if plain else piece.contains(self.points(window))
        return self.placed(window, inside | ~inside.any())


def beyond(values: NDArray, axis: int, sign: int, outside: float) -> NDArray:
    """For each cell, the value of its neighbour in one direction."""
    shifted = np.roll(values, -sign, axis)
    np.moveaxis(shifted, axis, 0)[-1 if sign > 0 else 0] = outside
    return shifted
