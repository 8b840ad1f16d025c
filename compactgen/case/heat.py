"""The heat that arises in the solids, and the temperatures at which they start."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from compactgen.case.cells import Cells
from compactgen.case.emission import block_radiation
from compactgen.case.grid import Mask
from compactgen.case.pieces import Floats, Piece, nearest_board
from compactgen.case.scene import Scene
from compactgen.compact import CompactPart
from compactgen.errors import InputError
from compactgen.model import Board

LEVELS = 24  # of power density, into which the merged parts' heat is sorted


@dataclass(frozen=True, eq=False)
class HeatSource:
    """Some cells with the heat that arises evenly in them, for the share that the case holds."""

    name: str | None  # of its part or board; None for merged parts
    cells: Mask
    watts: float = 0.0
    held: float | None = None  # a fixed temperature, in place of the heat
    conductance: float = 0.0  # W/K by which a block radiates to the surroundings


def sources(scene: Scene, cells: Cells) -> list[HeatSource]:
    """One for each solid, then those of the merged parts."""
    blocked = {id(zone.piece.owner) for zone in cells.zones if zone.block}
    sided = {id(piece.owner) for piece in scene.pieces if piece.role == "outer fin"}
    share, found = scene.domain.share, []
    for solid in cells.solids:
        part = solid.owner
        if not isinstance(part, CompactPart):
            found.append(HeatSource(part.name, solid.core, part.power * share))
            continue
        held = part.surface_temperature
        conductance = block_radiation(scene, part, id(part) in sided) if id(part) in blocked else 0.0
        found.append(HeatSource(part.name, solid.core, part.power * share * (held is None), held, conductance))
    found += _merged_sources(scene, cells)
    if not any(source.watts or source.held not in (None, scene.regime.surroundings) for source in found):
        raise InputError("nothing heats the air, so the case has nothing to solve", "Give a power, as with --power")
    return found


def host_cells(scene: Scene, cells: Cells, part: CompactPart) -> Mask:
    """The cells that take the heat of a part without cells: the board's beneath it, or else the nearest solid."""
    grid, piece = scene.grid, Piece(part, "body", part.box, scene.frame)
    low, high = piece.low.copy(), piece.high.copy()
    hosts = (cells.owner >= 0) & ~cells.air
    if scene.model.boards and not any(part is buried for buried in cells.buried):
        board = nearest_board(part.box, scene.model.boards)
        solid = next(solid for solid in cells.solids if solid.owner is board)
        axis, hosts = solid.piece.axis(2), solid.core
        low[axis], high[axis] = solid.piece.low[axis], solid.piece.high[axis]
    found = np.zeros(grid.shape, dtype=bool)
    window = grid.window(low, high)
    found[window] = hosts[window]
    if not found.any():
        distance = np.linalg.norm(grid.points()[hosts] - (low + high) / 2, axis=1)
        found[tuple(np.argwhere(hosts)[distance.argmin()])] = True
    return found


def _merged_sources(scene: Scene, cells: Cells) -> list[HeatSource]:
    """Cells of like power density share a source, which has exactly their power."""
    volumes, watts = scene.grid.volumes, np.zeros(scene.grid.shape)
    for part in (*scene.merged, *cells.buried):
        if net := part.power * scene.domain.share:
            hosts = host_cells(scene, cells, part)
            watts[hosts] += net * volumes[hosts] / volumes[hosts].sum()
    if not watts.any():
        return []
    density = np.abs(watts) / volumes
    levels = np.sign(watts) * np.ceil(LEVELS * np.sqrt(density / density.max()))
    groups = [
        (levels == level) & (cells.owner == number)
        for number in np.unique(cells.owner[levels != 0])
        for level in np.unique(levels[levels != 0])
    ]
    return [HeatSource(None, group, float(watts[group].sum())) for group in groups if group.any()]


def starting_temperatures(scene: Scene, cells: Cells) -> Floats:
    """Of the solids, as the model predicts them."""
    start = np.full(scene.grid.shape, scene.regime.start)
    for solid in cells.solids:
        own, part = cells.owner == solid.number, solid.owner
        if isinstance(part, CompactPart):
            start[own] = part.junction_temperature or part.temperature
        else:
            start[own] = _board_temperature(scene, part, scene.grid.points()[own])
    return start


def _board_temperature(scene: Scene, board: Board, points: Floats) -> Floats:
    maps = [np.array(found.temperature) for found in scene.model.maps if found.board == board.name]
    if not maps:
        return np.full(len(points), scene.regime.start + scene.regime.rise / 2)
    local = board.box.to_local(points @ np.array(scene.frame))[:, :2] / board.box.size[:2]
    i, j = np.clip((local * maps[0].shape).astype(int), 0, np.subtract(maps[0].shape, 1)).T
    return np.nan_to_num(maps[0][i, j], nan=scene.regime.start)
