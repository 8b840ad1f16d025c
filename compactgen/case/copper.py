"""A board's copper layers on a case's grid: one row of cells for each layer, and one conductivity for each cell.

The cells are isotropic. What a glass cloth conducts along the board beyond that goes into thin rows, where it
cannot change the resistance through the board.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from compactgen.case.grid import Grid, Ruler
from compactgen.case.pieces import Floats, Piece, nearest_axis, nearest_board
from compactgen.compact import CompactModel, CompactPart
from compactgen.model import Board, CopperLayer
from compactgen.spatial.blocks import footprints_on
from compactgen.spatial.boxes import overlap
from compactgen.spatial.copper import SAME_PLACE, along_laminate, barrel, copper_at, pixel_lines
from compactgen.spatial.raster import middles
from compactgen.support.wording import listed

_THICK = 0.6e-3  # m of dielectric, which gets a thin row in its middle
_THIN_ROW = 35e-6  # m
_FEW = 3  # hot parts, or pours; each of more gets coarser cells
_GAP_DEPTH = 0.25e-3  # m of dielectric that carries heat round a narrow gap in a layer


@dataclass(frozen=True)
class _Row:
    start: float  # depths below the top face
    end: float
    layer: CopperLayer | None
    cloth: float  # the thickness of dielectric whose conduction along the board it also carries


def is_layered(piece: Piece) -> bool:
    """Whether a piece is a board whose layers the case holds."""
    return isinstance(piece.owner, Board) and bool(piece.owner.layers) and piece.aligned


def ask_for_copper(rulers: Sequence[Ruler], piece: Piece, model: CompactModel) -> None:
    """Lines on a layered board's layers, pours and via fields, and fine cells at the edges of its hot parts."""
    board = piece.owner
    assert isinstance(board, Board)
    for row in _rows(board):
        for depth in (row.start, row.end):
            at = _to_frame(piece, 2, board.box.size[2] - depth)
            rulers[piece.axis(2)].line(float(at), 0.2 * (row.end - row.start))
    hot = _hot_parts(board, model)
    sources = footprints_on(board, hot)[0]
    pours = [np.array(pour.outline) for layer in board.layers for pour in layer.pours]
    fields = [
        np.add(centre, np.outer((-0.5, 0.5), v.size)) for v in board.vias if v.count > 1 for centre in v.centres
    ]
    for own in range(2):
        ruler = rulers[piece.axis(own)]
        for centre, side in sources[:, [own, own + 2]]:
            size = side / (12 if len(hot) <= _FEW else 3)
            for at in _to_frame(piece, own, np.array([centre - side / 2, centre + side / 2])):
                ruler.size(at, at, size)
        for corners in (*pours, *fields):
            ends, side = np.array([corners[:, own].min(), corners[:, own].max()]), np.ptp(corners[:, own])
            size = board.box.size[2] / 2 if len(pours) <= _FEW else side / 3
            for at in _to_frame(piece, own, ends[(ends > SAME_PLACE) & (ends < board.box.size[own] - SAME_PLACE)]):
                ruler.line(at, min(board.box.size[2], side) / 20)
                ruler.size(at, at, size)


def copper_conductivity(piece: Piece, grid: Grid) -> Floats:
    """In W/(m K), for every cell of the grid; it means nothing beyond the board."""
    board = piece.owner
    assert isinstance(board, Board)
    window = grid.window(piece.low, piece.high)
    own_lines = [
        _to_board(piece, own, grid.nodes[axis][window[axis].start : window[axis].stop + 1])
        for own, axis in enumerate(map(piece.axis, range(3)))
    ]
    xs, ys, heights = map(np.sort, own_lines)
    depths = board.box.size[2] - heights[::-1]
    found = np.full((len(xs) - 1, len(ys) - 1, len(depths) - 1), board.dielectric)
    for vias in board.vias:
        first, last = (board.layers[(vias.layers or (0, -1))[end]] for end in (0, -1))
        spanned = (middles(depths) > first.depth) & (middles(depths) < last.depth + last.thickness)
        density = [
            overlap(middles(lines) - at[:, None], np.diff(lines), side) / (np.diff(lines) * side)
            for lines, at, side in zip(
                (xs, ys), np.transpose(vias.centres), np.maximum(vias.size, vias.diameter), strict=True
            )
        ]
        found[:, :, spanned] += (vias.count * barrel(vias) * density[0].T @ density[1])[..., None]
    for row in _rows(board):
        first_row = min(int(np.abs(depths - row.start).argmin()), len(depths) - 2)
        last_row = max(int(np.abs(depths - row.end).argmin()), first_row + 1)
        sheet = _foil(board, row.layer, xs, ys) if row.layer else np.zeros(found.shape[:2])
        sheet += row.cloth * max(along_laminate(board) - board.dielectric, 0.0)
        found[:, :, first_row:last_row] += sheet[..., None] / (depths[last_row] - depths[first_row])
    found = np.flip(found[:, :, ::-1], tuple(own for own in range(3) if own_lines[own][0] > own_lines[own][-1]))
    whole = np.full(grid.shape, board.dielectric)
    whole[window] = np.moveaxis(found, range(3), [piece.axis(own) for own in range(3)])
    return whole


