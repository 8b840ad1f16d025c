"""The boards' temperatures as maps."""

from __future__ import annotations

from compactgen.board.assembly import Assembly
from compactgen.compact import BoardMap
from compactgen.spatial.boxes import Floats


def board_map(assembly: Assembly, index: int, temperature: Floats, radiated: float) -> BoardMap:
    """The map of one board, from the temperature of every node."""
    grid = assembly.grids[index]
    field = grid.along_board(temperature[grid.nodes])
    return BoardMap(board=grid.board.name, temperature=tuple(map(tuple, field.tolist())), radiated=radiated)
