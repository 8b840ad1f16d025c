"""The parts on one face of a board as raised surfaces: their tops, their sides, and the board left open."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from compactgen.board.assembly import Assembly
from compactgen.board.grid import BoardGrid, Footprints, area_and_perimeter
from compactgen.board.stream import Stream
from compactgen.spatial.boxes import Floats, Indices


@dataclass(frozen=True, eq=False)
class Raised:
    """Sinks and other rated bodies are among the parts, as they cover the board, but have no tops or sides."""

    parts: Indices
    centre: Floats  # in the grid's frame
    size: Floats
    bottom: Floats  # above the face
    footprints: Footprints
    tops: Floats  # areas
    sides: Floats
    bare: Floats  # for each cell, the share that no part covers
    part_view: Floats  # the area of each part that sees the surroundings
    board_view: float  # the share of the bare board that does

    @property
    def top(self) -> Floats:
        """The height of each part's top above the face."""
        return self.bottom + self.size[:, 2]


def raised_on(assembly: Assembly, grid: BoardGrid, parts: Indices, stream: Stream) -> Raised:
    """The areas of `parts`, which stand on one face of the grid's board, and their views of the surroundings."""
    centre, size = grid.place(assembly.boxes[parts])
    footprints = grid.footprints(centre, size)
    bottom = np.maximum(np.abs(centre[:, 2]) - (size[:, 2] + grid.thickness) / 2, 0.0)
    plain, resting, exposed = 1.0 * ~assembly.rated[parts], assembly.resting[parts], assembly.exposed[parts]
    direct = assembly.on_board[parts]
    plan = np.minimum(size[:, 0] * size[:, 1], np.where(direct & ~assembly.sink[parts], resting, np.inf))
    shade = np.where(direct, 1.0, np.exp(-((bottom / (2 * stream.layer)) ** 2)))  # of the board beneath
    tops = plain * np.clip(plan - assembly.carrying[parts], 0.0, exposed)
    sides = plain * np.maximum(exposed - tops - shade * np.maximum(plan - resting, 0.0), 0.0)
    uncovered = [
        np.maximum(1 - footprints.spread(plan * shade * own) / grid.cell_area, 0) for own in (direct, ~direct)
    ]

    # A side sees the board in up to half its view, and hides as much of the board's own view.
    area = area_and_perimeter(grid.board)[0]
    margin = np.maximum(math.sqrt(area) - np.sqrt(plan), 0.0) / 2
    hidden = sides * 0.5 * margin / (margin + bottom + size[:, 2])
    crowding = hidden.sum() / area + 1e-12
    return Raised(
        parts=parts,
        centre=centre,
        size=size,
        bottom=bottom,
        footprints=footprints,
        tops=tops,
        sides=sides,
        bare=uncovered[0] * uncovered[1],
        part_view=tops + (sides - hidden) * -math.expm1(-crowding) / crowding,
        board_view=math.exp(-crowding),
    )
