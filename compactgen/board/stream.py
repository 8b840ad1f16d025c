"""The air around a layout, and a first guess of how warm the layout runs."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from compactgen.geometry import Box, vector
from compactgen.model import Conditions, Layout
from compactgen.physics.air import Air, air
from compactgen.physics.boundary_layer import buoyant_velocity, mean_coefficient, mixed_velocity
from compactgen.physics.surfaces import black_coefficient
from compactgen.rating.enclosure import InsideAir, inside_air
from compactgen.spatial.boxes import Boxes, Floats


@dataclass(frozen=True, eq=False)
class Stream:
    """The guessed values set directions and secondary lengths; no temperature is taken from them."""

    conditions: Conditions  # whose ambient is the inside air, in an enclosure
    inside: InsideAir | None
    duct: Box | None
    rise: float  # guessed; negative where the layout is colder than the air
    film: Air
    length: float
    forced: Floats  # velocity vector
    lift: Floats  # gravity, pointing the way that the plumes go

    @property
    def surroundings(self) -> float:
        """The temperature that the surfaces radiate to."""
        return self.inside.wall if self.inside else self.conditions.ambient

    def buoyant_speed(self, gravity: float, length: float) -> float:
        return float(buoyant_velocity(gravity * self.rise / self.film.temperature * length / 2, self.film.prandtl))

    def drift(self, normal: Floats | None = None) -> tuple[Floats, float]:
        """The direction of the stronger of the forced and the buoyant flow, and their joint speed.

        Given a plane's normal, it is the flow within that plane. The direction is 0 where there is none.
        """
        forced, lift = (within_plane(drive, normal) for drive in (self.forced, self.lift))
        speed, gravity = math.hypot(*forced), math.hypot(*lift)
        buoyant = self.buoyant_speed(gravity, self.length)
        direction = forced / speed if speed > buoyant else lift / (gravity or 1.0)
        return direction, float(mixed_velocity(speed, buoyant))

    @cached_property
    def layer(self) -> float:
        """The conduction thickness k / h of a typical boundary layer."""
        h = mean_coefficient(self.length, self.drift()[1], self.film)
        return float(1 / (h / self.film.conductivity + 2 / self.length))


def within_plane(drive: Floats, normal: Floats | None) -> Floats:
    """A vector's projection on a plane, or 0 where that is under a hundredth of it."""
    projected = drive if normal is None else drive - (drive @ normal) * normal
    return projected * (projected @ projected > 1e-4 * (drive @ drive))


def stream_of(layout: Layout, boxes: Boxes) -> Stream:
    conditions, inside = layout.conditions, inside_air(layout) if layout.enclosure else None
    if inside:
        conditions = replace(conditions, ambient=inside.air, velocity=0.0, ducted=False)
    length = math.sqrt(np.max(boxes.size.prod(axis=1) / boxes.size.min(axis=1), initial=1e-12))
    rise = _guess_rise(layout, conditions, length)
    return Stream(
        conditions=conditions,
        inside=inside,
        duct=_duct(layout, boxes) if conditions.ducted and conditions.velocity else None,
        rise=rise,
        film=air(conditions.ambient + rise / 2, conditions.pressure),
        length=length,
        forced=conditions.velocity * np.array(conditions.flow or (0.0, 0.0, 0.0)),
        lift=-math.copysign(1.0, rise) * np.array(conditions.gravity),
    )


def _guess_rise(layout: Layout, conditions: Conditions, length: float) -> float:
    """The rise of one isothermal plate with all the area and power, or the largest fixed rise."""
    areas = [(part.area / 2, part.emissivity) for part in layout.parts]
    areas += [(board.box.area, board.emissivity) for board in layout.boards]
    area, black_area = sum(size for size, _ in areas), sum(size * (emissivity or 0.0) for size, emissivity in areas)
    held = [part.surface_temperature for part in layout.parts if part.surface_temperature is not None]
    power = sum(part.power for part in layout.parts) + sum(board.power for board in layout.boards)
    fluid, gravity, rise = air(conditions.ambient, conditions.pressure), math.hypot(*conditions.gravity), 30.0
    for _ in range(4):
        buoyant = buoyant_velocity(gravity * rise / conditions.ambient * length / 2, fluid.prandtl)
        h = mean_coefficient(length, mixed_velocity(conditions.velocity, buoyant), fluid)
        black = black_coefficient(conditions.ambient + rise, conditions.ambient)
        conductance = float(h + 2 * fluid.conductivity / length) * area + black * black_area
        rise = min(max(power / (conductance or 1.0), 1e-9), 300.0)
    return max([rise, *(temperature - conditions.ambient for temperature in sorted(held))], key=abs)


def _duct(layout: Layout, boxes: Boxes) -> Box | None:
    """The domain, or else the shroud that is tight on a board or on several sinks."""
    sinks = [index for index, part in enumerate(layout.parts) if part.fins]
    if layout.domain or not (layout.boards or len(sinks) > 1):
        return layout.domain
    frame = boxes.axes[len(layout.parts) if layout.boards else sinks[0]]
    centre, extent = boxes.centre @ frame.T, boxes.extent(frame)
    low, high = (centre - extent / 2).min(axis=0), (centre + extent / 2).max(axis=0)
    return Box(vector(low @ frame), vector(high - low), (vector(frame[0]), vector(frame[1]), vector(frame[2])))
