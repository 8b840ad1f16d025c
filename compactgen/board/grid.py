"""A board's finite volumes, laid along the flow, and the footprints of parts on them."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from compactgen.model import Board
from compactgen.spatial.boxes import Boxes, Flags, Floats, Indices, overlap
from compactgen.spatial.copper import laminate_area, outline_of
from compactgen.spatial.raster import filled, signed_area

FEWEST_CELLS = 900
MOST_CELLS = 20_000
CELLS_PER_PART = 8
_PIXELS = 12  # along a cell, where the board does not fill the grid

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
        """What each cell gets of the rectangles' amounts."""
        return np.asarray(np.bincount(self.cell, self.weight * amounts[self.owner], self.cells), dtype=float)

    def mean(self, field: Floats) -> Floats:
        """Of a field of the cells, under each rectangle."""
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
        """Their number."""
        return self.shape[0] * self.shape[1]

    @property
    def nodes(self) -> slice:
        """Those of a smeared board, or of a layered one's top face."""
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
        """In m2."""
        return float(self.step[0] * self.step[1])

    @property
    def thickness(self) -> float:
        """Of the board."""
        return self.board.box.size[2]

    @cached_property
    def centres(self) -> Floats:
        """In world coordinates."""
        return self.origin + ((np.indices(self.shape).reshape(2, -1).T + 0.5) * self.step) @ self.frame[:2]

    @cached_property
    def inside(self) -> Floats:
        """The share of each cell that is board."""
        if self._drawn is None:
            return np.ones(self.cells)
        return self._drawn.reshape(self.shape[0], _PIXELS, self.shape[1], _PIXELS).mean(axis=(1, 3)).ravel()

    def bridging(self, axis: int) -> Floats:
        """For each cell but the last along an axis, the share of the way to the next that is board.

        A cell's node lies in its widest stretch of board, so a slot parts two cells however narrow it is.
        """
        if self._drawn is None:
            return np.ones(np.subtract(self.shape, np.arange(2) == axis))
        drawn = np.moveaxis(self._drawn, axis, 0)
        strips = drawn.reshape(-1, _PIXELS, drawn.shape[1])  # cell, pixel along the axis, line of pixels
        from_start, from_end = (np.cumprod(strips[:, ::way], axis=1).sum(axis=1) for way in (1, -1))
        whole = ((from_end >= from_start) & (from_end > 0))[:-1] & (
            (from_start > from_end) | (from_start == _PIXELS)
        )[1:]
        return np.moveaxis(whole.reshape(len(whole), -1, _PIXELS).mean(axis=2), 0, axis)

    @cached_property
    def _drawn(self) -> Flags | None:
        """Where the board is, in pixels; None if it fills the grid."""
        board = self.board
        turn = np.array(board.box.axes[:2]) @ self.frame[:2].T
        if not board.outline and not board.cut_outs and np.abs(turn[0]).max() > 1 - 1e-9:
            return None
        shift = self.frame[:2] @ (board.box.origin - self.origin)
        xs, ys = (
            (np.arange(_PIXELS * n) + 0.5003) * step / _PIXELS
            for n, step in zip(self.shape, self.step, strict=True)
        )
        drawn = filled([outline_of(board) @ turn + shift], xs, ys)
        drawn &= ~filled([hole @ turn + shift for hole in board.cut_outs], xs, ys)
        return drawn if drawn.any() else None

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


def area_and_perimeter(board: Board) -> tuple[float, float]:
    """Of a board's face, less its cut-outs; and the length of its outer edge."""
    corners = outline_of(board)
    area = laminate_area(board) if board.cut_outs else abs(signed_area(corners))
    return area, sum(map(math.dist, corners, [*corners[1:], corners[0]]))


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
