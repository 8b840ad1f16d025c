"""What radiates in a case. Surfaces are grey and diffuse, and the air is clear.

A block has no surfaces, so its fins radiate by a conductance to the surroundings that the prediction gives.
"""

from __future__ import annotations

import numpy as np

from compactgen.case.cells import Cells
from compactgen.case.grid import Mask
from compactgen.case.pieces import Floats, emissivity_of
from compactgen.case.scene import Scene
from compactgen.compact import CompactPart
from compactgen.physics.surfaces import black_coefficient, cavity_emissivity


def emissivities(cells: Cells) -> Floats:
    """Of each solid cell; 0 elsewhere."""
    by_number = np.zeros(cells.owner.max() + 2)
    for solid in cells.solids:
        by_number[solid.number] = emissivity_of(solid.owner)
    return by_number[cells.owner]


def in_blocks(cells: Cells) -> Mask:
    """The air in blocks, whose walls only reflect."""
    inside = np.zeros(cells.air.shape, dtype=bool)
    for zone in cells.zones:
        if zone.block:
            inside |= zone.cells
    return inside


def block_radiation(scene: Scene, part: CompactPart, solid_sides: bool) -> float:
    """The W/K by which a sink's block radiates: the predicted conductance, less the share of its solid faces.

    Those are the base's edges, and with `solid_sides` the outer fins.
    """
    emissivity, rise = emissivity_of(part), part.temperature - scene.regime.surroundings
    if not (emissivity and part.fins and rise):
        return 0.0
    (length, width, height), base = part.fins.box.size, part.fins.base.size
    sides = 2 * length * height * solid_sides
    mouths = length * width + 2 * height * (length + width) - sides
    through_mouths = mouths * cavity_emissivity(emissivity, mouths / max(part.fins.wetted_area - sides, mouths))
    from_faces = emissivity * (sides + 2 * base[2] * (base[0] + base[1]))
    unshaded = through_mouths * black_coefficient(part.temperature, scene.regime.surroundings)
    return float(np.clip(part.radiated / rise * through_mouths / (through_mouths + from_faces), 0, unshaded))
