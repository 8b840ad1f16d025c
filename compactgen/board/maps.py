"""The boards' temperatures as maps."""

from __future__ import annotations

import numpy as np

from compactgen.board.assembly import Assembly
from compactgen.board.laminate import LaminateNetwork
from compactgen.board.sheets import Sheet
from compactgen.compact import BoardMap, LayerMap
from compactgen.spatial.boxes import Floats, overlap
from compactgen.spatial.raster import middles

_LAYERED_CELLS = 3600  # of a layered board's maps


def board_map(assembly: Assembly, index: int, temperature: Floats, radiated: float) -> BoardMap:
    """The map of one board, and of each of its layers, from the temperature of every node."""
    grid, laminate = assembly.grids[index], assembly.laminates[index]
    if laminate is None:
        field = grid.along_board(temperature[grid.nodes])
        return BoardMap(board=grid.board.name, temperature=_rows(field), radiated=radiated)
    fields = [_even_cells(laminate, sheet, temperature[sheet.nodes]) for sheet in laminate.sheets]
    layers = tuple(
        LayerMap(
            name=sheet.plane.layer.name,
            copper_area=float(sheet.area @ sheet.copper),
            temperature=_rows(field.round(2)),
            hottest=float(temperature[sheet.nodes].max()),
        )
        for sheet, field in zip(laminate.sheets, fields, strict=True)
        if sheet.plane.layer
    )
    mean = np.average(fields, axis=0, weights=[sheet.volume.sum() for sheet in laminate.sheets])
    return BoardMap(board=grid.board.name, temperature=_rows(mean.round(4)), radiated=radiated, layers=layers)


def _even_cells(laminate: LaminateNetwork, sheet: Sheet, values: Floats) -> Floats:
    """The means of the nodes' values over equal cells."""
    size, lines = laminate.board.box.size, laminate.lattice.lines
    shares = []
    for own, side, other in zip(lines, size[:2], size[1::-1], strict=True):
        even = np.linspace(0.0, side, max(round((_LAYERED_CELLS * side / other) ** 0.5), 1) + 1)
        shares.append(overlap(middles(even)[:, None] - middles(own), np.diff(own), even[1]) / np.diff(own))
    weighted, area = (
        shares[0] @ np.bincount(sheet.cell, sheet.area * weight).reshape(len(lines[0]) - 1, -1) @ shares[1].T
        for weight in (values, 1.0)
    )
    return weighted / area


def _rows(field: Floats) -> tuple[tuple[float, ...], ...]:
    return tuple(map(tuple, field.tolist()))
