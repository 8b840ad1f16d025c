"""A board's finite volumes, laid along the flow, and the footprints of parts on them."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from compactgen.model import Board
from compactgen.spatial.boxes import Boxes, Floats, Indices, inside_outline, overlap

FEWEST_CELLS = 900
MOST_CELLS = 20_000
CELLS_PER_PART = 8

# ln(r / cell) of the distance at which a continuous sheet has the five-point lattice's Green's function.
_LATTICE = np.log(np.maximum(np.hypot(*np.indices((4, 4))), 1.0))
_LATTICE[:2, :2] = -1.6169 + np.array([[0.0, math.pi / 2], [math.pi / 2, 2.0]])
_LATTICE[0, 2] = _LATTICE[2, 0] = -1.6169 + 2 * math.pi - 4
_APART = 1.0 * (np.abs(np.subtract.outer(np.arange(4), np.arange(4))).reshape(16, 1) == np.arange(4))


@dataclass(frozen=True, eq=False)
class Footprints:
    """How each of `count` rectangles is shared among the cells; the weights of each add up to 1."""

    owner: Indices
    cell: Indices
    weight: Floats
    count: int
    cells: int

    def spread(self, amounts: Floats) -> Floats:
        return np.asarray(np.bincount(self.cell, self.weight * amounts[self.owner], self.cells), dtype=float)

    def mean(self, field: Floats) -> Floats:
        return np.asarray(np.bincount(self.owner, self.weight * field[self.cell], self.count), dtype=float)


@dataclass(frozen=True, eq=False)
class BoardGrid:
    """Cell (i, j) is number i * columns + j; i runs with the flow."""

    board: Board
    frame: Floats  # rows: along the flow, across it, the board's normal
    origin: Floats  # the first cell's corner, in the mid-plane
    step: Floats
    shape: tuple[int, int]
    first_node: int

    @property
    def cells(self) -> int:
        return self.shape[0] * self.shape[1]

    @property
    def nodes(self) -> slice:
        return slice(self.first_node, self.first_node + self.cells)

    def face(self, side: int) -> slice:
        """The nodes of the face towards `side` times the normal. A smeared board has the same for both."""
        first = self.first_node + (self.cells if side < 0 and self.board.layers else 0)
        return slice(first, first + self.cells)

    @property
    def skin(self) -> float:
        """The resistance in m2 K/W from a face's nodes to the face: a smeared board's hold its mean temperature."""
        return 0.0 if self.board.layers else self.thickness / (6 * self.board.through_plane)

    @property
    def cell_area(self) -> float:
        return float(self.step[0] * self.step[1])

    @property
    def thickness(self) -> float:
        return self.board.box.size[2]

    @cached_property
    def centres(self) -> Floats:
        """In world coordinates."""
        return self.origin + ((np.indices(self.shape).reshape(2, -1).T + 0.5) * self.step) @ self.frame[:2]

    @cached_property
    def inside(self) -> Floats:
        """The share of each cell that is board."""
        if not self.board.outline and np.abs(self.frame[:2] @ self.board.box.axes[0]).max() > 1 - 1e-9:
            return np.ones(self.cells)
        samples = ((np.indices((3, 3)).reshape(2, -1).T - 1) * 0.3331 * self.step) @ self.frame[:2]
        points = self.board.box.to_local(self.centres[:, None] + samples)
        share = inside_outline(points, outline_of(self.board)).mean(axis=1)
        return share if share.any() else np.ones(self.cells)

    @cached_property
    def from_rim(self) -> Floats:
        """Each cell's distance from the outline; at least a third of a cell."""
        points = self.board.box.to_local(self.centres) @ (1, 1j, 0)
        corners = np.array(outline_of(self.board)) @ (1, 1j)
        distance = np.full(self.cells, np.inf)
        for start, edge in zip(corners, np.roll(corners, -1) - corners, strict=True):
            if edge:
                along = np.clip(((points - start) / edge).real, 0.0, 1.0)
                distance = np.minimum(distance, np.abs(points - start - along * edge))
        return np.maximum(distance - self.step.min() / 6, self.step.min() / 3)

    def place(self, boxes: Boxes) -> tuple[Floats, Floats]:
        """The centres and sizes of boxes in the grid's frame."""
        return (boxes.centre - self.origin) @ self.frame.T, boxes.equivalent_size(self.frame)

    def footprints(self, centre: Floats, size: Floats) -> Footprints:
        """Rectangles count as at least one cell wide, so that the weights vary smoothly with position."""
        centre, size = self._in_cells(centre, size)
        low = np.maximum(np.floor(centre - size / 2 + 1e-9), 0).astype(np.intp)
        high = np.minimum(np.floor(centre + size / 2 - 1e-9).astype(np.intp), np.array(self.shape) - 1)
        spans = high - low + 1
        counts = spans[:, 0] * spans[:, 1]
        owner = np.repeat(np.arange(len(counts)), counts)
        rank = np.arange(len(owner)) - (np.cumsum(counts) - counts)[owner]
        cells = low[owner] + np.column_stack(np.divmod(rank, spans[owner, 1]))
        cell = cells[:, 0] * self.shape[1] + cells[:, 1]
        shared = overlap(cells + 0.5 - centre[owner], size[owner], 1.0)
        weight = shared[:, 0] * shared[:, 1] * (self.inside[cell] + 1e-9)
        return Footprints(owner, cell, weight / np.bincount(owner, weight)[owner], len(centre), self.cells)

    def unresolved_spreading(self, centre: Floats, size: Floats) -> Floats:
        """The sheet resistance in K/W that the cells miss under each rectangle.

        A source's own temperature falls with the logarithm of the mean distance between its points. That
        of a rectangle is 0.2235 (a + b); that of its cells follows from the lattice's Green's function.
        """
        true = np.log(0.2235 * (size[:, 0] + size[:, 1]) / math.sqrt(self.cell_area))
        centre, size = self._in_cells(centre, size)
        start = np.floor(centre - size / 2)
        weights = overlap(np.arange(0.5, 4) - (centre - start)[..., None], size[..., None], 1.0) / size[..., None]
        apart = (weights[..., :, None] * weights[..., None, :]).reshape(-1, 2, 16) @ _APART
        seen = np.sum(apart[:, 0] @ _LATTICE * apart[:, 1], axis=1)
        small = np.clip(3 - size.max(axis=1), 0.0, 1.0)
        return small * (seen - true) / (2 * math.pi * self.board.in_plane * self.thickness)

    def along_board(self, field: Floats) -> Floats:
        """A field of the cells, in equal cells along the board's own axes."""
        box = self.board.box
        turn = np.array(box.axes[:2]) @ self.frame[:2].T
        side = np.sqrt(turn**2 @ self.step**2)
        shape = np.maximum(np.round(box.size[:2] / side), 1).astype(int)
        points = (np.moveaxis(np.indices(shape), 0, -1) + 0.5) * (box.size[:2] / shape)
        centre = (points.reshape(-1, 2) @ np.array(box.axes[:2]) + box.origin - self.origin) @ self.frame[:2].T
        return self.footprints(centre, np.zeros_like(centre)).mean(field).reshape(shape)

    def _in_cells(self, centre: Floats, size: Floats) -> tuple[Floats, Floats]:
        within = np.clip(centre[:, :2] / self.step, 0.5, np.array(self.shape) - 0.5)
        return within, np.maximum(size[:, :2] / self.step, 1.0)


