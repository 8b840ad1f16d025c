"""Exact measures of triangles, given as `corners[triangle, corner, coordinate]`."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
_IN_CACHE = 4096  # triangles


def area_vectors(corners: Floats) -> Floats:
    """Each triangle's normal times its area."""
    vectors = np.empty((len(corners), 3))
    for start in range(0, len(corners), _IN_CACHE):
        a, b, c = np.ascontiguousarray(corners[start : start + _IN_CACHE].transpose(1, 2, 0))
        (ux, uy, uz), (vx, vy, vz) = (b - a) / 2, c - a
        vectors[start : start + _IN_CACHE].T[:] = uy * vz - uz * vy, uz * vx - ux * vz, ux * vy - uy * vx
    return vectors


def lengths(vectors: Floats) -> Floats:
    return np.sqrt(np.einsum("ij,ij->i", vectors, vectors))


def centroids(corners: Floats) -> Floats:
    return (corners[:, 0] + corners[:, 1] + corners[:, 2]) / 3


def reach(values: Floats) -> tuple[Floats, Floats]:
    """The least and greatest of each triangle's three values; far quicker than a reduction over three."""
    a, b, c = values[:, 0], values[:, 1], values[:, 2]
    return np.minimum(np.minimum(a, b), c), np.maximum(np.maximum(a, b), c)


def bounds(points: Floats) -> tuple[Floats, Floats]:
    columns = points.reshape(-1, 3).T
    return np.array([column.min() for column in columns]), np.array([column.max() for column in columns])


def contact_tolerance(points: Floats) -> float:
    """Faces nearer than this touch: a share of the size, or the rounding of coordinates written to 6 digits."""
    low, high = bounds(points)
    size = float(np.linalg.norm(points - points.mean(axis=0), axis=1).max()) * 2
    return min(max(1e-4 * size, 2e-6 * float(np.abs([low, high]).max())), 2e-3 * size)


def inertia(corners: Floats) -> tuple[Floats, Floats]:
    """The centroid of the enclosed volume and its principal axes as rows, by rising spread along them."""
    volumes = np.einsum("ij,ij->i", corners[:, 0], area_vectors(corners)) / 3
    sums = 3 * centroids(corners)
    total = volumes.sum() or 1.0
    centre = volumes @ sums / (4 * total)
    second = sum((column.T * volumes) @ column for column in (sums, *corners.transpose(1, 0, 2))) / (20 * total)
    return centre, np.linalg.eigh(second - np.outer(centre, centre))[1].T


def clip(corners: Floats, axis: int, level: float, side: int) -> Floats:
    """The pieces of the triangles above (`side` 1) or below (-1) a level."""
    kept = side * (corners[:, :, axis] - level) > 0
    if kept.all():
        return corners
    tip, first, second, third, fourth, alone = _split(corners, kept, axis, level)
    return np.concatenate(
        [
            corners[kept[:, 0] & kept[:, 1] & kept[:, 2]],
            np.stack([tip, first, fourth], axis=1)[alone],
            np.stack([first, second, third], axis=1)[~alone],
            np.stack([first, third, fourth], axis=1)[~alone],
        ]
    )


def section(corners: Floats, level: float) -> tuple[Floats, Floats]:
    """Start and end (x, y) of the outline's segments at z = level, running anticlockwise round the solid."""
    _, first, _, _, fourth, alone = _split(corners, corners[:, :, 2] > level, 2, level)
    return np.where(alone[:, None], first, fourth)[:, :2], np.where(alone[:, None], fourth, first)[:, :2]


def _split(
    corners: Floats, kept: NDArray[np.bool_], axis: int, level: float
) -> tuple[Floats, Floats, Floats, Floats, Floats, NDArray[np.bool_]]:
    """Each cut triangle as its lone corner, the quadrilateral across the cut, and whether the former is kept."""
    count = kept[:, 0].astype(np.int8) + kept[:, 1] + kept[:, 2]
    cut = np.flatnonzero((count == 1) | (count == 2))
    alone = count[cut] == 1
    lone = np.argmax(kept[cut] == alone[:, None], axis=1)
    tip, second, third = (corners[cut, (lone + step) % 3] for step in range(3))
    first, fourth = (
        tip + (far - tip) * ((level - tip[:, axis]) / (far[:, axis] - tip[:, axis]))[:, None]
        for far in (second, third)
    )
    return tip, first, second, third, fourth, alone


def components(count: int, first: Ints, second: Ints) -> Ints:
    """For each of `count` nodes, the number of its connected group, given the two ends of every link."""
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import connected_components

    links = coo_array((np.ones(len(first), dtype=bool), (first, second)), shape=(count, count))
    return connected_components(links, directed=False)[1].astype(np.int64)


def members(labels: Ints) -> list[Ints]:
    """The indices that share each label, by rising label."""
    order = np.argsort(labels, kind="stable")
    return np.split(order, np.flatnonzero(np.diff(labels[order])) + 1)


def expand(start: Ints, stop: Ints) -> tuple[Ints, Ints]:
    """Every (i, value) with start[i] <= value < stop[i].

    >>> [column.tolist() for column in expand(np.array([5, 0, 2]), np.array([7, 0, 3]))]
    [[0, 0, 2], [5, 6, 2]]
    """
    counts = np.maximum(stop - start, 0)
    owner = np.repeat(np.arange(len(counts)), counts)
    return owner, np.arange(len(owner)) + (start - (np.cumsum(counts) - counts))[owner]


def weighted_quantile(values: Floats, weights: Floats, share: float = 0.5) -> float:
    """The value below which that share of the weight lies; by default the median."""
    order = np.argsort(values)
    running = np.cumsum(weights[order])
    # Just short of the share, so that rounding cannot decide between two equal halves.
    return float(values[order[np.searchsorted(running, 0.9946 * share * running[-1])]])
