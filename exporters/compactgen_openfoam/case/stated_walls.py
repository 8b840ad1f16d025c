"""Stated walls as patches of the solids, on which a coefficient takes the place of the air."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from compactgen.case.cells import Cells
from compactgen.case.grid import Mask
from compactgen.case.scene import Scene
from compactgen.compact import CompactPart
from compactgen.model import StatedWall
from compactgen.spatial.walls import FLUSH
from compactgen.support.wording import listed
from compactgen_openfoam.case.polymesh import Faces, Patch, Region
from compactgen_openfoam.case.regions import AIR
from compactgen_openfoam.convergence import Series

_WALL = {"type": "wall"}


@dataclass(frozen=True, eq=False)
class StatedPatch(Patch):
    coefficient: float
    temperature: float

    def condition(self, method: Mapping[str, str]) -> dict[str, Any]:
        """For the temperature; `method` says where the solid's conductivity is found."""
        values = {"h": f"uniform {self.coefficient:.9g}", "Ta": f"constant {self.temperature:.9g}"}
        kind = {"type": "externalWallHeatFluxTemperature", "mode": "coefficient"}
        return {**kind, **values, **method, "value": f"uniform {self.temperature:.9g}"}


def with_stated_walls(regions: Mapping[str, Region], scene: Scene, cells: Cells) -> dict[str, Region]:
    """The regions with the solids' faces in each wall as a patch. The air sees those faces as insulated.

    In a model of conduction alone, so it does all faces of the solids whose heat has another way out.
    """
    model, grid = scene.model, scene.grid
    if not model.walls and not model.conditions.conduction_only:
        return dict(regions)
    faces = _outer_faces(regions)
    kinds: dict[tuple[float, float], int] = {(0.0, 0.0): 0}  # by coefficient and temperature
    kind = np.full(len(faces), -1)
    for wall, within in zip(model.walls, _within(model.walls, faces, scene), strict=True):
        key = (wall.coefficient, wall.temperature or model.conditions.ambient) if wall.coefficient else (0.0, 0.0)
        kind[within] = kinds.setdefault(key, len(kinds))
    if model.conditions.conduction_only:
        kind[(kind < 0) & _drained(cells, faces.cells[kind > 0]).ravel()[faces.cells]] = 0
    stated = np.full((6, cells.air.size), -1)
    stated[faces.sides, faces.cells] = kind
    wetted = faces[kind >= 0]
    wetted = wetted[np.isin(wetted.neighbours(grid), np.flatnonzero(cells.air))]
    dry = np.full(stated.shape, -1)
    dry[wetted.sides ^ 1, wetted.neighbours(grid)] = 0
    found = {name: _repatched(region, dry if name == AIR else stated, kinds) for name, region in regions.items()}
    patches = dict(found[AIR].patches)
    if all(patch.kind != "coupled" for patch in patches.values()) and not (cells.air & (cells.owner >= 0)).any():
        patches["walls"] = replace(patches["walls"], kind="enclosure")  # idle air needs a wall of fixed temperature
    return found | {AIR: replace(found[AIR], patches=patches)}


def _outer_faces(regions: Mapping[str, Region]) -> Faces:
    """Those of the solids that touch no other solid."""
    solids = (region for name, region in regions.items() if name != AIR)
    return _joined(
        [patch.faces for region in solids for name, patch in region.patches.items() if _is_outer(name, region)]
    )


def _is_outer(patch: str, region: Region) -> bool:
    return patch in ("walls", f"{region.name}_to_{AIR}") or (region.name == AIR and patch.startswith(f"{AIR}_to_"))


def _joined(groups: list[Faces]) -> Faces:
    none = np.zeros(0, dtype=np.int64)
    return Faces(
        np.concatenate([none, *(f.cells for f in groups)]), np.concatenate([none, *(f.sides for f in groups)])
    )


