"""The air around a layout, and a first guess of how warm the layout runs."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from compactgen.airflow.fans import is_fan_driven, stirring
from compactgen.airflow.space import duct_of
from compactgen.geometry import Box
from compactgen.model import Conditions, Layout
from compactgen.physics.air import Air, air
from compactgen.physics.boundary_layer import buoyant_velocity, mean_coefficient, mixed_velocity
from compactgen.physics.surfaces import black_coefficient
from compactgen.rating.enclosure import InsideAir, inside_air
from compactgen.spatial.boxes import Boxes, Floats

_THICK_LAYERS = 0.15


@dataclass(frozen=True, eq=False)
class Stream:
    """The guessed values set directions and secondary lengths; no temperature is taken from them."""

    conditions: Conditions  # whose ambient is the inside air, in an enclosure
    inside: InsideAir | None
    duct: Box | None
    blown: Floats  # the velocity that the surroundings impose; 0 where fans drive the air
    rise: float  # guessed; negative where the layout is colder than the air
    film: Air
    length: float
    forced: Floats  # the typical velocity of the stream or the fans
    lift: Floats  # gravity, pointing the way that the plumes go

    @property
    def surroundings(self) -> float:
        """The temperature that the surfaces radiate to."""
        return self.inside.wall if self.inside else self.conditions.ambient

    @cached_property
    def speed(self) -> float:
        """Of the forced flow."""
        return math.hypot(*self.forced)

    @cached_property
    def typical_speed(self) -> float:
        """Of the forced and the buoyant flow together; in weightless air, that of diffusion."""
        buoyant = self.buoyant_speed(math.hypot(*self.lift), self.length)
        return math.hypot(self.speed, buoyant / 2, self.film.kinematic_viscosity / self.length)

    @property
    def forced_share(self) -> float:
        """How much of the air's speed the stream and the fans give it."""
        return self.speed / self.typical_speed

    def thick_layer_gain(self, rise: float) -> float:
        """The factor on the conductivity of the air's cells, for open air that creeps past solids at `rise`.

        Where a boundary layer is about as thick as its body is long, the cells pass a tenth less heat than
        Culham's Eq. 1. This makes that up for Peclet numbers from 0.1 to 150, and is set on the paper's cases.
        """
        buoyant = math.sqrt(math.hypot(*self.lift) * abs(rise) / self.conditions.ambient * self.length / 2)
        fluid = air(self.conditions.ambient + rise / 2, self.conditions.pressure)
        peclet = math.hypot(self.speed, buoyant) / 2 * self.length * fluid.heat_capacity / fluid.conductivity
        open_air = not (self.inside or self.duct)
        return 1 + open_air * _THICK_LAYERS * peclet / (peclet + 0.1) / (1 + (peclet / 150) ** 2)

    def buoyant_speed(self, gravity: float, length: float) -> float:
        """The effective velocity halfway up a wall of that length at the guessed rise."""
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
    """The scales of a layout whose parts and boards have these `boxes`."""
    conditions, inside = layout.conditions, inside_air(layout) if layout.enclosure else None
    if inside:
        conditions = replace(conditions, ambient=inside.air, velocity=0.0, ducted=False)
    stated = conditions.velocity * np.array(conditions.flow or (0.0, 0.0, 0.0))
    forced = stated if stated.any() else stirring(layout)
    length = math.sqrt(np.max(boxes.size.prod(axis=1) / boxes.size.min(axis=1), initial=1e-12))
    rise = _guess_rise(layout, replace(conditions, velocity=math.hypot(*forced)), length)
    return Stream(
        conditions=conditions,
        inside=inside,
        duct=duct_of(layout),
        blown=stated * (not is_fan_driven(layout)),
        rise=rise,
        film=air(conditions.ambient + rise / 2, conditions.pressure),
        length=length,
        forced=forced,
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
