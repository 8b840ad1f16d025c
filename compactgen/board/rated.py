"""Sinks and bodies off the boards, each rated on its own in the air that reaches it."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from compactgen.board.assembly import Assembly
from compactgen.board.solver import Losses
from compactgen.board.stream import Stream
from compactgen.board.wakes import wakes_of
from compactgen.compact import Validity
from compactgen.rating.bare import rate_bare
from compactgen.rating.sink import rate_sink
from compactgen.spatial.boxes import Floats

# On a board, a rating is kept until its temperatures move by this share; its conductance moves a quarter as much.
_KEPT_WITHIN = 2e-3
_DEEPEST_WAKE = 0.7  # of the speed; the air behind a solid body still circulates


@dataclass(frozen=True)
class Rating:
    rise: float  # of the part, and of the air that reaches it
    air: float
    convective: float  # W/K
    radiative: float = 0.0
    air_flow: float = 0.0  # m3/s through the fins
    outside: float = 1.0  # the share of the convected heat that goes to air outside them
    validity: tuple[Validity, ...] = ()
    warnings: tuple[str, ...] = ()


class Rated:
    """Arrays by side have row 1 for the boards' front faces, row -1 for their backs and row 0 for the rest."""

    def __init__(self, assembly: Assembly, stream: Stream) -> None:
        self.assembly, self.stream = assembly, stream
        self.parts = np.flatnonzero(assembly.rated)
        self._exposed = (assembly.exposed / assembly.area).tolist()
        self.slowing = np.ones(assembly.count)  # each part's share of the forced speed
        self.ratings = {part: self._rate(part, stream.rise, 0.0) for part in self.parts.tolist()}
        self._wakes = wakes_of(assembly, stream, self.parts)
        self._slowing = np.ones((3, assembly.nodes))
        if stream.conditions.velocity and not (stream.conditions.ducted and stream.duct is None):
            self._slow_down()

    def cooling(self) -> Floats:
        """Each part's conductance as last rated, or 0."""
        cooling = np.zeros(self.assembly.count)
        cooling[self.parts] = [rating.convective + rating.radiative for rating in self.ratings.values()]
        return cooling

    def slowing_on(self, side: int) -> Floats:
        """Each node's share of the forced speed."""
        return np.concatenate([self.slowing, self._slowing[side, self.assembly.count :]])

    def add_losses(self, rise: Floats, air: Floats, losses: Losses) -> tuple[Floats, Floats]:
        """Gives the parts' radiative conductances, and the rise that their wakes bring to each node, by side."""
        warming = np.zeros((3, len(rise)))
        capacity, speed = self.stream.film.heat_capacity, self.stream.conditions.velocity
        for part, wake in zip(self.parts.tolist(), self._wakes, strict=True):
            rating = self._update(part, float(rise[part]), float(air[part]))
            heat = rating.convective * (rise[part] - air[part])
            losses.heat[part] += heat
            losses.slope[part] += (1.0 if speed else 1.25) * rating.convective
            if len(wake.nodes) and heat:
                # The wake starts as the air that was heated, and regains the stream's speed as it blurs.
                start = max(rating.air_flow * capacity + 2 * rating.outside * rating.convective, rating.convective)
                end = max(speed * wake.front * capacity, start)
                row = warming[self.assembly.side[part]]
                row[wake.nodes] += heat * wake.shares / (end + (start - end) * wake.shares)
        warming[:, : len(air)] = warming[:, : len(air)].sum(axis=0)
        losses.air[:] += warming[0, : len(air)]
        return np.array([rating.radiative for rating in self.ratings.values()]), warming

    def _slow_down(self) -> None:
        """A wake has the speed with which the air leaves the fins, until it blurs.

        In a row of bodies the deficits do not multiply: the deepest wake counts.
        """
        assembly = self.assembly
        for (part, rating), wake in zip(self.ratings.items(), self._wakes, strict=True):
            body = assembly.layout.parts[part]
            front = wake.front * body.fins.box.volume / body.box.volume if body.fins else wake.front
            deficit = min(max(1 - rating.air_flow / (self.stream.conditions.velocity * front), 0.0), _DEEPEST_WAKE)
            slowing = self._slowing[assembly.side[part]]
            slowing[wake.nodes] = np.minimum(slowing[wake.nodes], 1 - wake.shares * deficit)
        self.slowing = self._slowing[:, : assembly.count].min(axis=0)
        for part in self.parts[self.slowing[self.parts] < 1].tolist():
            self.ratings[part] = self._rate(part, self.stream.rise, 0.0)

    def _update(self, part: int, rise: float, air: float) -> Rating:
        last = self.ratings[part]
        allowed = _KEPT_WITHIN * abs(rise - air) if self.assembly.grids else 0.0
        if abs(rise - last.rise) + abs(air - last.air) > allowed:
            self.ratings[part] = self._rate(part, rise, air)
        return self.ratings[part]

    def _rate(self, part: int, rise: float, air: float) -> Rating:
        body, given = self.assembly.layout.parts[part], self.stream.conditions
        temperature, speed = given.ambient + rise, given.velocity * float(self.slowing[part])
        conditions = replace(given, ambient=given.ambient + air, velocity=speed)
        if body.fins:
            sink = rate_sink(body, conditions, temperature, self.stream.duct)
            outside = 1 - sink.exchange.inner / (sink.exchange.conductance or 1.0)
            convective = sink.conductance - sink.radiative
            return Rating(
                rise, air, convective, sink.radiative, sink.air_flow, outside, sink.validity, sink.warnings
            )
        if body.known_resistance:
            return Rating(rise, air, 1 / body.known_resistance)
        bare, share = rate_bare(body, conditions, temperature), self._exposed[part]
        convective, radiative = bare.convective * share, bare.radiative * share
        return Rating(rise, air, convective, radiative, validity=bare.validity, warnings=bare.warnings)