def _within(walls: tuple[StatedWall, ...], faces: Faces, scene: Scene) -> list[Mask]:
    """For each wall, the faces in it. The grid may have moved a face by half its cell."""
    frame, grid = np.array(scene.frame), scene.grid
    centres, normals = faces.centres(grid) @ frame, frame[faces.sides // 2] * (2 * (faces.sides % 2) - 1)[:, None]
    slack = grid.volumes.ravel()[faces.cells] / faces.areas(grid) / 2 + FLUSH
    found = []
    for wall in walls:
        local = wall.box.to_local(centres)
        inside = ((local[:, :2] >= 0) & (local[:, :2] <= wall.box.size[:2])).all(axis=1)
        found.append(inside & (np.abs(local[:, 2]) <= slack) & (normals @ wall.box.axes[2] > 0.999))
    return found


def _drained(cells: Cells, cooled: np.ndarray) -> Mask:
    """The solid cells that conduct to one of the `cooled` cells, or to a held part."""
    from scipy.ndimage import label

    bodies, _ = label(cells.owner >= 0)
    held = [s.number for s in cells.solids if isinstance(s.owner, CompactPart) and s.owner.surface_temperature]
    return np.isin(bodies, np.concatenate([bodies.ravel()[cooled], bodies[np.isin(cells.owner, held)]]))


def _repatched(region: Region, stated: np.ndarray, kinds: Mapping[tuple[float, float], int]) -> Region:
    outer = {name: patch for name, patch in region.patches.items() if _is_outer(name, region)}
    patches, faces = dict(region.patches), _joined([patch.faces for patch in outer.values()])
    for name, patch in outer.items():
        patches[name] = replace(patch, faces=patch.faces[stated[patch.faces.sides, patch.faces.cells] < 0])
    for (coefficient, temperature), number in kinds.items():
        own = faces[stated[faces.sides, faces.cells] == number]
        if number:
            patches[f"statedWall{number}"] = StatedPatch("stated", own, _WALL, coefficient, temperature)
        else:
            patches["walls"] = Patch(
                "walls", _joined([own, *([patches["walls"].faces] if "walls" in patches else [])]), _WALL
            )
    return replace(region, patches={name: patch for name, patch in patches.items() if len(patch.faces)})


def stated_patches(regions: Mapping[str, Region]) -> dict[str, tuple[str, str, StatedPatch]]:
    """Each stated patch with its region and its name, by the name of the function object that watches it."""
    return {
        f"{name}_{region.name}": (region.name, name, patch)
        for region in regions.values()
        for name, patch in region.patches.items()
        if isinstance(patch, StatedPatch)
    }


def heat_to_walls(regions: Mapping[str, Region], scene: Scene, tables: Mapping[str, Series]) -> Series | float:
    """From the mean temperature of each stated patch, at each iteration."""
    return sum(
        patch.coefficient * patch.faces.areas(scene.grid).sum() * (tables[key][:, 0] - patch.temperature)
        for key, (_, _, patch) in stated_patches(regions).items()
    )


def wall_warnings(regions: Mapping[str, Region], scene: Scene) -> list[str]:
    """Names the walls in which the grid has no solid's face, and says where the air still cools."""
    model, notes = scene.model, []
    if cooling := tuple(wall for wall in model.walls if wall.coefficient):
        faces = _joined([patch.faces for _, _, patch in stated_patches(regions).values()])
        met = {
            wall.name for wall, within in zip(cooling, _within(cooling, faces, scene), strict=True) if within.any()
        }
        if missed := sorted({wall.name for wall in cooling} - met):
            notes.append(
                f"{listed(missed)}: no face of the grid is in this wall; it is not used, and may bear on the heat"
            )
    if model.conditions.conduction_only and any(patch.kind == "coupled" for patch in regions[AIR].patches.values()):
        notes.append("the model is of conduction alone, but the case's air cools solids that reach no stated wall")
    return notes
