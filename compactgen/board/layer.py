"""The air over one face of a board: from the wall's temperatures to its heat fluxes."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from compactgen.board.boxes import Floats
from compactgen.board.channel import Channel
from compactgen.board.grid import Grid, area_and_perimeter
from compactgen.board.stream import Stream, within_plane
from compactgen.physics import boundary_layer as laminar
from compactgen.physics.air import Air, air

_STILL = 1e-12  # m/s; keeps the resistance of air at rest finite


@dataclass(frozen=True, eq=False)
class Cooling:
    """One value a cell, unless it is a float."""

    film: Air
    flux: Floats  # W/m2, to air at the ambient temperature
    own: Floats  # the coefficient of a cell that alone is warmer
    mean: Floats  # the coefficient under a uniform flux
    moving: Floats  # the share of `mean` that is the boundary layer's, times distance^(1/3)
    uniform: float  # the rest of it: the diffusive limit, and flow normal to the board
    diffusive: float
    induced: Floats  # the effective velocity of buoyancy


class Layer:
    """Culham's Eq. 6 along each column of cells, inverted once, so that it gives fluxes from temperatures."""

    def __init__(
        self, grid: Grid, side: int, stream: Stream, channel: Channel, diffusive: float, slowing: Floats
    ) -> None:
        """`diffusive` is the diffusive limit's h / k, and `slowing` each cell's share of the forced speed."""
        self.grid, self.stream, self.channel = grid, stream, channel
        outward = side * grid.frame[2]
        forced, lift = (within_plane(drive, outward) for drive in (stream.forced, stream.lift))
        self.speed, self.gravity = math.hypot(*forced), math.hypot(*lift)
        self.directed = bool(self.speed or self.gravity)
        self.opposed = bool(forced @ lift < -0.5 * self.speed * self.gravity)
        self.impinging = -float(stream.forced @ outward)
        self.outward_lift = float(stream.lift @ outward)

        self.wet = 1.0 * (grid.inside > grid.inside.max() / 2).reshape(grid.shape)
        self.distance = (np.maximum(np.cumsum(self.wet, axis=0), 1.0) - 0.5) * grid.step[0]
        self._past_centre = np.where(self.distance < grid.step[0], 1 - 0.5**1.2, 0.5)  # T ~ x^(1/5) at the edge
        self.length = float(self.wet.sum(axis=0).max() * grid.step[0])
        area, self.perimeter = area_and_perimeter(grid.board)
        self.level_length = area / self.perimeter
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
        uniform = (along**4 + self._normal_flow(rise, film) ** 4) ** 0.25 - along + diffusive
        if inside := self.stream.inside:  # near walls take heat straight across the gap
            moving, local, uniform = (inside.convection_gain * value for value in (moving, local, uniform))
        return Cooling(
            film=film,
            flux=(self._inverse @ (wall * moving) + uniform * wall).ravel(),
            own=(self._inverse[0, 0] * moving + uniform).ravel(),
            mean=(local + uniform).ravel(),
            moving=moving.ravel(),
            uniform=uniform,
            diffusive=diffusive,
            induced=induced.ravel(),
        )

    def _induced(self, wall: Floats, film: Air) -> Floats:
        """Buoyancy builds up along the columns where they point upward; elsewhere its mean is taken."""
        if not self.gravity:
            return np.zeros_like(wall)
        scale = self.gravity / film.temperature
        upward = float(self.stream.lift @ self.grid.frame[0]) > 0.7 * self.gravity
        if upward:
            lift = scale * self.grid.step[0] * (np.cumsum(wall, axis=0) - self._past_centre * wall)
        else:
            lift = np.full_like(wall, scale * self.stream.length / 2 * wall.sum() / self.wet.sum())
        return laminar.buoyant_velocity(lift, film.prandtl)

    def _normal_flow(self, rise: float, film: Air) -> float:
        """The coefficient of buoyancy and of forced flow along the face's normal, which META leaves out."""
        length = self.level_length
        rayleigh = film.rayleigh(rise, length, abs(self.outward_lift))
        rises = self.outward_lift * rise * self.stream.rise > 0
        natural = laminar.level_plate_nusselt(rayleigh, film.prandtl, rises) * film.conductivity / length
        forced = float(laminar.mean_coefficient(4 * length, abs(self.impinging), film))
        return (natural**3 + (forced if self.impinging > 0 else forced / 2) ** 3) ** (1 / 3) * (1 - self.filling)

    def _confinement(self, channel: Channel) -> tuple[float, float, float]:
        """How far the layer fills the channel, the gain in velocity, and the warming of the bulk.

        The blend of the boundary layer with the filled channel, and the gain, are Teertstra's (1999).
        The warming is per flux and length, in the units of `step_responses`.
        """
        if math.isinf(channel.gap):
            return 0.0, 1.0, 0.0
        stream, film, gap = self.stream, self.stream.film, max(channel.gap, 1e-4)
        viscosity = film.kinematic_viscosity
        buoyant = stream.buoyant_speed(self.gravity, self.length)
        drawn = min(film.grashof(stream.rise, gap, math.hypot(*stream.lift)) * viscosity / (12 * gap), buoyant)
        gain = 1 + 3.65 * math.sqrt(viscosity * self.length / self.speed) / gap if self.speed else 1.0
        velocity = float(laminar.mixed_velocity(self.speed * gain, buoyant)) + _STILL
        wall = float(laminar.wall_resistance(self.length / 2, velocity, film))
        capacity = film.heat_capacity * (max(self.speed, drawn) + _STILL) * channel.depth
        ratio = (self.length / 2) ** (2 / 3) / (capacity * wall)
        filling = (math.cbrt(1 + ratio**3) - 1) / ratio
        return filling, gain, filling / (capacity * wall)


def _inverse_response(rows: int, step: float, bulk: float) -> Floats:
    response = laminar.step_responses(rows, step) + bulk * step * np.where(np.arange(rows), 1.0, 0.5)
    return np.linalg.inv(downstream(response)).astype(float)


def downstream(response: Floats) -> Floats:
    """The matrix whose entry (i, j) is `response[i - j]`, and 0 where cell i lies upstream of cell j."""
    apart = np.subtract.outer(np.arange(len(response)), np.arange(len(response)))
    return response[apart] * (apart >= 0)
