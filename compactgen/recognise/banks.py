"""A region of repeated walls that stands on a wall of the body, measured as plates, pins or irregular fins."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from compactgen.geometry import Fins
from compactgen.recognise.irregular import FALLBACK, FIT, measured_passages
from compactgen.recognise.islands import cut
from compactgen.recognise.lattice import lattice_turn
from compactgen.recognise.planar import array_fins, array_notes, regular_array
from compactgen.recognise.repeats import Repeats
from compactgen.recognise.upstands import EVERYWHERE, HALF, Upstands
from compactgen.spatial.surfaces.solid import MeshSolid
from compactgen.spatial.surfaces.triangles import Floats, weighted_quantile
from compactgen.spatial.surfaces.voxels import Voxels

CLOSED = 0.8  # of a face of the passages
CLEARANCE = 0.45  # gaps around the region, in which tapered roots and round tips still belong to the fins


class Side(NamedTuple):
    """What closes the passages of a region on one side."""

    axis: int
    inwards: int  # the sign of the direction from that wall into the passages
    cover: float  # the share of the passages that it closes
    level: float  # of its face
    depth: float  # its thickness
    area: float  # of the region's face on that side


@dataclass(frozen=True)
class Walls:
    count: int
    thickness: float
    gap: float
    face: float  # the area of one side of each, on average
    span: tuple[float, float]  # from the outermost face at one end to that at the other


@dataclass(frozen=True, eq=False)
class Bank:
    """Fins whose `base` is not settled yet. Corners are in the solid's own coordinates."""

    fins: Fins
    fit: float
    notes: tuple[str, ...]
    field: Floats  # the corners of the fins' box
    claim: Floats  # and of the space in which all solid is theirs
    root: Side | None  # None for sheets on cores


def sides_of(solid: MeshSolid, region: Repeats) -> list[Side]:
    """The four sides that are edge-on to the walls."""
    return [_side(solid, region, axis, inwards) for axis in region.sideways for inwards in (1, -1)]


def standing_bank(
    solid: MeshSolid, voxels: Voxels, region: Repeats, root: Side, sides: list[Side], room: Floats = EVERYWHERE
) -> Bank | None:
    """The fins in `room` that stand on `root`, or None where they are too low or short to make passages."""
    up, along = root.axis, 3 - root.axis - region.axis
    claim = region.corners + CLEARANCE * region.gap * np.array([[-1], [1]])
    claim[:, up] += np.diff(solid.edges[up]).max() * np.array([-1, 1])
    for side in sides:
        if side is root or side.cover > (CLOSED if side.axis == up else 0.15):
            claim[int(side.inwards < 0), side.axis] = side.level
    claim[:, along] = np.clip(claim[:, along], *room[:, along])
    claim = _without_tall_ends(solid, voxels, region, root, claim)
    walls, size = count_walls(solid, region.axis, claim), np.ptp(region.corners, axis=0)
    if walls is None or size[up] < max(0.7 * walls.thickness, 0.4 * walls.gap) or size[along] < 1.9 * walls.gap:
        return None
    closed = [
        any(side.cover > CLOSED for side in sides if side.axis == k and side is not root) for k in (along, up)
    ]
    turn = np.eye(3)[[along, region.axis, up]] * root.inwards
    turn[0] *= np.linalg.det(turn).round()
    found = None if any(closed) else _regular(solid, turn, claim)
    if found and (found[0].pins.rows < 2 if found[0].pins else region.squareness < 0.97):
        found = None
    if found is None:
        field = np.array([np.maximum(region.corners[0], claim[0]), np.minimum(region.corners[1], claim[1])])
        field[:, region.axis], field[int(root.inwards < 0), up] = walls.span, root.level
        found = _irregular(solid.turned(turn), np.sort(field @ turn.T, axis=0), walls, closed)
    fins, fit, notes = found
    return Bank(fins, fit, notes, solid.local_corners(fins.box), claim, root)


def count_walls(solid: MeshSolid, axis: int, corners: Floats) -> Walls | None:
    """The walls across an axis that lie wholly in a box; None where there are fewer than two."""
    rays, (low, high) = solid.rays(axis), corners
    ray, cells = solid.rays_within(axis, corners)
    own = (cells > 0) & (rays.start > low[axis] - solid.tolerance) & (rays.end < high[axis] + solid.tolerance)
    _, first, counts = np.unique(ray[own], return_index=True, return_counts=True)
    if counts.max(initial=0) < 2:
        return None
    start, end, cells = rays.start[own], rays.end[own], cells[own]
    count = int(weighted_quantile(counts.astype(float), cells[first] * (counts - 1), 0.9))
    full = first[counts == count]
    thickness = float(np.average(end - start, weights=cells))
    span = weighted_quantile(end[full + count - 1] - start[full], cells[full])
    gap = (span - count * thickness) / (count - 1)
    return Walls(count, thickness, gap, float(cells.sum()) / count, (start.min(), end.max())) if gap > 0 else None


