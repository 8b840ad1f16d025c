"""Where the solids of an ECXML or FloXML file overlap, the later one takes the place."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from compactgen.geometry import Box, Round, vector
from compactgen.model import Part
from compactgen.readers.solids import is_lumped
from compactgen.readers.sources import shares
from compactgen.spatial.frames import all_bounds, outer_box, reframed
from compactgen.spatial.neighbours import contact_tolerance, touching_pairs

Bounds = NDArray[np.float64]


def without_replaced(parts: Sequence[Part]) -> tuple[list[Part | None], dict[int, list[int]]]:
    """The parts, with None for each that later blocks fill, and for each of those the blocks.

    A block whose whole end lies in a later one of another material is cut back. Any other overlap stays: a die
    in its mould is two parts. Packages, heat pipes and sinks stay whole.
    """
    kept: list[Part | None] = list(parts)
    filled: dict[int, list[int]] = {}
    if len(parts) < 2:
        return kept, filled
    low, high = all_bounds([outer_box(part.geometry) for part in parts])
    tolerance = np.minimum(contact_tolerance(low), (high - low).min(axis=1) / 4)
    first, second = np.sort(touching_pairs(low, high, 0.0)).T
    depth = np.minimum(high[first], high[second]) - np.maximum(low[first], low[second])
    overlapping = depth.min(axis=1) > np.minimum(tolerance[first], tolerance[second])
    later = defaultdict(list)
    for a, b in zip(first[overlapping].tolist(), second[overlapping].tolist(), strict=True):
        plain = isinstance(parts[a].geometry, Box | Round) and not is_lumped(parts[a])
        if plain and _fills_bounds(parts[b], low[b], high[b]):
            later[a].append(b)
    for index, others in later.items():
        part, others = parts[index], sorted(others)
        covered = shares((low[index], high[index]), low[others], high[others], tolerance[index])
        within = np.minimum(high[others].max(axis=0), high[index]) - np.maximum(low[others].min(axis=0), low[index])
        if covered.sum() > 0.98 and (within >= high[index] - low[index] - 2 * tolerance[index]).all():
            kept[index], filled[index] = None, others
        elif isinstance(part.geometry, Box) and _fills_bounds(part, low[index], high[index]):
            unlike = [other for other in others if parts[other].material != part.material]
            start, end = _cut_back(low[index], high[index], low[unlike], high[unlike], tolerance[index])
            if (end - start < high[index] - low[index]).any():
                box = reframed(Box(vector(start), vector(end - start)), part.geometry.axes)
                kept[index] = replace(part, geometry=box)
    return kept, filled


def _fills_bounds(part: Part, low: Bounds, high: Bounds) -> bool:
    return isinstance(part.geometry, Box) and part.geometry.volume > (1 - 1e-6) * float((high - low).prod())


def _cut_back(start: Bounds, end: Bounds, low: Bounds, high: Bounds, tolerance: float) -> tuple[Bounds, Bounds]:
    start, end = start.copy(), end.copy()
    for first, last in zip(low, high, strict=True):
        from_start, to_end = first <= start + tolerance, last >= end - tolerance
        if (from_start & to_end).sum() == 2:
            axis = int((from_start & to_end).argmin())
            if from_start[axis]:
                start[axis] = max(start[axis], last[axis])
            elif to_end[axis]:
                end[axis] = min(end[axis], first[axis])
    return start, end
