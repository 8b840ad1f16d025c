"""Heat sources that are objects of their own, and the solids that take their power."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from compactgen.geometry import Box
from compactgen.model import Part
from compactgen.spatial.frames import all_bounds
from compactgen.spatial.neighbours import contact_tolerance, touching_pairs

if TYPE_CHECKING:
    from compactgen.readers.builder import ModelBuilder

_MOST_RESOLVED = 40  # solids in one source whose overlaps with each other are resolved


@dataclass(frozen=True)
class SourceBlock:
    name: str
    box: Box  # one side is 0 for a flat source
    power: float
    temperature: float | None = None  # at which it holds the solids in it, in place of a power


def hand_over(scene: ModelBuilder) -> None:
    """Gives each source's power to the solids in it. One that touches none becomes a solid."""
    if not scene.sources:
        return
    solids, low, high = scene.solids()
    start, end = all_bounds([source.box for source in scene.sources])
    tolerance = contact_tolerance(start)
    near = defaultdict(list)
    for a, b in np.sort(touching_pairs(np.vstack([low, start]), np.vstack([high, end]), tolerance)).tolist():
        if a < len(solids) <= b:
            near[b - len(solids)].append(a)
    for index, source in enumerate(scene.sources):
        hosts = sorted(near[index])
        filled = shares((start[index], end[index]), low[hosts], high[hosts], tolerance)
        if source.temperature:
            within = (low >= start[index] - tolerance) & (high <= end[index] + tolerance)
            held = [host for host in hosts if within[host].all() and isinstance(solids[host], Part)]
            for host in held:
                solids[host] = replace(solids[host], surface_temperature=source.temperature)
            if not held:
                scene.skip(source.name, "source", "its fixed temperature holds no whole solid", matters=True)
        elif not filled.any():
            scene.note(source.name, "a source that touches no solid; it keeps its power as a solid of its own")
            box = scene.thickened(source.name, source.box)
            solids.append(Part(name=source.name, geometry=box, power=source.power))
        else:
            if filled.sum() < 0.9:
                scene.note(source.name, "a source that lies partly in air; all its power goes to the solids in it")
            for host, share in zip(hosts, (filled / filled.sum()).tolist(), strict=True):
                solids[host] = replace(solids[host], power=solids[host].power + source.power * share)
    scene.boards, scene.parts, scene.sources = solids[: len(scene.boards)], solids[len(scene.boards) :], []


def shares(
    source: tuple[NDArray[np.float64], NDArray[np.float64]],
    low: NDArray[np.float64],
    high: NDArray[np.float64],
    tolerance: float,
) -> NDArray[np.float64]:
    """The share of a source's bounds that each solid fills; where solids overlap, the later one counts.

    A flat source, or one that only touches solids, goes by the area that it shares with each.
    """
    start, end = source
    solid = np.minimum(high, end) - np.maximum(low, start) > tolerance
    if not solid.all(axis=1).any():
        across = solid.sum(axis=1) >= min(2, int((end - start > tolerance).sum()))
        start, end = start - tolerance, end + tolerance
        sides = np.clip(np.minimum(high, end) - np.maximum(low, start), 0, None)
        areas = np.sort(sides, axis=1)[:, 1:].prod(axis=1) * (sides > 0).all(axis=1) * across
        return areas / max(areas.sum(), np.sort(end - start)[1:].prod())
    hit = np.flatnonzero(solid.all(axis=1))
    filled = np.zeros(len(low))
    filled[hit] = _visible_volumes(np.maximum(low[hit], start), np.minimum(high[hit], end))
    return filled / (end - start).prod()


def _visible_volumes(low: NDArray[np.float64], high: NDArray[np.float64]) -> NDArray[np.float64]:
    if not 1 < len(low) <= _MOST_RESOLVED:
        return (high - low).prod(axis=1)
    lines = [np.unique([low[:, axis], high[:, axis]]) for axis in range(3)]
    owner = np.zeros([len(line) - 1 for line in lines], dtype=int)
    for index, (start, end) in enumerate(zip(low, high, strict=True), start=1):
        spans = (slice(*np.searchsorted(line, [a, b])) for line, a, b in zip(lines, start, end, strict=True))
        owner[tuple(spans)] = index
    volumes = np.einsum("i,j,k->ijk", *map(np.diff, lines))
    return np.bincount(owner.ravel(), volumes.ravel(), len(low) + 1)[1:].astype(float)
