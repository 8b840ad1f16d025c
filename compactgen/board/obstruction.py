"""The air among a face's parts: the board's layer that each one meets, and the heat of the sides upstream."""

from __future__ import annotations

import math

import numpy as np

from compactgen.board.layer import Cooling, Layer, downstream
from compactgen.board.raised import Raised
from compactgen.board.wakes import wake_spread
from compactgen.spatial.boxes import Floats

_AT_THE_EDGE = 1e-6  # m
_WAKE_DEPTH = 2.0  # a wake that fills the air among the parts keeps a third of the speed


class Obstruction:
    def __init__(self, layer: Layer, raised: Raised) -> None:
        self.layer, self.raised = layer, raised
        grid, stream = layer.grid, layer.stream
        reach, line = raised.size * (0.5, 0.0, 0.0), raised.size * (0.0, 1.0, 0.0)
        ahead = raised.centre - reach - (grid.step[0] / 2, 0.0, 0.0)
        self.front = grid.footprints(ahead, line) if layer.directed else raised.footprints
        self._back = grid.footprints(raised.centre + reach, line)
        dry = self.front.mean((np.cumsum(1 - layer.wet, axis=0) * grid.step[0]).ravel())
        run = raised.centre[:, 0] - reach[:, 0] - dry if layer.directed else np.full(len(dry), layer.length)
        self.behind_edge = run > _AT_THE_EDGE
        self._run_root = np.cbrt(np.where(self.behind_edge, run, 1e-30))

        self._height = float(raised.top @ raised.sides / raised.sides.sum()) if raised.sides.any() else 0.0
        self._depth = self._height + 2 * stream.layer
        distance = np.arange(grid.shape[0]) * grid.step[0]
        spread = wake_spread(distance, stream.drift(grid.frame[2])[1], stream.film)
        depth = np.minimum(np.hypot(self._depth, 1.25 * spread), 2 * layer.channel.depth)
        self._carry = downstream((distance > 0) / (depth * grid.step[1]))
        across = np.arange(grid.shape[1]) * grid.step[1]
        mixing = np.exp(-0.5 * (np.subtract.outer(across, across) / (1.3 * stream.layer)) ** 2)
        self._mix = mixing / mixing.sum(axis=1, keepdims=True)

    def thickness(self, cooling: Cooling) -> Floats:
        """k / h of the board's layer at each part's front; an even temperature has 0.8 of an even flux's h."""
        h = 0.8 * self.front.mean(cooling.moving) / self._run_root + self.front.mean(cooling.uniform)
        return cooling.film.conductivity / (h + 1e-30)

    def immersion(self, thickness: Floats) -> Floats:
        """The share of the board's rise, and of its lack of speed, in the air that reaches each part.

        Both decay with height over about half the layer's thickness.
        """
        depth, height = thickness / 2, self.raised.size[:, 2]
        return np.exp(-self.raised.bottom / depth) * -np.expm1(-height / depth) * depth / height

    def slowing(self, cooling: Cooling) -> Floats:
        """Each cell's share of the forced speed, in the wakes of the fronts that stand out of the board's layer."""
        raised = self.raised
        fronts = raised.size[:, 1] * raised.size[:, 2] * raised.unsheltered * (raised.sides > 0)
        blocked = self._downstream(fronts * (1 - self.immersion(self.thickness(cooling))))
        slowing = 1 / (1 + _WAKE_DEPTH * blocked.reshape(self.layer.grid.shape))
        # In a channel, the air that a wake holds back passes beside it and above it.
        held_back = (1 - slowing.mean(axis=1)) * np.minimum(self._depth / self.layer.channel.depth, 1.0)
        return (slowing / (1 - held_back[:, None])).ravel()

    def warming(self, heat: Floats, cooling: Cooling) -> Floats:
        """The rise of the air at each cell from the `heat` of each part's sides.

        It passes along the board at half the effective speed. Without such a flow it leaves as a plume,
        drawn in around the board's rim.
        """
        layer, film, stream = self.layer, cooling.film, self.layer.stream
        lift = abs(layer.outward_lift * stream.rise) / film.temperature * self._height
        speed = max(layer.speed, float(cooling.induced.mean())) / 2
        draught = (math.sqrt(lift) + abs(layer.impinging)) / 2
        along = speed / (speed + draught + 1e-30)
        capacity = film.heat_capacity * (speed + draught + 1e-3)
        swept = along * self._downstream(heat)
        return (swept + (1 - along) * heat.sum() / (2 * layer.perimeter * self._depth)) / capacity

    def _downstream(self, shed: Floats) -> Floats:
        """What each part sheds at its back, per area across the flow, at each cell."""
        return (self._carry @ self._back.spread(shed).reshape(self.layer.grid.shape) @ self._mix).ravel()