def copper_warnings(pieces: Sequence[Piece], model: CompactModel, grid: Grid) -> Iterator[str]:
    """Says where the grid cannot follow the copper."""
    for piece in pieces:
        if not isinstance(board := piece.owner, Board) or not board.layers:
            continue
        if not piece.aligned:
            yield f"{board.name}: it is askew to the case's grid, so its copper is smeared over it"
            continue
        if any(layer.artwork for layer in board.layers):
            yield (
                f"{board.name}: the case's cells average its tracks, pads and gaps, which `estimate` follows one "
                "by one; compare the two for small, hot parts"
            )
        coarse = []
        for part in _hot_parts(board, model):
            body = Piece(part, "body", part.box, piece.frame)
            cells = [grid.window(body.low, body.high)[piece.axis(own)] for own in range(2)]
            coarse += [part.name] if min(along.stop - along.start for along in cells) < 2 else []
        if coarse:
            yield f"{listed(coarse)}: one cell wide on the layers of {board.name}, so rough; use --refine"


def _hot_parts(board: Board, model: CompactModel) -> list[CompactPart]:
    """Those on a board with at least a fifth of the greatest power there."""
    own = [
        part
        for part in model.parts
        if part.power and not part.fins and nearest_board(part.box, model.boards) is board
    ]
    most = max((part.power for part in own), default=0.0)
    return [part for part in own if part.power >= most / 5]


def _rows(board: Board) -> list[_Row]:
    """The layers, and a thin row in each thick dielectric. They share its cloth by Simpson's rule, or in halves."""
    starts = [0.0, *(layer.depth + layer.thickness for layer in board.layers)]
    gaps = np.subtract([*(layer.depth for layer in board.layers), board.box.size[2]], starts)
    beside = np.where(gaps > _THICK, gaps / 6, gaps / 2)
    rows = [
        _Row(layer.depth, layer.depth + layer.thickness, layer, beside[i] + beside[i + 1] + layer.thickness)
        for i, layer in enumerate(board.layers)
    ]
    for start, gap in zip(starts, gaps, strict=True):
        if gap > _THICK:
            rows.append(_Row(start + gap / 2, start + gap / 2 + _THIN_ROW, None, 2 * gap / 3))
    return rows


def _foil(board: Board, layer: CopperLayer, xs: Floats, ys: Floats) -> Floats:
    """A layer's conductance per square in each cell, in W/K.

    Along each axis it lies between two bounds: the pixels in series first, or in parallel first. A cell has the
    geometric mean of the four, so that a gap across it counts for more than its area.
    """
    cells = [np.clip(lines, 0.0, side) for lines, side in zip((xs, ys), board.box.size, strict=False)]
    pixels = [pixel_lines(board, axis, lines) for axis, lines in enumerate(cells)]
    bare = along_laminate(board) * _GAP_DEPTH
    sheet = bare + layer.conductivity * layer.thickness * copper_at(board, layer, *map(middles, pixels))

    def mean(values: Floats, axis: int) -> Floats:
        starts = np.minimum(np.searchsorted(pixels[axis], cells[axis][:-1] - 2 * SAME_PLACE), len(pixels[axis]) - 2)
        steps = np.expand_dims(np.diff(pixels[axis]), 1 - axis)
        stop = max(int(np.searchsorted(pixels[axis], cells[axis][-1] - 2 * SAME_PLACE)), starts[-1] + 1)
        weighted = (np.take(own, np.arange(stop), axis) for own in (values * steps, steps))
        return np.divide(*(np.add.reduceat(own, starts, axis) for own in weighted))

    bounds = [mean(1 / mean(1 / sheet, axis), 1 - axis) for axis in range(2)]
    bounds += [1 / mean(1 / mean(sheet, 1 - axis), axis) for axis in range(2)]
    return np.maximum(np.prod(bounds, axis=0) ** 0.25 - bare, 0.0)


def _to_frame(piece: Piece, own: int, along: Floats | float) -> Floats:
    """A coordinate along an axis of a piece's box, as one along the grid's nearest."""
    axis, sign = nearest_axis(piece.frame, piece.box.axes[own])
    return np.asarray((piece.low, piece.high)[sign < 0][axis] + sign * along)


def _to_board(piece: Piece, own: int, along: Floats) -> Floats:
    axis, sign = nearest_axis(piece.frame, piece.box.axes[own])
    return sign * (along - (piece.low, piece.high)[sign < 0][axis])
