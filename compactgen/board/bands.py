"""How far the estimate lies from CFD, for each kind of board."""

from __future__ import annotations

import math

from compactgen.board.result import ErrorBand
from compactgen.geometry import dot
from compactgen.model import Layout

# The errors of the powered parts' rises against `case --run`, which `benchmarks/estimate_cases.py` measures.
BANDS = {
    band.kind: band
    for band in (
        ErrorBand(kind="open-stream", boards=4, mean=0.14, low=-0.27, high=0.66),
        ErrorBand(kind="duct", boards=3, mean=0.08, low=-0.14, high=0.30),
        ErrorBand(kind="fan-box", boards=2, mean=0.18, low=-0.34, high=0.24),
        ErrorBand(kind="upright", boards=4, mean=0.04, low=-0.09, high=0.01),
        ErrorBand(kind="level", boards=4, mean=0.08, low=-0.12, high=-0.04),
        ErrorBand(kind="sealed", boards=4, mean=0.02, low=-0.01, high=0.04),
        ErrorBand(kind="stacked", boards=4, mean=0.09, low=-0.09, high=0.34),
    )
}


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
