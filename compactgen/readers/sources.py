"""Heat sources that are objects of their own, and the solids that take their power."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from compactgen.geometry import Box

_MOST_RESOLVED = 40  # solids in one source whose overlaps with each other are resolved


@dataclass(frozen=True)
class SourceBlock:
    name: str
    box: Box  # one side is 0 for a flat source
    power: float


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
