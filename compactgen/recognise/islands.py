"""The separate pieces of a solid's section at one height: one for each fin or pin."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from compactgen.spatial.surfaces.rays import cast, cell_edges
from compactgen.spatial.surfaces.solid import MeshSolid
from compactgen.spatial.surfaces.triangles import Floats, Ints, components, expand, weighted_median

LINES = 1500.37  # across the section at least


@dataclass(frozen=True, eq=False)
class Islands:
    low: Floats  # (x, y) of each one's bounding rectangle
    high: Floats
    areas: Floats
    spines: Floats  # (x, y) of points along the middles of the islands
    owners: Ints  # the island of each such point; -1 for one that was left out

    def __len__(self) -> int:
        return len(self.areas)

    @property
    def sizes(self) -> Floats:
        return self.high - self.low

    @property
    def centres(self) -> Floats:
        return (self.low + self.high) / 2

    @property
    def perimeters(self) -> Floats:
        """Of the bounding rectangles."""
        return 2 * self.sizes.sum(axis=1)

    def typical(self, values: Floats) -> float:
        return weighted_median(values, self.perimeters)


def cut(solid: MeshSolid, level: float) -> Islands:
    """The section at z = level, without posts and bosses that are small beside the fins.

    Lines along y are exact in y, and those that overlap on neighbouring lines belong to the same island.
    """
    low, high = solid.bounds
    edges = cell_edges(solid.planes[0], low[0], high[0], LINES)
    xs = (edges[:-1] + edges[1:]) / 2
    rays = cast(solid.corners, 1, np.array([level]), xs, solid.tolerance)
    line, start, end = rays.j[rays.entries], rays.start, rays.end
    stride = 2 * solid.size[1]
    starts, ends = line * stride + start, line * stride + end
    island = components(
        len(line), *expand(np.searchsorted(ends, starts + stride), np.searchsorted(starts, ends + stride))
    )
    count = island.max(initial=-1) + 1
    least, most = np.full((count, 2), np.inf), np.full((count, 2), -np.inf)
    np.minimum.at(least, island, np.stack([edges[line], start], axis=1))
    np.maximum.at(most, island, np.stack([edges[line + 1], end], axis=1))
    areas = np.bincount(island, (end - start) * np.diff(edges)[line])
    girths = (most - least).sum(axis=1)
    major = girths >= 0.29 * (weighted_median(girths, girths) if count else 0.0)
    spines = np.stack([xs[line], (start + end) / 2], axis=1)
    return Islands(
        least[major], most[major], areas[major], spines, np.where(major, np.cumsum(major) - 1, -1)[island]
    )


def clusters(values: Floats, apart: float) -> Ints:
    """Numbers values from the lowest up, with a new number after each step of more than `apart`.

    >>> clusters(np.array([5.0, 0.1, 0.0, 5.2]), 1.0).tolist()
    [1, 0, 0, 1]
    """
    order = np.argsort(values)
    numbers = np.empty(len(values), dtype=np.int64)
    numbers[order] = np.cumsum(np.diff(values[order], prepend=values[order[0]]) > apart)
    return numbers
