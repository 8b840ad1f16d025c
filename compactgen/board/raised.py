"""The parts on one face of a board as raised surfaces: their tops, their sides, and the board left open."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from compactgen.board.assembly import Assembly
from compactgen.board.grid import BoardGrid, Footprints, area_and_perimeter
from compactgen.board.stream import Stream
from compactgen.spatial.boxes import Floats, Indices, overlap
from compactgen.spatial.contacts import TOUCHING
from compactgen.spatial.neighbours import touching_pairs

_SLOT = 6e-4  # m; d of `_unsheltered`, so that slots from 1.8 mm on are left to the flow network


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
    unsheltered: Floats  # the share of the sides that narrow slots to their neighbours leave to the air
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
        unsheltered=_unsheltered(centre, size),
        bare=uncovered[0] * uncovered[1],
        part_view=tops + (sides - hidden) * -math.expm1(-crowding) / crowding,
        board_view=math.exp(-crowding),
    )


def _unsheltered(centre: Floats, size: Floats) -> Floats:
    """Sides that face each other form a channel, which chokes as its gap s nears their layer's thickness d.

    Bar-Cohen and Rohsenow's channel has 1 / sqrt(1 + (2.9 (d / s)^3)^2) of the free plates' coefficient.
    Only slots that no cell of the air could hold count here.
    """
    if len(size) < 2:
        return np.ones(len(size))
    layer = np.minimum(_SLOT, size[:, 2] / 2)
    reach = size / 2 + np.outer(1.5 * layer, (1.0, 1.0, 0.0))
    one, two = touching_pairs(centre - reach, centre + reach, 0.0).T
    offset = centre[two] - centre[one]
    shared = overlap(offset, size[one], size[two])
    gap = np.abs(offset[:, :2]) - (size[one, :2] + size[two, :2]) / 2
    nearness = np.minimum(layer[one], layer[two])[:, None] / np.maximum(gap, TOUCHING)
    choked = np.maximum(0.994 - 1 / np.hypot(1, 2.9 * nearness**3), 0.0)  # reaches 0 at three thicknesses
    lost = (shared[:, 1::-1] * shared[:, 2:] * choked * (gap > TOUCHING)).ravel()

    # Each part has four sides, numbered 2 * axis + (1 if it looks along the axis else 0).
    side, count = np.array([0, 2]) + (offset[:, :2] > 0), 4 * len(size)
    losses = np.bincount((4 * one[:, None] + side).ravel(), lost, count)
    losses = losses + np.bincount((4 * two[:, None] + (side ^ 1)).ravel(), lost, count)
    areas = size[:, [1, 1, 0, 0]] * size[:, 2:]
    return 1 - np.minimum(losses.reshape(-1, 4), areas).sum(axis=1) / areas.sum(axis=1)
