"""What the cells of a board's compact case are too large for. Each correction vanishes as the grid is refined."""

from __future__ import annotations

from functools import partial

import numpy as np

from compactgen.case.cells import Cells, Solid
from compactgen.case.constriction import ContactPatch, Laminate, Modes, modes, true_resistance
from compactgen.case.copper import is_layered
from compactgen.case.grid import Mask, beyond
from compactgen.case.pieces import Floats, Piece, mounting, nearest_board
from compactgen.case.scene import Scene
from compactgen.compact import CompactPart
from compactgen.model import Board
from compactgen.support.materials import METAL

LEAST_WALL = 0.05  # of the resistance of a board's outer half cell, that a correction leaves
APART = 1e-4  # m


def is_corrected(scene: Scene, solid: Solid) -> bool:
    """Whether a solid is a board whose constrictions lie below the grid. A metal one has next to none."""
    board = solid.owner
    if is_layered(solid.piece):
        return False
    return scene.subgrid and isinstance(board, Board) and solid.piece.aligned and board.through_plane < METAL


def contact_corrections(scene: Scene, cells: Cells) -> Floats:
    """By each solid's number, the m2 K/W to add beneath it so that its constriction is the true one.

    It is mostly negative, as coarse cells overstate a constriction, and is then taken out of the board's wall.
    """
    corrections = np.zeros(cells.owner.max() + 1)
    boards = {id(solid.owner): solid for solid in cells.solids if isinstance(solid.owner, Board)}
    planes = {key: _Plane(scene, solid) for key, solid in boards.items() if is_corrected(scene, solid)}
    for solid in cells.solids:
        if isinstance(part := solid.owner, CompactPart):
            plane = planes.get(id(nearest_board(part.box, scene.model.boards)))
            corrections[solid.number] = plane.correction(cells, solid, part) if plane else 0.0
    return corrections


def rises_over_hosts(scene: Scene, cells: Cells) -> dict[str, float]:
    """By name, how much hotter each merged part is than the board's cells that take its heat."""
    planes = {id(solid.owner): _Plane(scene, solid) for solid in cells.solids if is_corrected(scene, solid)}
    return {
        part.name: part.power * plane.over_host(part)
        for part in scene.merged
        if part.power and (plane := planes.get(id(nearest_board(part.box, scene.model.boards))))
    }


class _Plane:
    """A board on the grid."""

    def __init__(self, scene: Scene, solid: Solid) -> None:
        board, piece, grid = solid.owner, solid.piece, scene.grid
        assert isinstance(board, Board)
        self.scene, self.solid, self.normal = scene, solid, piece.axis(2)
        self.window = grid.window(piece.low, piece.high)
        nodes = [along[part.start : part.stop + 1] for along, part in zip(grid.nodes, self.window, strict=True)]
        self.depths = np.diff(nodes.pop(self.normal))
        self.modes: list[Modes] = [modes(along) for along in nodes]
        self.bounds = np.array([along[[0, -1]] for along in nodes]).T
        coefficient = scene.regime.air.conductivity / scene.regime.layer(piece.size.max())
        self.laminate = Laminate(board.in_plane, board.through_plane, float(self.depths.sum()), coefficient)

    def correction(self, cells: Cells, solid: Solid, part: CompactPart) -> float:
        axis, sign = mounting(solid.piece, self.scene.model.boards)
        through = self.window[self.normal]
        beside = through.stop if sign < 0 else through.start - 1
        if axis != self.normal or not 0 <= beside < cells.owner.shape[axis]:
            return 0.0
        layers = [cells.owner[_at(self.window, axis, index)] for index in (beside, beside + sign)]
        covered = (layers[0] == solid.number) & (layers[1] == self.solid.number)
        footprint = np.clip(_footprint(solid.piece, axis), *self.bounds)
        if not covered.any() or np.ptp(footprint, axis=0).min() < 1e-6:
            return 0.0
        contact = self._contact(part)
        wanted = true_resistance(self.laminate, self.bounds, footprint, contact)
        depths = self.depths[::sign]
        coarse = ContactPatch(self.modes, covered, partial(self.laminate.layered, depths=depths))
        area, added = float(coarse.areas.sum()), 0.0
        least = (LEAST_WALL - 1) * depths[0] / 2 / self.laminate.through_plane / area
        for _ in range(3):  # the resistance follows the contact almost one for one
            added = max(added + wanted - coarse.resistance(contact + added), least)
        return added * area

    def over_host(self, part: CompactPart) -> float:
        """In K/W, with all its heat going into the board."""
        piece, laminate = Piece(part, "body", part.box, self.scene.frame), self.laminate
        footprint = np.clip(_footprint(piece, self.normal), *self.bounds)
        covered = np.max(self.scene.grid.cover(piece)[_at(self.window, self.normal, slice(None))], self.normal)
        if not covered.any() or np.ptp(footprint, axis=0).min() < 1e-6:
            return 0.0
        coarse = ContactPatch(self.modes, covered, laminate.sheet).resistance(0.0)
        return (
            true_resistance(laminate, self.bounds, footprint, self._contact(part)) - coarse
        ) * self.scene.domain.share

    def _contact(self, part: CompactPart) -> float:
        return (part.contact_resistance + (part.junction_to_board or 0.0)) / self.scene.domain.share


