"""Fans and grilles on the faces of the air's cells."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from compactgen.airflow.mesh import Mesh
from compactgen.airflow.space import Extents
from compactgen.model import Fan, Layout
from compactgen.spatial.boxes import THINNEST, Floats, Indices

_STIFFNESS = 2e3  # the pressure, over rho u^2, that would stop a fan of fixed flow
_AT_THE_END = 0.1  # of its shorter side: how near a duct's end a fan or grille sits in a wall


@dataclass(frozen=True, eq=False)
class FanFaces:
    """A fan as a step in pressure across the faces in its middle plane."""

    fan: Fan
    axis: int
    sign: float
    cell: Indices
    area: Floats  # of each face, within the fan

    def flow(self, velocity: Floats) -> float:
        """The m3/s that it moves."""
        return self.sign * float(velocity[self.axis, self.cell] @ self.area)

    def push(self, velocity: Floats, density: float) -> tuple[Floats, Floats]:
        """The force in N on each face, and its fall per m/s. Each face follows the curve's tangent at the flow."""
        section, flow = float(self.area.sum()), self.flow(velocity)
        if self.fan.curve:
            flows, pressures = np.array(self.fan.curve, dtype=float).T
            pressures, gentlest = np.minimum.accumulate(pressures), 0.1 * pressures.max() / flows.max()
            falls = np.maximum(-np.diff(pressures) / np.maximum(np.diff(flows), 1e-6 * flows.max()), 0.0)
            piece = int(np.clip(np.searchsorted(flows, flow) - 1, 0, max(len(falls) - 1, 0)))
            fall = float(falls[piece]) if len(falls) else _STIFFNESS * gentlest
            pressure, fall = pressures[piece] - fall * (flow - flows[piece]), max(fall, gentlest)
        else:
            rate = self.fan.flow_rate or 0.0
            fall = _STIFFNESS * density * abs(rate) / section**2
            pressure = fall * (rate - flow)
        local = self.sign * velocity[self.axis, self.cell] * section
        return self.sign * self.area * (pressure - fall * (local - flow)), self.area * fall * section


def fan_faces(mesh: Mesh, layout: Layout) -> list[FanFaces]:
    """The fans that lie within the air, each blowing along the axis that is nearest to its own."""
    found = []
    for index, fan in enumerate(layout.fans):
        direction = mesh.space.frame @ fan.box.axes[2]
        axis = int(np.abs(direction).argmax())
        cell, area = _plane(mesh, mesh.space.fans[index : index + 1], axis)
        inner = ~(mesh.rim[:, axis, cell] & mesh.space.walled[:, axis, None]).any(axis=0)
        if inner.any():
            found.append(FanFaces(fan, axis, float(np.sign(direction[axis])), cell[inner], area[inner]))
    return found


def resistance_drag(mesh: Mesh, layout: Layout) -> tuple[Floats, Floats]:
    """The faces' drag from grilles and porous volumes: the force is mu u times the first, rho u^2 the second."""
    viscous, inertial = np.zeros((2, 3, mesh.cells))
    items, boxes = layout.flow_resistances, mesh.space.resistances
    if not items:
        return viscous, inertial
    turn = (np.array([item.box.axes for item in items]) @ mesh.space.frame.T) ** 2
    flat = np.array([item.box.size for item in items]) == 0
    counted = np.where(flat.any(axis=1, keepdims=True), flat / THINNEST, 1.0)
    darcy = np.einsum("nij,ni->nj", turn, counted * [item.darcy for item in items])
    forchheimer = np.einsum("nij,ni->nj", turn, counted * [item.forchheimer for item in items])
    volumes = np.maximum([item.box.size for item in items], THINNEST).prod(axis=1) / boxes.size.prod(axis=1)
    for axis in range(3):
        cover = mesh.cover(boxes, axis)
        volume = cover.size.prod(axis=0) * volumes[cover.owner]
        viscous[axis] = mesh.total(cover.cell, volume * darcy[cover.owner, axis])
        inertial[axis] = mesh.total(cover.cell, volume * forchheimer[cover.owner, axis] / 2)
    return viscous, inertial


def end_walls(mesh: Mesh, layout: Layout) -> Floats:
    """The share of each face that is left open, where fans or grilles sit in a wall at a duct's end."""
    space, left = mesh.space, np.ones((3, mesh.cells))
    if (axis := space.along) is None or not layout.domain:
        return left
    devices = space.fans + space.resistances
    sides = np.delete(devices.size, axis, axis=1).min(axis=1)
    facing = np.r_[
        [abs(space.frame[axis] @ fan.box.axes[2]) > 0.7 for fan in layout.fans],
        space.resistances.size[:, axis] < 2 * THINNEST,
    ].astype(bool)
    for end in space.rough[:, axis]:
        away = np.maximum(devices.low[:, axis] - end, end - devices.high[:, axis])
        if (chosen := np.flatnonzero(facing & (away < _AT_THE_END * sides))).size:
            holes = devices[chosen]
            holes.low[:, axis], holes.high[:, axis] = holes.low[0, axis], holes.high[0, axis]
            cell, area = _plane(mesh, holes, axis)
            if len(cell):
                wall = (mesh.index[axis] == mesh.index[axis, cell[0]]) & (mesh.area[axis] > 0)
                left[axis, wall] = np.minimum(mesh.total(cell, area)[wall] / mesh.area[axis, wall], 1.0)
    return left


def _plane(mesh: Mesh, boxes: Extents, axis: int) -> tuple[Indices, Floats]:
    """The faces across `axis` that are nearest to the boxes' middle planes, and their areas within the boxes."""
    low, high, lines = boxes.low.copy(), boxes.high.copy(), mesh.lines[axis][1:-1]
    middle = (low[:, axis] + high[:, axis]) / 2
    nearest = lines[np.abs(lines - middle[:, None]).argmin(axis=1)]
    low[:, axis], high[:, axis] = nearest - 1e-9, nearest + 1e-9
    cover = mesh.cover(Extents(low, high), axis)
    return cover.cell, cover.size.prod(axis=0) / cover.size[axis]
