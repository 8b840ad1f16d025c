"""The boundary layer on one face of a board: from the wall's temperatures to its heat fluxes."""

from __future__ import annotations

import math

import numpy as np

from compactgen.board.grid import BoardGrid, area_and_perimeter
from compactgen.board.stream import Stream, within_plane
from compactgen.physics import boundary_layer as laminar
from compactgen.physics import cuboid
from compactgen.physics.air import Air
from compactgen.spatial.boxes import Floats

_STILL = 1e-12  # m/s; keeps the resistance of air at rest finite


class Layer:
    """Eq. 6 of Culham, Yovanovich and Lee (1995) along each column of cells, inverted once.

    It holds for laminar flow, up to Re = 5e5 and Ra = 1e9 on the board's length.
    """

    def __init__(self, grid: BoardGrid, side: int, stream: Stream, diffusive: float) -> None:
        """`diffusive` is the diffusive limit's h / k."""
        self.grid, self.stream, self.diffusive = grid, stream, diffusive
        outward = side * grid.frame[2]
        forced, lift = (within_plane(drive, outward) for drive in (stream.forced, stream.lift))
        self.speed, self.gravity = math.hypot(*forced), math.hypot(*lift)
        self.opposed = bool(forced @ lift < -0.5 * self.speed * self.gravity)
        self.impinging, self.outward_lift = -_along(stream.forced, outward), _along(stream.lift, outward)
        self._in_plane = stream.forced_share * self.speed / (stream.speed or 1.0)

        self.wet = 1.0 * (grid.inside > grid.inside.max() / 2).reshape(grid.shape)
        self.distance = (np.maximum(np.cumsum(self.wet, axis=0), 1.0) - 0.5) * grid.step[0]
        self._past_centre = np.where(self.distance < grid.step[0], 1 - 0.5**1.2, 0.5)  # T ~ x^(1/5) at the edge
        self.length = float(self.wet.sum(axis=0).max() * grid.step[0])
        self._upward = float(lift @ grid.frame[0]) > 0.7 * self.gravity
        self._area, self._perimeter = area_and_perimeter(grid.board)
        # A level plate's layer starts at its rim, and its coefficient falls as the distance to the power 2/5.
        rim = grid.from_rim.reshape(grid.shape) ** -0.4 if self.outward_lift else np.ones(grid.shape)
        self._rim_weight = rim * self.wet.sum() / np.vdot(rim, self.wet)
        self._inverse = _inverse_response(grid.shape[0], float(grid.step[0]))
        self._unit_flux = 1 / np.cbrt(self.distance)

    def cooling(self, wall: Floats, speed: Floats, film: Air) -> tuple[Floats, Floats, Floats]:
        """From each cell's rise over the air outside the layer, and that air's speed, three fields.

        They are the coefficient in W/(m2 K) under a uniform flux, the W/m2 that the wall's history upstream
        adds to it, and how much more the coefficient is for a cell that alone is warmer.
        """
        wall = wall.reshape(self.grid.shape) * self.wet
        velocity = self._in_plane * speed.reshape(wall.shape)
        if self.gravity:
            velocity = laminar.mixed_velocity(velocity, self._induced(wall, film), self.opposed)
        moving = 1 / laminar.wall_resistance(self.distance, velocity + _STILL, film)
        local = moving * self._unit_flux
        along = float(np.vdot(local, self.wet) / self.wet.sum())

        # Conduction adds to buoyant flow as in Culham's Eq. 1; under forced flow it counts for less.
        still = self.diffusive * film.conductivity
        blown = float(laminar.mean_coefficient(self.length, self.stream.speed, film))
        normal = (along**4 + self._normal_flow(float(wall.sum() / self.wet.sum()), film) ** 4) ** 0.25 - along
        mean = local + normal * self._rim_weight + still * math.sqrt(still / (still + 2 * blown))
        history = self._inverse @ (wall * moving) - local * wall
        return mean.ravel(), history.ravel(), np.maximum(self._inverse[0, 0] * moving - local, 0.0).ravel()

    def _induced(self, wall: Floats, film: Air) -> Floats:
        """Buoyancy builds up along the columns where they point upward; elsewhere its mean is taken.

        Eq. 8 takes the local rise times the distance. That is 1 to 1.2 times the rise's integral on walls from
        even temperature to even flux, and is held within those bounds on hot spots and in their plumes.
        """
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
        if not (self.outward_lift or self.impinging):
            return 0.0
        length, width, _ = self.grid.board.box.size
        root = math.sqrt(2 * self._area)
        rayleigh = film.rayleigh(rise, root, abs(self.outward_lift))
        nusselt = cuboid.nusselt(0.0, cuboid.cuboid_gravity((length, width, 0.0)), rayleigh, film.prandtl)
        natural = nusselt * film.conductivity / root * (4 if self.outward_lift > 0 else 2) / 3
        forced = float(laminar.mean_coefficient(4 * self._area / self._perimeter, abs(self.impinging), film))
        return (natural**3 + (forced if self.impinging > 0 else forced / 2) ** 3) ** (1 / 3)


def _along(drive: Floats, direction: Floats) -> float:
    """A vector's component, or 0 where that is rounding."""
    component = float(drive @ direction)
    return component if component**2 > 1e-10 * (drive @ drive) else 0.0


def _inverse_response(rows: int, step: float) -> Floats:
    apart = np.subtract.outer(np.arange(rows), np.arange(rows))
    return np.linalg.inv(laminar.step_responses(rows, step)[apart] * (apart >= 0)).astype(float)
