"""A layout's air as cells, with the solids and the fins that stand in them."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from compactgen.airflow.blockage import Blockage, blockage_of
from compactgen.airflow.devices import end_walls
from compactgen.airflow.fins import FinCells
from compactgen.airflow.lines import CROWDED, lines_of, plates_of
from compactgen.airflow.mesh import Mesh
from compactgen.airflow.space import space_of
from compactgen.airflow.wetted import Wetted
from compactgen.model import Layout
from compactgen.physics.air import Air
from compactgen.spatial.boxes import Flags

_SHEDDING = 900.0  # the Reynolds number, on the thickest solid or the widest fan, about which wakes become unsteady
_FINER_IN_WAKES = 0.5  # the share of cells that such a flow adds along each axis


@dataclass(frozen=True, eq=False)
class AirCells:
    mesh: Mesh
    blockage: Blockage
    fins: FinCells
    unsteady: float  # from 0 to 1: how far wakes and jets shed eddies

    def walls(self) -> Wetted:
        """The walls of the duct or the enclosure, or the one that sinks stand on, as patch 0."""
        mesh, space = self.mesh, self.mesh.space
        side, axis, cell = np.nonzero(mesh.rim & space.walled[..., None])
        cell = cell + np.array(mesh.strides)[axis] * (side == 0)
        area = mesh.volume[cell] / mesh.width[axis, cell] * self.blockage.air[cell]
        if (along := space.along) is not None:
            area *= (
                np.abs(mesh.centre[along, cell] - space.rough[:, along].mean()) < np.ptp(space.rough[:, along]) / 2
            )
        return Wetted(np.zeros_like(cell), cell, area, mesh.width[axis, cell], axis)


def air_cells(
    layout: Layout, hidden: Flags, speed: float, layer: float, fluid: Air, refinement: float, mounted: bool
) -> AirCells:
    """The cells of a layout in the ambient air `fluid`, for a typical `speed` and boundary `layer` (k / h).

    `hidden` marks the parts that lie inside others, and sinks that are `mounted` stand on a wall.
    """
    space = space_of(layout, mounted, layer)
    widths = np.r_[(space.solids + space.fins).size.min(axis=1), np.median(space.fans.size, axis=1)]
    forced = speed if layout.fans else layout.conditions.velocity * (not layout.enclosure)
    shedding = (forced * widths.max() / (fluid.kinematic_viscosity * _SHEDDING)) ** 4
    unsteady = float(shedding / (1 + shedding))
    # Coarse cells smear jets and wakes. A crowd of parts that are smaller than the cells shows none anyway.
    refinement *= 1 + _FINER_IN_WAKES * unsteady * float(np.clip(2 - len(layout.parts) / CROWDED, 0.0, 1.0))
    mesh = Mesh(space, lines_of(space, plates_of(space, len(layout.boards)), refinement))
    fullness = [1.0 if part.fins else min(part.volume / (part.box.volume or 1.0), 1.0) for part in layout.parts]
    blockage = blockage_of(mesh, space.solids, np.r_[fullness * ~hidden, np.ones(len(layout.boards))])
    blockage.open[:] *= end_walls(mesh, layout)
    sinks = [layout.parts[index] for index in space.sinks]
    fins = FinCells(mesh, blockage.open, sinks, speed, fluid)
    return AirCells(mesh, blockage, fins, unsteady)