def _at(window: tuple[slice, ...], axis: int, index: int | slice) -> tuple[slice | int, ...]:
    return tuple(index if other == axis else part for other, part in enumerate(window))


def _footprint(piece: Piece, normal: int) -> Floats:
    """The lowest and highest corner of a rectangle with the area of a piece's underside."""
    low, high = np.delete(piece.low, normal), np.delete(piece.high, normal)
    area = piece.box.volume / piece.size[normal] * (1.0 if piece.form == "box" else np.pi / 4)
    return (low + high) / 2 + np.outer((-0.5, 0.5), (high - low) * np.sqrt(area / np.prod(high - low)))


def parted(scene: Scene, cells: Cells) -> list[Mask]:
    """For each axis, the cells whose high face joins two solids that in truth have air between them."""
    if not scene.subgrid:
        return [np.zeros(scene.grid.shape, dtype=bool)] * 3
    numbers = {id(solid.owner): solid.number for solid in cells.solids}
    low, high = np.full((2, cells.owner.max() + 2, 3), np.nan)
    for piece in scene.pieces:
        if (number := numbers.get(id(piece.owner))) is not None:
            low[number], high[number] = np.fmin(low[number], piece.low), np.fmax(high[number], piece.high)
    return [low[beyond(cells.owner, axis, 1, -1), axis] - high[cells.owner, axis] > APART for axis in range(3)]


def part_layers(scene: Scene, cells: Cells) -> Floats:
    """By each solid's number, the k / h of a part's own boundary layer: a plate's, as long as its mean side."""
    layers = np.full(cells.owner.max() + 1, np.inf)
    for solid in cells.solids:
        if scene.subgrid and solid.piece.role == "body":
            sides = np.delete(solid.piece.size, mounting(solid.piece, scene.model.boards)[0])
            layers[solid.number] = scene.regime.layer(float(sides.mean()))
    return layers


def area_ratios(scene: Scene, cells: Cells) -> Floats:
    """By each solid's number, a box's sides and top over those that it has on the grid."""
    ratios = np.ones(cells.owner.max() + 1)
    for solid in cells.solids:
        piece = solid.piece
        if scene.subgrid and piece.role == "body" and piece.aligned and piece.form == "box":
            faces = 2 - (np.arange(3) == mounting(piece, scene.model.boards)[0])
            true, drawn = (faces @ (size.prod() / size) for size in scene.grid.sizes(piece))
            ratios[solid.number] = true / drawn
    return ratios


def wall_gain(depth: Floats) -> Floats:
    """The heat that a wall gives to its first cell, over what conduction to that cell's centre would give.

    `depth` is the centre's distance over the boundary layer's k / h, across which the temperature is taken to
    fall as tanh(depth). Thin cells need no gain, and thick ones get h.

    >>> wall_gain(np.array([0.0, 0.3, 4.0])).round(2).tolist()
    [1.0, 1.03, 4.0]
    """
    return (depth + 1e-9) / np.tanh(depth + 1e-9)
