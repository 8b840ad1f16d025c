"""What a caller can state in place of the file's own values."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from compactgen.compact import BlockModel
    from compactgen.geometry import Vector


@dataclass(frozen=True, kw_only=True)
class Options:
    """SI units and kelvin. None keeps what the file says."""

    units: str | None = None  # of a mesh: "m", "cm", "mm" or "in"
    parts: Path | None = None  # a table of powers, materials and fins; or a folder with one for each model
    ambient: float | None = None
    pressure: float | None = None
    gravity: Vector | None = None  # a direction
    velocity: float | None = None
    flow: Vector | None = None  # a direction
    ducted: bool | None = None
    power: float | None = None
    surface_temperature: float | None = None
    resistance: float | None = None
    conductivity: float | None = None
    emissivity: float | None = None
    radiation: bool = False  # gives each surface that states no emissivity a typical one
    block: BlockModel = "matched"

    def table_for(self, model: Path) -> Path | None:
        """The parts table that applies to a model's file. In a folder of tables, it has the model's name."""
        table = self.parts and Path(self.parts)
        return table / f"{model.stem}.csv" if table and table.is_dir() else table
