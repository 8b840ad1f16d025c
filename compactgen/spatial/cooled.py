"""The faces of a layout's solids that lie in its stated walls."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from compactgen.geometry import Box, vector
from compactgen.model import Board, Body, Layout, StatedWall
from compactgen.spatial.frames import moved
from compactgen.spatial.walls import Solids

_ROUND_ENDED = ("cylinder", "disk", "cone")


@dataclass(frozen=True)
class CooledFace:
    wall: StatedWall
    solid: int  # counts the parts, and then the boards
    box: Box  # the rectangle that it shares with the wall
    area: float  # of that rectangle, less what is not solid or lies against another solid
    axis: int  # of the solid's box, normal to the face
    outward: int  # 1 or -1: the face's side along that axis


def cooled_faces(layout: Layout) -> list[CooledFace]:
    """A sink counts by its base's back, and a round part by its ends. Of walls in one place, the last counts."""
    if not layout.walls:
        return []
    every: list[Body | Board] = [*layout.parts, *layout.boards]
    solids, found = Solids([solid.box for solid in every]), {}
    for wall in layout.walls:
        met = solids.meet(wall.box)
        for index in np.flatnonzero(met.behind).tolist():
            along = np.array(every[index].box.axes) @ wall.box.axes[2]
            axis = int(np.abs(along).argmax())
            area = float(met.area[index]) * met.open_share(index) * _solid_share(every[index], axis, wall)
            (x, y, _), (length, width, _) = met.low[index].tolist(), (met.high - met.low)[index].tolist()
            box = Box(moved(wall.box.origin, wall.box.axes, (x, y, 0.0)), (length, width, 0.0), wall.box.axes)
            if area > 1e-3 * met.area[index]:
                place = (index, axis, vector(np.round(box.centre, 6)))
                found[place] = CooledFace(wall, index, box, area, axis, int(np.sign(along[axis])))
    return list(found.values())


def _solid_share(solid: Body | Board, axis: int, wall: StatedWall) -> float:
    if isinstance(solid, Board):
        return 1.0
    if solid.fins:
        return float(solid.fins.type != "radial" and np.dot(solid.fins.base.axes[2], wall.box.axes[2]) < -0.999)
    if solid.shape in _ROUND_ENDED:
        return np.pi / 4 * (axis == 2)
    return min(solid.volume / (solid.box.volume or 1.0), 1.0) or 1.0
