"""The air over one face of a board: from the wall's temperatures to its heat fluxes."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from compactgen.board.channel import Channel
from compactgen.board.grid import BoardGrid, area_and_perimeter
from compactgen.board.stream import Stream, within_plane
from compactgen.physics import boundary_layer as laminar
from compactgen.physics import cuboid
from compactgen.physics.air import Air, air
from compactgen.spatial.boxes import Floats

_STILL = 1e-12  # m/s; keeps the resistance of air at rest finite


@dataclass(frozen=True, eq=False)
class Cooling:
    """One value a cell, unless it is a float."""

    film: Air
    flux: Floats  # W/m2, to air at the ambient temperature
    own: Floats  # the coefficient of a cell that alone is warmer
    mean: Floats  # the coefficient under a uniform flux
    moving: Floats  # the share of `mean` that is the boundary layer's, times distance^(1/3)
    uniform: Floats  # the rest of it: the diffusive limit, and flow normal to the board
    diffusive: float
    induced: Floats  # the effective velocity of buoyancy


class Layer:
    """Culham's Eq. 6 along each column of cells, inverted once, so that it gives fluxes from temperatures."""

    def __init__(
        self, grid: BoardGrid, side: int, stream: Stream, channel: Channel, diffusive: float, slowing: Floats
    ) -> None:
        """`diffusive` is the diffusive limit's h / k, and `slowing` each cell's share of the forced speed."""
        self.grid, self.stream, self.channel = grid, stream, channel
        outward = side * grid.frame[2]
        forced, lift = (within_plane(drive, outward) for drive in (stream.forced, stream.lift))
        self.speed, self.gravity = math.hypot(*forced), math.hypot(*lift)
        self.directed = bool(self.speed or self.gravity)
        self.opposed = bool(forced @ lift < -0.5 * self.speed * self.gravity)
        self.impinging, self.outward_lift = -_along(stream.forced, outward), _along(stream.lift, outward)

        self.wet = 1.0 * (grid.inside > grid.inside.max() / 2).reshape(grid.shape)
        self.distance = (np.maximum(np.cumsum(self.wet, axis=0), 1.0) - 0.5) * grid.step[0]
        self._past_centre = np.where(self.distance < grid.step[0], 1 - 0.5**1.2, 0.5)  # T ~ x^(1/5) at the edge
        self.length = float(self.wet.sum(axis=0).max() * grid.step[0])
        self._upward = float(lift @ grid.frame[0]) > 0.7 * self.gravity
        self._area, self.perimeter = area_and_perimeter(grid.board)
        # A level plate's layer starts at its rim, and its coefficient falls as the distance to the power 2/5.
        rim = grid.from_rim.reshape(grid.shape) ** -0.4 if self.outward_lift else np.ones(grid.shape)
        self._rim_weight = rim * self.wet.sum() / np.vdot(rim, self.wet)
        self.filling, self.crowding, bulk = self._confinement(channel)
        self.diffusive = diffusive * (1 - self.filling)
        self.forced = self.speed * self.crowding * slowing.reshape(grid.shape)
        self._inverse = _inverse_response(grid.shape[0], float(grid.step[0]), bulk)
        self._unit_flux = 1 / (np.cbrt(self.distance) + bulk * self.distance)

    def cooling(self, wall: Floats) -> Cooling:
        """`wall` is each cell's rise over the ambient."""
        grid, conditions = self.grid, self.stream.conditions
        wall = wall.reshape(grid.shape) * self.wet
        rise = float(wall.sum() / self.wet.sum())
        film = air(conditions.ambient + rise / 2, conditions.pressure)
        induced = self._induced(wall, film)
        velocity = laminar.mixed_velocity(self.forced, induced, self.opposed) if self.gravity else self.forced
        moving = 1 / laminar.wall_resistance(self.distance, velocity + _STILL, film)
        local = moving * self._unit_flux
        along = float(np.vdot(local, self.wet) / self.wet.sum())

        # Conduction adds to buoyant flow as in Culham's Eq. 1; under forced flow it counts for less.
        still = self.diffusive * film.conductivity
        blown = float(laminar.mean_coefficient(self.length, conditions.velocity, film))
        diffusive = still * math.sqrt(still / (still + 2 * blown)) if still else 0.0
        normal = (along**4 + self._normal_flow(rise, film) ** 4) ** 0.25 - along
        uniform = normal * self._rim_weight + diffusive
        if inside := self.stream.inside:  # near walls take heat straight across the gap
            moving, local, uniform = (inside.convection_gain * value for value in (moving, local, uniform))
        return Cooling(
            film=film,
            flux=(self._inverse @ (wall * moving) + uniform * wall).ravel(),
            own=(self._inverse[0, 0] * moving + uniform).ravel(),
            mean=(local + uniform).ravel(),
            moving=moving.ravel(),
            uniform=uniform.ravel(),
            diffusive=diffusive,
            induced=induced.ravel(),
        )

    def _induced(self, wall: Floats, film: Air) -> Floats:
        """Buoyancy builds up along the columns where they point upward; elsewhere its mean is taken.

        Eq. 8 takes the local rise times the distance. That is 1 to 1.2 times the rise's integral on walls from
        even temperature to even flux, and is held within those bounds on hot spots and in their plumes.
        """
        if not self.gravity:
            return np.zeros_like(wall)
        if self._upward:
            gathered = np.abs(np.cumsum(wall, axis=0) - self._past_centre * wall) * self.grid.step[0]
            lift = np.clip(np.abs(wall) * self.distance, gathered, 1.2 * gathered)
        else:
            lift = np.full_like(wall, self.stream.length / 2 * wall.sum() / self.wet.sum())
        return laminar.buoyant_velocity(self.gravity / film.temperature * lift, film.prandtl)

    def _normal_flow(self, rise: float, film: Air) -> float:
        """The mean coefficient of buoyancy and of forced flow along the face's normal, which META leaves out.

        Of a level plate's heat, the face whose plume rises gives two thirds, as does a face that meets a stream.
        """
        length, width, _ = self.grid.board.box.size
        root = math.sqrt(2 * self._area)
        rayleigh = film.rayleigh(rise, root, abs(self.outward_lift))
        nusselt = cuboid.nusselt(0.0, cuboid.cuboid_gravity((length, width, 0.0)), rayleigh, film.prandtl)
        natural = nusselt * film.conductivity / root * (4 if self.outward_lift > 0 else 2) / 3
        forced = float(laminar.mean_coefficient(4 * self._area / self.perimeter, abs(self.impinging), film))
        return (natural**3 + (forced if self.impinging > 0 else forced / 2) ** 3) ** (1 / 3) * (1 - self.filling)

    def _confinement(self, channel: Channel) -> tuple[float, float, float]:
        """How far the layer fills the channel, the gain in velocity, and the warming of the bulk.

        The gain and the blend with the filled channel are Teertstra's (1999) in forced flow. In buoyant flow
        the blend is Bar-Cohen and Rohsenow's. The warming is in the units of `step_responses`, per length.
        """
        if math.isinf(channel.gap):
            return 0.0, 1.0, 0.0
        stream, film, gap = self.stream, self.stream.film, max(channel.gap, 1e-4)
        viscosity = film.kinematic_viscosity
        buoyant = stream.buoyant_speed(self.gravity, self.length)
        viscous = film.grashof(stream.rise, gap, math.hypot(*stream.lift)) * viscosity / (12 * gap)
        draught = viscous * buoyant / (viscous + buoyant + _STILL)
        gain = 1 + 3.65 * math.sqrt(viscosity * self.length / self.speed) / gap if self.speed else 1.0
        velocity = float(laminar.mixed_velocity(self.speed * gain, buoyant)) + _STILL
        wall = float(laminar.wall_resistance(self.length / 2, velocity, film))
        capacity = film.heat_capacity * (max(self.speed, draught) + _STILL) * channel.depth
        ratio = (self.length / 2) ** (2 / 3) / (capacity * wall)
        blend, ratio = (3, ratio) if self.speed > draught else (2, 2 * ratio)  # at the middle, or at the exit
        filling = ((1 + ratio**blend) ** (1 / blend) - 1) / ratio
        return filling, gain, filling / (capacity * wall)


def _along(drive: Floats, direction: Floats) -> float:
    """A vector's component, or 0 where that is rounding."""
    component = float(drive @ direction)
    return component if component**2 > 1e-10 * (drive @ drive) else 0.0


def _inverse_response(rows: int, step: float, bulk: float) -> Floats:
    response = laminar.step_responses(rows, step) + bulk * step
    return np.linalg.inv(downstream(response)).astype(float)


def downstream(response: Floats) -> Floats:
    """The matrix whose entry (i, j) is `response[i - j]`, and 0 where cell i lies upstream of cell j."""
    apart = np.subtract.outer(np.arange(len(response)), np.arange(len(response)))
    return response[apart] * (apart >= 0)
