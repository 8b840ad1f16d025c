"""Each copper layer of a board: its copper, and its temperature."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from compactgen.compact import CompactModel, LayerMap
from compactgen.model import Board, CopperLayer
from compactgen.spatial.copper import copper_at, laminate_area
from compactgen_report.charts import heat_image

_PIXELS = 700  # along a board's longer side


@dataclass(frozen=True)
class LayerFigure:
    layer: CopperLayer
    field: LayerMap
    covered: float  # the share of the board
    mean: float  # temperature
    heat: str  # images, as data addresses
    copper: str  # light where there is copper


@dataclass(frozen=True)
class LayeredBoard:
    board: Board
    layers: list[LayerFigure]
    vias: int
    coolest: float  # the ends of the layers' common scale
    hottest: float


def layered_boards(model: CompactModel) -> list[LayeredBoard]:
    """The boards that have layers, with pictures whose first axis runs to the right and whose second up."""
    boards, found = {board.name: board for board in model.boards}, []
    for fields, board in ((own.layers, boards[own.board]) for own in model.maps if own.layers):
        temperatures, area = np.array([field.temperature for field in fields]), laminate_area(board)
        low, high = float(temperatures.min()), float(temperatures.max())
        counts = [max(round(_PIXELS * side / max(board.box.size[:2])), 1) for side in board.box.size[:2]]
        xs, ys = (
            (np.arange(count) + 0.5) * side / count for count, side in zip(counts, board.box.size, strict=False)
        )
        figures = [
            LayerFigure(
                layer,
                field,
                field.copper_area / area,
                float(temperature.mean()),
                heat_image((temperature - low) / (high - low or 1.0)),
                heat_image(0.3 + 0.7 * copper_at(board, layer, xs, ys)),
            )
            for layer, field, temperature in zip(board.layers, fields, temperatures, strict=True)
        ]
        found.append(
            LayeredBoard(board, figures, sum(own.count * len(own.centres) for own in board.vias), low, high)
        )
    return found
