"""How far the estimate lies from CFD, for each kind of board."""

from __future__ import annotations

import math

from compactgen.board.result import ErrorBand
from compactgen.geometry import dot
from compactgen.model import Layout

# The errors of the powered parts' rises against `case --run`, which `benchmarks/estimate_cases.py` measures.
BANDS: dict[str, ErrorBand] = {}


def cooling_of(layout: Layout) -> str | None:
    """The kind of board, as a key of `BANDS`. None without a board."""
    if not layout.boards:
        return None
    conditions = layout.conditions
    if layout.enclosure or layout.fans:
        return "sealed" if layout.enclosure else "fan-box"
    if len(layout.boards) > 1:
        return "stacked"
    if conditions.velocity:
        return "duct" if conditions.ducted else "open-stream"
    level = abs(dot(layout.boards[0].box.axes[2], conditions.gravity)) > math.hypot(
        *conditions.gravity
    ) / math.sqrt(2)
    return "level" if level else "upright"


def band_of(layout: Layout) -> ErrorBand | None:
    """The errors that were measured on boards that are cooled as this one is."""
    return BANDS.get(cooling_of(layout) or "")
