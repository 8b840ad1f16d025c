"""The regions of a solid in which walls follow each other closely and evenly, whatever carries them."""

from __future__ import annotations

from dataclasses import dataclass, fields
from functools import cached_property
from itertools import combinations

import numpy as np
from numpy.typing import ArrayLike

from compactgen.spatial.surfaces.facets import Facets
from compactgen.spatial.surfaces.solid import MeshSolid
from compactgen.spatial.surfaces.triangles import (
    Floats,
    Ints,
    components,
    expand,
    lengths,
    members,
    weighted_quantile,
)
from compactgen.spatial.surfaces.voxels import Voxels

UNEVEN = 3.3  # the greatest ratio of the gaps on both sides of a fin, as where the next one is missing
LIKE_GAPS = 2.03  # and of the usual gaps of two groups of walls that are one bank
THICKEST = 4.03  # a fin's thickness over those gaps
THICKER_END = 1.7  # an outermost wall is a fin up to this many times the others' thickness, and beyond it a rail
NEAR = 3.3  # gaps between two groups of walls that are still one bank
SLIGHT = 0.03  # of the body's surface: less is texture
MOST_GROUPS = 150


@dataclass(frozen=True, eq=False)
class Runs:
    """Stretches of the rays along one axis that cross three or more walls at even steps."""

    low: Floats  # (n, 3): the corners of each stretch, with the width of its ray's cell
    high: Floats
    passages: Floats  # (n, 2): where the first gap starts and the last ends
    walls: Ints  # how many it crosses, the outermost two included
    normal: Floats  # (n, 3): of its first fin, as the mean of both faces
    gap: Floats
    area: Floats  # of the walls' faces that it stands for

    def __getitem__(self, chosen: ArrayLike) -> Runs:
        return Runs(*(getattr(self, field.name)[chosen] for field in fields(self)))


@dataclass(frozen=True, eq=False)
class Repeats:
    """One region of repeated walls, which follow each other along `axis`."""

    axis: int
    runs: Runs

    @cached_property
    def corners(self) -> Floats:
        """Of the box around it, without the strays that a few rays find."""
        runs, corners = self.runs, np.empty((2, 3))
        for end, (sign, faces) in enumerate(((1, runs.low), (-1, -runs.high))):
            corners[end] = [weighted_quantile(column, runs.area, 0.002) for column in faces.T]
            # Most of the rays that reach the outermost gap decide whether the wall beyond it is a fin.
            gaps = sign * runs.passages[:, end]
            outermost = np.abs(gaps - weighted_quantile(gaps, runs.area, 0.05)) < 0.5 * self.gap
            corners[end, self.axis] = weighted_quantile(faces[outermost, self.axis], runs.area[outermost])
        return corners * np.array([[1], [-1]])

    @cached_property
    def gap(self) -> float:
        return weighted_quantile(self.runs.gap, self.runs.area)

    @property
    def area(self) -> float:
        return float(self.runs.area.sum())

    @property
    def walls(self) -> int:
        return int(weighted_quantile(self.runs.walls.astype(float), self.runs.area, 0.7))

    @property
    def squareness(self) -> float:
        """The cosine between the axis and the normals of most walls."""
        return weighted_quantile(np.abs(self.runs.normal[:, self.axis]), self.runs.area, 0.3)

    @property
    def sideways(self) -> list[int]:
        """The two axes in the walls' plane."""
        return [(self.axis + 1) % 3, (self.axis + 2) % 3]

    def inside(self, low: Floats, high: Floats) -> Repeats:
        middles = (self.runs.low + self.runs.high) / 2
        return Repeats(self.axis, self.runs[((middles > low) & (middles < high)).all(axis=1)])


def find_repeats(solid: MeshSolid, voxels: Voxels, fewest: int) -> list[Repeats]:
    """The regions of at least `fewest` walls, by falling area. Those along different axes may overlap."""
    found = []
    for axis in range(3):
        runs, group = _runs(solid, axis)
        if len(group):
            largest = sorted(members(group), key=lambda own: -runs.area[own].sum())[:MOST_GROUPS]
            groups = [Repeats(axis, runs[own]) for own in largest]
            links = [(a, b) for a, b in _near(groups) if _continues(groups[a], groups[b], voxels)]
            banks = components(len(groups), *np.array(links, dtype=np.int64).reshape(-1, 2).T)
            found += [Repeats(axis, runs[np.concatenate([largest[k] for k in own])]) for own in members(banks)]
    kept = [region for region in found if region.area > SLIGHT * solid.totals[0] and region.walls >= fewest]
    return sorted(kept, key=lambda region: -region.area)


