"""Which closed shells make up one part."""

from __future__ import annotations

import numpy as np

from compactgen.spatial.surfaces.frame import hull, hull_measures, natural_axes
from compactgen.spatial.surfaces.joining import Link, Neighbours
from compactgen.spatial.surfaces.rays import Crossings, cast, cell_edges
from compactgen.spatial.surfaces.repair import Shell, join
from compactgen.spatial.surfaces.triangles import (
    Floats,
    Ints,
    area_vectors,
    bounds,
    components,
    contact_tolerance,
    expand,
    lengths,
    members,
)


def assemble(shells: list[Shell], names: list[str]) -> tuple[list[list[Shell]], dict[Shell, str]]:
    """The parts that the shells make; and for a shell that joins one of another name, why it does."""
    if len(shells) == 1:
        return [shells], {}
    boxes = np.array([bounds(shell.surface.points) for shell in shells])
    margin = 0.02 * np.ptp(boxes, axis=1).max(axis=1)[:, None]
    near = _overlapping(boxes[:, 0] - margin, boxes[:, 1] + margin)
    links = [
        (group[a], group[b], why)
        for group in members(components(len(shells), *near.T))
        if len(group) > 1
        for a, b, why in _links([shells[index] for index in group], [names[index] for index in group])
    ]
    part = components(len(shells), *np.array([link[:2] for link in links], dtype=np.int64).reshape(-1, 2).T)
    parts = [[shells[index] for index in own] for own in sorted(members(part), key=lambda own: own[0])]
    return parts, {shells[index]: why for index, _, why in links if why}


def encloses(outer: Shell, inner: list[Shell], *, named_air: bool) -> bool:
    """Whether a shell is the air around all the others, rather than a solid with a cavity or an insert.

    Together with them, air fills its convex hull, which a sink with a screw between its fins does not.
    """
    points = np.concatenate([shell.surface.points for shell in inner])
    (low, high), middle = bounds(outer.surface.points), outer.surface.points.mean(axis=0)
    if named_air:
        return bool((np.abs(2 * points.mean(axis=0) - low - high) < high - low).all())
    slack = contact_tolerance(outer.surface.points)
    if (points < low - slack).any() or (points > high + slack).any():
        return False
    hull_volume = hull_measures(outer.surface.points)[1]
    content = sum(shell.volume for shell in inner)
    is_insert = content > 0.05 * hull_volume and content > 0.9 * hull_measures(points)[1]
    if is_insert or outer.volume + content < 0.98 * hull_volume:
        return False
    faces = hull(outer.surface.points - middle)[1]
    normals = area_vectors(faces)
    heights = np.einsum("ij,ij->i", faces[:, 0], normals)
    beyond = (hull(points - middle)[0][:200] @ normals.T - heights) * np.sign(heights)
    return bool((beyond <= slack * lengths(normals)).all())


def _overlapping(low: Floats, high: Floats) -> Ints:
    """The pairs of boxes that overlap, by a sweep along the first axis."""
    order = np.argsort(low[:, 0])
    stops = np.searchsorted(low[order, 0], high[order, 0], side="right")
    pairs = []
    for chunk in np.array_split(np.arange(len(order)), len(order) // 200 + 1):
        own, other = expand(chunk + 1, stops[chunk])
        a, b = order[chunk[own]], order[other]
        pairs.append(np.stack([a, b], axis=1)[((low[a] <= high[b]) & (low[b] <= high[a])).all(axis=1)])
    return np.concatenate(pairs)


def _links(shells: list[Shell], names: list[str]) -> list[Link]:
    """The pairs, among shells that are near each other, that belong to the same part."""
    if len(shells) == 2 and names[0] == names[1] and _are_twin_spheres(*shells):
        return [(0, 1, "")]
    whole = join([shell.surface for shell in shells])
    points = whole.points - whole.points[0]
    axes = natural_axes(points, points[whole.triangles])
    boxes = np.array([bounds((shell.surface.points - whole.points[0]) @ axes.T) for shell in shells])
    owner = np.repeat(np.arange(len(shells)), [len(shell.surface.triangles) for shell in shells])
    corners, tolerance = (points @ axes.T)[whole.triangles], contact_tolerance(whole.points)
    each = np.split(corners, np.flatnonzero(np.diff(owner)) + 1)
    return Neighbours(shells, names, each, boxes, tolerance).links(_touching(corners, owner, boxes, tolerance))


def _are_twin_spheres(one: Shell, other: Shell) -> bool:
    """Two equal spheres in contact, whose facets may well miss each other."""
    middles = [np.mean(bounds(shell.surface.points), axis=0) for shell in (one, other)]
    radius = np.linalg.norm(one.surface.points - middles[0], axis=1).max()
    spherical = all(36 * np.pi * shell.volume**2 > 0.9 * shell.area**3 for shell in (one, other))
    equal = abs(one.volume / other.volume - 1) < 0.1
    return bool(spherical and equal and np.linalg.norm(middles[0] - middles[1]) < 2.03 * radius)


def _touching(corners: Floats, owner: Ints, boxes: Floats, tolerance: float) -> Ints:
    """The pairs of shells that a ray passes between without leaving the solid. Rays go through every shell."""
    low, high = boxes[:, 0].min(axis=0), boxes[:, 1].max(axis=0)
    samples = []
    for axis in range(3):
        marks = np.sort(boxes[:, :, axis].ravel())
        marks = marks[np.diff(marks, prepend=-np.inf) > tolerance]
        edges = cell_edges(marks[:: len(marks) // 600 + 1], low[axis], high[axis], 31.37)
        samples.append(edges[:-1] + 0.47 * np.diff(edges))
    codes = []
    for axis in range(3):
        rays = cast(corners, axis, samples[(axis + 1) % 3], samples[(axis + 2) % 3], tolerance)
        a, b = _contacts(rays, owner[rays.triangle], high[axis] - low[axis], tolerance)
        codes.append((np.minimum(a, b) * len(boxes) + np.maximum(a, b))[a != b])
    return np.stack(np.divmod(np.unique(np.concatenate(codes)), len(boxes)), axis=1)


def _contacts(rays: Crossings, owner: Ints, length: float, tolerance: float) -> tuple[Ints, Ints]:
    """Pairs each stretch of a ray through a shell with the earlier one that reaches farthest, if they meet."""
    ray = np.cumsum((np.diff(rays.i, prepend=-1) != 0) | (np.diff(rays.j, prepend=-1) != 0))
    position = 2 * length * ray + rays.depth
    by_shell = np.lexsort((position, owner))
    entries, exits = by_shell[:-1:2], by_shell[1::2]
    order = np.argsort(position[entries])
    start, end, shell = position[entries[order]], position[exits[order]], owner[entries[order]]
    farthest = np.maximum.accumulate(end)
    holder = np.maximum.accumulate(np.where(end == farthest, np.arange(len(end)), 0))
    meets = start[1:] < farthest[:-1] + tolerance
    return shell[1:][meets], shell[holder[:-1]][meets]
