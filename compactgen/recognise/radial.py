"""Fins that radiate from a core, straight or curved, found on circles about the middle of a section."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from compactgen.geometry import Fins
from compactgen.recognise.primitives import Reading
from compactgen.spatial.surfaces.frame import axes_about
from compactgen.spatial.surfaces.outline import Outline
from compactgen.spatial.surfaces.solid import MeshSolid
from compactgen.spatial.surfaces.triangles import Floats, bounds, section, weighted_quantile

MIN_COUNT = 5
CIRCLES = 64


@dataclass(frozen=True)
class Ring:
    """The fins in one section."""

    root: float  # radius
    tip: float
    count: int
    thickness: float
    gap: float
    porosity: float
    fit: float
    has_core: bool
    hollow: bool = False


def radial_sink(solid: MeshSolid) -> Reading | None:
    readings = []
    for axis in range(3):
        across = np.delete(solid.size, axis)
        if across.min() > 0.6 * across.max() and (reading := _about_z(solid, axis)):
            readings.append(reading)
    return max(readings, key=lambda reading: reading.fit, default=None)


def _about_z(solid: MeshSolid, axis: int) -> Reading | None:
    edges, perimeters = solid.edges[axis], solid.perimeters(axis)
    finned = np.flatnonzero(perimeters > 0.5 * weighted_quantile(perimeters, perimeters * np.diff(edges)))
    if not finned.size:
        return None
    bottom, top = edges[finned[0]], edges[finned[-1] + 1]
    solid = solid.upright(axis)
    start, end = section(solid.corners, bottom + 0.5003 * (top - bottom))
    lengths = np.linalg.norm(end - start, axis=1)
    if not lengths.sum():
        return None
    centre = np.average((start + end) / 2, axis=0, weights=lengths)
    outline = Outline(start[lengths > 0] - centre, end[lengths > 0] - centre, solid.tolerance)
    band = _band(outline)
    ring = _ring(outline, *band) if band else None
    return _reading(solid, centre, ring, (bottom, top)) if ring else None


def _band(outline: Outline) -> tuple[float, float] | None:
    """The radii of the roots and the tips: the widest band of circles that all cross fins."""
    outer = float(np.linalg.norm(outline.start, axis=1).max())

    def crosses_fins(radius: float) -> bool:
        arcs = outline.arcs(radius)
        return len(arcs.lengths) >= MIN_COUNT and arcs.solid < 0.97

    radii = outer * (np.arange(-1, CIRCLES + 1) + 0.5) / CIRCLES
    crossed = [False, *map(crosses_fins, radii[1:-1]), False]
    changes = np.flatnonzero(np.diff(crossed)).reshape(-1, 2)
    if not len(changes):
        return None
    first, last = changes[np.argmax(np.diff(changes, axis=1))]
    root = _boundary(crosses_fins, radii[first + 1], max(radii[first], 1e-3 * outer))
    tip = _boundary(crosses_fins, radii[last], min(radii[last + 1], outer))
    return (root, tip) if tip - root > 0.15 * outer and tip > 0.75 * outer else None


def _boundary(holds: Callable[[float], bool], inside: float, outside: float) -> float:
    for _ in range(12):
        middle = (inside + outside) / 2
        inside, outside = (middle, outside) if holds(middle) else (inside, middle)
    return float(inside)


def _ring(outline: Outline, root: float, tip: float) -> Ring | None:
    """The fins in the band, if most circles cross as many, or twice or half as many, at even steps."""
    radii = root + (tip - root) * (np.arange(CIRCLES) + 0.5) / CIRCLES
    circles = [outline.arcs(radius) for radius in radii]
    counts = np.array([len(arcs.lengths) for arcs in circles])
    count = int(np.bincount(counts).argmax())
    if count < MIN_COUNT:
        return None
    usual = [arcs for arcs in circles if len(arcs.lengths) == count]
    steps = np.array([np.diff(arcs.angles, append=arcs.angles[0]) % (2 * np.pi) for arcs in usual])
    even = 1 - np.abs(steps * count / (2 * np.pi) - 1).mean()
    steady = np.isin(counts, [count, 2 * count, count / 2]).mean()
    thickness = float(np.mean([arcs.lengths.mean() * arcs.squareness for arcs in usual]))
    if steady < 0.6 or even < 0.8 or tip - root < 1.9 * thickness:
        return None
    halfway = circles[CIRCLES // 2 - 1 : CIRCLES // 2 + 1]
    clear = np.mean([(1 - arcs.solid) * arcs.squareness / max(len(arcs.lengths), 1) for arcs in halfway])
    porosity = 1 - float(np.average([arcs.solid for arcs in circles], weights=radii))
    fit = float((len(usual) / CIRCLES + steady) / 2 * even)
    has_core = outline.arcs(0.97 * root).solid > 0.5
    hollow = has_core and outline.arcs(0.7 * root).solid < 0.3
    return Ring(root, tip, count, thickness, math.pi * (root + tip) * float(clear), porosity, fit, has_core, hollow)


def _reading(solid: MeshSolid, centre: Floats, ring: Ring, ends: tuple[float, float]) -> Reading:
    annulus = math.pi * (ring.tip**2 - ring.root**2)
    end_plate = _has_end_plate(solid, ends, annulus)
    is_round = np.linalg.norm(solid.corners[:, :, :2] - centre, axis=2).max() < 1.02 * ring.tip
    spin = axes_about(solid.axes[2]) @ solid.axes.T if is_round else np.eye(3)  # towards the world's axes
    axial = solid.turned(np.roll(spin, 1, axis=0))
    middle = spin[:2, :2] @ centre
    core, tips = (
        [(ends[0], *(middle - radius)), (ends[1], *(middle + radius))] for radius in (ring.root, ring.tip)
    )
    fins = Fins(
        type="radial",
        count=ring.count,
        thickness=ring.thickness,
        gap=ring.gap,
        height=ring.tip - ring.root,
        box=axial.box(*tips),
        base=axial.box(*core),
        porosity=ring.porosity,
        wetted_area=_walls(solid, centre, ring.root, ends)
        + annulus * (1 if end_plate else 2 * (1 - ring.porosity)),
    )
    fit = round(ring.fit * min(ring.tip / _farthest(solid, centre, ends), 1.0), 4)
    notes = {
        "a plate closes one end of the radial fins; the fin model takes them as open at both ends": end_plate,
        f"the radial fins have no core; a cylinder of {2e3 * ring.root:.3g} mm stands for it": not ring.has_core,
        "its core is a tube, and is taken as solid, with whatever lies in it": ring.hollow,
        f"the radial fins branch or are uneven; {ring.count} equal ones stand for them": fit < 0.9,
    }
    whole = axial.box(*bounds(np.vstack([*axial.bounds, *tips])))
    return Reading("cylinder", whole, *solid.totals, fit, fins, tuple(note for note in notes if notes[note]))


def _has_end_plate(solid: MeshSolid, ends: tuple[float, float], annulus: float) -> bool:
    beyond = (solid.samples[2] < ends[0]) | (solid.samples[2] > ends[1])
    return bool(solid.profile(2)[beyond].max(initial=0.0) > 0.9 * annulus)


def _walls(solid: MeshSolid, centre: Floats, root: float, ends: tuple[float, float]) -> float:
    """The area of the sides between the ends, without the bores in the core."""
    facets = solid.within(np.array([-np.inf, -np.inf, ends[0]]), np.array([np.inf, np.inf, ends[1]]))
    bores = facets[np.linalg.norm(facets.centres[:, :2] - centre, axis=1) < 0.95 * root]
    return facets.walls(2) - max(bores.walls(2), 0.0)


def _farthest(solid: MeshSolid, centre: Floats, ends: tuple[float, float]) -> float:
    """How far the fins reach near their ends, which is beyond their tips at half length if they are conical."""
    points = np.vstack([section(solid.corners, level)[0] for level in np.interp([0.03, 0.97], [0, 1], ends)])
    return float(np.linalg.norm(points - centre, axis=1).max(initial=solid.tolerance))
