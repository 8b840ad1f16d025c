"""A solved case without any solver's syntax: what a report can draw."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

from compactgen.case.cells import Cells
from compactgen.case.pieces import Floats
from compactgen.case.scene import Scene


@dataclass(frozen=True, kw_only=True, eq=False)
class SolvedFields:
    """Fields are on the scene's grid, with NaN where they have no value."""

    scene: Scene
    cells: Cells
    solid_temperature: Floats
    air_temperature: Floats
    speed: Floats
    history: Mapping[str, Floats]  # each watched quantity at every iteration, by its name and unit
    imbalance: Floats  # of the energy, at every iteration
