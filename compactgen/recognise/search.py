"""Every bank of fins in a body, whichever way it faces."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from compactgen.recognise.banks import CLOSED, Bank, Side, sides_of, standing_bank
from compactgen.recognise.islands import Islands
from compactgen.recognise.repeats import SLIGHT, Repeats, find_repeats
from compactgen.recognise.stacks import crossing, rods_among, stacked_bank
from compactgen.recognise.upstands import EVERYWHERE
from compactgen.spatial.surfaces.frame import axes_about, commonest
from compactgen.spatial.surfaces.solid import MeshSolid
from compactgen.spatial.surfaces.triangles import Floats
from compactgen.spatial.surfaces.voxels import Voxels

ROOTED = 0.25  # the least share of its passages that a bank's base closes
WIDE_CORE = 0.3  # of the sheets' outline: walls around more than this are ribs on each face of a housing
SQUARE = 0.995  # the mean cosine between walls' normals and the axis along which they follow each other
MOST_VIEWS = 4  # other frames that are tried


@dataclass(frozen=True, eq=False)
class FoundFins:
    view: MeshSolid  # the body in the axes of this bank
    bank: Bank
    region: Repeats
    rods: Islands | None = None  # for a stack


def find_banks(solid: MeshSolid, voxels: Voxels, fewest: int) -> list[FoundFins]:
    """The banks of at least `fewest` walls; none lies in another. Askew plates have axes of their own."""
    regions = find_repeats(solid, voxels, fewest)
    askew = [one for view in _other_views(solid, regions) for one in _plates_in(view, fewest)]
    kept: list[FoundFins] = []
    for one in askew:
        kept += [one] * _is_free(one.view, one.region, kept)
    for region in regions:
        if _is_free(solid, region, kept):
            for one in _banks(solid, voxels, region):
                others = (other.bank.field for other in kept if other.view is solid)
                kept += [one] * all(_shared(one.bank.field, field) < 0.01 for field in others)
    return kept


def _other_views(solid: MeshSolid, regions: list[Repeats]) -> Iterator[MeshSolid]:
    seen = list(np.eye(3))
    for runs in (region.runs for region in regions if region.squareness < SQUARE):
        order = np.argsort(-runs.area)
        for normal in commonest(runs.normal[order], runs.area[order], 3):
            flat = runs.area[np.abs(runs.normal @ normal) > 0.9998].sum() > 0.25 * runs.area.sum()
            if flat and np.abs(np.array(seen) @ normal).max() < SQUARE and len(seen) < 3 + MOST_VIEWS:
                seen.append(normal)
                yield solid.turned(axes_about(normal))


def _plates_in(view: MeshSolid, fewest: int) -> Iterator[FoundFins]:
    """The even plates that follow each other along the third axis."""
    voxels = Voxels.of(view)
    for region in find_repeats(view, voxels, fewest):
        if region.axis == 2 and region.squareness > SQUARE:
            for one in _banks(view, voxels, region):
                bank = one.bank
                if bank.root and bank.root.cover > CLOSED and bank.fins.type == "plate" and bank.fit > 0.8:
                    yield one


def _is_free(view: MeshSolid, region: Repeats, kept: list[FoundFins]) -> bool:
    """Whether little of a region lies in the banks that are kept."""
    middles = (region.runs.low + region.runs.high) / 2 @ view.axes
    inside = np.zeros(len(middles), dtype=bool)
    for other in kept:
        local = middles @ other.view.axes.T
        inside |= ((local > other.bank.claim[0]) & (local < other.bank.claim[1])).all(axis=1)
    return bool(region.runs.area[inside].sum() < 0.2 * region.area)


def _banks(solid: MeshSolid, voxels: Voxels, region: Repeats) -> Iterator[FoundFins]:
    sides = sides_of(solid, region)
    islands, root = crossing(solid, region), _root(sides)
    rods, size = rods_among(solid, region, islands), np.ptp(region.corners, axis=0)
    outline = size[region.sideways].prod()
    if len(islands) and islands.sizes.prod(axis=1).max() > WIDE_CORE * outline:
        widest = islands[[islands.sizes.prod(axis=1).argmax()]]
        if ribs := list(_around(solid, voxels, region, widest.low[0], widest.high[0])):
            yield from ribs
            return
    spine = root.depth * root.area / size[region.axis] if root.cover > ROOTED else 0.0
    if rods.areas.sum() > spine and region.squareness > SQUARE:
        closed = [side.axis for side in sides if side.cover > 0.5]
        if bank := stacked_bank(solid, region, rods, closed):
            yield FoundFins(solid, bank, region, rods)
    elif root.cover > ROOTED and (bank := standing_bank(solid, voxels, region, root, sides)):
        yield FoundFins(solid, bank, region)


def _around(solid: MeshSolid, voxels: Voxels, region: Repeats, low: Floats, high: Floats) -> Iterator[FoundFins]:
    """Ribs that run around a housing are a bank on each of its faces. Those on two faces take the corners."""
    free = EVERYWHERE.copy()
    for axis, ends in zip(region.sideways, zip(low, high, strict=True), strict=True):
        for end, inwards in ((0, -1), (1, 1)):
            strip = free.copy()
            strip[1 - end, axis] = ends[end]
            part = region.inside(*strip)
            if part.area > SLIGHT * region.area:
                sides = sides_of(solid, part)
                root = next(side for side in sides if (side.axis, side.inwards) == (axis, inwards))
                if root.depth and (bank := standing_bank(solid, voxels, part, root, sides, strip)):
                    yield FoundFins(solid, bank, part)
        free[:, axis] = ends


def _root(sides: list[Side]) -> Side:
    """The side that closes the most; of a base and a lid, the thicker."""
    widest = max(side.cover * side.area for side in sides)
    return max(sides, key=lambda side: (side.cover * side.area >= CLOSED * widest, side.depth))


def _shared(one: Floats, other: Floats) -> float:
    """The share of the smaller of two boxes that lies in both."""
    common = np.maximum(np.minimum(one[1], other[1]) - np.maximum(one[0], other[0]), 0).prod()
    return float(common / min(np.ptp(one, axis=0).prod(), np.ptp(other, axis=0).prod()))