def _runs(solid: MeshSolid, axis: int) -> tuple[Runs, Ints]:
    """The runs, and for each the number of the group that it forms with those on neighbouring rays."""
    rays, (u, v) = solid.rays(axis), ((axis + 1) % 3, (axis + 2) % 3)
    start, end, stride = rays.start, rays.end, len(solid.edges[v])
    ray = rays.i[rays.entries] * stride + rays.j[rays.entries]
    gaps = np.where(np.diff(ray) == 0, start[1:] - end[:-1], np.nan)
    before, after, thickness = np.append(np.nan, gaps), np.append(gaps, np.nan), end - start
    even = np.maximum(before, after) < UNEVEN * np.minimum(before, after)
    inner = even & (thickness < THICKEST * (before + after) / 2)
    first, stop = np.flatnonzero(np.diff(inner, prepend=False, append=False)).reshape(-1, 2).T
    count, summed = stop - first, np.append(0, np.cumsum(thickness))
    solid_length = summed[stop] - summed[first]
    ends = [thickness[outer] < THICKER_END * solid_length / count for outer in (first - 1, stop)]
    i, j = np.divmod(ray[first], stride)
    low = np.roll(np.stack([start[first - ends[0]], solid.edges[u][i], solid.edges[v][j]], axis=1), axis, 1)
    high = np.roll(np.stack([end[stop - 1 + ends[1]], solid.edges[u][i + 1], solid.edges[v][j + 1]], 1), axis, 1)
    gap = (start[stop] - end[first - 1] - solid_length) / (count + 1)
    faces = (Facets.of(solid.corners[rays.triangle[own[first]]]).normals for own in (rays.exits, rays.entries))
    normal = next(faces) - next(faces)
    normal /= lengths(normal)[:, None]
    runs = Runs(
        low,
        high,
        np.stack([end[first - 1], start[stop]], axis=1),
        count + 2,
        normal,
        gap,
        2 * (count + 1) * (high - low)[:, [u, v]].prod(axis=1),
    )
    length = 2 * solid.size[axis]
    starts, stops = ray[first] * length + end[first - 1], ray[first] * length + start[stop]
    pairs = [
        expand(np.searchsorted(stops, starts + step * length), np.searchsorted(starts, stops + step * length))
        for step in (1, stride)
    ]
    a, b = np.concatenate(pairs, axis=1)
    alike = np.maximum(gap[a], gap[b]) < UNEVEN * np.minimum(gap[a], gap[b])
    return runs, components(len(first), a[alike], b[alike]) if len(first) else first


def _near(groups: list[Repeats]) -> list[tuple[int, int]]:
    corners, gaps = np.array([group.corners for group in groups]), np.array([group.gap for group in groups])
    apart = (corners[:, None, 0] - corners[None, :, 1]).max(axis=2)
    near = np.maximum(apart, apart.T) < NEAR * np.minimum.outer(gaps, gaps)
    return [pair for pair in combinations(range(len(groups)), 2) if near[pair]]


def _continues(one: Repeats, other: Repeats, voxels: Voxels) -> bool:
    """Whether two groups are alike and face each other over air, as rows of pins and cross-cut fins do."""
    low, high = np.maximum(one.corners[0], other.corners[0]), np.minimum(one.corners[1], other.corners[1])
    sizes = np.array([np.ptp(group.corners, axis=0) for group in (one, other)])
    shared = (high - low) / sizes.min(axis=0)
    if np.sort(shared)[1] < 0.6 or max(one.gap, other.gap) > LIKE_GAPS * min(one.gap, other.gap):
        return False
    if shared.min() > 0:
        return True
    axis, between = int(shared.argmin()), voxels.window(np.minimum(low, high), np.maximum(low, high))
    sections = voxels.layers(voxels.fill, between, axis) / np.diff(voxels.edges[axis])[between[axis]]
    return bool(sections.max(initial=0.0) < 0.85 * np.delete(high - low, axis).prod())
