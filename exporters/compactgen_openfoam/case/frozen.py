"""The conductivity that a laminar case adds to its air, as an eddy diffusivity that is never updated."""

from __future__ import annotations

import numpy as np

from compactgen.case.emission import in_blocks
from compactgen.case.pieces import Floats
from compactgen.case.subgrid import area_ratios, part_layers, wall_gain
from compactgen.case.wakes import mixing, stirrers
from compactgen_openfoam.case.layout import Case
from compactgen_openfoam.entries import FROZEN_PRANDTL

EDDY_PRANDTL = 0.85


def is_frozen(case: Case) -> bool:
    return not case.scene.turbulence and (_conducts(case) or case.scene.subgrid or bool(stirrers(case.scene)))


def frozen_prandtl(case: Case) -> float:
    """A k_e must bring no viscosity with it, so beside one the wakes mix only heat."""
    return FROZEN_PRANDTL if _conducts(case) else EDDY_PRANDTL


def _conducts(case: Case) -> bool:
    """Whether the case has a k_e block."""
    return any(zone.block and not zone.overlaps for zone in case.filling.zones)


def added_conductivity(case: Case) -> tuple[Floats, dict[str, Floats]]:
    """In W/(m K): on the grid, and on each of the air's coupled patches."""
    scene, cells, film = case.scene, case.filling, case.scene.regime.air
    inside = mixing(scene, cells) * film.heat_capacity / EDDY_PRANDTL
    base, numbers = np.full(scene.grid.shape, -1), {id(solid.owner): solid.number for solid in cells.solids}
    for zone in cells.zones:
        if zone.block and not zone.overlaps:
            inside[zone.cells] = max(zone.block.k_e - film.conductivity, 0.0)
            base[zone.cells] = numbers[id(zone.piece.owner)]
    layers, shaded, walls = part_layers(scene, cells), in_blocks(cells).ravel(), {}
    areas = area_ratios(scene, cells)
    for name, patch in case.air.patches.items():
        if patch.kind == "coupled":
            own, solid = patch.faces.cells, cells.owner.ravel()[patch.faces.neighbours(scene.grid)]
            gain = wall_gain(patch.faces.depths(scene.grid) / layers[solid]) * areas[solid] * ~shaded[own]
            # A block draws heat from its own base only; any other wall that it touches sees plain air.
            thin_layer = np.maximum(gain - 1, 0) * film.conductivity
            walls[name] = np.where(base.ravel()[own] == solid, inside.ravel()[own], thin_layer)
    return inside, walls
