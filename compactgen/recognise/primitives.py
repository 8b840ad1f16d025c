"""Shape, area and volume of the solids that a file states by their dimensions."""

from __future__ import annotations

import math
from typing import NamedTuple

from compactgen.geometry import Box, Fins, Round, Vector
from compactgen.model import Shape
from compactgen.spatial.frames import joint_box

THIN = 0.1001  # a plate or disk is at most a tenth as thick as it is wide; the excess absorbs rounding
ALIKE = 0.9699  # the sides of a cube and the axes of a sphere agree within 3 %


class Reading(NamedTuple):
    """What geometry alone tells of a part. `notes` are warnings that still lack the part's name."""

    shape: Shape
    box: Box
    area: float
    volume: float
    fit: float = 1.0
    fins: Fins | None = None
    notes: tuple[str, ...] = ()


def read_box(box: Box) -> Reading:
    """A plate, with its axes turned so that the third is its normal; a cube; or a cuboid.

    >>> plate = read_box(Box((0, 0, 0), (0.002, 0.1, 0.05)))
    >>> plate.shape, plate.box.size
    ('plate', (0.1, 0.05, 0.002))
    """
    least, middle, most = sorted(box.size)
    if least > THIN * middle:
        return Reading("cube" if least >= ALIKE * most else "cuboid", box, box.area, box.volume)
    if box.size[2] != least:
        i, j, k = (1, 2, 0) if box.size[0] == least else (2, 0, 1)
        box = Box(box.origin, (box.size[i], box.size[j], box.size[k]), (box.axes[i], box.axes[j], box.axes[k]))
    return Reading("plate", box, box.area, box.volume)


def read_round(solid: Round) -> Reading:
    box = solid.box
    radius, height = math.sqrt(box.size[0] * box.size[1]) / 2, box.size[2]
    section = math.pi * radius**2
    shape = round_shape(solid.kind, box.size)
    if solid.kind == "cylinder":
        return Reading(shape, box, 2 * section + 2 * math.pi * radius * height, section * height)
    if solid.kind == "cone":
        return Reading(shape, box, section + math.pi * radius * math.hypot(radius, height), section * height / 3)
    return Reading(shape, box, _spheroid_area(radius, height / 2), 2 * section * height / 3)


def round_shape(kind: str, size: Vector) -> Shape:
    """The name of a cylinder, cone or spheroid with these proportions."""
    slenderness = size[2] / math.sqrt(size[0] * size[1])
    if kind == "cylinder":
        return "disk" if slenderness <= THIN else "cylinder"
    if kind == "cone":
        return "cone"
    if slenderness < ALIKE:
        return "oblate-spheroid"
    return "prolate-spheroid" if slenderness * ALIKE > 1 else "sphere"


def read_fins(fins: Fins) -> Reading:
    """A sink that is exactly its base and its fins."""
    base, (length, width, height) = fins.base, fins.box.size
    if fins.type == "radial":
        core = math.pi / 4 * base.size[1] * base.size[2]
        ring = math.pi / 4 * width * height - core
        volume = (core + (1 - fins.porosity) * ring) * length
        return Reading("cylinder", fins.box, fins.wetted_area + 2 * core, volume, fins=fins)
    if fins.cores:
        outer = joint_box([base, fins.box, *fins.cores.bars], base.axes)
        volume = (
            base.volume + (1 - fins.porosity) * fins.box.volume + fins.cores.section * (fins.cores.lead + width)
        )
        return Reading("plate", outer, base.area + fins.wetted_area, volume, fins=fins)
    corner = fins.box.origin
    offset = [sum((c - o) * a for c, o, a in zip(corner, base.origin, axis, strict=True)) for axis in base.axes]
    low = [min(0.0, shift) for shift in offset]
    x, y, z = (max(base.size[i], offset[i] + fins.box.size[i]) - low[i] for i in range(3))
    origin = tuple(base.to_world(low).tolist()) if any(low) else base.origin
    area = base.area - length * width + fins.wetted_area
    volume = base.volume + (1 - fins.porosity) * fins.box.volume
    return Reading("plate", Box(origin, (x, y, z), base.axes), area, volume, fins=fins)


def _spheroid_area(radius: float, half_axis: float) -> float:
    eccentricity = math.sqrt(1 - (min(radius, half_axis) / max(radius, half_axis)) ** 2)
    if eccentricity < 1e-6:
        return 4 * math.pi * radius**2
    if half_axis > radius:
        return 2 * math.pi * radius * (radius + half_axis * math.asin(eccentricity) / eccentricity)
    return 2 * math.pi * (radius**2 + half_axis**2 * math.atanh(min(eccentricity, 1 - 1e-16)) / eccentricity)
