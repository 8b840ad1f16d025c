"""Each part's heat, where it arises in a solid region or else where the air takes it up."""

from __future__ import annotations

from typing import Any

import numpy as np

from compactgen.errors import InputError
from compactgen.physics.air import Air
from compactgen.support.wording import listed
from compactgen_openfoam.apply.capture import cells_in, cells_touching, share_of
from compactgen_openfoam.apply.conductivity import scaled_conductivity
from compactgen_openfoam.apply.mesh import Labels
from compactgen_openfoam.apply.region import CaseRegion
from compactgen_openfoam.apply.seats import Seat
from compactgen_openfoam.properties.contents import Contents, Load
from compactgen_openfoam.properties.sources import heat_entry, held_entry
from compactgen_openfoam.properties.walls import base_condition
from compactgen_openfoam.properties.zones import ZoneShape


def add_heat(region: CaseRegion, contents: Contents, load: Load, zone: str, watts: float) -> None:
    if watts:
        region.sources[f"{load.word}_heat"] = heat_entry(contents, zone, watts, [region.energy_field])


def wall_heat(seat: Seat, contents: Contents, air: Air) -> dict[str, Any]:
    """The temperature on the wall under a k_e block. It starts as the air's, whose density fixes k_e there."""
    if seat.sink.load.held is not None:
        return base_condition(contents, seat.sink, seat.watts)
    if seat.region.survey.energy == "boussinesq":
        area = np.linalg.norm(seat.region.mesh.areas[seat.floor], axis=1).sum()
        return {
            "type": "fixedGradient",
            "gradient": f"uniform {seat.watts / area / scaled_conductivity(seat, air):.12g}",
        }
    start = seat.region.cell_values("T", seat.region.survey.start)
    value = contents.start.temperature if start is None else start[seat.floor_cells].mean()
    return base_condition(contents, seat.sink, seat.watts) | {"value": f"uniform {value:.9g}"}


def heat_solid(solid: CaseRegion, contents: Contents, load: Load, cells: Labels, watts: float) -> None:
    solid.zones[load.in_solid.name] = cells
    if load.held is None:
        add_heat(solid, contents, load, load.in_solid.name, watts)
    else:
        solid.constraints[f"{load.word}_held"] = held_entry(contents, load)


def heat_others(
    contents: Contents, fluids: list[CaseRegion], solids: list[CaseRegion], seats: list[Seat]
) -> list[str]:
    """The boards and the parts without a block. With `solids`, each gives its own power, in a solid if it can."""
    missing, loose, halved = [], [], []
    for load in contents.others:
        watts = load.dissipated if solids else load.convected
        if not (watts or (solids and load.held is not None)):
            continue
        if not (share := share_of(fluids[0].mesh, load.in_solid.box)) and not _held_by(fluids, load.in_air, seats):
            halved.append(load.word)
            continue
        share = share or share_of(fluids[0].mesh, load.in_air.box)
        if pieces := _held_by(solids, load.in_solid, seats):
            for solid, cells, part in pieces:
                heat_solid(solid, contents, load, cells, watts * share * part)
        elif pieces := _held_by(fluids, load.in_air, seats):
            loose += [load.word] * bool(solids)
            for fluid, cells, part in pieces:
                fluid.zones[load.in_air.name] = cells
                given = watts if load.held is None else load.convected
                add_heat(fluid, contents, load, load.in_air.name, given * share * part)
        else:
            missing.append((load.word, watts))
    notes = []
    if missing:
        names, lost = zip(*missing, strict=True)
        notes.append(f"{listed(names)}: outside the mesh, so {sum(lost):.3g} W are left out")
    if halved:
        notes.append(f"{listed(halved)}: beyond a plane of symmetry, and left out")
    if loose:
        notes.append(f"{listed(loose)}: in no solid region, so their power heats the air around them, and no sink")
    return notes


def _held_by(
    regions: list[CaseRegion], shape: ZoneShape, seats: list[Seat]
) -> list[tuple[CaseRegion, Labels, float]]:
    """The regions that hold a shape, each with its cells and its share of them. No air moves in a sink's base."""
    for select in (lambda mesh: cells_in(mesh, shape), lambda mesh: cells_touching(mesh, shape.box)):
        found = []
        for region in regions:
            still = [seat.base_cells for seat in seats if seat.region is region]
            cells = select(region.mesh)
            moving = np.setdiff1d(cells, np.concatenate([cells[:0], *still]))
            if len(cells) and not len(moving):
                moving = next(seat.floor_cells for seat in seats if np.isin(cells, seat.base_cells).any())
            if len(moving):
                found.append((region, np.unique(moving), region.mesh.volumes[moving].sum()))
        if found:
            whole = sum(volume for *_, volume in found)
            return [(region, cells, float(volume / whole)) for region, cells, volume in found]
    return []


def base_in_solid(seat: Seat, solids: dict[str, CaseRegion]) -> tuple[CaseRegion, Labels]:
    """The solid that a block stands on, and the cells of its base there; for a thin base, those under the block."""
    name = seat.coupled.partner[0] if seat.coupled and seat.coupled.partner else ""
    if name not in solids:
        cause = (
            f"{seat.sink.part.name} stands on a wall that is coupled to {name}, which is no solid region of the "
            "case"
        )
        raise InputError(cause, "Stand it on a plain wall or on a solid region", file=seat.region.files.folder)
    mesh = solids[name].mesh
    if not len(cells := cells_in(mesh, seat.sink.load.in_solid)):
        from scipy.spatial import KDTree

        outer = KDTree(mesh.face_centres[len(mesh.neighbour) :]).query(seat.region.mesh.face_centres[seat.floor])[1]
        cells = np.unique(mesh.owner[len(mesh.neighbour) + outer])
    return solids[name], cells
