"""The faces of boxes, and which boxes meet a flat rectangle."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from compactgen.geometry import Box, Vector
from compactgen.spatial.frames import frame, moved, reframed, scaled

FLUSH = 2e-5  # m; a smaller gap is rounding


def facing(flat: Box, normal: Vector) -> Box:
    """A flat box with `normal` as its third axis."""
    along = next(axis for axis in flat.axes if abs(np.dot(axis, normal)) < 0.5)
    turned = reframed(flat, frame(normal, along))
    return replace(turned, size=(turned.size[0], turned.size[1], 0.0))


def side_of(box: Box, axis: int, high: bool) -> Box:
    """One face of a box, with the outward normal as its third axis.

    >>> side_of(Box((0, 0, 0), (1, 2, 3)), 0, True).centre
    (1.0, 1.0, 1.5)
    """
    x, y, z = (side * high * (index == axis) for index, side in enumerate(box.size))
    a, b, c = (side * (index != axis) for index, side in enumerate(box.size))
    flat = Box(moved(box.origin, box.axes, (x, y, z)), (a, b, c), box.axes)
    return facing(flat, scaled(box.axes[axis], 1.0 if high else -1.0))


@dataclass(frozen=True, eq=False)
class Meeting:
    """Boxes in the frame of a rectangle, from its corner. Their bounds within its plane are cut to it."""

    low: NDArray[np.float64]
    high: NDArray[np.float64]
    square: NDArray[np.bool_]  # whether a face of the box is parallel to the rectangle

    @property
    def area(self) -> NDArray[np.float64]:
        """Of each box's shadow on the rectangle."""
        sides = (self.high - self.low)[:, :2]
        return np.where(sides > FLUSH, sides, 0.0).prod(axis=1)

    @property
    def behind(self) -> NDArray[np.bool_]:
        """The boxes that end in the rectangle, and have a face there."""
        ends = (np.abs(self.high[:, 2]) <= FLUSH) & (self.high[:, 2] + self.low[:, 2] < 0)
        return ends & self.square & (self.area > 0)

    @property
    def ahead(self) -> NDArray[np.bool_]:
        """The boxes that cover it from the other side, or pass through it."""
        return (self.low[:, 2] <= FLUSH) & (self.high[:, 2] > 0) & ~self.behind & (self.area > 0)

    def open_share(self, index: int) -> float:
        """The share of a box's shadow that the boxes ahead leave free."""
        ahead = self.ahead
        sides = np.minimum(self.high[ahead], self.high[index]) - np.maximum(self.low[ahead], self.low[index])
        return max(1 - float(np.clip(sides[:, :2], 0, None).prod(axis=1).sum() / self.area[index]), 0.0)


class Solids:
    """Many boxes, ready to be met by many rectangles."""

    def __init__(self, boxes: Sequence[Box]) -> None:
        self._axes = np.array([box.axes for box in boxes]).reshape(-1, 3, 3)
        self._size = np.array([box.size for box in boxes]).reshape(-1, 3)
        origin = np.array([box.origin for box in boxes]).reshape(-1, 3)
        self._centre = origin + np.einsum("ni,nij->nj", self._size / 2, self._axes)

    def meet(self, rectangle: Box) -> Meeting:
        cosines = np.abs(self._axes @ np.array(rectangle.axes).T)
        centre, half = rectangle.to_local(self._centre), np.einsum("ni,nij->nj", self._size / 2, cosines)
        limits = (0.0, 0.0, -np.inf), (rectangle.size[0], rectangle.size[1], np.inf)
        square = cosines[:, :, 2].max(axis=1, initial=0.0) > 0.999
        return Meeting(np.clip(centre - half, *limits), np.clip(centre + half, *limits), square)
