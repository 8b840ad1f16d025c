"""The triangles of a sink that is given by its dimensions, as closed shells that touch or overlap."""

from __future__ import annotations

import numpy as np

from compactgen.case.pieces import Floats
from compactgen.errors import InputError
from compactgen.geometry import Box, Fins, vector
from compactgen.spatial.fin_arrays import single_fins

SIDES = 48  # of a circle; its area is 0.3 % short

_SQUARE = np.array([(0.0, 0.0), (1.0, 0.0), (1.0, 1.0), (0.0, 1.0)])
_TURNS = 2 * np.pi * np.arange(SIDES) / SIDES
_CIRCLE = (1 + np.stack([np.cos(_TURNS), np.sin(_TURNS)], axis=1)) / 2


def prism(box: Box, is_round: bool = False, spin: int = 2) -> Floats:
    """The outward triangles of a box, or of the cylinder in it about its axis `spin`.

    >>> prism(Box((0, 0, 0), (1, 2, 3))).shape
    (12, 3, 3)
    """
    outline = _CIRCLE if is_round else _SQUARE
    count = len(outline)
    shares = np.concatenate([np.insert(outline, 2, level, axis=1) for level in (0.0, 1.0)])
    here, fan = np.arange(count), np.arange(1, count - 1)
    ahead = (here + 1) % count
    triangles = [
        (here, ahead, ahead + count),
        (here, ahead + count, here + count),
        (0 * fan, fan + 1, fan),
        (0 * fan + count, fan + count, fan + count + 1),
    ]
    points = box.to_world(np.roll(shares, spin - 2, axis=1) * box.size)
    return points[np.concatenate([np.stack(corners, axis=1) for corners in triangles])]


def sink_triangles(name: str, fins: Fins) -> Floats:
    """As `corners[triangle, corner, coordinate]`."""
    if fins.type == "radial":
        return np.concatenate([prism(fins.base, is_round=True, spin=0), *map(prism, _radial_fins(fins))])
    if fins.cores or not (boxes := single_fins(fins)):
        raise InputError(
            f"{name}: its dimensions alone do not give the shape of its fins",
            "Make the case from the sink's mesh or STEP file",
        )
    is_round = bool(fins.pins and fins.pins.section == "round")
    return np.concatenate([prism(fins.base), *(prism(box, is_round) for box in boxes)])


def _radial_fins(fins: Fins) -> list[Box]:
    """Straight plates, which start just deep enough in the core to leave no slit at their roots."""
    along, first, second = np.array(fins.box.axes)
    length, core, tip = fins.box.size[0], fins.base.size[1] / 2, fins.box.size[1] / 2
    root = np.sqrt(max((core * np.cos(np.pi / SIDES)) ** 2 - fins.thickness**2 / 4, 0.0))
    boxes = []
    for turn in 2 * np.pi * np.arange(fins.count) / fins.count:
        outward = np.cos(turn) * first + np.sin(turn) * second
        across = np.cross(along, outward)
        origin = fins.box.centre - length / 2 * along + root * outward - fins.thickness / 2 * across
        axes = (vector(along), vector(outward), vector(across))
        boxes.append(Box(vector(origin), (length, tip - root, fins.thickness), axes))
    return boxes
