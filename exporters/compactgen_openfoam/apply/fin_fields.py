"""The fields of the fins' region: their conductivity, their exchange with the air, and their bases' heat."""

from __future__ import annotations

from typing import Any

import numpy as np

from compactgen.compact import Block
from compactgen.physics.air import Air
from compactgen_openfoam.apply.capture import outer_faces
from compactgen_openfoam.apply.entering import tip_units
from compactgen_openfoam.apply.mesh import Labels, Reals
from compactgen_openfoam.apply.region import CaseRegion
from compactgen_openfoam.apply.seats import Seat
from compactgen_openfoam.entry_loss import TIP_UNITS
from compactgen_openfoam.exchange_table import ROW, row_field, table_rows, table_text
from compactgen_openfoam.properties.contents import Contents
from compactgen_openfoam.properties.fins import FIELD_UNITS, at_section
from compactgen_openfoam.properties.sources import table_path
from compactgen_openfoam.properties.walls import base_condition
from compactgen_openfoam.properties.zones import ZoneShape

PURPOSE = "the fins of the two-temperature blocks"


def base_patch(seat: Seat) -> str:
    return f"{seat.sink.load.word}_base"


def write_fin_fields(
    fins: CaseRegion, seats: list[Seat], coupled: dict[Seat, Any], contents: Contents, air: Air
) -> None:
    def each(values: Any) -> Reals:
        return np.concatenate([np.broadcast_to(values(seat), len(seat.found.cells)) for seat in seats])

    kappa, coefficient, area = FIELD_UNITS[contents.org]
    method = {} if contents.org else {"kappaMethod": "lookup", "kappa": kappa}
    bases = {}
    for seat in seats:
        condition = coupled.get(seat) or base_condition(contents, seat.sink, seat.watts)
        bases[base_patch(seat)] = condition | (method if "kappaMethod" in condition else {})
    areas, floors = np.concatenate([_exchange(seat, air) for seat in seats], axis=1)
    units = FIELD_UNITS[contents.org] | dict.fromkeys([ROW, TIP_UNITS], "0 0 0 0")
    properties = {kappa: each(lambda seat: seat.sink.fin_conductivity / seat.conduction), area: areas}
    if contents.org:
        constant = each(lambda seat: seat.sink.block.heat_transfer_coefficient or 0.0)
        properties[coefficient] = constant + floors / np.maximum(areas, 1e-9)
    else:
        properties[ROW] = np.outer(row_field(_write_table(fins, seats, air), areas, floors), (1, 0, 0))
        properties[TIP_UNITS] = np.outer(each(tip_units), (1, 0, 0))
    for time in fins.survey.times:
        fins.write_field(fins.path(time, "T"), "0 0 0 1", each(lambda s: s.sink.part.temperature), bases, PURPOSE)
        fins.write_field(
            fins.path(time, "p"), "1 -1 -2 0", np.array([contents.model.conditions.pressure]), {}, PURPOSE
        )
        for name, values in properties.items():
            fins.write_field(
                fins.path("constant" if contents.org else time, name), units[name], values, {}, PURPOSE
            )


def _write_table(fins: CaseRegion, seats: list[Seat], air: Air) -> Labels:
    """Returns each cell's block among the table's."""
    blocks: list[Block] = []
    numbers = []
    for seat in seats:
        numbers.append(len(blocks) + np.argmax([own for _, own in seat.media], axis=0))
        blocks += [at_section(block, seat.of_block.sections[0]) for block, _ in seat.media]
    rows, which = table_rows(blocks, air)
    fins.files.write(table_path(fins.name), table_text(rows), PURPOSE)
    return which[np.concatenate(numbers)]


def _exchange(seat: Seat, air: Air) -> tuple[Reals, Reals]:
    """Each cell's wetted area per volume, and its conductance per volume to the bare base.

    The fins keep their area, whatever the zone's volume. Their outer faces count where there is air beside them.
    """
    mesh, cells, block = seat.region.mesh, seat.found.cells, seat.sink.block
    volumes = mesh.volumes[cells]
    areas, floors, shares = np.zeros(len(cells)), np.zeros(len(cells)), np.zeros((len(cells), 3))
    for medium, within in seat.media:
        whole = ZoneShape("", medium.box, medium.core_diameter).volume * seat.found.share
        areas[within] = (medium.area_per_volume or 0.0) * whole / volumes[within].sum()
        shares[within] = medium.face_area
    if block.heat_transfer_table:
        faces, own, beyond = outer_faces(mesh, cells)
        wet = (beyond >= 0) & ~np.isin(faces, seat.floor)
        rows, normals = np.searchsorted(cells, own[wet]), mesh.areas[faces[wet]] @ np.array(block.box.axes).T
        # A face counts for the side that it lies nearest, as projected on it, so steps add no area.
        places = np.abs(block.box.to_local(mesh.face_centres[faces[wet]]) - np.divide(block.box.size, 2))
        sides = (places - np.multiply(seat.sink.load.in_air.box.size, seat.found.lengths) / 2).argmax(axis=1)
        projected = np.abs(normals[np.arange(len(rows)), sides]) / seat.found.sections[sides]
        wetted = projected if block.core_diameter is None else np.linalg.norm(normals, axis=1)
        areas += np.bincount(rows, wetted * shares[rows, sides], len(cells)) / volumes
        rows, bases = np.searchsorted(cells, seat.floor_cells), mesh.areas[seat.floor]
        depths = mesh.face_centres[seat.floor] - mesh.centres[seat.floor_cells]
        areas_over_depths = (bases**2).sum(axis=1) / np.abs((bases * depths).sum(axis=1))
        floors = block.porosity * air.conductivity * np.bincount(rows, areas_over_depths, len(cells)) / volumes
    return areas, floors
