"""A parallel projection on to an SVG canvas, and the order in which to paint boxes under it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from compactgen.geometry import Axes, Box, Vector, dot, vector

WIDTH = 4000  # of the canvas; so wide that whole numbers place everything
MARGIN = 220

_AZIMUTH, _ELEVATION = math.radians(24), math.radians(34)
_RIGHT = np.array([-math.sin(_AZIMUTH), math.cos(_AZIMUTH), 0])
_EYE = np.array([math.cos(_AZIMUTH), math.sin(_AZIMUTH), math.tan(_ELEVATION)]) * math.cos(_ELEVATION)
_DOWN = np.cross(_RIGHT, _EYE)


@dataclass(frozen=True)
class Camera:
    """Looks from the positive side of all three axes of `frame`: mostly along the first, with the third up."""

    frame: Axes
    eye: Vector  # the direction towards the viewer
    right: Vector  # canvas units per metre
    down: Vector
    offset: tuple[float, float]
    height: int

    @classmethod
    def showing(cls, boxes: Sequence[Box], frame: Axes, height: int) -> "Camera":
        """The camera whose canvas, no higher than `height`, the boxes fill."""
        right, down, eye = np.array([_RIGHT, _DOWN, _EYE]) @ np.array(frame)
        low, high = extents(boxes, np.array([right, down]))
        low, high = low.min(axis=0), high.max(axis=0)
        span = np.maximum(high - low, 1e-12)
        scale = min((WIDTH - 2 * MARGIN) / span[0], (height - 2 * MARGIN) / span[1])
        height = round(scale * span[1]) + 2 * MARGIN
        x, y = (np.array([WIDTH, height]) - scale * (low + high)) / 2
        return cls(frame, vector(eye), vector(scale * right), vector(scale * down), (float(x), float(y)), height)

    def step(self, direction: Vector, length: float = 1.0) -> tuple[float, float]:
        return dot(direction, self.right) * length, dot(direction, self.down) * length

    def place(self, point: Vector) -> tuple[float, float]:
        x, y = self.step(point)
        return x + self.offset[0], y + self.offset[1]

    def project(self, points: NDArray[np.float64]) -> NDArray[np.float64]:
        return points @ np.array([self.right, self.down]).T + self.offset


def extents(boxes: Sequence[Box], directions: NDArray) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """Each box's lowest and highest coordinate along each direction, as two (boxes, directions) arrays."""
    edges = np.array([box.axes for box in boxes]) * np.array([box.size for box in boxes])[:, :, None] @ directions.T
    origins = np.array([box.origin for box in boxes]) @ directions.T
    return origins + edges.clip(max=0).sum(axis=1), origins + edges.clip(min=0).sum(axis=1)


def hidden_by(boxes: Sequence[Box], camera: Camera) -> NDArray[np.bool_]:
    """Element [i, j] says that box i covers some of box j.

    Their outlines overlap, which the normals of the three edge directions decide, and no plane puts j in front.
    Of two boxes that intersect, the one that reaches higher is taken to be in front.
    """
    frame = np.array(camera.frame)
    low, high = extents(boxes, np.vstack([frame, np.cross(frame, camera.eye)]))
    slack = 1e-6 * (high.max() - low.min())
    reaches = [high[:, None, axis] > low[None, :, axis] + slack for axis in range(6)]
    in_front = np.logical_and.reduce(reaches[:3])
    outlines = np.logical_and.reduce(reaches[3:])
    higher = high[:, None, 2] > high[None, :, 2]
    return outlines & outlines.T & in_front & (~in_front.T | higher)


def back_to_front(covers: NDArray[np.bool_]) -> list[int]:
    """An order in which each box follows those that it covers; a cycle is cut where it covers the fewest."""
    waiting = covers.sum(axis=1)
    left = np.ones(len(covers), bool)
    order: list[int] = []
    while left.any():
        ready = np.flatnonzero(left & (waiting == waiting[left].min()))
        order += ready.tolist()
        left[ready] = False
        waiting -= covers[:, ready].sum(axis=1)
    return order
