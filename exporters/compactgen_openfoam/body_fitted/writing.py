"""Writes a body-fitted case, or the same cells unsnapped where that cannot be solved."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property, partial
from os import PathLike
from pathlib import Path
from typing import ClassVar

import numpy as np

from compactgen.case.pieces import Floats
from compactgen.compact import CompactModel
from compactgen.model import Model, shared_fields
from compactgen_openfoam.body_fitted import controls, snapping
from compactgen_openfoam.body_fitted.fidelity import MeshedBody, meshed_bodies
from compactgen_openfoam.body_fitted.moved_cells import cell_centres, face_geometry
from compactgen_openfoam.body_fitted.one_region import united, write_fields
from compactgen_openfoam.body_fitted.originals import find_originals, of_true_metal
from compactgen_openfoam.body_fitted.tracing import trace
from compactgen_openfoam.body_fitted.unpacking import unpack
from compactgen_openfoam.case import writing
from compactgen_openfoam.case.layout import Case, lay_out
from compactgen_openfoam.case.polymesh import Faces, Region, write_mesh
from compactgen_openfoam.case.regions import AIR, PARTS
from compactgen_openfoam.dictionary import value
from compactgen_openfoam.scripts import write_scripts

LARGE = 500_000  # cells, from which the cost is named in a warning
CELLS_AN_HOUR = 2.5e6  # that one core solves, at 250 iterations


@dataclass(frozen=True, kw_only=True, eq=False)
class BodyFittedCase(Case):
    """Its `regions` are one mesh on disk.

    chtMultiRegionSimpleFoam cannot solve it: in Debian's v1912, `fvc::reconstruct` gives wrong velocities in every
    cell that is not a box along x, y and z. rhoSimpleFoam does not use that function.
    """

    solver: ClassVar[str] = "rhoSimpleFoam"
    body_fitted: ClassVar[bool] = True

    @cached_property
    def whole(self) -> Region:
        return united(self)

    @cached_property
    def bodies(self) -> list[MeshedBody]:
        return meshed_bodies(self)

    @cached_property
    def surroundings(self) -> snapping.SnappingSetting:
        metal = np.any([body.cells for body in self.bodies], axis=0)
        return snapping.SnappingSetting(self.scene.grid, self.scene.frame, metal, self.filling.air)

    def mesh_errors(self) -> dict[str, dict[str, float]]:
        """Once it is meshed: for each body, the relative errors of its `wetted area` and its `volume`."""
        nodes = self.surroundings.snapped_nodes(self.folder)
        return {meshed.body.name: meshed.snapped_errors(nodes) for meshed in self.bodies}

    def finish_run(self) -> list[str]:
        warnings = []
        for meshed, errors in zip(self.bodies, self.mesh_errors().values(), strict=True):
            meshed.refuse_if_lost(errors)
            warnings += meshed.doubts(errors)
        unpack(self, self.whole)
        return warnings

    def areas_over_depths(self, faces: Faces) -> Floats:
        grid, nodes = self.scene.grid, self.surroundings.snapped_nodes(self.folder)
        centres, vectors = face_geometry(faces, grid, nodes)
        outward = centres - cell_centres(faces.cells, grid, nodes)
        return np.sum(vectors**2, axis=1) / np.sum(vectors * outward, axis=1)


writing.write_numerics.register(BodyFittedCase, controls.write_numerics)
writing.numerics_files.register(BodyFittedCase, lambda _: controls.NUMERICS_FILES)


def write_body_fitted_case(
    model: CompactModel,
    folder: str | PathLike[str],
    source: Model | None = None,
    *,
    refine: float = 1.0,
    iterations: int = writing.ITERATIONS,
) -> Case:
    """Writes the case of `model` with every sink as it really is, for `run_case` or its own `Allrun`.

    `source` is the input as `readers.read` gave it, with the triangles of a mesh or a STEP file. A sink that has
    none there is built from its dimensions. Where one region cannot hold the case, its walls stay stepped, with a
    warning. Raises `InputError`, before any file is written, if the mesh would have too many cells or lose fins.
    """
    originals = find_originals(model, source)
    model = of_true_metal(model, originals)
    case = lay_out(model, Path(folder), True, refine, partial(trace, model, originals, refine))
    bodies, cause, warnings = meshed_bodies(case), _why_stepped(case), []
    for meshed in bodies:
        meshed.refuse_if_lost(errors := meshed.stepped_errors())
        warnings += meshed.hollow_cores()
        if cause:
            warnings += [*meshed.doubts(errors), *meshed.stepping(cause)]
    if case.cells > LARGE:
        hours = case.cells / CELLS_AN_HOUR
        warnings.append(f"the detailed case needs about {hours:.1f} hours of CPU; a smaller --refine takes less")
    case = replace(case, scene=replace(case.scene, warnings=(*case.scene.warnings, *warnings)))
    if bodies and not cause:
        return _write(BodyFittedCase(**shared_fields(case, Case)), iterations)
    writing.write_files(case, iterations)
    return case


def _why_stepped(case: Case) -> str | None:
    causes = {
        "the flow is turbulent": case.scene.turbulence,
        "a board or another solid is orthotropic": set(case.regions) != {AIR, PARTS},
        "a temperature is held fixed": any(source.held is not None for source in case.sources),
        "the model states its walls": case.scene.model.walls,
        "radiation is solved": case.scene.radiates,
        "the air is sealed in": "open" not in case.air.patches,
    }
    return next((cause for cause, holds in causes.items() if holds), None)


def _write(case: BodyFittedCase, iterations: int) -> BodyFittedCase:
    scene, solids = case.scene, case.regions[PARTS].cells
    zones = case.zones_in(case.air) | {name: source.cells for name, source in case.source_zones.items()}
    write_mesh(case.folder, case.whole, scene.grid, scene.frame, zones | {controls.ALL_SOLIDS: solids})
    mesh = case.folder / "constant" / "polyMesh"
    (mesh / "points").replace(mesh / snapping.GRID_POINTS)
    case.surroundings.write(case.folder, np.concatenate([each.body.solid.corners for each in case.bodies]))
    write_fields(case, case.whole)
    controls.write_controls(case, iterations)
    controls.write_numerics(case, case.starts_first_order)
    write_scripts(case.folder, case.solver, [*snapping.STEPS, "checkMesh"], split_axis=writing.split_axis(case))
    (case.folder / "README").write_text(_readme(case), encoding="utf-8")
    (case.folder / "case.foam").touch()
    return case


def _readme(case: BodyFittedCase) -> str:
    lines = [
        writing.describe(case),
        "",
        f"./Allrun [CORES] meshes it and solves it with {case.solver} (openfoam.com), and ./Allclean undoes that.",
        f"snappyHexMesh runs in {snapping.FOLDER}/, and moves the grid's nodes onto the parts' true surfaces.",
        f"The mesh's points are then made from its {snapping.GRID_POINTS}, so open it in ParaView after that.",
        f"The air and the solids are one region. The solids are the cell zone {controls.ALL_SOLIDS}, held at rest.",
        f"The case's x, y and z are {value(case.scene.axes)} in the model's coordinates.",
        "Mean temperatures at each iteration are in postProcessing/T_*. Always start from time 0.",
        "Radiation is not solved: each heat source is a part's power less its predicted radiation.",
        *(["", "Warnings:"] if case.warnings else []),
        *(f"  {warning}" for warning in case.warnings),
    ]
    return "\n".join(lines) + "\n"