def outline_of(board: Board) -> tuple[tuple[float, float], ...]:
    length, width, _ = board.box.size
    return board.outline or ((0.0, 0.0), (length, 0.0), (length, width), (0.0, width))


def area_and_perimeter(board: Board) -> tuple[float, float]:
    corners = outline_of(board)
    edges = list(zip(corners, [*corners[1:], corners[0]], strict=True))
    return abs(sum(a[0] * b[1] - a[1] * b[0] for a, b in edges)) / 2, sum(math.dist(a, b) for a, b in edges)


def grid_of(board: Board, direction: Floats, parts: int, first_node: int, refinement: float = 1.0) -> BoardGrid:
    """Nearly square cells over a board with `parts` parts; `direction` is the flow's in its plane, or 0."""
    axes = np.array(board.box.axes)
    along = direction if direction.any() else axes[0]
    cosines = axes[:2] @ along
    if np.abs(cosines).max() > 0.9999:
        along = np.round(cosines) @ axes[:2]
    frame = np.array([along, (along @ axes[0]) * axes[1] - (along @ axes[1]) * axes[0], axes[2]])
    corners = np.array(outline_of(board)) @ axes[:2] @ frame[:2].T
    low, span = corners.min(axis=0), np.ptp(corners, axis=0)
    wanted = min(max(FEWEST_CELLS, CELLS_PER_PART * parts), MOST_CELLS)
    side = math.sqrt(area_and_perimeter(board)[0] / wanted) / refinement
    rows, columns = np.clip(np.round(span / side + 1e-6), 3, 200 * refinement).astype(int).tolist()
    origin = board.box.origin + low @ frame[:2] + board.box.size[2] / 2 * axes[2]
    return BoardGrid(board, frame, origin, span / (rows, columns), (rows, columns), first_node)
