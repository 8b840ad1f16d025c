"""The plain shape nearest to a mesh. Its fit is the share of the ideal shape that the mesh fills."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from compactgen.geometry import Box, Round, Surface, Vector, vector
from compactgen.recognise.primitives import ALIKE, Reading, read_box, read_round
from compactgen.spatial.surfaces.frame import SAMPLE, axes_about, largest_face
from compactgen.spatial.surfaces.solid import MeshSolid
from compactgen.spatial.surfaces.triangles import Floats, bounds, inertia

MIN_FIT = 0.8
SPHERELIKE = 0.88  # least sphericity: the area of a sphere of the same volume, over the body's own


def plain_shape(solid: MeshSolid, surface: Surface) -> Reading:
    """The best of the ideal shapes, with the mesh's own area and volume; else spherelike or irregular."""
    area, volume = solid.totals
    box = solid.box(*solid.bounds)
    ideals = [read_box(box)]
    if area < 1.1 * box.area and 0.15 < volume / box.volume < 0.95:
        ideals += _round_shapes(solid, (surface.points - solid.origin) @ solid.axes.T)
    fits = [min(volume / ideal.volume, ideal.volume / volume) * min(ideal.area / area, 1.0) for ideal in ideals]
    best, fit = ideals[int(np.argmax(fits))], round(max(fits), 4)
    sphericity = (36 * math.pi * volume**2) ** (1 / 3) / area
    if sphericity >= SPHERELIKE and fit < 0.85:
        return Reading("spherelike", box, area, volume, round(sphericity, 4))
    if fit < MIN_FIT:
        note = f"fits no shape (at best {fit:.0%}) and has no fins; it is treated as its bounding cuboid"
        return Reading("irregular", box, area, volume, fit, notes=(note,))
    notes = (f"is only roughly a {best.shape} (fit {fit:.0%})",) if fit < 0.9 else ()
    return Reading(best.shape, best.box, area, volume, fit, notes=notes)


def _round_shapes(solid: MeshSolid, points: Floats) -> Iterator[Reading]:
    centre, principal = inertia(solid.corners)
    sample = points[:: len(points) // SAMPLE + 1]
    if spheroid := _spheroid(solid, sample, centre):
        yield read_round(Round("spheroid", spheroid))
    if bisphere := _bisphere(solid, sample, centre, principal[2]):
        yield bisphere
    for axis in (*np.eye(3), largest_face(solid.corners)):
        yield from _cylinder_and_cones(solid, points, axes_about(axis), centre)


def _box(solid: MeshSolid, middle: Floats, size: Vector, axis: Floats) -> Box:
    """The box about a round solid. Its first two axes are free, so they are turned towards the world's."""
    world = axes_about(axis @ solid.axes)
    x, y, z = map(vector, world + 0.0)
    origin = solid.origin + middle @ solid.axes - np.array(size) / 2 @ world
    return Box(vector(origin), vector(size), (x, y, z))


def _cylinder_and_cones(solid: MeshSolid, points: Floats, axes: Floats, centroid: Floats) -> Iterator[Reading]:
    """The smallest of each that hold the points, about a line through the centroid or the box's middle."""
    low, high = bounds(points @ axes.T)
    middles = [np.append(across[:2], (low[2] + high[2]) / 2) for across in (axes @ centroid, (low + high) / 2)]
    for middle in middles:
        x, y, z = (points @ axes.T - middle).T
        radii, height = np.hypot(x, y), high[2] - low[2]
        size = (2 * radii.max(), 2 * radii.max(), height)
        yield read_round(Round("cylinder", _box(solid, middle @ axes, size, axes[2])))
        for sign in (1, -1):
            if (radii < radii.max() * (0.55 - sign * z / height)).all():
                yield read_round(Round("cone", _box(solid, middle @ axes, size, sign * axes[2])))


def _spheroid(solid: MeshSolid, points: Floats, centre: Floats) -> Box | None:
    """The quadric through the points by least squares, if it is close to them and has two equal axes."""
    scale = solid.size.max()
    x, y, z = (points - centre).T / scale
    terms = np.stack([x * x, y * y, z * z, 2 * x * y, 2 * x * z, 2 * y * z], axis=1)
    solution, _, rank, _ = np.linalg.lstsq(terms, np.ones(len(x)), rcond=1e-6)
    curvatures, directions = np.linalg.eigh(solution[[[0, 3, 4], [3, 1, 5], [4, 5, 2]]])
    if rank < 6 or curvatures[0] <= 0 or np.std(terms @ solution) > 0.06:
        return None
    longest, middle, shortest = 2 * scale / np.sqrt(curvatures)
    if max(middle / longest, shortest / middle) < ALIKE:
        return None
    oblate = middle / longest > shortest / middle
    diameter, height = math.sqrt(middle * (longest if oblate else shortest)), shortest if oblate else longest
    if shortest > ALIKE * longest:
        return _box(solid, centre, vector([np.cbrt(longest * middle * shortest)] * 3), solid.axes[:, 2])
    return _box(solid, centre, (diameter, diameter, height), directions[:, 2 if oblate else 0])


def _bisphere(solid: MeshSolid, points: Floats, centre: Floats, axis: Floats) -> Reading | None:
    """Two equal spheres that touch at the centroid: their points p satisfy |p|^2 = D |p . axis|."""
    along, squares = np.abs((points - centre) @ axis), ((points - centre) ** 2).sum(axis=1)
    diameter = float(squares @ along / (along @ along))
    from_centres = np.sqrt(np.maximum(squares - diameter * along + diameter**2 / 4, 0))
    if np.sqrt(np.mean((2 * from_centres / diameter - 1) ** 2)) > 0.05 or along.min() > 0.2 * diameter:
        return None
    box = _box(solid, centre, (diameter, diameter, 2 * diameter), axis)
    return Reading("bisphere", box, 2 * math.pi * diameter**2, math.pi / 3 * diameter**3)
