"""Sinks that form no regular array, described by their porosity, wetted area and passages along each axis."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from compactgen.geometry import Fins, Vector, vector
from compactgen.recognise.primitives import Reading
from compactgen.recognise.upstands import Upstands, slab
from compactgen.spatial.surfaces.solid import MeshSolid
from compactgen.spatial.surfaces.triangles import Floats, weighted_quantile
from compactgen.spatial.surfaces.voxels import Voxels

FALLBACK = "its block comes from the measured porosity, wetted area and hydraulic diameters, and is less certain"
FIT = 0.3  # no array is fitted, so this only ranks such a reading below those where one is


def is_finned(solid: MeshSolid, wrapping: float) -> bool:
    """Whether a body has far more surface than its wrapping, or is of thin walls that are no mere flat plate."""
    area, volume = solid.totals
    outline = max(_shadow(solid, axis) for axis in range(3))
    wall = 2 * volume / area / solid.size.min()
    return bool(area > (1.25 if wall < 0.2 else 1.6) * wrapping or (wall < 0.1 and area > 1.4 * 2 * outline))


def is_hollow(voxels: Voxels) -> bool:
    """Whether a body is mostly one room with walls on four sides or more: a tube, a cup or a box."""
    from scipy.ndimage import label

    solid = voxels.fill > 0.1
    walls = np.zeros(solid.shape, dtype=np.int8)
    for axis in range(3):
        walls += np.logical_or.accumulate(solid, axis)
        walls += np.flip(np.logical_or.accumulate(np.flip(solid, axis), axis), axis)
    rooms, count = label(~solid & (walls >= 4))
    volumes = np.einsum("i,j,k->ijk", *map(np.diff, voxels.edges))
    return bool(count and np.bincount(rooms.ravel(), volumes.ravel())[1:].max() > 0.3 * volumes.sum())


def partly_finned(reading: Reading, upstands: Upstands) -> Reading:
    """A regular array on a small part of a plate. The block covers the array."""
    assert reading.fins
    share = upstands.footprint / (reading.fins.base.size[0] * reading.fins.base.size[1])
    low, high = upstands.field
    walls = [upstands.wetted_area - upstands.facets.area + upstands.facets.walls(axis) for axis in (0, 1)]
    diameters, openings = measured_passages(
        upstands.solid, low, high, reading.fins.porosity, [*walls, upstands.facets.walls(2)]
    )
    fins = replace(reading.fins, type="irregular", pins=None, hydraulic_diameter=diameters, open_fraction=openings)
    note = f"is an irregular sink, with fins on only {share:.0%} of its base; {FALLBACK}"
    return reading._replace(fit=round(reading.fit * share, 4), fins=fins, notes=(note,))


def irregular_sink(solid: MeshSolid, combed: Upstands | None) -> Reading:
    """The whole envelope, less a base plate at one face.

    Where the plate lies inside, with fins on both faces, it is taken to be at one face all the same: the block
    keeps the envelope and the fins' whole volume and area.
    """
    solid = combed.solid if combed else _base_down(solid)
    low, high = _envelope(solid)
    first, last = slab(solid.profile(2))
    bottom, top = (combed.base[0][2], combed.floor) if combed else solid.edges[2][[first, last + 1]]
    floor = low[2] + np.clip(top - bottom, 0.005 * (high - low)[2], 0.2 * (high - low)[2])
    if _openings(solid, np.append(low[:2], floor), high)[:2].argmax() == 1:
        solid = solid.turned(np.array([[0.0, 1.0, 0.0], [-1.0, 0.0, 0.0], [0.0, 0.0, 1.0]]))
        low, high = _envelope(solid)
    inside = bottom - low[2] > 0.15 * (high - low)[2]
    floor = floor if inside else max(floor, min(top, (low[2] + high[2]) / 2))
    fins = _porous(solid, low, high, float(floor), (bottom, top) if inside else None)
    fins = replace(fins, count=len(combed.islands)) if combed else fins
    kind = "an irregular sink" + ", with fins on both sides of its base" * bool(inside)
    return Reading("plate", solid.box(*solid.bounds), *solid.totals, FIT, fins, (f"is {kind}; {FALLBACK}",))


def _porous(solid: MeshSolid, low: Floats, high: Floats, floor: float, plate: tuple[float, float] | None) -> Fins:
    start, everywhere = np.append(low[:2], floor), np.full(3, np.inf)
    box = solid.box(start, high)
    if plate:
        facets = solid.within(-everywhere, everywhere)
        section = float(solid.profile(2).max())
        volume, ground = solid.totals[1] - section * (plate[1] - plate[0]), 0.0
    else:
        facets = solid.within(np.array([-np.inf, -np.inf, floor]), everywhere)
        under = solid.profile(2)[max(int(np.searchsorted(solid.samples[2], floor)) - 1, 0)]
        volume, ground = facets.volume(floor), max(under - facets.footprint(), 0.0)
    porosity, wetted = float(np.clip(1 - volume / box.volume, 0.01, 0.999)), float(facets.area + ground)
    walls = [facets.walls(0) + ground, facets.walls(1) + ground, facets.walls(2)]
    clear = np.append(low[:2], plate[1]) if plate and plate[1] < high[2] else start
    diameters, openings = measured_passages(solid, clear, high, porosity, walls, box.volume)
    return Fins(
        type="irregular",
        count=_count(solid, start, high),
        thickness=2 * (1 - porosity) * box.volume / wetted,
        gap=diameters[0] / 2,
        height=box.size[2],
        box=box,
        base=solid.box(low, np.append(high[:2], floor)),
        porosity=porosity,
        wetted_area=wetted,
        hydraulic_diameter=diameters,
        open_fraction=openings,
    )


def measured_passages(
    solid: MeshSolid, low: Floats, high: Floats, porosity: float, walls: list[float], volume: float | None = None
) -> tuple[Vector, Vector]:
    """Along each axis: 4 times the air's volume over the walls that run that way, and the narrowest opening."""
    air = porosity * (volume or (high - low).prod())
    diameters = np.minimum(4 * air / np.maximum(walls, 1e-30), 2 * (high - low).max())
    return vector(diameters), vector(np.minimum(_openings(solid, low, high), porosity))


