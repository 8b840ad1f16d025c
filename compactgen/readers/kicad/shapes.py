"""KiCad's graphics as points. A point is a complex number, in mm, with y pointing down as in the file."""

from __future__ import annotations

import cmath
import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from compactgen.readers.kicad.expressions import Node
from compactgen.spatial.raster import signed_area

Points = NDArray[np.complex128]

GRAPHICS = tuple(
    f"{owner}_{kind}" for owner in ("gr", "fp") for kind in ("line", "arc", "circle", "rect", "poly", "curve")
)
_STEP = math.pi / 16  # between the points of an arc
_HALF_TURN = np.exp(1j * np.linspace(-math.pi / 2, math.pi / 2, 13))
_QUARTER_TURN = _HALF_TURN[6:]


@dataclass(frozen=True)
class Pose:
    """Where a footprint or a pad lies."""

    at: complex = 0j
    turn: complex = 1 + 0j

    @classmethod
    def of(cls, node: Node) -> Pose:
        """KiCad's angles run anticlockwise on the screen."""
        x, y, degrees = node.numbers("at", 3, (0.0,))
        return cls(complex(x, y), cmath.rect(1.0, -math.radians(degrees)))

    def __call__(self, points: Points) -> Points:
        return self.at + self.turn * points


def point(node: Node, name: str) -> complex:
    return complex(*node.numbers(name, 2))


def circle(centre: complex, radius: float) -> Points:
    return centre + radius * np.exp(1j * _STEP * np.arange(round(2 * math.pi / _STEP)))


def arc(node: Node) -> Points:
    """Through its start, mid and end."""
    start, mid, end = (point(node, name) for name in ("start", "mid", "end"))
    one, two = mid - start, end - start
    twist = (one.conjugate() * two).imag
    if abs(twist) < 1e-9:
        return np.array([start, end]) if abs(two) > 1e-6 else circle(start + one / 2, abs(one) / 2)
    centre = start + 1j * (abs(two) ** 2 * one - abs(one) ** 2 * two) / (2 * twist)
    sweep = math.copysign(
        (math.copysign(1, twist) * cmath.phase((end - centre) / (start - centre))) % math.tau, twist
    )
    return centre + (start - centre) * np.exp(1j * np.linspace(0, sweep, math.ceil(abs(sweep) / _STEP) + 1))


def listed_points(node: Node) -> Points:
    """Those of its (pts ...), with any arcs among them."""
    found = node.find("pts")
    if found is None:
        raise node.error(f"{node.name} has no points")
    points: list[complex] = []
    for entry in found.points:
        if not isinstance(entry, Node):
            points.append(complex(found.number(entry[0]), found.number(entry[1])))
        else:
            points += arc(entry).tolist()
    return np.array(points, dtype=complex)


def trace(node: Node) -> tuple[Points, bool]:
    """The centre line of a graphic or a track, and whether it is closed."""
    kind = node.name.rpartition("_")[2]
    if kind == "arc":
        return arc(node), False
    if kind == "circle":
        centre = point(node, "center")
        return circle(centre, abs(point(node, "end") - centre)), True
    if kind == "poly":
        return listed_points(node), True
    if kind == "curve":
        controls, t = listed_points(node), np.linspace(0, 1, 17)
        if len(controls) != 4:
            raise node.error("a curve needs four points")
        return np.array([(1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t**2 * (1 - t), t**3]).T @ controls, False
    start, end = point(node, "start"), point(node, "end")
    if kind == "rect":
        return np.array([start, complex(end.real, start.imag), end, complex(start.real, end.imag)]), True
    return np.array([start, end]), False


def inked(node: Node) -> list[Points]:
    """The polygons that a graphic or a track covers."""
    points, closed = trace(node)
    (width,) = (node.find("stroke") or node).numbers("width", 1, (0.0,))
    solid = node.says("fill") or (node.find("fill") is None and (node.name.endswith("poly") or not width))
    polygons = [points] if closed and solid else []
    if width > 0 and len(points):
        ends = np.append(points, points[0]) if closed else points
        ahead = width / 2 * np.exp(1j * np.angle(np.diff(ends)))[:, None] * _HALF_TURN
        polygons += list(np.hstack([ends[1:, None] + ahead, ends[:-1, None] - ahead]))
    return polygons


def rounded_rectangle(size: complex, radius: float) -> Points:
    """About the origin. With a radius of half its shorter side it is an oval or a circle."""
    reach = size / 2 - radius * (1 + 1j)
    corners = np.array([reach, -reach.conjugate(), -reach, reach.conjugate()])
    return (corners[:, None] + radius * np.outer([1, 1j, -1, -1j], _QUARTER_TURN)).ravel() if radius else corners


def bounds(points: Points) -> tuple[complex, complex]:
    """The centre and the size of the box around some points."""
    low, high = complex(points.real.min(), points.imag.min()), complex(points.real.max(), points.imag.max())
    return (low + high) / 2, high - low


def area_of(polygon: Points) -> float:
    return abs(signed_area(np.c_[polygon.real, polygon.imag]))
