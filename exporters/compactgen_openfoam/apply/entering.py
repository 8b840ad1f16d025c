"""The loss and the heat of air as it enters a two-temperature block, by the same means as in a whole case."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np

from compactgen.physics.air import Air
from compactgen_openfoam import entry_loss
from compactgen_openfoam.apply.capture import outer_faces
from compactgen_openfoam.apply.mesh import Reals
from compactgen_openfoam.apply.region import CaseRegion
from compactgen_openfoam.apply.seats import Seat
from compactgen_openfoam.properties.fins import field_keepers

_PURPOSE = "finds where air enters the blocks"


def marks_entries(region: CaseRegion) -> bool:
    """It takes a steady solver of openfoam.com, and a field name that the user may need."""
    return (
        not region.survey.org and region.steady and not region.files.exists(region.path(region.survey.start, "AoV"))
    )


def add_entries(seats: list[Seat], fins: CaseRegion, air: Air) -> dict[str, Any]:
    """For the seats of one region, once it has its new walls. Returns the function objects that it needs."""
    region, field = seats[0].region, entry_loss.FIELD
    for seat in (seat for seat in seats if seat.sink.block.entry_loss):
        block = replace(seat.sink.block, entry_loss=seat.sink.block.entry_loss * seat.of_block.sections[0] ** 2)
        region.sources[f"{seat.zone}_entry"] = entry_loss.entry_drag(block, seat.zone)
    outside = np.ones(region.mesh.cell_count)
    outside[np.concatenate([seat.found.cells for seat in seats])] = 0
    region.zones |= {"inBlocks": np.flatnonzero(outside == 0), "outsideBlocks": np.flatnonzero(outside)}
    inflow = {"type": "inletOutlet", "inletValue": "uniform 1", "value": "uniform 1"}
    openings = {patch.name: inflow for patch in region.mesh.patches if patch.kind == "patch"}
    for time in region.survey.times:
        region.write_field(region.path(time, field), "0 0 0 0", outside, openings, _PURPOSE)
        region.write_field(region.path(time, "AoV"), "0 0 0 0", np.zeros(1), {}, _PURPOSE)
    region.files.put(region.path("system", "fvSchemes"), ("divSchemes",), entry_loss.SCHEME, _PURPOSE)
    region.files.put(region.path("system", "fvSolution"), ("solvers",), entry_loss.SOLVER, _PURPOSE)
    table = region.path("constant", "tipTransferTable")
    region.files.write(table, entry_loss.tip_table(air.heat_capacity), "the heat of air that enters by the tips")
    region.sources["tipExchange"] = entry_loss.tip_exchange(fins.name, table)
    fins.sources["tipExchange"] = entry_loss.tip_exchange(region.name, None)
    own = {"region": region.name}
    return field_keepers(region.name, [field]) | {
        f"{region.name}Entering": entry_loss.entry_function("inBlocks", "outsideBlocks", air.density) | own,
        f"{region.name}Tips": entry_loss.tip_function() | own,
    }


def tip_units(seat: Seat) -> Reals:
    """For each cell of a block, the further transfer units of air that enters it between the tips."""
    mesh, block = seat.region.mesh, seat.sink.block
    faces, own, beyond = outer_faces(mesh, seat.found.cells)
    normals = mesh.outward(faces, own)
    upward = normals @ block.box.axes[2] > 0.5 * np.linalg.norm(normals, axis=1)
    opening = np.array([patch.kind == "patch" for patch in mesh.patches])[mesh.patch_of(faces)]
    return np.where(
        np.isin(seat.found.cells, own[upward & ((beyond >= 0) | opening)]), block.tip_transfer_units, 0.0
    )
