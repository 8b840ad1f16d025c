"""The separate pieces of a solid's section at one height: one for each fin or pin."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from compactgen.spatial.surfaces.rays import cast, cell_edges
from compactgen.spatial.surfaces.solid import MeshSolid
from compactgen.spatial.surfaces.triangles import Floats, Ints, components, expand, weighted_quantile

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

    def __getitem__(self, chosen: ArrayLike) -> Islands:
        kept = np.arange(len(self))[np.asarray(chosen)]
        places = np.full(len(self) + 1, -1)
        places[kept] = np.arange(len(kept))
        return Islands(self.low[kept], self.high[kept], self.areas[kept], self.spines, places[self.owners])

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
        return weighted_quantile(values, self.perimeters)


def cut(solid: MeshSolid, level: float, limits: Floats | None = None, least: float = 0.29) -> Islands:
    """The section at z = level within `limits`, without the posts and bosses whose girth is `least` of the fins'.

    Lines along y are exact in y, and those that overlap on neighbouring lines belong to the same island.
    """
    low, high = solid.bounds if limits is None else limits
    edges = cell_edges(solid.planes[0], low[0], high[0], LINES)
    xs = (edges[:-1] + edges[1:]) / 2
    corners = solid.near(np.array([low[0], -np.inf, level]), np.array([high[0], np.inf, level]))
    rays = cast(corners, 1, np.array([level]), xs, solid.tolerance)
    start, end = np.clip(rays.start, low[1], high[1]), np.clip(rays.end, low[1], high[1])
    line, start, end = rays.j[rays.entries][end > start], start[end > start], end[end > start]
    stride = 2 * solid.size[1]
    starts, ends = line * stride + start, line * stride + end
    island = components(
        len(line), *expand(np.searchsorted(ends, starts + stride), np.searchsorted(starts, ends + stride))
    )
    count = island.max(initial=-1) + 1
    first, last = np.full((count, 2), np.inf), np.full((count, 2), -np.inf)
    np.minimum.at(first, island, np.stack([edges[line], start], axis=1))
    np.maximum.at(last, island, np.stack([edges[line + 1], end], axis=1))
    areas = np.bincount(island, (end - start) * np.diff(edges)[line]).astype(float)
    girths = (last - first).sum(axis=1)
    major = girths >= least * (weighted_quantile(girths, girths) if count else 0.0)
    spines = np.stack([xs[line], (start + end) / 2], axis=1)
    return Islands(first, last, areas, spines, island)[major]


def clusters(values: Floats, apart: float) -> Ints:
    """Numbers values from the lowest up, with a new number after each step of more than `apart`.

    >>> clusters(np.array([5.0, 0.1, 0.0, 5.2]), 1.0).tolist()
    [1, 0, 0, 1]
    """
    order = np.argsort(values)
    numbers = np.empty(len(values), dtype=np.int64)
    numbers[order] = np.cumsum(np.diff(values[order], prepend=values[order[0]]) > apart)
    return numbers
