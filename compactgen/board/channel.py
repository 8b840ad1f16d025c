"""What a board's face looks at: a duct's wall, another board, or open air."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from compactgen.board.assembly import Assembly
from compactgen.board.grid import BoardGrid
from compactgen.board.stream import Stream
from compactgen.spatial.boxes import Boxes, overlap


@dataclass(frozen=True)
class Channel:
    gap: float
    shared: bool  # with another board, which heats the same air
    view: float  # the share of the face's radiation that reaches the surroundings

    @property
    def depth(self) -> float:
        """Of the air that this face heats."""
        return max(self.gap, 1e-4) / (1 + self.shared)


def channel_of(assembly: Assembly, grid: BoardGrid, side: int, stream: Stream) -> Channel:
    to_wall = math.inf
    if stream.duct and abs(stream.forced @ grid.frame[2]) < 0.5 * stream.conditions.velocity:
        centre, size = grid.place(Boxes.of([stream.duct]))
        to_wall = max(float(side * centre[0, 2] + (size[0, 2] - grid.thickness) / 2), 0.0)
    if len(assembly.grids) == 1:
        return Channel(to_wall, shared=False, view=1.0)

    boards, span = assembly.boxes[assembly.count :], grid.step * grid.shape
    centre, size = grid.place(boards)
    facing = overlap(centre[:, :2] - span / 2, size[:, :2], span).prod(axis=1) / span.prod()
    facing *= (np.abs(boards.axes[:, 2] @ grid.frame[2]) > 0.99) & (side * centre[:, 2] > grid.thickness / 2)
    gaps = np.maximum(side * centre[:, 2] - (size[:, 2] + grid.thickness) / 2, 0.0)
    slenderness = gaps / np.sqrt(np.maximum(facing, 1e-12) * span.prod() * 4 / math.pi)
    hidden = facing * (np.hypot(1, slenderness) - slenderness) ** 2  # the view factor of two equal disks
    to_board = float(np.min(gaps, where=facing > 0.5 + 1e-6, initial=math.inf))
    return Channel(min(to_wall, to_board), shared=to_board < to_wall, view=1 - float(hidden.max()))
