"""The solids that a reader can give, in metres."""

from __future__ import annotations

from dataclasses import dataclass
from itertools import product
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

Vector = tuple[float, float, float]
Axes = tuple[Vector, Vector, Vector]
WORLD: Axes = ((1.0, 0.0, 0.0), (0.0, 1.0, 0.0), (0.0, 0.0, 1.0))


def vector(values: ArrayLike) -> Vector:
    """Three numbers as plain floats."""
    x, y, z = np.asarray(values, dtype=float).tolist()
    return (x, y, z)


def dot(a: Vector, b: Vector) -> float:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


@dataclass(frozen=True)
class Box:
    """A cuboid that reaches `size[i]` from `origin` along `axes[i]`; the axes are right-handed."""

    origin: Vector
    size: Vector
    axes: Axes = WORLD

    @property
    def volume(self) -> float:
        return self.size[0] * self.size[1] * self.size[2]

    @property
    def area(self) -> float:
        x, y, z = self.size
        return 2 * (x * y + y * z + z * x)

    @property
    def centre(self) -> Vector:
        return vector(self.to_world(np.multiply(self.size, 0.5)))

    def to_world(self, points: ArrayLike) -> NDArray[np.float64]:
        """World coordinates of points measured from the origin along the axes."""
        return np.asarray(points, dtype=float) @ np.array(self.axes) + self.origin

    def to_local(self, points: ArrayLike) -> NDArray[np.float64]:
        return (np.asarray(points, dtype=float) - self.origin) @ np.array(self.axes).T

    def corners(self) -> NDArray[np.float64]:
        """The eight corners in world coordinates; the last axis varies fastest."""
        return self.to_world(list(product(*((0.0, extent) for extent in self.size))))

    def bounds(self, axes: Axes = WORLD) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
        """The lowest and highest coordinate of the box along each of `axes`."""
        projected = self.corners() @ np.array(axes).T
        return projected.min(axis=0), projected.max(axis=0)


@dataclass(frozen=True)
class Round:
    """The solid of revolution that fills `box`, about its third axis. A cone's apex is at the far end."""

    kind: Literal["cylinder", "cone", "spheroid"]
    box: Box


@dataclass(frozen=True, eq=False)
class Surface:
    """One body's triangles: `points` is (n, 3) and `triangles` is (m, 3) indices into it."""

    points: NDArray[np.float64]
    triangles: NDArray[np.int64]
    # Where named bodies of the file were joined: each one's name and number of triangles, in order.
    joined: tuple[tuple[str, int], ...] = ()


@dataclass(frozen=True, kw_only=True)
class Pins:
    """The lattice of a pin-fin sink. Rows follow each other along the first axis of the fins' box."""

    section: Literal["round", "square"]  # "square" covers rectangles
    rows: int
    columns: int  # pins in a full row
    length: float  # of a pin, along the first axis
    row_pitch: float
    staggered: bool = False  # every second row is shifted by half a pitch


@dataclass(frozen=True, kw_only=True)
class Cores:
    """The pipes, or the one core, on which sheets are stacked. They run along the second axis of the fins' box."""

    count: int
    section: float  # of all together
    lead: float  # their mean length from the base to the first sheet
    reach: float  # the height of the straight fin that is as efficient as the sheets
    bars: tuple[Box, ...]  # straight pieces of the same section, from the base through the stack
    conductivity: float | None = None  # where they are heat pipes; otherwise they are of the part's material


@dataclass(frozen=True, kw_only=True)
class Fins:
    """A heat sink, as its base and the volume that its fins occupy.

    `box` is the tight envelope of the fins. Its first axis runs along the channels, its second across
    them, and its third from the base to the tips. `base` has the same axes and ends where `box` starts.
    Plate fins and full rows of pins are flush with the sides of `box`.

    A radial sink's first axis is that of its core. Its `box` bounds the cylinder through the fins' tips,
    its `base` bounds the core, and its `gap` is taken at half the fins' height.

    Sheets that are stacked on `cores` are plates that stand on no base, and `height` is their width. Their
    `base` is the foot from which the cores come; it has axes of its own, the third pointing to the stack.
    """

    type: Literal["plate", "pin", "radial", "irregular"]
    count: int
    thickness: float  # mean over the height, across the channels
    gap: float  # mean clear distance across the channels
    height: float  # from the base to the tips
    box: Box
    base: Box
    porosity: float  # air's share of the volume that the block replaces
    wetted_area: float  # of the fins and of the base between them
    pins: Pins | None = None
    # Irregular sinks, along each axis of `box`: the passages' size, and the share of the face that is open.
    hydraulic_diameter: Vector | None = None
    open_fraction: Vector | None = None
    cores: Cores | None = None


Geometry = Box | Round | Surface | Fins
