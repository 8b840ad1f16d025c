"""The mixing that unsteady wakes and jets give, as an eddy viscosity for a steady, otherwise laminar case.

Behind a part of a centimetre in a stream of a few m/s the flow sheds vortices, which a steady solver leaves out.
Free wakes and jets mix as if by an even eddy viscosity,

    nu_t = 0.02 (U D - 500 nu)      in m2/s,

with U the speed and D the width of what makes them. 0.02 lies between the constants of the plane wake and the round
jet (Schlichting, Boundary-Layer Theory), and below Re = 500 the wake of a body on a wall is taken as steady.
It fades beside the wake, and with the square of the distance toward a wall.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from compactgen.case.cells import Cells
from compactgen.case.domain import WALLED
from compactgen.case.grid import Grid, Mask
from compactgen.case.pieces import Floats, nearest_axis
from compactgen.case.scales import fan_speed
from compactgen.case.scene import Scene
from compactgen.model import Fan

MIXING = 0.02
ONSET = 500.0
SPREAD = 0.1  # of a wake's edge, over the distance behind its start
LENGTH = 12.0  # in widths, over which it dies away
FINS = 0.5  # the share of the speed that counts behind fins, as air passes through them
FAN_DUTY = 0.6  # a fan's usual flow, over its free delivery
WALL = 0.4  # in widths; nearer to a wall, the eddies are damped


@dataclass(frozen=True, eq=False)
class Stirrer:
    """A box from which a wake or a jet runs along one of the grid's axes."""

    low: Floats
    high: Floats
    axis: int
    sign: int
    speed: float

    @property
    def width(self) -> float:
        """The root of its frontal area; of a slender one, twice its shorter side."""
        sides = np.delete(self.high - self.low, self.axis)
        return float(min(np.sqrt(sides.prod()), 2 * sides.min()))

    def strength(self, viscosity: float) -> float:
        return MIXING * max(self.speed * self.width - ONSET * viscosity, 0.0)


def stirrers(scene: Scene) -> list[Stirrer]:
    """The fans and the parts of a laminar board whose jets and wakes are unsteady."""
    if scene.turbulence or not scene.model.boards:
        return []
    found, domain = [], scene.domain
    speed = scene.regime.speed * bool(domain.flow.any())
    way = domain.flow_axis, int(np.sign(domain.flow[domain.flow_axis]))
    for piece in scene.pieces:
        if isinstance(fan := piece.owner, Fan):
            jet = fan_speed(fan) * (1.0 if fan.flow_rate else FAN_DUTY)
            found.append(Stirrer(piece.low, piece.high, *nearest_axis(scene.frame, fan.box.axes[2]), jet))
        elif piece.role in ("body", "envelope"):
            found.append(Stirrer(piece.low, piece.high, *way, speed * (1.0 if piece.role == "body" else FINS)))
    return [stirrer for stirrer in found if stirrer.strength(scene.regime.air.kinematic_viscosity)]


def mixing(scene: Scene, cells: Cells) -> Floats:
    """The eddy viscosity in each cell. The air between fins has none, so a sink counts as a wall."""
    if not (found := stirrers(scene)):
        return np.zeros(scene.grid.shape)
    free = cells.air.copy()
    for zone in cells.zones:
        if zone.piece.role == "envelope":
            free[scene.grid.window(zone.piece.low, zone.piece.high)] = False
    walled = [number for number, side in enumerate(scene.domain.sides) if side in WALLED]
    clearance = wall_distance(scene.grid, free, walled)
    return eddy_viscosity(scene.grid, clearance, found, scene.regime.air.kinematic_viscosity)


def eddy_viscosity(grid: Grid, clearance: Floats, stirrers: Iterable[Stirrer], viscosity: float) -> Floats:
    """In each cell, that of the strongest wake there. `clearance` is the distance from the walls."""
    found = np.zeros(grid.shape)
    for stirrer in stirrers:
        if not (strength := stirrer.strength(viscosity)):
            continue
        axis, width = stirrer.axis, stirrer.width
        reach = np.where(np.arange(3) == axis, 2 * LENGTH, 4.0) * width
        window = grid.window(stirrer.low - reach, stirrer.high + reach)
        places = np.ix_(*(centres[part] for centres, part in zip(grid.centres, window, strict=True)))
        behind = stirrer.sign * (places[axis] - (stirrer.low, stirrer.high)[stirrer.sign > 0][axis]) / width
        beside = sum(
            np.maximum(np.maximum(stirrer.low[other] - at, at - stirrer.high[other]), 0) ** 2
            for other, at in enumerate(places)
            if other != axis
        )
        edge = width * (0.25 + SPREAD * np.maximum(behind, 0))
        shape = np.clip(0.5 + behind, 0, 1) * np.exp(-((behind / LENGTH) ** 2) - beside / edge**2)
        damping = np.minimum(clearance[window] / (WALL * width), 1) ** 2
        found[window] = np.maximum(found[window], strength * shape * damping)
    return found


def wall_distance(grid: Grid, free: Mask, walled: Iterable[int]) -> Floats:
    """From each free cell to the nearest other one along an axis, or to one of the `walled` sides of the grid."""
    distance, walled = np.full(grid.shape, np.inf), set(walled)
    for side in range(6):
        axis, sign = side // 2, 1 - 2 * (side % 2)
        nodes, centres = sign * grid.nodes[axis][::sign], sign * grid.centres[axis][::sign]
        walls = np.where(
            np.moveaxis(free, axis, -1)[..., ::sign], nodes[0] if side in walled else -np.inf, nodes[1:]
        )
        gaps = centres - np.maximum.accumulate(walls, axis=-1)
        distance = np.minimum(distance, np.moveaxis(gaps[..., ::sign], -1, axis))
    return np.maximum(distance, 0)
