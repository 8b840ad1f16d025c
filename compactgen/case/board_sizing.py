"""The grid of a compact case with a circuit board: cells of a few millimetres, whose lines the parts share.

Every line runs through the whole domain, so no part gets fine cells of its own. Its faces move a little, on to
lines that serve several parts, and what is then too small for the cells is left to `subgrid`.
"""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from compactgen.case.domain import WALLED, Domain
from compactgen.case.grid import Ruler
from compactgen.case.pieces import Floats, Piece, extent, mounting, skin_lines
from compactgen.case.scales import FlowScales
from compactgen.compact import CompactPart
from compactgen.model import Board, Fan
from compactgen.support.materials import METAL

GROWTH = 0.55  # see `Ruler`
ACROSS = 24  # cells over the root of a board's area
FIRST_CELL = 0.35  # on a board's face, over its boundary layer's thickness
TALL = 4e-3  # m; a higher part obstructs the air
AT_EDGES = 6  # cells along a tall part's side, at their size beside its edges, where a stream separates
ACROSS_DUCT = 0.55  # the size of a cell across a duct, over the usual one; its air divides among narrow passages
ACROSS_JET = 18  # cells over a fan's side

Wish = tuple[float, float]  # where a line is wanted, and how far from there it may lie


def takes(piece: Piece, has_fins: bool) -> bool:
    """Whether a piece is sized here. Single fins, and blocks that are stepped or carry a k_e, need finer cells."""
    if piece.role != "envelope" or not isinstance(piece.owner, CompactPart):
        return piece.role != "fin"
    block = piece.owner.block
    return bool(block and block.heat_transfer_table and piece.aligned and piece.form == "box" and not has_fins)


def size_boards(rulers: Sequence[Ruler], pieces: Sequence[Piece], domain: Domain, regime: FlowScales) -> None:
    for ruler in rulers:
        ruler.growth = GROWTH
    for piece in pieces:
        if piece.role == "board":
            _board(rulers, piece, regime)
            _passages(rulers[piece.axis(2)], piece, domain, regime)
            if regime.speed and domain.kind != "open":
                for axis in {0, 1, 2} - {domain.flow_axis, piece.axis(2)}:
                    rulers[axis].size(piece.low[axis], piece.high[axis], ACROSS_DUCT * _cell_size(piece, regime))


def coarsen_far_air(rulers: Sequence[Ruler], pieces: Sequence[Piece], domain: Domain, regime: FlowScales) -> None:
    """Towards an open side, the cells grow faster once they have left the solids' boundary layers."""
    low, high = extent(pieces)
    margin = 2 * regime.layer(float((high - low).max()))
    for axis, ruler in enumerate(rulers):
        if set(WALLED).isdisjoint(domain.sides[2 * axis : 2 * axis + 2]):
            ruler.near = low[axis] - margin, high[axis] + margin


def size_parts(rulers: Sequence[Ruler], pieces: Sequence[Piece], regime: FlowScales, fineness: float) -> None:
    """Asks for the lines and cells of all but the boards. On a finer grid, faces move less."""
    boards = [piece for piece in pieces if piece.role == "board"]
    cell = max(_cell_size(board, regime) for board in boards)
    layer = regime.layer(max(board.size.max() for board in boards))
    others = [piece for piece in pieces if piece.role != "board"]
    owners = [board.owner for board in boards if isinstance(board.owner, Board)]
    wishes: list[list[Wish]] = [[], [], []]
    for piece, room in zip(others, _room(others), strict=True):
        normal = int(piece.size.argmin()) if piece.is_device else mounting(piece, owners)[0]
        edge, inner, slack = _demands(piece, normal, cell, layer, bool(regime.speed))
        slack = np.minimum(slack / fineness, 0.45 * piece.size)
        for axis, ruler in enumerate(rulers):
            ruler.size(piece.low[axis], piece.high[axis], inner[axis])
            for end, at in enumerate((piece.low[axis], piece.high[axis])):
                wishes[axis].append((at, min(slack[axis], room[end, axis] / min(fineness, 1.0))))
                ruler.size(at, at, edge[axis])
        if piece.role == "body" and (lines := skin_lines(piece, owners)):
            slack_of_skin = 0.3 * abs(lines[2] - lines[0])
            wishes[normal] += [(at, slack_of_skin) for at in lines]
    for ruler, wanted in zip(rulers, wishes, strict=True):
        for at in shared_lines(wanted, [ruler.start, ruler.end, *ruler.lines]):
            ruler.line(at, 1e-6)


def shared_lines(wishes: Sequence[Wish], given: Sequence[float]) -> list[float]:
    """The fewest lines that, with the given ones, meet every wish. Each lies nearest to its strictest wishes.

    >>> [round(at, 2) for at in shared_lines([(1.0, 0.4), (1.6, 0.4), (2.5, 0.4), (4.2, 0.4)], [4.0])]
    [1.3, 2.5]
    """
    left = [(at, max(slack, 1e-7)) for at, slack in set(wishes) if np.abs(np.subtract(given, at)).min() > slack]
    left.sort(key=lambda wish: (sum(wish), wish))
    lines = []
    while left:
        last = sum(left[0])
        at, slack = np.array([wish for wish in left if wish[0] - wish[1] <= last]).T
        lines.append(float(np.clip(np.average(at, weights=slack**-2), (at - slack).max(), last)))
        left = [wish for wish in left if wish[0] - wish[1] > last]
    return lines


