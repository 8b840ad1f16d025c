"""From a body's shape and its attitude to gravity to its natural-convection correlation, length and area.

The choice rests on geometry alone, so that a body's heat loss is continuous in its temperature.
"""

from __future__ import annotations

import math
from dataclasses import dataclass

from compactgen.geometry import Box, Fins, Vector, dot
from compactgen.model import Body

CUBOID = "cuboid"  # Culham's model, on the root of the area; it is no row of Brucker's tables
STEEPEST_TILT = 60.0  # degrees from the vertical up to which g -> g cos(tilt) holds

_UPRIGHT = 5.0  # degrees within which a plate counts as vertical
_ALIGNED = 22.5  # and an axis as vertical or level
_TYPICAL_RAYLEIGH = 3.3e9  # per cubic metre of length^3: air at 1 atm, 50 K above the room


@dataclass(frozen=True)
class Orientation:
    """A correlation, with the length in m and the area in m2 that it refers to."""

    correlation: str  # an id of `physics.correlations`, or CUBOID
    length: float
    area: float
    tilt: float = 0.0  # degrees from the vertical, for the inclined rows
    aspect: tuple[float, float, float] | None = None  # axis over diameter, and the range that the row suits
    diameter: float | None = None  # of a cylinder that the row treats as a flat wall
    fallback: str = ""  # why no row was used, where the shape has one or is irregular


def orient(body: Body, up: Vector) -> Orientation:
    """`up` is the unit vector along which the air leaves the body: against gravity if the body is warm.

    A heat sink's bare shape is the finned face of its base, or the core of a radial sink.
    """
    if body.fins:
        return _core(body.fins, up) if body.fins.type == "radial" else _base(body.fins.base, up)
    upward = along(body.box, up)
    if body.shape == "cuboid":
        return Orientation(CUBOID, math.sqrt(body.area), body.area)
    if row := _row(body, upward):
        return row
    area = min(body.area, body.box.area)
    reason = (
        "is irregular" if body.shape == "irregular" else f"is a {body.shape} that no correlation covers as it lies"
    )
    return Orientation(CUBOID, math.sqrt(area), area, fallback=reason)


def along(box: Box, direction: Vector) -> Vector:
    """The components of a direction along the box's axes."""
    first, second, third = box.axes
    return (dot(first, direction), dot(second, direction), dot(third, direction))


def run_length(size: Vector, direction: Vector) -> float:
    """The mean distance across a box's third face along a direction, given in the box's axes."""
    x, y = abs(direction[0]), abs(direction[1])
    if math.hypot(x, y) < 1e-6:
        return min(size[:2]) / 2  # a flow that meets the face head-on parts in its middle
    return size[0] * size[1] * math.hypot(x, y) / (size[0] * y + size[1] * x)


def _row(body: Body, upward: Vector) -> Orientation | None:
    size, area = body.box.size, body.area
    diameter, height = math.sqrt(size[0] * size[1]), size[2]
    axis_tilt = _angle(upward[2])
    face_tilt = 90 - axis_tilt
    match body.shape:
        case "plate" if _within(face_tilt, STEEPEST_TILT):
            return _wall(run_length(size, upward), area, face_tilt)
        case "disk" if _within(face_tilt, STEEPEST_TILT):
            return Orientation("inclined-disk-all-ra", 9 / 11 * diameter, area, face_tilt)
        case "cylinder":
            return _cylinder(diameter, height, area, axis_tilt)
        case "cone" if _within(axis_tilt, _ALIGNED) and height > 0.49 * diameter:
            return Orientation("vertical-cone-all-ra", 4 / 5 * height, area)
        case "sphere":
            return Orientation("sphere-laminar", math.sqrt(area / math.pi), area)
        case "bisphere" if _within(axis_tilt, _ALIGNED):
            return Orientation("bisphere", math.sqrt(area), area)
        case "oblate-spheroid" | "prolate-spheroid" if _within(axis_tilt, _ALIGNED):
            return _spheroid(height / diameter, area)
        case "spherelike":
            return Orientation("spherelike-all-ra", 3 * math.pi * body.volume / area, area)
        case "cube":
            return Orientation(_cube(upward), math.sqrt(area), area)
    return None


def _base(base: Box, up: Vector) -> Orientation:
    upward = along(base, up)
    length, width, _ = base.size
    area, tilt = length * width, 90 - _angle(upward[2])
    if _within(tilt, STEEPEST_TILT if upward[2] > 0 else _UPRIGHT):
        return _wall(run_length(base.size, upward), area, tilt)
    if upward[2] < 0 and _within(tilt, 90 - _UPRIGHT):
        return Orientation("inclined-plate-down", run_length(base.size, upward), area, tilt)
    span = area / (2 * (length + width))
    if upward[2] < 0:
        return Orientation("horizontal-plate-down", span, area)
    return Orientation(f"horizontal-plate-up-{'laminar' if _below(1e7, span) else 'turbulent'}", span, area)


def _core(fins: Fins, up: Vector) -> Orientation:
    height, diameter, _ = fins.base.size
    area = math.pi * diameter * (height + diameter / 2)
    return _cylinder(diameter, height, area, _angle(dot(fins.base.axes[0], up)))


def _wall(length: float, area: float, tilt: float) -> Orientation:
    if _within(tilt, _UPRIGHT):
        return Orientation(f"vertical-plate-{_regime(length)}", length, area)
    return Orientation("inclined-plate-all-ra", length, area, tilt)


def _cylinder(diameter: float, height: float, area: float, tilt: float) -> Orientation:
    aspect, root = height / diameter, math.sqrt(area)
    if _within(tilt, _ALIGNED):
        if _below(1e8, root):
            return Orientation("vertical-cylinder-short", root, area, aspect=(aspect, 0.2, 10.0))
        return Orientation(f"vertical-cylinder-{_regime(height)}", height, area, diameter=diameter)
    if not _within(90 - tilt, _ALIGNED):
        return Orientation("inclined-cylinder-short", root, area, aspect=(aspect, 0.2, 5.0))
    if _within(aspect, 5.0):
        return Orientation("horizontal-cylinder-short", root, area)
    return Orientation(f"horizontal-cylinder-{_regime(diameter)}", diameter, area)


def _spheroid(aspect: float, area: float) -> Orientation:
    rows = {0.1: "oblate-spheroid-0.1", 0.5: "oblate-spheroid-0.5", 1.93: "prolate-spheroid-1.93"}
    nearest = min(rows, key=lambda tabulated: abs(math.log(aspect / tabulated)) if aspect < 1 else -tabulated)
    return Orientation(rows[nearest], math.sqrt(area), area, aspect=(aspect, 0.0, 5.0))


def _cube(upward: Vector) -> str:
    first, second, third = sorted(map(abs, upward), reverse=True)
    cosines = {"face": first, "edge": (first + second) / 2**0.5, "corner": (first + second + third) / 3**0.5}
    return f"cube-{max(cosines, key=cosines.__getitem__)}-up"


def _regime(length: float) -> str:
    return "laminar" if _below(1e9, length) else "all-ra"


def _below(rayleigh: float, length: float) -> bool:
    return _TYPICAL_RAYLEIGH * length**3 < rayleigh


def _angle(cosine: float) -> float:
    """In degrees, from 0 to 90."""
    return math.degrees(math.acos(min(abs(cosine), 1.0)))


def _within(value: float, limit: float) -> bool:
    """Rounding must not decide the row of a body that lies at a limit."""
    return value <= limit + 1e-3
