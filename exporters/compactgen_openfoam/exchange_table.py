"""The heat between two-temperature blocks and their air, by `tabulatedHeatTransfer` of openfoam.com.

Its table is looked up by the sizes of two vector fields: the air's velocity, and one in the solid that we use to
pick each cell's row. Every block has two rows, without and with `FLOOR` added to h, and a cell that lies between
them gets the share of it that stands for the bare base.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from compactgen.blocks import two_temperature
from compactgen.blocks.tables import coefficients
from compactgen.compact import Block
from compactgen.physics.air import Air
from compactgen_openfoam import dictionary

ROW = "blockRow"
FLOOR = 1e5  # W/(m2 K)
SPEEDS = np.array(two_temperature.SPEEDS)

Floats = NDArray[np.float64]


def exchange_entry(neighbour: str, table: str | None) -> dict[str, Any]:
    """One region's side of the exchange. The solid is the master, and has the table's path within the case."""
    lookup = {"U": ROW, "UNbr": "U", "file": f'"$FOAM_CASE/{table}"', "outOfBounds": "clamp"} if table else {}
    return {
        "type": "tabulatedHeatTransfer",
        "interpolationMethod": "cellVolumeWeight",
        "nbrRegion": neighbour,
        "master": table is not None,
        "nbrModel": "exchange",
        "fields": ["h"],
        "semiImplicit": True,
        **lookup,
    }


def table_rows(blocks: Sequence[Block], film: Air) -> tuple[Floats, NDArray[np.intp]]:
    """The distinct rows of h at `SPEEDS`, and each block's row."""
    rows = np.array([coefficients(block, film, SPEEDS) for block in blocks])
    distinct, which = np.unique(rows, axis=0, return_inverse=True)
    return distinct, which.ravel()


def row_field(row: NDArray[np.intp], area: Floats, floor: Floats) -> Floats:
    """The size of the field `ROW` in cells that exchange `area` h + `floor` in W/(m3 K)."""
    return np.minimum(floor / np.where(area > 0, area, np.inf) / FLOOR, 1.0) + 2.0 * row


def table_text(rows: Floats) -> str:
    lines = [
        dictionary.value((2 * number + side, list(zip(SPEEDS, row + side * FLOOR, strict=True))))
        for number, row in enumerate(rows)
        for side in (0, 1)
    ]
    note = (
        f"h in W/(m2 K) over the air's speed in m/s. {ROW} picks a row; odd rows add {FLOOR:g} for the bare base."
    )
    return dictionary.comment(note) + "(\n" + "\n".join(lines) + "\n)\n"