def _openings(solid: MeshSolid, low: Floats, high: Floats) -> Floats:
    size = high - low
    blocked = [
        solid.profile(axis, low, high)[(levels > low[axis]) & (levels < high[axis])].max(initial=0.0)
        for axis, levels in enumerate(solid.samples)
    ]
    return np.clip(1 - blocked * size / size.prod(), 0.0, 1.0).round(4)


def _base_down(solid: MeshSolid) -> MeshSolid:
    """The solid with its largest section across z, and its heavier end down."""
    axis = int(np.argmax([solid.profile(axis).max() for axis in range(3)]))
    edges = solid.edges[axis]
    centroid = np.average(solid.samples[axis], weights=solid.profile(axis) * np.diff(edges))
    return solid.upright(axis, 1 if centroid <= (edges[0] + edges[-1]) / 2 else -1)


def _envelope(solid: MeshSolid) -> tuple[Floats, Floats]:
    """The bounding box without solder pins and the like."""
    limits = []
    for axis, edges in enumerate(solid.edges):
        perimeters = solid.perimeters(axis)
        full = np.flatnonzero(perimeters > 0.1 * weighted_quantile(perimeters, np.diff(edges)))
        limits.append((edges[full[0]], edges[full[-1] + 1]))
    low, high = np.transpose(limits)
    return low, high


def _shadow(solid: MeshSolid, axis: int) -> float:
    rays, (us, vs) = solid.rays(axis), (np.diff(solid.edges[(axis + step) % 3]) for step in (1, 2))
    hit = np.zeros((len(us), len(vs)))
    hit[rays.i[rays.entries], rays.j[rays.entries]] = 1
    return float(us @ hit @ vs)


def _count(solid: MeshSolid, low: Floats, high: Floats) -> int:
    """The most walls that a line across the channels commonly meets."""
    counts = [1.0]
    for axis in (1, 2):
        rays = solid.rays(axis)
        met = np.unique(rays.i[rays.entries] * 2**20 + rays.j[rays.entries], return_counts=True)[1]
        counts.append(np.quantile(met, 0.9, method="lower") if len(met) else 1)
    return int(max(counts))
