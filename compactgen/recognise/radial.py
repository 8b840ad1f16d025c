"""Fins that radiate from a core, straight or curved, found on circles about the middle of a section."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from compactgen.geometry import Fins
from compactgen.recognise.primitives import Reading
from compactgen.surfaces.solid import Solid
from compactgen.surfaces.triangles import Floats, bounds, section, weighted_median

MIN_COUNT = 5
CIRCLES = 64


class Arcs(NamedTuple):
    """The stretches of one circle that lie in the solid."""

    angles: Floats  # of their middles
    lengths: Floats
    squareness: float  # the cosine of the angle between the fins and the radius
    solid: float  # their share of the circle


@dataclass(frozen=True, eq=False)
class Outline:
    """A section's segments, measured from its centre."""

    start: Floats
    end: Floats
    tolerance: float

    def arcs(self, radius: float) -> Arcs:
        step = self.end - self.start
        a, b = (step**2).sum(axis=1), (self.start * step).sum(axis=1)
        starts_out, ends_out = ((point**2).sum(axis=1) > radius**2 for point in (self.start, self.end))
        room = b**2 - a * ((self.start**2).sum(axis=1) - radius**2)
        chord = starts_out & ends_out & (room > 0) & (b < 0) & (-b < a)
        # The solid is on a segment's left, so the circle enters it anticlockwise where a segment runs outwards.
        outward, inward = (
            np.flatnonzero(~starts_out & ends_out | chord),
            np.flatnonzero(starts_out & ~ends_out | chord),
        )
        met, turn = np.append(outward, inward), np.repeat([1, -1], [len(outward), len(inward)])
        root = np.sqrt(np.maximum(room[met], 0))
        points = self.start[met] + step[met] * ((turn * root - b[met]) / a[met])[:, None]
        angles = np.arctan2(points[:, 1], points[:, 0])
        order = np.argsort(angles - turn * self.tolerance / (2 * radius))
        before = self._winding(-radius)
        inside = before + np.cumsum(turn[order])
        entries, exits = order[(inside == 1) & (turn[order] > 0)], order[(inside == 0) & (turn[order] < 0)]
        if not len(entries) or len(entries) != len(exits):
            return Arcs(np.empty(0), np.empty(0), 1.0, float(before > 0))
        widths = (angles[np.roll(exits, -1) if before > 0 else exits] - angles[entries]) % (2 * np.pi)
        cosines = (root / np.sqrt(a[met]) / radius)[np.append(entries, exits)]
        return Arcs(
            angles[entries] + widths / 2, widths * radius, float(cosines.mean()), widths.sum() / (2 * np.pi)
        )

    def _winding(self, x: float) -> int:
        """How many shells hold the point (x, 0)."""
        met = (self.start[:, 1] >= 0) != (self.end[:, 1] >= 0)
        (x0, y0), (x1, y1) = self.start[met].T, self.end[met].T
        return int(np.sign(y1 - y0)[x0 - y0 * (x1 - x0) / (y1 - y0) > x].sum())


def radial_sink(solid: Solid) -> Reading | None:
    readings = []
    for axis in range(3):
        across = np.delete(solid.size, axis)
        if across.min() > 0.6 * across.max() and (reading := _about_z(solid, axis)):
            readings.append(reading)
    return max(readings, key=lambda reading: reading.fit, default=None)


def _about_z(solid: Solid, axis: int) -> Reading | None:
    edges, perimeters = solid.edges[axis], solid.perimeters(axis)
    finned = np.flatnonzero(perimeters > 0.5 * weighted_median(perimeters, perimeters * np.diff(edges)))
    bottom, top = edges[finned[0]], edges[finned[-1] + 1]
    solid = solid.upright(axis)
    start, end = section(solid.corners, bottom + 0.5003 * (top - bottom))
    lengths = np.linalg.norm(end - start, axis=1)
    if not lengths.sum():
        return None
    centre = np.average((start + end) / 2, axis=0, weights=lengths)
    outline = Outline(start[lengths > 0] - centre, end[lengths > 0] - centre, solid.tolerance)
    ring = _ring(outline)
    return _measure(solid, outline, centre, ring, (bottom, top)) if ring else None


