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
from compactgen_openfoam.drag import cell_selection, coordinate_system
from compactgen_openfoam.entries import semi_implicit

FIELD = "entering"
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
    """`solidification` is the stock drag -rho D U whose D is a function of a field."""
    coefficients = {
        **cell_selection(zone, "com-v1912"),
        "type": "solidification",
        "T": FIELD,
        "D": f"polynomial (({-block.entry_loss * RATE / 2:.9g} 1))",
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
