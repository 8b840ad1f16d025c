"""Divides a finished run's fields between the air and the solids, where any case's results are read from."""

from __future__ import annotations

import re
from pathlib import Path

import numpy as np

from compactgen.case.grid import Grid
from compactgen.case.pieces import Floats
from compactgen_openfoam import dictionary
from compactgen_openfoam.case.layout import Case
from compactgen_openfoam.case.polymesh import Faces, Region, read_field, scalars, vectors
from compactgen_openfoam.case.regions import AIR, PARTS
from compactgen_openfoam.case.solution import Solution


def unpack(case: Case, whole: Region) -> None:
    folder, grid, parts = Solution(case).folder, case.scene.grid, case.regions[PARTS]
    temperature = read_field(folder / "T", whole)
    _write(folder / AIR / "T", scalars(temperature[case.air.cells]))
    _write(folder / AIR / "p_rgh", scalars(read_field(folder / "p", whole)[case.air.cells]))
    _write(folder / AIR / "U", vectors(_velocities(folder / "U")[case.air.cells[whole.cells]]), "volVectorField")
    flux = _by_side(read_field(folder / "phi", whole, on_faces=True), whole, grid)
    edges = {name: {"value": scalars(flux[p.faces.sides, p.faces.cells])} for name, p in case.air.patches.items()}
    inside = scalars(flux[case.air.inner.sides, case.air.inner.cells])
    _write(folder / AIR / "phi", inside, "surfaceScalarField", edges)
    walls = {
        name: _wall(case, patch.faces, temperature)
        for name, patch in parts.patches.items()
        if patch.kind == "coupled"
    }
    _write(folder / PARTS / "T", scalars(temperature[parts.cells]), patches=walls)


def _velocities(path: Path) -> Floats:
    inside = path.read_text(encoding="utf-8", errors="replace").partition("internalField")[2].partition(";")[0]
    return np.array(" ".join(re.findall(r"\(([^()]+)\)", inside)).split(), dtype=float).reshape(-1, 3)


def _by_side(flux: Floats, whole: Region, grid: Grid) -> Floats:
    """What leaves each cell by each of its sides."""
    leaving = np.zeros((6, whole.cells.size))
    leaving[whole.faces.sides, whole.faces.cells] = flux
    leaving[whole.inner.sides - 1, whole.inner.neighbours(grid)] = -flux[: len(whole.inner)]
    return leaving


def _wall(case: Case, faces: Faces, temperature: Floats) -> dict[str, str]:
    """The air beside a solid's faces, and the share of the fall in temperature that is on the solid's side."""
    beside = Faces(faces.neighbours(case.scene.grid), faces.sides ^ 1)
    in_air = case.scene.regime.air.conductivity * case.areas_over_depths(beside)
    in_solid = case.filling.conductivity[..., 0].ravel()[faces.cells] * case.areas_over_depths(faces)
    share, outside, inside = in_air / (in_air + in_solid), *temperature.ravel()[[beside.cells, faces.cells]]
    value = inside + share * (outside - inside)
    share *= _balancing(case, faces, in_solid * (inside - value))
    return {"refValue": scalars(outside), "valueFraction": scalars(share), "value": scalars(value)}


def _balancing(case: Case, faces: Faces, flows: Floats) -> Floats:
    """Factors on the walls' heat flows, with which each group of touching solids gives off exactly its power.

    They stand for the solver's correction on slanted faces, which is a few per cent and is not written out.
    """
    from scipy.ndimage import label

    groups, count = label(case.regions[PARTS].cells)
    volumes, watts = case.scene.grid.volumes, np.zeros(count + 1)
    for source in case.sources:
        own = volumes[source.cells]
        watts += np.bincount(groups[source.cells], source.watts * own / own.sum(), count + 1)
    group = groups.ravel()[faces.cells]
    missing, gross = watts - np.bincount(group, flows, count + 1), np.bincount(group, np.abs(flows), count + 1)
    return 1 + np.sign(flows) * missing[group] / np.maximum(gross[group], 1e-30)


def _write(path: Path, inside: str, kind: str = "volScalarField", patches: dict | None = None) -> None:
    note = "A part of the field in the folder above, from which compactgen reads its results."
    dictionary.write(path, {"internalField": inside, "boundaryField": patches or {}}, kind=kind, note=note)
