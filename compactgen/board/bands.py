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
        ErrorBand(kind="open-stream", boards=5, mean=0.16, low=-0.22, high=0.70),
        ErrorBand(kind="duct", boards=4, mean=0.05, low=-0.14, high=0.13),
        ErrorBand(kind="fan-box", boards=4, mean=0.13, low=-0.26, high=0.14),
        ErrorBand(kind="upright", boards=4, mean=0.02, low=-0.05, high=0.04),
        ErrorBand(kind="level", boards=4, mean=0.08, low=-0.12, high=-0.04),
        ErrorBand(kind="sealed", boards=4, mean=0.01, low=-0.01, high=0.03),
        ErrorBand(kind="stacked", boards=5, mean=0.04, low=-0.07, high=0.19),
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
