"""Where a case's grid needs lines, and how fine it must be, from the scales of the flow."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import cache, partial

import numpy as np

from compactgen.case.board_sizing import coarsen_far_air, size_boards, size_parts, takes
from compactgen.case.copper import ask_for_copper, is_layered
from compactgen.case.domain import WALLED, Domain
from compactgen.case.grid import Grid, Ruler
from compactgen.case.pieces import Floats, Piece, extent, mounting, nearest_board, skin_lines
from compactgen.case.scales import FlowScales
from compactgen.case.sink_sizing import (
    along_grid,
    ask_for_faces,
    size_fin,
    size_fin_array,
    size_fluid_block,
    size_outer_fin,
    size_overlapping_block,
)
from compactgen.compact import CompactModel, CompactPart
from compactgen.errors import InputError

MOST_CELLS = 5_000_000
SLIMMEST = 990.0  # a cell's length over its thickness; checkMesh allows 1000
BUDGET = 200_000  # cells of a compact case, before `refine`
COARSEST = 0.3  # the fewest cells along an axis that the budget may leave, over the usual number
CROWDED = 12  # bodies; beyond this, their faces move by up to half a cell to share grid lines

_LIMIT = f"and the limit is {MOST_CELLS:,}"
_REMEDY = "Use a smaller --refine, or the compact case"


def make_grid(
    model: CompactModel,
    pieces: Sequence[Piece],
    domain: Domain,
    regime: FlowScales,
    refine: float,
    subgrid: bool = False,
) -> tuple[Grid, list[str]]:
    """The grid and its warnings. With `subgrid`, it is the coarse one of `board_sizing`."""
    ask = cache(partial(_rulers, model, pieces, domain, regime))

    def nodes(fineness: float) -> tuple[Floats, ...]:
        return tuple(ruler.nodes(fineness) for ruler in ask(fineness if subgrid else None))

    scale, has_fins = 1.0, any(piece.role == "fin" or piece.true_shape for piece in pieces)
    while not has_fins and scale > COARSEST and (cells := math.prod(Grid(nodes(scale)).shape)) > BUDGET:
        scale = max(scale * min((BUDGET / cells) ** (1 / 3), 0.93), COARSEST)
    plain = Grid(nodes(scale * refine))
    grid = plain.with_aspect_ratio(SLIMMEST)
    if subgrid and math.prod(grid.shape) > 1.25 * max(math.prod(plain.shape), BUDGET):
        grid = plain  # slim cells only offend checkMesh
    if math.prod(grid.shape) > MOST_CELLS:
        raise InputError(f"the case's grid would have {math.prod(grid.shape):,} cells, {_LIMIT}", _REMEDY)
    warnings = []
    if max(scale, scale * refine) < 0.9:
        warnings.append(
            f"the case is coarse: its cells are up to {1 / scale / refine:.1f} times as wide as usual, "
            "to keep their number down; check it with --refine"
        )
    if subgrid and refine < 2 and model.fans:
        warnings.append(
            "a fan's jet sways more on finer cells, on which rises were up to a quarter lower; "
            "check a close margin with --refine 2"
        )
    return grid, warnings


def check_fin_count(parts: Sequence[CompactPart], refine: float) -> None:
    """Refuses to resolve fins that plainly need too many cells, before any of them is drawn.

    A pitch has at least 6 cells and the height 7, and a case holds at least a quarter of the model.
    """
    pitch, height = max(6 * refine, 2), max(7 * refine, 1)
    for part in parts:
        if part.fins and part.fins.type in ("plate", "pin"):
            least = int(part.fins.count * pitch * (pitch if part.fins.pins else height) * height / 4)
            if least > MOST_CELLS:
                cause = f"{part.name}: resolving its {part.fins.count:,} fins takes at least {least:,} cells"
                raise InputError(f"{cause}, {_LIMIT}", _REMEDY)


def _rulers(
    model: CompactModel, pieces: Sequence[Piece], domain: Domain, regime: FlowScales, fineness: float | None
) -> list[Ruler]:
    """With a `fineness`, `board_sizing` takes all pieces but the fins and blocks that need cells of their own."""
    first, last = extent(piece for piece in pieces if piece.is_solid)
    low = np.where([side == "symmetry" for side in domain.sides[::2]], domain.low, np.minimum(first, domain.low))
    rulers = [Ruler(start, end) for start, end in zip(low, np.maximum(last, domain.high), strict=True)]
    span = float((last - first).max())
    finned = {id(piece.owner) for piece in pieces if piece.role == "fin" or piece.true_shape}
    coarse = {piece: fineness is not None and takes(piece, id(piece.owner) in finned) for piece in pieces}
    shared = [piece for piece in pieces if coarse[piece]]
    if shared:
        size_boards(rulers, shared, domain, regime)
        coarsen_far_air(rulers, pieces, domain, regime)
        span = max(float(piece.size.max()) for piece in shared if piece.role == "board")
    _walls(rulers, domain, regime.layer(span))
    for shape in dict.fromkeys(piece.true_shape for piece in pieces if piece.true_shape):
        shape.ask(rulers)
    crowd = sum(piece.role == "body" for piece in pieces) > CROWDED
    covered = [piece for piece in pieces if piece.role == "envelope"]
    for piece in sorted(pieces, key=lambda piece: piece.role not in ("board", "envelope")):
        part = piece.owner
        if coarse[piece] or (piece.true_shape and piece.role != "body"):
            continue
        if piece.role == "board":
            _board(rulers, piece, regime)
        elif piece.role == "inlet":
            ask_for_faces(rulers, piece, np.full(3, np.median(piece.size) / 8), np.full(3, piece.size.max() / 4))
        elif not isinstance(part, CompactPart):
            ask_for_faces(
                rulers, piece, piece.size / np.where(piece.size == piece.size.min(), 36, 8), piece.size / 4
            )
        elif piece.role == "body":
            _body(rulers, piece, part, model, regime, span, crowd)
            if model.boards and part.power and not part.fins:
                _constriction(rulers, piece, model, covered, crowd)
        elif piece.role == "fin" and part.fins:
            size_fin(rulers, piece, part.fins, regime)
        elif piece.role == "core":
            ask_for_faces(
                rulers, piece, np.full(3, piece.size.min() / 2), np.maximum(piece.size / 4, piece.size.min() / 2)
            )
        elif piece.role == "outer fin":
            size_outer_fin(rulers, piece, part, regime)
        elif id(part) in finned and part.fins:
            size_fin_array(rulers, piece, part.fins, regime)
        elif part.block and part.block.heat_transfer_table and part.fins:
            size_overlapping_block(rulers, piece, part.fins, regime)
        elif part.block:
            size_fluid_block(rulers, piece, part.block, model.conditions.gravity, regime)
    if fineness:
        size_parts(rulers, shared, regime, fineness)
    for piece in filter(is_layered, pieces):
        ask_for_copper(rulers, piece, model)
    if domain.kind != "open":
        _rough_ends(rulers[domain.flow_axis], domain)
    return rulers


def _walls(rulers: list[Ruler], domain: Domain, layer: float) -> None:
    for axis, ruler in enumerate(rulers):
        low, high = domain.low[axis], domain.high[axis]
        sides = domain.sides[2 * axis : 2 * axis + 2]
        bounded = domain.kind != "open" and sides[1] in WALLED
        ruler.size(low, high, (high - low) / (2 if not bounded else 3 if sides[0] == "symmetry" else 6))
        for at, side in zip((low, high), sides, strict=True):
            ruler.line(at, 1e-6)
            if domain.nozzle and side == "walls":
                ruler.size(at, at, 0.8 * layer)
            if bounded and side != "symmetry":
                ruler.size(at, at, layer * (0.4 if side == "enclosure" else 0.8))


def _rough_ends(ruler: Ruler, domain: Domain) -> None:
    for at in domain.rough:
        ruler.line(at, 0.02 * (ruler.end - ruler.start))


def _board(rulers: list[Ruler], piece: Piece, regime: FlowScales) -> None:
    length, width, thickness = piece.box.size
    layer, longest = regime.layer(max(length, width)), max(length, width)
    edge = along_grid(piece, longest / 25, longest / 25, 0.35 * layer)
    ask_for_faces(rulers, piece, edge, along_grid(piece, length / 12, width / 12, thickness / 2))


def _body(
    rulers: list[Ruler],
    piece: Piece,
    part: CompactPart,
    model: CompactModel,
    regime: FlowScales,
    span: float,
    crowd: bool,
) -> None:
    axis = mounting(piece, model.boards)[0]
    size, layer = piece.size, regime.layer(span)
    if part.fins:  # the envelope sets the sizes around a sink
        edge, inner = np.maximum(size / 8, layer), np.maximum(size / 2, layer)
    elif model.boards:
        edge = np.full(3, max(layer, span / 40)) if crowd else np.clip(size / 4, max(layer, span / 60), None)
        edge[axis], inner = (0.7 if crowd else 0.5) * layer, np.maximum(size / 3, edge)
    else:
        edge, inner = np.full(3, 0.3 * regime.layer(size.max())), np.maximum(size / 6, 0.3 * layer)
    if piece.form != "box" or not piece.aligned:
        steps = np.maximum(size / 4, edge) if model.boards and not part.fins else size / (6 if part.fins else 14)
        inner = np.minimum(inner, steps)
    lines = skin_lines(piece, model.boards)
    if len(lines) > 3 or len(model.parts) + len(model.boards) > 1:
        for at in lines:
            rulers[axis].line(at, 0.3 * abs(lines[2] - lines[0]))
    ask_for_faces(rulers, piece, edge, inner, 0.45 if crowd and not part.power else 0.15)


def _constriction(rulers: list[Ruler], piece: Piece, model: CompactModel, sinks: list[Piece], crowd: bool) -> None:
    """The heat of a part without a sink crowds into the board at its edges, and a board conducts poorly inward."""
    axis, sign = mounting(piece, model.boards)
    middle = (piece.low + piece.high) / 2
    if any(np.all(np.delete((sink.low < middle) & (middle < sink.high), axis)) for sink in sinks):
        return
    board = nearest_board(piece.box, model.boards)
    if board.layers:
        return
    foot = (piece.low, piece.high)[sign > 0][axis]
    stretch = math.sqrt(board.in_plane / board.through_plane)  # a cell's depth acts as this much more width
    narrowest, thickness = np.delete(piece.size, axis).min(), board.box.size[2]
    depth = narrowest / stretch / (4 if crowd else 12)
    rulers[axis].size(foot, foot, float(np.clip(depth, thickness / (50 if crowd else 150), thickness / 16)))
    for other in {0, 1, 2} - {axis}:
        side = piece.size[other]
        size = min(max(side / 3, stretch * thickness / 12), 0.7 * side) if crowd else side / 12
        for at in (piece.low[other], piece.high[other]):
            rulers[other].size(at, at, size)
