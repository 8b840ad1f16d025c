"""Finds a flat base and what stands on it."""

from __future__ import annotations

import dataclasses
from collections.abc import Iterator
from functools import cached_property
from itertools import product

import numpy as np

from compactgen.recognise.islands import Islands, cut
from compactgen.recognise.lattice import lattice_turn
from compactgen.spatial.surfaces.facets import Facets
from compactgen.spatial.surfaces.solid import MeshSolid
from compactgen.spatial.surfaces.triangles import Floats, clip, weighted_quantile

HALF = 0.5003  # of the height, clear of a step at exactly one half
EVERYWHERE = np.array([[-np.inf] * 3, [np.inf] * 3])


@dataclasses.dataclass(frozen=True, eq=False)
class Upstands:
    """A solid turned so that z rises from its base and x runs along the channels, cut at half height."""

    solid: MeshSolid
    floor: float  # the top of the base
    islands: Islands
    limits: Floats = dataclasses.field(default_factory=EVERYWHERE.copy)  # of what counts

    @cached_property
    def heights(self) -> Floats:
        """Of each island: the highest corner that is nearer to it than to another."""
        from scipy.spatial import KDTree

        above = np.array([[*self.limits[0, :2], self.floor + self.solid.tolerance], self.limits[1]])
        corners = self.solid.near(above[0], above[1], about=30_000)
        for axis, (end, side) in product(range(2), enumerate((1, -1))):
            corners = (
                clip(corners, axis, self.limits[end, axis], side)
                if np.isfinite(self.limits[end, axis])
                else corners
            )
        corners = corners.reshape(-1, 3)
        corners = corners[(corners[:, 2] > self.floor + self.solid.tolerance) & (corners[:, 2] < self.limits[1, 2])]
        if not len(corners):
            return np.full(len(self.islands), self.limits[1, 2] - self.floor)
        corners = corners[:: 6 * (len(corners) // 300_000) + 1]
        reach = 2 * self.islands.typical(self.islands.sizes.min(axis=1)) + 0.3 * np.ptp(corners[:, 2])
        _, nearest = KDTree(self.islands.spines).query(corners[:, :2], distance_upper_bound=reach)
        tops = np.zeros(len(self.islands) + 1)
        np.maximum.at(tops, np.append(self.islands.owners, -1)[nearest], corners[:, 2] - self.floor)
        return np.where(tops[:-1] > 0, tops[:-1], tops.max())

    @property
    def height(self) -> float:
        return float(np.average(self.heights, weights=self.islands.perimeters))

    @cached_property
    def field(self) -> tuple[Floats, Floats]:
        """The corners of the box around the upstands. Beside a single one, it takes in the base's width."""
        low = np.append(self.islands.low.min(axis=0), self.floor)
        high = np.append(self.islands.high.max(axis=0), self.floor + self.heights.max())
        if len(self.islands) == 1:
            base_low, base_high = base_box(self.solid, self.floor, low, high)
            low[1], high[1] = base_low[1], base_high[1]
        return low, high

    @cached_property
    def base(self) -> tuple[Floats, Floats]:
        return base_box(self.solid, self.floor, *self.field)

    @cached_property
    def facets(self) -> Facets:
        """The upstands' surface, with the roots and tips that a taper or a flare takes outside the field."""
        low, high = self.field
        margin = self.islands.typical(self.islands.sizes.min(axis=1)) * 1.03
        around = np.array([low - (margin, margin, 0), high + np.array([margin, margin, np.inf])])
        return self.solid.within(*np.clip(around, *self.limits))

    @cached_property
    def branched(self) -> bool:
        """Whether the section grows on the way up, as where fins branch off others."""
        low, high = self.field
        share = (self.solid.edges[2] - self.floor) / self.height
        reach = np.array([0.0, high[1] - low[1], 0.0])
        volumes = np.cumsum(self.solid.profile(2, low - reach, high + reach) * np.diff(self.solid.edges[2]))
        areas = np.diff(np.interp(np.linspace(0.05, 0.89, 8), share, np.append(0, volumes)))  # smooths serrations
        return bool((areas > 1.5 * np.minimum.accumulate(areas)).any())

    @cached_property
    def covered(self) -> float:
        """The share of the channels that has a roof."""
        rays, (low, high), middle = self.solid.rays(2), self.field, self.floor + HALF * self.height
        cells = np.outer(*(np.diff(np.clip(self.solid.edges[k], low[k], high[k])) for k in (0, 1)))
        i, j = rays.i[rays.entries], rays.j[rays.entries]
        in_fin, roof = (rays.start < middle) & (rays.end > middle), rays.start > self.floor + 0.7 * self.height
        cells[i[in_fin], j[in_fin]] = 0
        roofed = np.zeros(cells.shape, dtype=bool)
        roofed[i[roof], j[roof]] = True
        return float(cells[roofed].sum() / (cells.sum() or 1.0))

    @property
    def is_comb(self) -> bool:
        """Whether the floor is surely the base: several upstands rise from it, with much of the surface."""
        return len(self.islands) > 2 and not self.branched and self.wetted_area > 0.38 * self.solid.totals[0]

    @property
    def footprint(self) -> float:
        low, high = self.field
        return float((high - low)[:2].prod())

    @property
    def wetted_area(self) -> float:
        return self.footprint + self.facets.area - self.facets.footprint()


def find_upstands(solid: MeshSolid) -> Iterator[Upstands]:
    """Each way in which the solid can be seen as a base with something on it, by falling area of walls."""
    for _, axis, sign, level in sorted(_sides(solid), reverse=True):
        view = solid.upright(axis, sign)
        islands = cut(view, sign * level)
        floor = _floor(view, islands, sign * level) if len(islands) else None
        if floor is not None:
            middle = floor + HALF * np.quantile(Upstands(view, floor, islands).heights, 0.2, method="lower")
            if found := _aligned(view, floor, float(middle)):
                yield found


def slab(areas: Floats) -> tuple[int, int]:
    """The first and last cell of the run around the largest section in which the sections stay about as large."""
    peak, thin = np.argmax(areas > 0.999 * areas.max()), np.flatnonzero(areas < 0.83 * areas.max())
    return int(thin[thin < peak].max(initial=-1) + 1), int(thin[thin > peak].min(initial=len(areas)) - 1)


def base_box(solid: MeshSolid, floor: float, low: Floats, high: Floats) -> tuple[Floats, Floats]:
    """The corners of the plate under a field, without its lugs and pedestals."""
    rays, (xs, ys, _) = solid.rays(2), solid.edges
    under = np.flatnonzero((rays.start < floor - solid.tolerance) & (rays.end > floor - 0.1 * solid.size[2]))
    i, j = rays.i[rays.entries][under], rays.j[rays.entries][under]
    cells = np.diff(xs)[i] * np.diff(ys)[j]
    bottom = weighted_quantile(rays.start[under], cells) if len(under) else solid.bounds[0][2]
    corners = np.array([[low[0], low[1], bottom], [high[0], high[1], floor]])
    for axis, (index, edges) in enumerate(((i, xs), (j, ys))):
        widths = np.bincount(index, cells, len(edges) - 1) / np.diff(edges)
        wide = np.flatnonzero(widths >= 0.3 * widths.max())
        corners[:, axis] = min(edges[wide[0]], low[axis]), max(edges[wide[-1] + 1], high[axis])
    return corners[0], corners[1]


def _sides(solid: MeshSolid) -> Iterator[tuple[float, int, int, float]]:
    """Beside the fullest slab along each axis: the area of the walls, axis, side, and a level that cuts them."""
    for axis in range(3):
        areas, levels = solid.profile(axis), solid.samples[axis]
        walls = solid.perimeters(axis) * np.diff(solid.edges[axis])
        first, last = slab(areas)
        for sign, beyond in ((1, slice(last + 1, None)), (-1, slice(0, first))):
            if walls[beyond].sum() > max(0.2 * areas.max(), 0.38 * solid.totals[0] - 2 * areas.max()):
                level = sign * weighted_quantile(sign * levels[beyond], walls[beyond])
                yield float(walls[beyond].sum()), axis, sign, level


def _floor(solid: MeshSolid, islands: Islands, level: float) -> float | None:
    """The usual height of the solid between the islands, or None where there is mostly nothing under them."""
    rays, (xs, ys, _) = solid.rays(2), solid.samples
    i, j, below = rays.i[rays.entries], rays.j[rays.entries], rays.start < level
    tops = np.full((len(xs), len(ys)), -np.inf)
    np.maximum.at(tops, (i[below], j[below]), rays.end[below])
    low, high = (islands.low.min(axis=0), islands.high.max(axis=0)) if len(islands) > 1 else solid.bounds
    between = np.outer((xs > low[0]) & (xs < high[0]), (ys > low[1]) & (ys < high[1])) & (tops < level)
    cells = np.outer(np.diff(solid.edges[0]), np.diff(solid.edges[1]))
    floored = between & np.isfinite(tops)
    if cells[floored].sum() <= 0.45 * cells[between].sum():
        return None
    # The flanks of leaning or tapered fins are no floor, unless they meet in a groove.
    slopes = Facets.of(solid.corners[rays.triangle[rays.exits]]).normals[:, 2]
    level_top = below & (slopes > 0.5) & (rays.end == tops[i, j]) & floored[i, j]
    if level_top.any():
        return weighted_quantile(rays.end[level_top], cells[i, j][level_top])
    return weighted_quantile(tops[floored], cells[floored])


def _aligned(solid: MeshSolid, floor: float, level: float) -> Upstands | None:
    islands = cut(solid, level)
    if not len(islands):
        return None
    if angle := lattice_turn(islands, solid.size[:2]):
        cosine, sine = (0.0, 1.0) if angle == np.pi / 2 else (np.cos(angle), np.sin(angle))
        solid = solid.turned(np.array([[cosine, sine, 0], [-sine, cosine, 0], [0, 0, 1]]))
        islands = cut(solid, level)
    return Upstands(solid, floor, islands) if len(islands) else None
