"""The solid that is left beside the fins, as a few boxes that touch wherever the solid does."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import combinations

import numpy as np
from numpy.typing import NDArray

from compactgen.spatial.surfaces.triangles import Floats
from compactgen.spatial.surfaces.voxels import Voxels, Window

MOST_BOXES = 20
FULL = 0.85  # a box that the solid fills to this share is cut no further
SPARSE = 0.12  # and one that it fills less in the end is left out
CRUMB = 0.004  # of the body's volume
SLACK = 0.02  # of that volume: so much air may be in a box that is mostly solid


@dataclass(frozen=True, eq=False)
class Chunk:
    window: Window
    corners: Floats
    volume: float  # of the solid in it
    trespasses: bool  # on a bank or its base

    @property
    def air(self) -> float:
        return float(np.ptp(self.corners, axis=0).prod()) - self.volume

    def is_full(self, body_volume: float) -> bool:
        return self.fill > FULL or self.air < (SLACK if self.fill > 0.55 else CRUMB) * body_volume

    @property
    def fill(self) -> float:
        return min(self.volume / (self.volume + self.air), 1.0)


def chunks_of(voxels: Voxels, taken: NDArray[np.bool_], body_volume: float) -> list[Chunk]:
    """Boxes that hold all of `voxels` and none of the `taken` cells, by falling volume.

    The box that holds the most air is cut in two, again and again, where its section changes most.
    """

    def urgency(chunk: Chunk) -> tuple[bool, float]:
        return chunk.trespasses, chunk.air * (not chunk.is_full(body_volume))

    chunks = _tight(voxels, taken, tuple(slice(0, count) for count in taken.shape))
    final: list[Chunk] = []
    while chunks and any(urgency(worst := max(chunks, key=urgency))):
        if not worst.trespasses and len(chunks) + len(final) >= MOST_BOXES:
            count, chunks = len(chunks), _merged(voxels, taken, chunks, final, body_volume)
            if len(chunks) == count:
                break
            continue
        chunks.remove(worst)
        if halves := _halves(voxels, taken, worst):
            chunks += [half for window in halves for half in _tight(voxels, taken, window)]
        else:
            final.append(worst)
    chunks = [chunk for chunk in _merged(voxels, taken, chunks + final, [], body_volume) if chunk.fill > SPARSE]
    return sorted(chunks, key=lambda chunk: -round(chunk.volume / body_volume, 4))


def touch(one: Floats, other: Floats, tolerance: float) -> bool:
    """Whether two boxes share a face or overlap."""
    shared = np.sort(np.minimum(one[1], other[1]) - np.maximum(one[0], other[0]))
    return bool(shared[0] > -tolerance and shared[1] > tolerance)


def attached(chunks: list[Chunk], anchors: list[Floats], body_volume: float, tolerance: float) -> list[Chunk]:
    """Those that heat can reach from the anchors, without the crumbs that lead nowhere."""
    boxes, kept = list(anchors), []
    for box in boxes:
        reached = [chunk for chunk in chunks if chunk not in kept and touch(box, chunk.corners, tolerance)]
        kept += reached
        boxes += [chunk.corners for chunk in reached]
    return [
        chunk
        for chunk in chunks
        if chunk in kept
        and (chunk.volume > CRUMB * body_volume or sum(touch(chunk.corners, box, tolerance) for box in boxes) > 2)
    ]


def with_adjoining(first: Chunk, others: list[Chunk], tolerance: float) -> tuple[Floats, list[Chunk]]:
    """The corners of a box with those that touch it, as long as they are mostly solid together; and the rest."""
    corners, volume, left = first.corners, first.volume, []
    for chunk in others:
        joint = np.array([np.minimum(corners[0], chunk.corners[0]), np.maximum(corners[1], chunk.corners[1])])
        if touch(corners, chunk.corners, tolerance) and volume + chunk.volume > 0.65 * np.ptp(joint, axis=0).prod():
            corners, volume = joint, volume + chunk.volume
        else:
            left.append(chunk)
    return corners, left


def _tight(voxels: Voxels, taken: NDArray[np.bool_], window: Window) -> list[Chunk]:
    """The smallest box around the solid in a window, if there is any."""
    held = voxels.fill[window] > 0
    if not held.any():
        return []
    used = (np.flatnonzero(held.any(axis=others)) for others in ((1, 2), (0, 2), (0, 1)))
    window = tuple(slice(s.start + own[0], s.start + own[-1] + 1) for s, own in zip(window, used, strict=True))
    return [Chunk(window, voxels.corners(window), voxels.volume(window), bool(taken[window].any()))]


def _halves(voxels: Voxels, taken: NDArray[np.bool_], chunk: Chunk) -> list[Window]:
    """The cut that leaves the least variance of the fill on its two sides, as in a regression tree."""
    best, halves, size = -1.0, [], np.ptp(chunk.corners, axis=0)
    for axis, span in enumerate(chunk.window):
        if span.stop - span.start > 1:
            solid = voxels.layers(voxels.fill, chunk.window, axis)
            solid = np.cumsum(solid - chunk.trespasses * voxels.layers(taken, chunk.window, axis))
            share = (voxels.edges[axis][span.start + 1 : span.stop] - chunk.corners[0, axis]) / size[axis]
            gains = (solid[:-1] - share * solid[-1]) ** 2 / (share * (1 - share))
            if gains.max() > 1.001 * best:
                best, place = gains.max(), span.start + 1 + int(np.argmax(gains >= 0.9999 * gains.max()))
                parts = slice(span.start, place), slice(place, span.stop)
                halves = [(*chunk.window[:axis], part, *chunk.window[axis + 1 :]) for part in parts]
    return halves


def _merged(
    voxels: Voxels, taken: NDArray[np.bool_], chunks: list[Chunk], others: list[Chunk], body_volume: float
) -> list[Chunk]:
    """Joins two boxes wherever the one around them is full, and holds no third."""
    for one, other in combinations(chunks, 2):
        low, high = np.minimum(one.corners[0], other.corners[0]), np.maximum(one.corners[1], other.corners[1])
        if not Chunk((), np.array([low, high]), one.volume + other.volume, False).is_full(body_volume):
            continue
        rest = [chunk for chunk in chunks if chunk not in (one, other)]
        if not any(((chunk.corners[0] < high) & (chunk.corners[1] > low)).all() for chunk in rest + others):
            (joint,) = _tight(voxels, taken, voxels.window(low, high))
            if not joint.trespasses:
                return _merged(voxels, taken, [*rest, joint], others, body_volume)
    return chunks
