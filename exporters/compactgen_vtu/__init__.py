"""The blocks as an unstructured grid for ParaView. SI units and kelvin."""

from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike, NDArray

from compactgen.compact import Block, CompactModel, CompactPart

_HEXAHEDRON = 12  # VTK's cell type
_VTK_ORDER = [0, 4, 6, 2, 1, 5, 7, 3]  # of `Box.corners`
_SECTORS = 72


def write(model: CompactModel, folder: Path) -> list[str]:
    """Writes `blocks.vtu`, unless there are no blocks. The field `block` numbers them as in `blocks.csv`."""
    sinks = [(part, part.block) for part in model.parts if part.block]
    if not sinks:
        return []
    cells = [_hexahedra(block) for _, block in sinks]
    owner = np.repeat(np.arange(len(sinks)), [len(hexahedra) for hexahedra in cells])
    values = [_fields(*sink) for sink in sinks]
    fields = {"block": owner} | {name: np.array([row[name] for row in values], float)[owner] for name in values[0]}
    count = len(owner)
    (folder / "blocks.vtu").write_text(
        f"""<?xml version="1.0"?>
<VTKFile type="UnstructuredGrid" version="1.0" byte_order="LittleEndian">
<UnstructuredGrid><Piece NumberOfPoints="{8 * count}" NumberOfCells="{count}">
<Points>
{_array("Points", np.concatenate(cells).reshape(-1, 3))}</Points>
<Cells>
{_array("connectivity", np.arange(8 * count))}{_array("offsets", 8 * np.arange(1, count + 1))}\
{_array("types", np.full(count, _HEXAHEDRON, np.uint8))}</Cells>
<CellData Scalars="k_e">
{"".join(_array(name, field) for name, field in fields.items())}</CellData>
</Piece></UnstructuredGrid>
</VTKFile>
""",
        encoding="ascii",
    )
    return []


def _fields(part: CompactPart, block: Block) -> dict[str, ArrayLike | None]:
    """`darcy` and `forchheimer` are along e1, e2 and their cross product."""
    return {
        "k_e": block.k_e,
        "porosity": block.porosity,
        "darcy": block.darcy,
        "forchheimer": block.forchheimer,
        "e1": block.box.axes[0],
        "e2": block.box.axes[1],
        "resistance": part.resistance,
        "heat": part.heat,
        "base_temperature": part.temperature,
    }


def _hexahedra(block: Block) -> NDArray[np.float64]:
    """The corners of the cells that fill a block, (cells, 8, 3): one for a box, a ring for a radial sink."""
    if block.core_diameter is None:
        return block.box.corners()[None, _VTK_ORDER]
    length, width, height = block.box.size
    angle = np.linspace(0, 2 * np.pi, _SECTORS + 1)
    circle = np.column_stack([np.zeros_like(angle), np.cos(angle), np.sin(angle)]) / 2
    inner, outer = circle * block.core_diameter, circle * (0, width, height)
    near = np.stack([inner[:-1], outer[:-1], outer[1:], inner[1:]], axis=1) + np.array([0, width, height]) / 2
    return block.box.to_world(np.concatenate([near, near + np.array([length, 0, 0])], axis=1))


def _array(name: str, values: NDArray) -> str:
    kind = {"f": "Float", "i": "Int", "u": "UInt"}[values.dtype.kind] + str(8 * values.itemsize)
    components = f' NumberOfComponents="{values.shape[1]}"' if values.ndim > 1 else ""
    numbers = " ".join(map(repr, values.ravel().tolist()))
    return f'<DataArray type="{kind}" Name="{name}"{components} format="ascii">{numbers}</DataArray>\n'
