"""The axes that a body was drawn in, found from its faces."""

from __future__ import annotations

import numpy as np

from compactgen.spatial.surfaces.triangles import Floats, area_vectors, bounds, lengths

PARALLEL = np.cos(np.radians(0.15))
DRAFT = np.cos(np.radians(6))
SAMPLE = 20_000  # points and normals that judge a frame


def natural_axes(points: Floats, corners: Floats) -> Floats:
    """Right-handed axes, as rows, that make the bounding box small and the faces square to it.

    Either aim alone misleads: the flanks of tapered fins outweigh their base, and a round base has no best box.
    """
    normals, areas = _distinct_normals(area_vectors(corners))
    points, wrapping = hull(points)
    frames = _frames(normals, areas)
    if areas @ np.abs(normals @ frames[0].T).max(axis=1) < (1 - 1e-7) * areas.sum():
        smooth = np.linalg.eigh((normals.T * areas) @ normals)[1].T
        frames += [*_frames(*_distinct_normals(area_vectors(wrapping))), axes_about(smooth[2], smooth[0])]
    # An angle bracket has a smaller box along its diagonal than in the axes that all its faces follow.
    square = [
        axes for axes in frames if areas @ (np.abs(normals @ axes.T).max(axis=1) < DRAFT) < 0.05 * areas.sum()
    ]
    best = min(square or frames, key=lambda axes: _cost(axes, points, normals, areas))
    is_round = np.sort(areas @ (np.abs(normals @ best.T) > PARALLEL))[1] < 0.03 * areas.sum()
    if is_round and _cost(np.eye(3), points, normals, areas) < 1.015 * _cost(best, points, normals, areas):
        return np.eye(3) if np.abs(best).max() > 1 - 1e-9 else best  # free to turn, it keeps the world's axes
    return best


def hull(points: Floats) -> tuple[Floats, Floats]:
    """The points and the triangles' corners of the convex hull; of very many points, that of a sample."""
    from scipy.spatial import ConvexHull, QhullError

    if len(points) > SAMPLE:
        directions = np.random.default_rng(0).normal(size=(48, 3))
        points = np.vstack(
            [points[:: len(points) // SAMPLE + 1], points[[np.argmax(points @ d) for d in directions]]]
        )
    try:
        found = ConvexHull(points)
    except QhullError:
        found = ConvexHull(points, qhull_options="QJ")
    return points[found.vertices], points[found.simplices]


def hull_measures(points: Floats) -> tuple[float, float]:
    """The convex hull's area and volume."""
    _, corners = hull(points - points.mean(axis=0))
    vectors = area_vectors(corners)
    return float(lengths(vectors).sum()), float(np.abs(np.einsum("ij,ij->i", corners[:, 0], vectors)).sum() / 3)


def largest_face(corners: Floats) -> Floats:
    """The direction that the most area faces."""
    return commonest(*_distinct_normals(area_vectors(corners)), 1)[0]


def _frames(normals: Floats, areas: Floats) -> list[Floats]:
    frames = []
    for third in commonest(normals, areas, 5):
        sideways = normals - np.outer(normals @ third, third)
        size = lengths(sideways)
        steep = size > 0.5
        firsts = commonest(sideways[steep] / size[steep, None], areas[steep], 4)
        frames += [axes_about(third, first) for first in firsts] or [axes_about(third)]
    return frames


def axes_about(third: Floats, first: Floats | None = None) -> Floats:
    """Right-handed axes with this third one, and the first as near to `first` as can be."""
    if first is None:
        first = np.eye(3)[np.argmin(np.abs(third).round(6))]
    second = np.cross(third, first)
    second /= np.linalg.norm(second)
    return np.array([np.cross(second, third), second, third])


def _cost(axes: Floats, points: Floats, normals: Floats, areas: Floats) -> float:
    low, high = bounds(points @ axes.T)
    size = high - low
    return float(np.prod(size + 1e-6 * size.max()) * (areas @ np.abs(normals @ axes.T)).sum())


def _distinct_normals(vectors: Floats) -> tuple[Floats, Floats]:
    """The normals that occur and the area that has each, largest first."""
    areas = lengths(vectors)
    vectors, areas = vectors[areas > 0], areas[areas > 0]
    code = np.rint(vectors * (2000 / areas[:, None])).astype(np.int64) @ np.array([1, 2**13, 2**26])
    place = np.unique(code, return_inverse=True)[1]
    sums = np.stack([np.bincount(place, column) for column in vectors.T], axis=1, dtype=float)
    areas = lengths(sums)
    largest = np.argsort(-areas)[:SAMPLE]
    return sums[largest] / areas[largest, None], areas[largest]


def commonest(normals: Floats, areas: Floats, count: int) -> list[Floats]:
    """The directions, without regard to sign, that the most area faces."""
    cosines = normals[:128] @ normals.T
    alike = np.abs(cosines) > PARALLEL
    support = alike @ areas
    found: list[Floats] = []
    while len(found) < count and support.any():
        best = np.argmax(support)
        mean = (np.sign(cosines[best]) * alike[best] * areas) @ normals
        found.append(mean / np.linalg.norm(mean))
        support[alike[best, :128]] = 0
    return found
