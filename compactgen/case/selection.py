"""Which parts of a crowded board get cells of their own.

Up to `MOST_PARTS`, all do. Beyond that: every heat sink, every part at a fixed temperature, every powered part
beside the board, the `HOTTEST` parts by power, the `BULKIEST` by the area that they show to the air, and whatever
lies under those. The rest are merged: their heat goes into the board beneath, and they do not obstruct the air.
"""

import numpy as np

from compactgen.case.pieces import nearest_board
from compactgen.compact import CompactModel, CompactPart
from compactgen.geometry import Box
from compactgen.model import Board

MOST_PARTS = 48
HOTTEST = 16
BULKIEST = 8


def significant_parts(model: CompactModel) -> list[CompactPart]:
    """The parts to resolve, by falling power."""
    parts = sorted(model.parts, key=lambda part: (-part.power, part.name))
    if len(parts) <= MOST_PARTS or not model.boards:
        return parts
    boards = {part.name: nearest_board(part.box, model.boards) for part in parts}
    spans = np.array([_span(part.box, boards[part.name]) for part in parts])
    low, high = spans[:, 0], spans[:, 1]
    sides = high - low
    chosen = np.array([_is_essential(part, boards[part.name]) for part in parts])
    chosen[:HOTTEST] |= [part.power > 0 for part in parts[:HOTTEST]]
    chosen[np.argsort(-sides[:, 2] * sides[:, :2].max(axis=1), kind="stable")[:BULKIEST]] = True
    names = np.array([boards[part.name].name for part in parts])
    middle = (low + high) / 2
    for i in np.flatnonzero(chosen):
        beneath = (names == names[i]) & np.all((low[i, :2] < middle[:, :2]) & (middle[:, :2] < high[i, :2]), axis=1)
        toward = np.sign(middle[i, 2])
        underside = min(toward * low[i, 2], toward * high[i, 2])
        top = np.maximum(toward * low[:, 2], toward * high[:, 2])
        chosen |= beneath & (toward * middle[:, 2] > 0) & (np.abs(top - underside) < 0.1 * sides[:, 2])
    return [part for part, keep in zip(parts, chosen, strict=True) if keep]


def _span(box: Box, board: Board) -> np.ndarray:
    """The box's lowest and highest corner, from the board's centre along the board's axes."""
    corners = board.box.to_local(box.corners()) - np.divide(board.box.size, 2)
    return np.array([corners.min(axis=0), corners.max(axis=0)])


def _is_essential(part: CompactPart, board: Board) -> bool:
    low, high = _span(part.box, board)
    half = np.divide(board.box.size, 2)
    off_board = bool(np.any((low > half) | (high < -half), where=[True, True, False]))
    return (
        bool(part.fins or part.piece_of) or part.surface_temperature is not None or (off_board and part.power > 0)
    )


def merge_warning(model: CompactModel, merged: list[CompactPart]) -> list[str]:
    if not merged:
        return []
    power = sum(part.power for part in merged)
    return [
        f"{len(merged)} of {len(model.parts)} parts, with {power:.4g} W, are merged into the board: the case keeps "
        "their heat but not their bodies, and finds each one's temperature from the board's under it. "
        f"It resolves the sinks, the {HOTTEST} parts of most power, the {BULKIEST} bulkiest, "
        "and what carries those"
    ]