def _cell_size(piece: Piece, regime: FlowScales) -> float:
    """In a board's plane; finer where the board spreads heat less far than that."""
    assert isinstance(piece.owner, Board)
    length, width, thickness = piece.box.size
    coefficient = regime.air.conductivity / regime.layer(max(length, width))
    reach = math.sqrt(piece.owner.in_plane * thickness / (2 * coefficient))
    usual = math.sqrt(length * width) / ACROSS
    return float(np.clip(0.5 * reach, 0.6 * usual, usual))


def _board(rulers: Sequence[Ruler], piece: Piece, regime: FlowScales) -> None:
    cell, normal = _cell_size(piece, regime), piece.axis(2)
    for axis, ruler in enumerate(rulers):
        low, high = piece.low[axis], piece.high[axis]
        flat = axis == normal and piece.aligned
        if not flat:
            ruler.size(low, high, min(cell, (high - low) / 4))
        for at in (low, high):
            ruler.line(at, 0.05 * min(cell, high - low))
            if flat:
                ruler.size(at, at, FIRST_CELL * regime.layer(piece.size.max()))
        if flat:
            ruler.limit(low, high, 2)
            ruler.line((low + high) / 2, 0.1 * (high - low))


def _passages(ruler: Ruler, board: Piece, domain: Domain, regime: FlowScales) -> None:
    """Between a board and the walls that it faces, too few cells understate the friction and misplace the air."""
    axis, layer = board.axis(2), regime.layer(board.size.max())
    for end, (face, wall) in enumerate(((board.low, domain.low), (board.high, domain.high))):
        gap = abs(face[axis] - wall[axis])
        if domain.sides[2 * axis + end] in WALLED and gap > 0.3 * layer:
            ruler.size(min(face[axis], wall[axis]), max(face[axis], wall[axis]), gap / 4.5)
            ruler.size(wall[axis], wall[axis], 0.5 * layer)


def _demands(piece: Piece, normal: int, cell: float, layer: float, blown: bool) -> tuple[Floats, Floats, Floats]:
    """Along each axis: the size of the cells at a piece's faces and between them, and how far a face may move."""
    size, upright = piece.size, np.arange(3) == normal
    if piece.role == "inlet":
        jet = np.where(upright, np.median(size) / 5, size / ACROSS_JET)
        return jet, jet, 0.02 * size
    if piece.is_device:  # the edge of a zone of drag loses about half a cell's pressure drop
        across = (ACROSS_JET, ACROSS_JET) if isinstance(piece.owner, Fan) else (5, 4)
        return size / np.where(upright, 7, across[0]), size / np.where(upright, 3, across[1]), 0.02 * size
    if piece.role == "outer fin":
        return np.full(3, np.inf), np.full(3, np.inf), 0.25 * size
    if piece.role == "envelope":
        along = np.arange(3) == piece.axis(0)
        edge = np.where(upright, size / 7, np.where(along, size / 10, size / 6))
        return edge, size / np.where(upright, 4.5, 5), np.where(upright, 0.04, 0.015) * size
    stepped = piece.form != "box" or not piece.aligned
    if isinstance(piece.owner, CompactPart) and piece.owner.fins:
        coarse = np.maximum(size / (6 if stepped else 2), layer)
        return coarse, coarse, np.where(upright, 0.08, 0.015) * size
    inner = np.maximum(size / (4 if stepped else 3), np.where(upright, layer, cell / (2 if stepped else 1)))
    assert isinstance(piece.owner, CompactPart)
    edge = np.minimum(inner, size / AT_EDGES) if blown and size[normal] > TALL else inner
    if piece.owner.conductivity >= METAL:  # it spreads heat by its true section
        return edge, inner, np.minimum(np.where(upright, 0.04, 0.1) * size, 0.4 * cell)
    shares = 0.1 if size[normal] > TALL else np.where(upright, 0.2, 0.3)
    return edge, inner, np.minimum(shares * size, 0.4 * cell)


def _room(pieces: Sequence[Piece]) -> Floats:
    """How far each face, low and high along each axis, may move without shutting a passage between tall pieces."""
    low, high = np.array([(piece.low, piece.high) for piece in pieces]).reshape(-1, 2, 3).transpose(1, 0, 2)
    room = np.full((len(pieces), 2, 3), np.inf)
    tall = np.flatnonzero((high - low).min(axis=1) > TALL)
    gaps = low[None, tall] - high[tall, None]
    abreast = np.maximum(gaps, gaps.transpose(1, 0, 2)) < 0
    facing = (abreast.sum(axis=2) == 2)[..., None] & (gaps > 1e-3)
    halves = np.where(facing, 0.35 * gaps, np.inf)
    room[tall, 1], room[tall, 0] = halves.min(axis=1, initial=np.inf), halves.min(axis=0, initial=np.inf)
    return room
