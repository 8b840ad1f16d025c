"""The lines and cell sizes that a sink's block, or its resolved fins, ask of the grid."""

from __future__ import annotations

import math

import numpy as np

from compactgen.case.grid import Ruler
from compactgen.case.pieces import Piece
from compactgen.case.scales import FlowScales
from compactgen.compact import Block, CompactPart
from compactgen.geometry import Fins, Vector, dot


def ask_for_faces(
    rulers: list[Ruler], piece: Piece, edge: np.ndarray, inner: np.ndarray, slack: float = 0.15
) -> None:
    """Lines on a piece's faces, with cells of size `edge` there and at most `inner` between, along each axis."""
    for axis, ruler in enumerate(rulers):
        ruler.size(piece.low[axis], piece.high[axis], inner[axis])
        for at in (piece.low[axis], piece.high[axis]):
            ruler.line(at, slack * min(edge[axis], piece.size[axis]))
            ruler.size(at, at, edge[axis])


def along_grid(piece: Piece, *sizes: float) -> np.ndarray:
    """Sizes along the piece's own axes, put in the order of the grid's."""
    return np.array(
        [sizes[own] for own in np.abs(np.array(piece.box.axes) @ np.array(piece.frame).T).argmax(axis=0)]
    )


def _size_stepped(rulers: list[Ruler], piece: Piece) -> None:
    """A round or askew block needs even cells, but along its own axis."""
    sizes = piece.size / 16
    along = np.arange(3) == piece.axis(0 if piece.aligned else 2)
    ask_for_faces(rulers, piece, sizes, np.where(along, 2, 1) * sizes)


def size_fluid_block(rulers: list[Ruler], piece: Piece, block: Block, gravity: Vector, regime: FlowScales) -> None:
    length, width, height = block.box.size
    layer = regime.layer(length)
    if piece.form != "box" or not piece.aligned:
        _size_stepped(rulers, piece)
        if piece.form != "box":
            return
    # The air slows within Brinkman's length of a wall, or within its boundary layer where the drag is weak.
    drag = block.darcy[0] + block.forchheimer[0] * regime.speed / (2 * regime.air.kinematic_viscosity)
    wall = float(np.clip(1 / math.sqrt(drag + (0.35 * layer) ** -2), height / 50, height / 14))
    edge = along_grid(piece, length / 24, min(width / 16, height / 6), height / 10)
    # A draught straight up the channels needs fewer cells than a pressure drop or a flow that turns.
    coarser = 1.4 if not regime.speed and abs(dot(gravity, block.box.axes[0])) > 0.9 * regime.gravity else 1.0
    ask_for_faces(rulers, piece, coarser * edge, coarser * along_grid(piece, length / 8, width / 6, height / 6))
    foot = float(np.array(piece.frame[piece.axis(2)]) @ block.box.origin)
    rulers[piece.axis(2)].size(foot, foot, coarser * wall)


def size_overlapping_block(rulers: list[Ruler], piece: Piece, fins: Fins, regime: FlowScales) -> None:
    length, width, height = fins.box.size
    layer = regime.layer(length)
    if piece.form != "box" or not piece.aligned:
        _size_stepped(rulers, piece)
        return
    # Where the air is still, a face's cells must resolve the conduction into the gaps.
    skin = max(0.3 * (fins.gap + fins.thickness), 0.25 * layer)
    sides = min(width / 12, height / 6, skin) if fins.pins else width / 6
    edge = along_grid(piece, min(length / 20, skin), sides, min(height / 10, skin))
    ask_for_faces(rulers, piece, edge, along_grid(piece, length / 7, width / 5, height / 5))
    if fins.cores:
        return
    foot = float(np.array(piece.frame[piece.axis(2)]) @ fins.box.origin)
    rulers[piece.axis(2)].size(
        foot, foot, float(np.clip(min(fins.gap * 0.3, 0.4 * layer), height / 30, height / 8))
    )


def size_outer_fin(rulers: list[Ruler], piece: Piece, part: CompactPart, regime: FlowScales) -> None:
    """One cell thick, with a boundary layer outside; the block's cells inside need none."""
    assert part.fins
    axis = piece.axis(1)
    ruler, low, high = rulers[axis], piece.low[axis], piece.high[axis]
    for at in (low, high):
        ruler.line(at, 0.2 * (high - low))
    ruler.limit(low, high, 1)
    middle = float(np.array(piece.frame[axis]) @ part.fins.box.centre)
    size = 0.4 * regime.layer(piece.box.size[0])
    ruler.size(*(high, high) if high > middle else (low, low), size, int(np.sign(high - middle)))


def wall_size(fins: Fins, regime: FlowScales, gap: float) -> float:
    """The size of the cells on a fin's side."""
    speed_up = 1 + fins.thickness / fins.gap
    if fins.pins:
        layer = regime.layer(fins.pins.length, speed_up)
        usual = float(np.clip(0.5 * layer, gap / 10, gap / 7))
        return max(min(usual, layer), gap / 40)  # a cell as thick as three layers loses a fifth of the heat
    return float(np.clip(0.25 * regime.layer(fins.box.size[0], speed_up), gap / 25, gap / 10))


def size_fin_array(rulers: list[Ruler], piece: Piece, fins: Fins, regime: FlowScales) -> None:
    length, _, height = fins.box.size
    wall = wall_size(fins, regime, fins.gap)
    ends = min(max(2 * wall, 0.15 * fins.gap), height / 12)
    along = length / 12
    if fins.pins and fins.pins.rows > 1:
        along = max(fins.pins.row_pitch - fins.pins.length, fins.pins.length) / 4
    edge = along_grid(piece, min(2 * wall, length / 30), wall, ends)
    ask_for_faces(rulers, piece, edge, along_grid(piece, along, fins.gap / (5 if fins.pins else 9), height / 7))


def size_fin(rulers: list[Ruler], piece: Piece, fins: Fins, regime: FlowScales) -> None:
    wall = wall_size(fins, regime, fins.gap)
    for own in (0, 1) if fins.pins else (1,):
        axis = piece.axis(own)
        ruler, low, high = rulers[axis], piece.low[axis], piece.high[axis]
        for at in (low, high):
            ruler.line(at, 0.2 * min(wall, high - low))
            ruler.size(at, at, wall)
        if piece.form != "box":
            ruler.size(low, high, (high - low) / 5)
        elif not (own == 1 and fins.pins and fins.pins.staggered):
            ruler.limit(low, high, 3 if fins.pins else 2)