def _ring(outline: Outline) -> tuple[float, float] | None:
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


def _measure(
    solid: Solid, outline: Outline, centre: Floats, ring: tuple[float, float], ends: tuple[float, float]
) -> Reading | None:
    root, tip = ring
    radii = root + (tip - root) * (np.arange(CIRCLES) + 0.5) / CIRCLES
    circles = [outline.arcs(radius) for radius in radii]
    counts = np.array([len(arcs.lengths) for arcs in circles])
    count = int(np.bincount(counts).argmax())
    usual = [arcs for arcs in circles if len(arcs.lengths) == count]
    if count < MIN_COUNT:
        return None
    steps = np.diff(angles := usual[len(usual) // 2].angles, append=angles[0] + 2 * np.pi) * count / (2 * np.pi)
    steady = np.mean((counts == count) | (np.abs(np.log2(np.maximum(counts, 1) / count)).round(1) == 1))
    even = 1 - np.abs(steps - 1).mean()
    thickness = float(np.mean([arcs.lengths.mean() * arcs.squareness for arcs in usual]))
    halfway = circles[CIRCLES // 2 - 1 : CIRCLES // 2 + 1]
    gap = math.pi * (root + tip) * np.mean([(1 - a.solid) * a.squareness / max(len(a.lengths), 1) for a in halfway])
    if steady < 0.55 or even < 0.6 or steps.max() > count / 3 or tip - root < 1.9 * thickness:
        return None
    porosity = 1 - float(np.average([arcs.solid for arcs in circles], weights=radii))
    (bottom, top), annulus = ends, math.pi * (tip**2 - root**2)
    end_plate = _has_end_plate(solid, ends, annulus)
    wetted = _walls(solid, centre, root, ends) + annulus * (1.0 if end_plate else 2 * (1 - porosity))
    axial = solid.turned(np.roll(np.eye(3), 1, axis=0))
    x, y = centre
    fins = Fins(
        type="radial",
        count=count,
        thickness=thickness,
        gap=float(gap),
        height=tip - root,
        box=axial.box((bottom, x - tip, y - tip), (top, x + tip, y + tip)),
        base=axial.box((bottom, x - root, y - root), (top, x + root, y + root)),
        porosity=porosity,
        wetted_area=wetted,
    )
    notes = []
    if end_plate:
        notes.append("a plate closes one end of the radial fins; the fin model takes them as open at both ends")
    if outline.arcs(0.97 * root).solid < 0.5:
        notes.append(f"the radial fins have no core; a cylinder of {2e3 * root:.3g} mm inside them stands for it")
    fit = float(np.mean(counts == count) + steady) / 2 * even * min(tip / _farthest(solid, centre, ends), 1.0)
    if fit < 0.9:
        notes.append(
            f"the radial fins branch, or are uneven in length or spacing; {count} equal ones stand for them"
        )
    return Reading("cylinder", axial.box(*bounds(axial.corners)), *solid.totals, round(fit, 4), fins, tuple(notes))


def _has_end_plate(solid: Solid, ends: tuple[float, float], annulus: float) -> bool:
    beyond = (solid.samples[2] < ends[0]) | (solid.samples[2] > ends[1])
    return bool(solid.profile(2)[beyond].max(initial=0.0) > 0.9 * annulus)


def _walls(solid: Solid, centre: Floats, root: float, ends: tuple[float, float]) -> float:
    """The area of the sides between the ends, without the bores in the core."""
    facets = solid.within(np.array([-np.inf, -np.inf, ends[0]]), np.array([np.inf, np.inf, ends[1]]))
    bores = facets[np.linalg.norm(facets.centres[:, :2] - centre, axis=1) < 0.95 * root]
    return facets.walls(2) - max(bores.walls(2), 0.0)


def _farthest(solid: Solid, centre: Floats, ends: tuple[float, float]) -> float:
    """How far the fins reach near their ends, which is beyond their tips at half length if they are conical."""
    points = np.vstack([section(solid.corners, level)[0] for level in np.interp([0.03, 0.97], [0, 1], ends)])
    return float(np.linalg.norm(points - centre, axis=1).max(initial=solid.tolerance))
