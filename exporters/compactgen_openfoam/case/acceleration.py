"""Speeds up the slowest mode of a conjugate run, a sink's mean temperature.

The solver alternates between air and solid, and the solid takes the air's first cells as fixed. Their conductance K
is far above the sink's true conductance G, so an iteration removes only G / K of the temperature's error. Two heat
sources that cancel, one implicit and one explicit, hide most of K from the solid. The solution is unchanged.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from compactgen.case.cells import Cells
from compactgen.case.grid import Mask
from compactgen.case.pieces import Floats
from compactgen.case.scene import Scene
from compactgen.compact import CompactPart
from compactgen_openfoam.case.polymesh import Faces, Region
from compactgen_openfoam.case.solid_walls import SolidWalls

MARGIN = 5.0  # what remains of K, over the predicted G; stable down to a half
LEAST_CONDUCTIVITY = 50.0  # below it, a sink's local modes could overshoot
LEVELS = 4
OVER_RELAXED = 0.48  # the share that is hidden; at a half, the iteration no longer converges
STEP = 1.15  # between the levels of that


@dataclass(frozen=True, eq=False)
class DeferredConductance:
    cells: Mask
    conductance: float  # W/(m3 K), of which all but `remaining` is hidden
    remaining: float

    def amount(self, first_order: bool) -> float:
        return self.conductance * max(1 - self.remaining * (5 if first_order else 1), 0.0)


def deferred_conductances(scene: Scene, cells: Cells, wetted: Faces) -> list[DeferredConductance]:
    """Groups of the sinks' wetted cells. No cell hides more than it has, so the solid's matrix stays positive."""
    grid, found = scene.grid, []
    contact = _contact(scene, cells, wetted)
    for solid in cells.solids:
        part = solid.owner
        if not isinstance(part, CompactPart) or not part.fins or not part.resistance:
            continue
        own = np.where(cells.owner == solid.number, contact, 0.0)
        k_e = part.block.k_e if part.block and not scene.detailed else 0.0
        # A block that spreads heat better than its base can also overshoot in waves along that base.
        spreading = part.conductivity * part.fins.base.size[2]
        ripples = k_e**2 / spreading * part.fins.base.area / 8 if k_e * part.fins.height > spreading else 0.0
        remaining = (MARGIN / part.resistance + ripples) * scene.domain.share
        if (
            part.surface_temperature is None
            and part.conductivity >= LEAST_CONDUCTIVITY
            and own.sum() > 2 * remaining
        ):
            found += _grouped(own, grid.volumes, remaining / own.sum())
    return found


def over_relaxation(walls: SolidWalls, region: Region, exchange: Floats, taken: Mask) -> list[DeferredConductance]:
    """Hides under half of what ties a solid region to the others, which is successive over-relaxation.

    A board and its parts are tied far more tightly to each other than to the air, and would else creep together.
    `exchange` is the least that blocks exchange with their air, in W/(m3 K). The `taken` cells are left out.
    """
    grid, air = walls.scene.grid, walls.cells.air.ravel()
    ties = np.zeros(grid.volumes.size)
    for faces in (patch.faces for patch in region.patches.values() if patch.kind == "coupled"):
        across = Faces(faces.neighbours(grid), faces.sides ^ 1)
        beyond = walls.scene.regime.air.conductivity if air[across.cells].all() else walls.conductivity(across)
        resistance = faces.depths(grid) / walls.conductivity(faces) + across.depths(grid) / beyond
        np.add.at(ties, faces.cells, faces.areas(grid) / resistance)
    density = np.where(region.cells & ~taken, ties.reshape(grid.shape) / grid.volumes + exchange, 0.0)
    steps = np.floor(np.log(density, where=density > 0, out=np.full(grid.shape, -np.inf)) / np.log(STEP))
    totals = {step: (density * grid.volumes)[steps == step].sum() for step in np.unique(steps[density > 0])}
    return [
        DeferredConductance(steps == step, float(density[steps == step].min()), 1 - OVER_RELAXED)
        for step, total in totals.items()
        if total > 0.003 * sum(totals.values())
    ]


def _contact(scene: Scene, cells: Cells, faces: Faces) -> Floats:
    """Each solid cell's conductance to the air's cells beside it, in W/K."""
    grid = scene.grid
    beside, areas, volumes = faces.neighbours(grid), faces.areas(grid), grid.volumes.ravel()
    conductivity = np.full(len(faces), scene.regime.air.conductivity)
    numbers = {id(solid.owner): solid.number for solid in cells.solids}
    for zone in cells.zones:
        if zone.block and not zone.overlaps:
            own = zone.cells.ravel()[beside] & (cells.owner.ravel()[faces.cells] == numbers[id(zone.piece.owner)])
            conductivity[own] = np.maximum(zone.block.k_e, conductivity[own])
    depths = (
        volumes[beside] / conductivity + volumes[faces.cells] / cells.conductivity.reshape(-1, 3)[faces.cells, 0]
    )
    contact = np.zeros(len(volumes))
    np.add.at(contact, faces.cells, 2 * areas**2 / depths)
    return contact.reshape(grid.shape)


def _grouped(conductances: Floats, volumes: Floats, remaining: float) -> list[DeferredConductance]:
    """Rounds the conductances per volume down to a few levels, each the one that hides most of what is left."""
    density = conductances / volumes
    groups: list[DeferredConductance] = []
    while len(groups) < LEVELS and (left := density > 0).any():
        order = np.argsort(-density[left])
        ranked = density[left][order]
        level = float(ranked[np.argmax(ranked * np.cumsum(volumes[left][order]))]) * (1 - 1e-9)
        groups.append(DeferredConductance(density >= level, level, remaining))
        density = np.where(density >= level, 0.0, density)
    return groups