def _side(solid: MeshSolid, region: Repeats, axis: int, inwards: int) -> Side:
    """Follows the rays that run in the passages outwards from the region's middle."""
    rays, (ray, cells) = solid.rays(axis), solid.rays_within(axis, region.corners)
    edge, far = inwards * region.corners[::inwards, axis]
    bottom, top = (inwards * depth for depth in (rays.start, rays.end)[::inwards])
    middle, size = (edge + far) / 2, np.ptp(region.corners, axis=0)
    in_wall = (cells > 0) & (bottom < middle) & (top > middle)
    reach = 1.5 * np.diff(solid.edges[axis]).max() + 0.6 * region.gap
    beyond = bottom < edge - 2 * solid.tolerance
    met = np.flatnonzero((cells > 0) & (top < middle) & (top > edge - reach) & beyond & ~np.isin(ray, ray[in_wall]))
    met = met[::-inwards][np.unique(ray[met[::-inwards]], return_index=True)[1]]
    area = float(size.prod() / size[axis])
    if not len(met):
        return Side(axis, inwards, 0.0, inwards * edge, 0.0, area)
    cover = cells[met].sum() / max(area - cells[in_wall].sum(), cells[met].sum())
    level = weighted_quantile(top[met], cells[met])
    depth = weighted_quantile((top - bottom)[met], cells[met], 0.3)
    return Side(axis, inwards, float(cover), inwards * level, depth, area)


def _without_tall_ends(solid: MeshSolid, voxels: Voxels, region: Repeats, root: Side, claim: Floats) -> Floats:
    """An outermost wall that rises past the others' tips is a wall of the body, however thin it is."""
    claim, tip = claim.copy(), int(root.inwards > 0)
    pitch = np.ptp(region.corners[:, region.axis]) / (region.walls - 0.5)
    above = region.corners.copy()
    above[:, root.axis] = np.sort(claim[tip, root.axis] + np.array([0, 2 * root.inwards * region.gap]))
    between = above + np.outer((1, -1), np.eye(3)[region.axis]) * pitch
    if voxels.share(voxels.window(*between)) < 0.1:
        for end, inwards in ((0, 1), (1, -1)):
            wall = above.copy()
            wall[1 - end, region.axis] = wall[end, region.axis] + inwards * max(pitch - region.gap, solid.tolerance)
            if voxels.share(voxels.window(*wall)) > 0.5:
                claim[end, region.axis] = wall[1 - end, region.axis] + inwards * CLEARANCE * region.gap
    return claim


def _regular(solid: MeshSolid, turn: Floats, claim: Floats) -> tuple[Fins, float, tuple[str, ...]] | None:
    upstands = _upstands(solid, turn, claim)
    if upstands and round(lattice_turn(upstands.islands, solid.size[:2]) / (np.pi / 2)) % 2:
        upstands = _upstands(solid, turn[[1, 0, 2]] * np.array([[1], [-1], [1]]), claim)
    array = upstands and regular_array(upstands)
    if not upstands or not array:
        return None
    fins, fit, area_ratio = array_fins(upstands, array, upstands.field)
    return (fins, fit, (*array.notes, *array_notes(upstands, area_ratio))) if fit else None


def _upstands(solid: MeshSolid, turn: Floats, claim: Floats) -> Upstands | None:
    view, (low, high) = solid.turned(turn), np.sort(claim @ turn.T, axis=0)
    limits = np.array([low - solid.tolerance, high + solid.tolerance])
    islands = cut(view, low[2] + 0.25 * (high[2] - low[2]), limits)
    if len(islands) < 2:
        return None
    heights = Upstands(view, low[2], islands, limits).heights
    islands = cut(view, low[2] + HALF * float(np.quantile(heights, 0.2, method="lower")), limits)
    return Upstands(view, low[2], islands, limits) if len(islands) > 1 else None


def _irregular(
    view: MeshSolid, field: Floats, walls: Walls, closed: list[bool]
) -> tuple[Fins, float, tuple[str, ...]]:
    low, high = field
    box = view.box(low, high)
    facets = view.within(low - view.tolerance, high + view.tolerance)
    facets = facets[(facets.centres[:, 2] > low[2] + 2 * view.tolerance) | (facets.normals[:, 2] > 0)]
    inside = np.diff(np.clip(view.edges[0], low[0], high[0]))
    porosity = float(np.clip(1 - view.profile(0, low, high) @ inside / box.volume, 0.01, 0.999))
    diameters, (along, across, upwards) = measured_passages(
        view, low, high, porosity, [facets.walls(axis) for axis in range(3)]
    )
    fins = Fins(
        type="irregular",
        count=walls.count,
        thickness=walls.thickness,
        gap=walls.gap,
        height=box.size[2],
        box=box,
        base=box,
        porosity=porosity,
        wetted_area=facets.area,
        hydraulic_diameter=diameters,
        open_fraction=(
            along * (not closed[0]),
            across * (walls.face < 0.85 * box.size[0] * box.size[2]),
            upwards * (not closed[1]),
        ),
    )
    cause = "walls close its passages at an end" if closed[0] else "a lid covers its fins" if closed[1] else ""
    return fins, FIT, (f"is an irregular sink{cause and ', as ' + cause}; {FALLBACK}",)
