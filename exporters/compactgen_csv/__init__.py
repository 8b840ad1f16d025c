"""The blocks as CSV. SI units and kelvin."""

from pathlib import Path

from compactgen.compact import Block, CompactModel, CompactPart
from compactgen.output.spreadsheet import write_csv

_BLOCK = ("model", "k_e", "porosity")
_PART = ("correlation", "resistance", "u", "power", "heat", "radiated", "temperature", "air_temperature")
_FLOW = ("air_flow", "pressure_drop")
_SPECIAL = ("core_diameter", "solid_conductivity", "heat_transfer_coefficient", "area_per_volume")
_VECTORS = {"darcy": "123", "forchheimer": "123", "size": "123"} | dict.fromkeys(("origin", "e1", "e2"), "xyz")

COLUMNS = (
    "name",
    "block",
    *_BLOCK,
    *_PART,
    *_FLOW,
    *(f"{name}_{axis}" for name, axes in _VECTORS.items() for axis in axes),
    *_SPECIAL,
    "warnings",
)


def write(model: CompactModel, folder: Path) -> list[str]:
    """Writes `blocks.csv`, a row for each block. Its column `block` is the cell field of that name in the VTU."""
    sinks = [(part, part.block) for part in model.parts if part.block]
    write_csv(folder / "blocks.csv", COLUMNS, (_row(number, *sink) for number, sink in enumerate(sinks)))
    return []


def _row(number: int, part: CompactPart, block: Block) -> list[object]:
    vectors = (block.darcy, block.forchheimer, block.box.size, block.box.origin, *block.box.axes[:2])
    return [
        part.name,
        number,
        *(getattr(block, name) for name in _BLOCK),
        *(getattr(part, name) for name in _PART + _FLOW),
        *(component for vector in vectors for component in vector),
        *(getattr(block, name) for name in _SPECIAL),
        "; ".join(part.warnings),
    ]
