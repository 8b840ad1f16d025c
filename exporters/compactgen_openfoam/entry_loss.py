"""A block's entry loss, on whichever faces the air enters by.

A scalar is held at 1 outside the blocks, and carried by the air. Inside them it has a source of `RATE` times
itself. In a cell where air enters at the speed U across a width dx, it then settles at -U / (dx RATE), and further
in at next to nothing. A drag in proportion to it is a loss of K rho U^2 / 2 on entering, and none on leaving.
A sink in place of the source would spare the minus sign, but OpenFOAM would take it explicitly, and diverge.
"""

from dataclasses import replace
from typing import Any

from compactgen.compact import Block
from compactgen.geometry import vector
from compactgen_openfoam import dictionary
from compactgen_openfoam.drag import cell_selection, coordinate_system
from compactgen_openfoam.entries import semi_implicit
from compactgen_openfoam.exchange_table import exchange_entry

FIELD = "entering"
TIP_UNITS = "tipUnits"
RATE = 1e7  # 1/s
SCHEME = {f"div(phi,{FIELD})": "Gauss upwind"}
SOLVER = {FIELD: {"solver": "smoothSolver", "smoother": "GaussSeidel", "tolerance": 0, "nSweeps": -1}}


def without_entry_loss(block: Block) -> Block:
    """The block with the drag that remains inside it."""
    spread = [block.entry_loss / side for side in block.box.size]
    return replace(
        block, forchheimer=vector([max(f - part, 0.0) for f, part in zip(block.forchheimer, spread, strict=True)])
    )


def entry_drag(block: Block, zone: str) -> dict[str, Any]:
    """`solidification` is the stock drag -rho D U whose D is a function of a field.

    The cell's own velocity dips under a drag that its neighbours lack, so that a written K loses only
    K / (1 + 0.145 K). That was measured for K from 0.5 to 10, and is made up for here.
    """
    written = block.entry_loss / (1 - 0.145 * min(block.entry_loss, 5.0))
    coefficients = {
        **cell_selection(zone, "com-v1912"),
        "type": "solidification",
        "T": FIELD,
        "D": f"polynomial (({-written * RATE / 2:.9g} 1))",
        "coordinateSystem": coordinate_system(block.box, "com-v1912"),
    }
    return {"type": "explicitPorositySource", "explicitPorositySourceCoeffs": coefficients}


def entry_function(inside: str, outside: str, density: float) -> dict[str, Any]:
    """The function object that solves for the scalar, from the zones of the blocks and of all other air."""
    held = {"type": "scalarFixedValueConstraint", **cell_selection(outside, "com-v1912"), "fieldValues": {FIELD: 1}}
    return {
        "type": "scalarTransport",
        "libs": ['"libsolverFunctionObjects.so"'],
        "field": FIELD,
        "D": 1e-12,  # keeps the matrix regular in still cells
        "log": False,
        "fvOptions": {"inside": semi_implicit(inside, "specific", FIELD, 0, density * RATE), "outside": held},
    }


def tip_exchange(neighbour: str, table: str | None) -> dict[str, Any]:
    """One region's side of the heat that air takes up as it enters between the tips.

    The air is the master, and has the table's path. Its `AoV` is the size of the scalar, and the size of the
    solid's field `TIP_UNITS` picks the transfer units.
    """
    lookup = {"U": "U", "UNbr": TIP_UNITS} if table else {}
    return exchange_entry(neighbour, table) | lookup | {"nbrModel": "tipExchange"}


def tip_table(heat_capacity: float) -> str:
    """`heat_capacity` is the air's, per volume."""
    row = ((0, 0), (1, heat_capacity * RATE))
    return dictionary.value([(0, row), (1e3, row)]) + "\n"


def tip_function() -> dict[str, Any]:
    return {
        "type": "mag",
        "libs": ['"libfieldFunctionObjects.so"'],
        "field": FIELD,
        "result": "AoV",
        "log": False,
        "writeControl": "none",
    }
