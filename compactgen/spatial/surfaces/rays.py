"""Where parallel rays run inside closed shells. Counting entries and exits unites shells that overlap or touch."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from compactgen.spatial.surfaces.triangles import Floats, Ints, expand, reach

CHUNK = 50_000  # triangles at a time, to bound the memory that long slivers take


@dataclass(frozen=True, eq=False)
class Crossings:
    """Each passage of a ray through a triangle, in order along the rays."""

    i: Ints  # the ray's place along the axis after its own
    j: Ints  # and along the axis after that
    depth: Floats
    triangle: Ints
    entries: Ints  # the crossings at which a stretch inside the united solid starts
    exits: Ints  # and those at which it ends

    @property
    def start(self) -> Floats:
        return self.depth[self.entries]

    @property
    def end(self) -> Floats:
        return self.depth[self.exits]

    @property
    def buried(self) -> Ints:
        """The crossings that are not on the united solid's surface."""
        hidden = np.ones(len(self.depth), dtype=bool)
        hidden[self.entries] = hidden[self.exits] = False
        return np.flatnonzero(hidden)


def cast(corners: Floats, axis: int, us: Floats, vs: Floats, tolerance: float) -> Crossings:
    """Rays along `axis` through every (u, v) of the next two axes. Gaps under `tolerance` count as solid."""
    u, v = (axis + 1) % 3, (axis + 2) % 3
    met = np.arange(len(corners))
    for along, samples in ((v, vs), (u, us)):
        low, high = reach(corners[met, :, along])
        met = met[np.searchsorted(samples, low) < np.searchsorted(samples, high)]
    chunks = np.array_split(met, len(met) // CHUNK + 1)
    found = [_rasterise(corners[chunk][:, :, [u, v, axis]], chunk, us, vs) for chunk in chunks]
    ray, depth, step, triangle = map(np.concatenate, zip(*found, strict=True))
    span = 2 * (np.ptp(depth) + tolerance) if len(depth) else 1.0
    order = np.argsort(ray * span + depth - step * tolerance / 2)
    order = order[np.bincount(ray, step)[ray[order]] == 0]
    inside = np.cumsum(step[order])
    depth = depth[order]
    entries, exits = np.flatnonzero(inside == step[order]), np.flatnonzero(inside == 0)
    real = depth[exits] - depth[entries] > tolerance / 100
    i, j = np.divmod(ray[order], len(vs))
    return Crossings(i, j, depth, triangle[order], entries[real], exits[real])


def _rasterise(corners: Floats, names: Ints, us: Floats, vs: Floats) -> tuple[Ints, Floats, Ints, Ints]:
    """Ray, depth, step (1 on entering, -1 on leaving) and triangle of each crossing, for corners as (u, v, depth).

    Ranges are half-open and an edge is always followed upwards, so a ray through an edge meets it just once.
    """
    order = np.argsort(corners[:, :, 1], axis=1)
    turn = np.where(order[:, 1] == (order[:, 0] + 1) % 3, 1, -1)
    corners = np.take_along_axis(corners, order[:, :, None], axis=1)
    own, j = expand(np.searchsorted(vs, corners[:, 0, 1]), np.searchsorted(vs, corners[:, 2, 1]))
    upper = (vs[j] >= corners[own, 1, 1]).astype(np.int64)
    long = _at(corners[own, 0], corners[own, 2], vs[j])
    short = _at(corners[own, upper], corners[own, upper + 1], vs[j])
    first, last = np.searchsorted(us, long[:, 0]), np.searchsorted(us, short[:, 0])
    row, i = expand(np.minimum(first, last), np.maximum(first, last))
    width, rise = (short[:, 0] - long[:, 0])[row], (short[:, 2] - long[:, 2])[row]
    depth = long[row, 2] + rise * (us[i] - long[row, 0]) / width
    return i * len(vs) + j[row], depth, np.where(width > 0, -1, 1) * turn[own[row]], names[own[row]]


def _at(start: Floats, end: Floats, v: Floats) -> Floats:
    return start + (end - start) * ((v - start[:, 1]) / (end[:, 1] - start[:, 1]))[:, None]


def cell_edges(planes: Floats, low: float, high: float, cells: float) -> Floats:
    """Edges at `low`, `high` and every plane, with more between so that `cells` cells would span the range."""
    margin = 1e-4 * (high - low)
    fixed = np.concatenate([[low], planes[(planes > low + margin) & (planes < high - margin)], [high]])
    widths = np.diff(fixed)
    counts = np.ceil(widths * cells / (high - low)).astype(np.int64)
    own, step = expand(np.zeros_like(counts), counts)
    return np.append(fixed[own] + widths[own] * step / counts[own], high)


def scattered(edges: Floats) -> Floats:
    """A point in each cell, off its middle so as not to beat with a row of pins, yet alike from both ends."""
    index = np.arange(len(edges) - 1)
    from_middle = index - index[::-1]
    offset = np.sign(from_middle) * ((np.abs(from_middle) * 0.309017) % 1 - 0.5)
    return edges[:-1] + np.diff(edges) * (0.5 + 0.8 * offset)
