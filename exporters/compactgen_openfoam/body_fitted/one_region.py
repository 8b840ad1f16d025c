"""The air and the solids as one mesh, and its starting fields.

A solid is air that is held at rest and has a frozen eddy viscosity and conductivity. Across its surface both are
harmonic means, which puts the wall, with no slip and a continuous heat flux, exactly on the faces between them.
"""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np

from compactgen.case.heat import starting_temperatures
from compactgen.case.pieces import Floats
from compactgen.physics.air import air
from compactgen_openfoam import dictionary
from compactgen_openfoam.case.air_fields import potentials, write_air_fields
from compactgen_openfoam.case.layout import Case
from compactgen_openfoam.case.polymesh import Faces, Patch, Region, scalars, vectors, write_field
from compactgen_openfoam.case.regions import AIR, PARTS
from compactgen_openfoam.entries import CMU, NO_EDDIES

STIFFNESS = 1e4  # the solids' eddy viscosity over their eddy diffusivity, as a turbulent Prandtl number

# Fields on the faces, by which the schemes take the solid's velocity and the air's pressure at a wall.
IN_AIR = ("pBlendingFactor", "HbyABlendingFactor")
AIR_SIDE, SOLID_SIDE = "airSide", "solidSide"
FACE_FIELDS = (*IN_AIR, AIR_SIDE, SOLID_SIDE)


def united(case: Case) -> Region:
    """Faces that pass no heat, as at the back of a lone sink, stay walls on either side."""
    grid, regions = case.scene.grid, list(case.regions.values())
    wetted = [patch.faces for region in regions for patch in region.patches.values() if patch.kind == "coupled"]
    inner = _joined([*(region.inner for region in regions), *(faces[faces.sides % 2 == 1] for faces in wetted)])
    patches: dict[str, Patch] = {}
    for region in regions:
        for name, patch in region.patches.items():
            if patch.kind != "coupled":
                earlier = [patches[name].faces] if name in patches else []
                patches[name] = replace(patch, faces=_joined([*earlier, patch.faces]))
    cells = np.any([region.cells for region in regions], axis=0).reshape(grid.shape)
    return Region("", cells, inner[np.lexsort((-inner.sides, inner.cells))], patches)


def _joined(groups: list[Faces]) -> Faces:
    return Faces(
        np.concatenate([faces.cells for faces in groups]), np.concatenate([faces.sides for faces in groups])
    )


def write_fields(case: Case, whole: Region) -> None:
    """The velocity, the temperature and their conditions are those of any case; the rest are this solver's."""
    scene, solid = case.scene, case.regions[PARTS].cells
    write_air_fields(replace(case, regions={AIR: whole}))
    start = np.where(solid, starting_temperatures(scene, case.filling), scene.regime.start)
    _append(
        case, "T", "With the solids at their predicted temperatures:", internalField=scalars(start[whole.cells])
    )
    stream = np.outer(~solid[whole.cells], scene.regime.speed * scene.domain.flow @ np.array(scene.frame))
    _append(case, "U", "With the solids at rest:", internalField=vectors(stream))
    (case.folder / "0" / "p_rgh").unlink()

    def write(name: str, units: str, inside: Floats | float, edge: str, note: str = "", **special: Any) -> None:
        usual = {"type": edge} | ({"value": scalars(0.0)} if edge == "calculated" else {})
        patches = {key: special.get(key, usual) for key, patch in whole.patches.items() if patch.kind != "symmetry"}
        write_field(case.folder, whole, name, units, scalars(inside), patches, note)

    leaving = {"type": "totalPressure", "p0": scalars(0.0), "value": scalars(0.0)}
    write(
        "p", "1 -1 -2 0 0", 0.0, "zeroGradient", "Above that of the still ambient air at this height.", open=leaving
    )
    levels = scalars(potentials(case, whole.patches["open"].faces.centres(scene.grid)))
    write(
        "gh",
        "0 2 -2 0 0",
        0.0,
        "calculated",
        "For the energy balance.",
        open={"type": "calculated", "value": levels},
    )
    film = scene.regime.air
    density = air(scene.regime.start, scene.model.conditions.pressure).density * scene.regime.start / start
    extra = np.maximum(case.filling.conductivity[..., 0] - film.conductivity, 0) * solid
    k = np.sqrt(extra / (density * film.specific_heat) * STIFFNESS / CMU) + NO_EDDIES
    note = (
        f"The flow is laminar. This field only carries the solids' conductivity, rho cp {CMU} k^2 / (epsilon Prt)."
    )
    plain = {"type": "fixedValue", "value": scalars(NO_EDDIES)}
    write("k", "0 2 -2 0 0", k[whole.cells], "", note, **dict.fromkeys(whole.patches, plain))
    write("epsilon", "0 2 -3 0 0", 1.0, "zeroGradient")
    write("nut", "0 2 -1 0 0", 0.0, "calculated")
    write("alphat", "1 -1 -1 0 0", 0.0, "calculated")
    _write_face_fields(case, whole)


def _write_face_fields(case: Case, whole: Region) -> None:
    grid, inner, solid = case.scene.grid, whole.inner, case.regions[PARTS].cells.ravel()
    beside = inner.neighbours(grid)
    first, second = solid[inner.cells], solid[beside]
    own, other = grid.volumes.ravel()[inner.cells], grid.volumes.ravel()[beside]
    fields = {
        **dict.fromkeys(IN_AIR, first == second),
        AIR_SIDE: np.where(first == second, other / (own + other), second),
        SOLID_SIDE: np.where(first == second, other / (own + other), first),
    }
    patches = {
        name: {"type": patch.entries["type"] if patch.kind == "symmetry" else "calculated", "value": scalars(1.0)}
        for name, patch in whole.patches.items()
    }
    note = "Lets the schemes take the air's pressure and the solid's velocity on the faces between them."
    for name, values in fields.items():
        inside = scalars(values.astype(float))
        write_field(case.folder, whole, name, "0 0 0 0 0", inside, patches, note, "surfaceScalarField")
        if name not in IN_AIR:
            _append(case, name, "As OpenFOAM's own weights are:", oriented="oriented")


def _append(case: Case, field: str, note: str, **entries: str) -> None:
    """Adds entries to a starting field. They replace any earlier ones of the same name."""
    with (case.folder / "0" / field).open("a", encoding="utf-8") as file:
        file.write(dictionary.comment(note) + dictionary.entries(entries))
