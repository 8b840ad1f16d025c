"""Directions and boxes in plain floats, which for three numbers are far quicker than arrays."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from compactgen.errors import InputError
from compactgen.geometry import WORLD, Axes, Box, Fins, Geometry, Round, Surface, Vector, dot, vector

ZERO: Vector = (0.0, 0.0, 0.0)


def scaled(a: Vector, factor: float) -> Vector:
    return (a[0] * factor + 0.0, a[1] * factor + 0.0, a[2] * factor + 0.0)


def cross(a: Vector, b: Vector) -> Vector:
    return (a[1] * b[2] - a[2] * b[1] + 0.0, a[2] * b[0] - a[0] * b[2] + 0.0, a[0] * b[1] - a[1] * b[0] + 0.0)


def moved(point: Vector, axes: Axes, steps: Vector) -> Vector:
    """The point that lies `steps[i]` from `point` along `axes[i]`."""
    (a, b, c), (u, v, w) = axes, steps
    return (
        point[0] + u * a[0] + v * b[0] + w * c[0],
        point[1] + u * a[1] + v * b[1] + w * c[1],
        point[2] + u * a[2] + v * b[2] + w * c[2],
    )


def frame(up: Vector, along: Vector | None = None) -> Axes:
    """Right-handed axes whose third is `up` and whose first is `along`: by default x, or y if `up` is near x."""
    if along is None:
        along = (0.0, 1.0, 0.0) if abs(up[0]) > 0.9 else (1.0, 0.0, 0.0)
    across = cross(up, along)
    norm = math.hypot(*across)
    if norm < 1e-6:
        raise InputError("the directions 'up' and 'along' are parallel", "Give two at right angles")
    across = scaled(across, 1 / norm)
    return (cross(across, up), across, up)


def turned(axes: Axes, degrees: float) -> Axes:
    """`axes` turned anticlockwise about their third; quarter turns are exact."""
    if not degrees:
        return axes
    cos, sin = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
    if degrees % 90 == 0:
        cos, sin = round(cos), round(sin)
    return (moved(ZERO, axes, (cos, sin, 0)), moved(ZERO, axes, (-sin, cos, 0)), axes[2])


def middle(box: Box, height: float = 0.5) -> Vector:
    """The point on a box's third axis of symmetry, at that share of its height."""
    return moved(box.origin, box.axes, (box.size[0] / 2, box.size[1] / 2, box.size[2] * height))


def centred(centre: Vector, size: Vector, axes: Axes) -> Box:
    return Box(moved(centre, axes, scaled(size, -0.5)), size, axes)


def extent(size: Vector, axes: Axes, direction: Vector) -> float:
    """How far a box of that size and those axes reaches along `direction`."""
    return sum(length * abs(dot(axis, direction)) for length, axis in zip(size, axes, strict=True))


def reframed(box: Box, axes: Axes) -> Box:
    """The bounds of `box` in other axes: the same solid, where these are parallel to its own."""
    x, y, z = (extent(box.size, box.axes, axis) for axis in axes)
    return centred(middle(box), (x, y, z), axes)


def envelope(base: Box, height: float) -> Box:
    """`base` with another height."""
    return Box(base.origin, (base.size[0], base.size[1], height), base.axes)


def outer_box(geometry: Geometry) -> Box:
    """The box around a solid that a reader made; for a sink, around its base and fins."""
    if isinstance(geometry, Surface):
        return Box(vector(geometry.points.min(axis=0)), vector(np.ptp(geometry.points, axis=0)))
    if isinstance(geometry, Fins) and geometry.cores:
        return joint_box([geometry.base, geometry.box], geometry.base.axes)
    if isinstance(geometry, Fins):
        return envelope(geometry.base, geometry.base.size[2] + geometry.height)
    return geometry.box if isinstance(geometry, Round) else geometry


def all_bounds(boxes: Sequence[Box], axes: Axes = WORLD) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """The lowest and highest coordinates of many boxes along `axes`, each as (n, 3)."""
    onto = np.array(axes).T
    origins = np.array([box.origin for box in boxes]).reshape(-1, 3) @ onto
    sizes = np.array([box.size for box in boxes]).reshape(-1, 3, 1)
    edges = sizes * (np.array([box.axes for box in boxes]).reshape(-1, 3, 3) @ onto)
    return origins + np.minimum(edges, 0).sum(axis=1), origins + np.maximum(edges, 0).sum(axis=1)


def joint_box(boxes: Sequence[Box], axes: Axes) -> Box:
    low, high = all_bounds(boxes, axes)
    return Box(moved(ZERO, axes, vector(low.min(axis=0))), vector(high.max(axis=0) - low.min(axis=0)), axes)


def hollowed(box: Box, wall: float) -> Box:
    """The space inside walls of that thickness."""
    x, y, z = (side - 2 * wall for side in box.size)
    if min(x, y, z) <= 0:
        raise InputError(f"walls of {wall:g} m leave no room inside", "Give thinner walls or a larger size")
    return centred(middle(box), (x, y, z), box.axes)
