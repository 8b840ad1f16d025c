"""Radiation by discrete ordinates (fvDOM), which conserves energy, needs no view factors and runs in parallel.

OpenFOAM takes one emissivity for a patch, so the patches are split by it.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from compactgen.case.cells import Cells
from compactgen.case.emission import emissivities, in_blocks
from compactgen.case.pieces import Floats
from compactgen.case.scene import Scene
from compactgen.physics.surfaces import STEFAN_BOLTZMANN, black_coefficient
from compactgen_openfoam import dictionary
from compactgen_openfoam.case.polymesh import Patch, Region, scalars, write_field
from compactgen_openfoam.case.regions import AIR

if TYPE_CHECKING:
    from compactgen_openfoam.case.layout import Case

RAYS = {"nPhi": 2, "nTheta": 4}  # 4 nPhi nTheta directions
RAREST = 6  # iterations between two sweeps of the rays


def split_by_emissivity(scene: Scene, cells: Cells, regions: Mapping[str, Region]) -> dict[str, Region]:
    """The regions, with one emissivity on each of the air's patches and on those that face them."""
    grid, solid, shaded = scene.grid, emissivities(cells).ravel(), in_blocks(cells).ravel()
    enclosure = scene.model.enclosure
    walls = 1.0 if enclosure is None or enclosure.emissivity is None else enclosure.emissivity

    def of_faces(region: Region, patch: Patch) -> Floats:
        own, beside = patch.faces.cells, patch.faces.neighbours(grid)
        if region.name != AIR:
            return solid[own] * ~shaded[beside]
        if patch.kind == "coupled":
            return solid[beside] * ~shaded[own]
        insulated = (cells.owner.ravel().take(beside, mode="clip") >= 0) & ~patch.faces.on_edge(grid)
        if patch.kind in ("walls", "slip"):
            return np.where(shaded[own] | insulated, 0.0, 1.0)
        return np.full(len(own), walls if patch.kind == "enclosure" else 1.0)

    split = {}
    for key, region in regions.items():
        patches = {}
        for name, patch in region.patches.items():
            if AIR not in (key, patch.entries.get("sampleRegion")):
                patches[name] = patch
                continue
            values = of_faces(region, patch)
            for number, value in enumerate(np.unique(values)[::-1]):
                suffix, entries = f"_{number}" * (number > 0), dict(patch.entries)
                if patch.kind == "coupled":
                    entries["samplePatch"] += suffix
                patches[name + suffix] = Patch(
                    patch.kind, patch.faces[values == value], entries, emissivity=float(value)
                )
        split[key] = replace(region, patches=patches)
    return split


def write_radiation(case: Case) -> None:
    constant = case.folder / "constant" / AIR
    model = {
        "radiation": "on",
        "radiationModel": "fvDOM",
        "fvDOMCoeffs": {**RAYS, "tolerance": 0, "maxIter": 1},
        "solverFreq": _interval(case),
        **dict.fromkeys(("absorptionEmissionModel", "scatterModel", "sootModel"), "none"),
    }
    dictionary.write(constant / "radiationProperties", model)
    surfaces = {
        name: {"type": "lookup", "emissivity": patch.emissivity, "absorptivity": patch.emissivity}
        for name, patch in case.air.patches.items()
    }
    note = "Openings and a duct's walls are black, at the temperature of the air beside them."
    dictionary.write(constant / "boundaryRadiationProperties", surfaces, note=note)
    level = scalars(STEFAN_BOLTZMANN * case.scene.regime.surroundings**4 / np.pi)
    grey = {"type": "greyDiffusiveRadiation", "T": "T", "value": level}
    write_field(case.folder, case.air, "IDefault", "1 0 -3 0 0", level, dict.fromkeys(case.air.patches, grey))


def _interval(case: Case) -> int:
    """A solid takes its radiation from the last sweep, and must not overshoot before the next.

    An iteration moves it by its radiative conductance over that to the air's first cells.
    """
    scene, grid = case.scene, case.scene.grid
    hottest = max([scene.regime.start + scene.regime.rise, *(part.temperature for part in scene.model.parts)])
    steps = [1 / RAREST]
    for patch in case.air.patches.values():
        if patch.kind == "coupled":
            areas = patch.faces.areas(grid)
            conduction = scene.regime.air.conductivity * (2 * areas**2 / grid.volumes.ravel()[patch.faces.cells])
            steps.append(patch.emissivity * black_coefficient(hottest, hottest) * areas.sum() / conduction.sum())
    return int(np.clip(1.0 / max(steps), 1, RAREST))
