"""The solid region of two-temperature blocks. It copies their cells, so the exchange is exact on any mesh."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import numpy as np

from compactgen.errors import InputError
from compactgen.physics.air import Air
from compactgen_openfoam.apply.capture import outer_faces
from compactgen_openfoam.apply.fin_fields import PURPOSE, base_patch, write_fin_fields
from compactgen_openfoam.apply.journal import CONTROL
from compactgen_openfoam.apply.mesh import MeshPatch, PolyMesh
from compactgen_openfoam.apply.mesh_files import write_mesh
from compactgen_openfoam.apply.patches import NewWall
from compactgen_openfoam.apply.region import CaseRegion, condition_of
from compactgen_openfoam.apply.seats import Seat
from compactgen_openfoam.apply.survey import SOLE_REGION, Survey
from compactgen_openfoam.dictionary import header
from compactgen_openfoam.properties.contents import Contents
from compactgen_openfoam.properties.fins import region_settings
from compactgen_openfoam.properties.sources import FIN_REGION, exchange_with

_FOR_REGIONS = {
    "buoyantSimpleFoam": "chtMultiRegionSimpleFoam",
    "buoyantPimpleFoam": "chtMultiRegionFoam",
    "foamRun": "foamMultiRun",
}


def solver_for_regions(survey: Survey, case: Path) -> str:
    """The solver that takes a case's own fields and a solid beside them."""
    if survey.multi_region or (survey.solver in _FOR_REGIONS and survey.energy == "thermo"):
        return _FOR_REGIONS.get(survey.solver, survey.solver)
    raise InputError(
        f"a two-temperature block is a second region, which {survey.solver} cannot solve",
        "Use --block matched or --heat-in-air, or move the case to buoyantSimpleFoam",
        file=case,
    )


def add_fin_region(
    seats: list[Seat], solids: dict[str, CaseRegion], contents: Contents, air: Air
) -> tuple[CaseRegion, list[tuple[CaseRegion, NewWall]]]:
    """For seats in one region of air. Also returns the walls with which the user's solids meet it."""
    fluid = seats[0].region
    files, survey = fluid.files, fluid.survey
    name = FIN_REGION if len(survey.fluids) == 1 else f"{FIN_REGION}_{fluid.name}"
    while name in (*survey.fluids, *survey.solids):
        name += "_compact"
    fins = CaseRegion(files, survey, name)
    fins.mesh = _copy_cells(seats)
    coupled = {seat: solids[seat.coupled.partner[0]] for seat in seats if seat.coupled and seat.coupled.partner}
    mapped = {base_patch(seat): _coupling(survey, solid.name, _top_patch(seat)) for seat, solid in coupled.items()}
    write_mesh(files, fins.path("constant", "polyMesh"), fins.mesh, mapped, PURPOSE)
    for (top, file), entries in region_settings(contents).items():
        files.write_entries(fins.path(top, file), entries, PURPOSE)
    shared = dict.fromkeys(["system/decomposeParDict", fluid.path("system", "decomposeParDict")])
    includes = "".join(f'#includeIfPresent "$FOAM_CASE/{path}"\n' for path in shared)
    files.write(fins.path("system", "decomposeParDict"), f"{header('decomposeParDict')}\n{includes}", PURPOSE)
    walls = {seat: _top_wall(seat, solid, name) for seat, solid in coupled.items()}
    write_fin_fields(
        fins, seats, {seat: _coupled_base(seat, solid) for seat, solid in coupled.items()}, contents, air
    )
    fluid.sources["exchange"] = exchange_with(contents, name)
    fins.sources["exchange"] = exchange_with(contents, fluid.name, name)
    return fins, [(coupled[seat], wall) for seat, wall in walls.items()]


def register(regions: list[CaseRegion]) -> None:
    """Has the solver solve these solids too. A case of one region keeps its files where they are."""
    files, survey, names = regions[0].files, regions[0].survey, [region.name for region in regions]
    solver, purpose = solver_for_regions(survey, files.folder), "adds the region of the fins"
    if not survey.multi_region:
        files.put(CONTROL, (), {"application": solver}, f"changes the solver to {solver}")
    if survey.org:
        air = {} if survey.multi_region else {SOLE_REGION: "fluid"}
        files.put(CONTROL, ("regionSolvers",), air | dict.fromkeys(names, "solid"), purpose)
    else:
        listed = ["fluid", list(survey.fluids), "solid", [*survey.solids, *names]]
        files.put("constant/regionProperties", (), {"regions": tuple(listed)}, purpose)


