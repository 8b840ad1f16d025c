"""Splits the filled grid into OpenFOAM's regions, and their boundaries into patches."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from compactgen.case.cells import Cells
from compactgen.case.grid import Mask, beyond
from compactgen.case.overlap import Partitions, partitions
from compactgen.case.pieces import mounting
from compactgen.case.scene import Scene
from compactgen.case.subgrid import is_corrected, parted
from compactgen.compact import CompactPart
from compactgen.model import Board
from compactgen_openfoam.case.polymesh import Faces, Patch, Region

AIR = "air"
PARTS = "parts"  # every isotropic solid; each orthotropic conductivity needs a region of its own

_SIDES = {side: (side // 2, 2 * (side % 2) - 1) for side in range(6)}
_TYPES = {"inlet": "patch", "open": "patch", "slip": "patch", "symmetry": "symmetryPlane"}

Sides = dict[int, Mask]


def split(scene: Scene, cells: Cells) -> dict[str, Region]:
    masks = {AIR: cells.air, **_solid_masks(scene, cells)}
    shut = partitions(scene, cells)
    shut = replace(shut, solid=tuple(map(np.logical_or, shut.solid, parted(scene, cells))))
    regions = {name: _region(scene, cells, name, masks, shut) for name in masks}
    if PARTS in masks and (both := masks[PARTS] & cells.air).any():
        # OpenFOAM finds each column of a block by a search from the first cell, which else takes many seconds.
        regions |= {name: regions[name].led_by(both, scene.grid) for name in (AIR, PARTS)}
    return regions


def _solid_masks(scene: Scene, cells: Cells) -> dict[str, Mask]:
    solid = cells.owner >= 0
    corrected = np.isin(cells.owner, [found.number for found in cells.solids if is_corrected(scene, found)])
    orthotropic = solid & (np.ptp(cells.conductivity, axis=-1) > 0) | corrected
    masks = {PARTS: solid & ~orthotropic}
    boards = np.isin(cells.owner, [found.number for found in cells.solids if isinstance(found.owner, Board)])
    for number, values in enumerate(np.unique(cells.conductivity[orthotropic], axis=0), start=1):
        mask = orthotropic & np.all(cells.conductivity == values, axis=-1)
        name = "pcb" if (mask & boards).any() else "orthotropic"
        masks[name if name not in masks else f"{name}{number}"] = mask
    return {name: mask for name, mask in masks.items() if mask.any()}


def _region(scene: Scene, cells: Cells, name: str, masks: dict[str, Mask], shut: Partitions) -> Region:
    own = masks[name]
    groups: dict[tuple[str, str], Sides] = defaultdict(dict)
    inner: Sides = {}
    for side, (axis, sign) in _SIDES.items():
        cut = (shut.air if name == AIR else shut.solid)[axis]
        passable = ~(cut if sign > 0 else beyond(cut, axis, -1, False))
        joined = own & beyond(own, axis, sign, False) & passable
        rest = own & ~joined
        if sign > 0:
            inner[side] = joined
        for other, mask in masks.items():
            if other != name:
                touching = rest & beyond(mask, axis, sign, False) & _exchanges(scene, cells, name, other, side)
                touching &= passable | (AIR in (name, other))
                groups[f"{name}_to_{other}", "coupled"][side] = touching
                rest = rest & ~touching
        for key, mask in _outer(scene, name, side).items():
            groups[key][side] = rest & mask
        if name == AIR:
            groups["finSides", "slip"][side] = groups["walls", "walls"][side] & shut.slip[axis]
            groups["walls", "walls"][side] &= ~shut.slip[axis]
    faces = Faces.of(inner)
    patches = {
        patch: Patch(kind, found, _entries(patch, kind))
        for (patch, kind), sides in groups.items()
        if len(found := Faces.of(sides))
    }
    return Region(name, own, faces[np.lexsort((-faces.sides, faces.cells))], patches)


def _exchanges(scene: Scene, cells: Cells, name: str, other: str, side: int) -> Mask:
    """Whether heat crosses a face between two regions.

    It does not where a two-temperature block is on either side, nor at the back of a sink without a board.
    """
    axis, sign = _SIDES[side]
    both = cells.air & (cells.owner >= 0)
    crossing = ~both & ~beyond(both, axis, sign, False)
    if AIR not in (name, other):  # a block on its own orthotropic base
        return crossing | (cells.owner == beyond(cells.owner, axis, sign, -1))
    if AIR in (name, other) and not scene.model.boards:
        for solid in cells.solids:
            fins = solid.owner.fins if isinstance(solid.owner, CompactPart) else None
            if fins and fins.type != "radial":
                back = mounting(solid.piece, ())
                base = (cells.owner == solid.number) & scene.grid.cover(solid.piece)
                if name == AIR and back == (axis, -sign):
                    crossing &= ~beyond(base, axis, sign, False)
                elif name != AIR and back == (axis, sign):
                    crossing &= ~base
    return crossing


def _outer(scene: Scene, name: str, side: int) -> dict[tuple[str, str], NDArray[np.bool_]]:
    """The patch and the kind of each uncoupled face on one side of a cell."""
    grid, domain = scene.grid, scene.domain
    axis, kind = side // 2, domain.sides[side]
    line = grid.nearest(axis, (domain.low, domain.high)[side % 2][axis])
    edge = grid.spread(np.arange(grid.shape[axis]) + side % 2 == line, axis)
    if kind == "symmetry":
        return {(f"symmetry{axis + 1}", kind): edge, ("walls", "walls"): ~edge}
    if name != AIR:
        return {("walls", "walls"): np.ones(grid.shape, dtype=bool)}
    if kind == "inlet" and domain.nozzle:
        fan = np.zeros(grid.shape, dtype=bool)
        fan[grid.window(*domain.nozzle)] = True
        return {("inlet", "inlet"): edge & fan, ("open", "open"): edge & ~fan, ("walls", "walls"): ~edge}
    if kind == "walls":
        along = grid.centres[domain.flow_axis]
        smooth = grid.spread((along < domain.rough[0]) | (along > domain.rough[1]), domain.flow_axis)
        kind, edge = "slip", smooth if domain.kind == "ducted" else edge & smooth
    return {(kind, kind): edge, ("walls", "walls"): ~edge}


def _entries(patch: str, kind: str) -> dict[str, Any]:
    if kind == "coupled":
        name, other = patch.split("_to_")
        sampling = {"sampleMode": "nearestPatchFace", "sampleRegion": other, "samplePatch": f"{other}_to_{name}"}
        return {"type": "mappedWall", **sampling}
    return {"type": _TYPES.get(kind, "wall")}