def _copy_cells(seats: list[Seat]) -> PolyMesh:
    """The cells of each seat in turn. No face joins two seats."""
    mesh = seats[0].region.mesh
    numbers = np.full(mesh.cell_count, -1)
    cells = np.concatenate([seat.found.cells for seat in seats])
    numbers[cells] = np.arange(len(cells))
    inner, floors, sides = [], [], []
    for seat in seats:
        faces, own, beyond = mesh.faces_of(seat.found.cells)
        inner.append(faces[np.isin(beyond, seat.found.cells) & (own < beyond)])
        faces, own, _ = outer_faces(mesh, seat.found.cells)
        floors.append((seat.floor, seat.floor_cells))
        sides.append((faces[~np.isin(faces, seat.floor)], own[~np.isin(faces, seat.floor)]))
    within = np.concatenate(inner)
    low, high = np.sort([mesh.owner[within], mesh.neighbour[within]], axis=0)
    order = np.lexsort((numbers[high], numbers[low]))
    faces, own = (
        np.concatenate(column) for column in zip((within[order], low[order]), *floors, *sides, strict=True)
    )
    offsets, corners = mesh.corners_of(faces, mesh.owner[faces] != own)
    used, corners = np.unique(corners, return_inverse=True)
    patches, start = [], len(within)
    for seat in seats:
        patches.append(
            MeshPatch(base_patch(seat), "mappedWall" if seat.coupled else "wall", start, len(seat.floor))
        )
        start += len(seat.floor)
    patches.append(MeshPatch("sides", "wall", start, len(faces) - start))
    return PolyMesh(mesh.points[used], offsets, corners, numbers[own], numbers[high[order]], tuple(patches))


def _top_patch(seat: Seat) -> str:
    return f"{seat.sink.load.word}_top"


def _coupling(survey: Survey, region: str, patch: str) -> dict[str, str]:
    if survey.org:
        return {"neighbourRegion": region, "neighbourPatch": patch}
    return {"sampleMode": "nearestPatchFace", "sampleRegion": region, "samplePatch": patch}


def _partner(seat: Seat, solid: CaseRegion) -> MeshPatch:
    name = seat.coupled.partner[1] if seat.coupled and seat.coupled.partner else ""
    if found := next((patch for patch in solid.mesh.patches if patch.name == name and patch.count), None):
        return found
    raise InputError(
        f"the region {solid.name} has no wall {name}", "Mend its boundary file", file=solid.files.folder
    )


def _top_wall(seat: Seat, solid: CaseRegion, fins: str) -> NewWall:
    """The solid's faces under a block, which are to meet its fins in place of the air."""
    from scipy.spatial import KDTree

    patch, mesh = _partner(seat, solid), seat.region.mesh
    distances, nearest = KDTree(solid.mesh.face_centres[patch.faces]).query(mesh.face_centres[seat.floor])
    if (distances > 0.05 * np.linalg.norm(mesh.areas[seat.floor], axis=1) ** 0.5).any():
        raise InputError(
            f"under {seat.sink.part.name}, the faces of {patch.name} do not match those of the air",
            "Let the block stand on one solid whose mesh conforms to the air's, or use --block matched",
            file=solid.files.folder,
        )
    faces = patch.start + nearest
    own = condition_of(solid.files.settings(solid.path(solid.survey.start, "T")), patch)
    unlit = dict.fromkeys(own.keys() & {"qrNbr"}, "none")
    coupling = _coupling(solid.survey, fins, base_patch(seat))
    return NewWall(_top_patch(seat), faces, solid.mesh.owner[faces], unlit, coupling)


def _coupled_base(seat: Seat, solid: CaseRegion) -> dict[str, Any]:
    """Both sides of a coupled wall must be of one type."""
    own = condition_of(solid.files.settings(solid.path(solid.survey.start, "T")), _partner(seat, solid))
    shared = {
        key: own[key] for key in ("type", "Tnbr", "kappaMethod", "thicknessLayers", "kappaLayers") if key in own
    }
    return shared | {"value": f"uniform {seat.sink.part.temperature:.9g}"}
