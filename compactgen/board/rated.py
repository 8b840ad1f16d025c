"""Sinks and bodies off the boards, each rated on its own in the air that reaches it."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from compactgen.board.assembly import Assembly
from compactgen.board.boxes import Floats
from compactgen.board.face import Losses
from compactgen.board.stream import Stream
from compactgen.board.wakes import wake_of
from compactgen.compact import Validity
from compactgen.rating.bare import rate_bare
from compactgen.rating.sink import rate_sink


@dataclass(frozen=True)
class Rating:
    convective: float  # W/K
    radiative: float
    air_flow: float  # m3/s through the fins
    outside: float  # the share of the convected heat that goes to air outside them
    validity: tuple[Validity, ...] = ()
    warnings: tuple[str, ...] = ()


class Rated:
    def __init__(self, assembly: Assembly, stream: Stream) -> None:
        self.assembly, self.stream = assembly, stream
        self.parts = np.flatnonzero(assembly.rated)
        self._exposed = (assembly.exposed / assembly.area).tolist()
        # Each node's share of the forced speed. Row 1 is for the boards' front faces and row -1 for their backs.
        self._slowing = np.ones((3, assembly.nodes))
        self.slowing = np.ones(assembly.count)
        first = [self.rate(part, stream.rise, 0.0) for part in self.parts.tolist()]
        self.cooling = np.zeros(assembly.count)
        self.cooling[self.parts] = [rating.convective + rating.radiative for rating in first]

        wakes = [wake_of(assembly, stream, part) for part in self.parts.tolist()] if assembly.nodes > 1 else []
        self._fronts = np.array([front for front, _ in wakes])
        self._reached = [np.flatnonzero(shares > 1e-9) for _, shares in wakes]
        self._shares = [shares[reached] for (_, shares), reached in zip(wakes, self._reached, strict=True)]
        if stream.conditions.velocity and wakes:
            self._slow_down(first)

    def _slow_down(self, ratings: list[Rating]) -> None:
        """The stream around a wake keeps its head and drives it on, so half the wake's deficit is felt.

        In a row of bodies the deficits do not multiply: each one's wake replaces the one that reaches it.
        """
        assembly, stream = self.assembly, self.stream
        for part, rating, front, reached, shares in zip(
            self.parts, ratings, self._fronts, self._reached, self._shares, strict=True
        ):
            shrouded = stream.conditions.ducted and stream.duct is None
            fins = assembly.layout.parts[part].fins
            front = front * fins.box.volume / assembly.layout.parts[part].box.volume if fins else front
            deficit = 0.0 if shrouded else max(1 - rating.air_flow / (stream.conditions.velocity * front), 0.0)
            slowing = self._slowing[assembly.side[part]]
            slowing[reached] = np.minimum(slowing[reached], 1 - shares * deficit / 2)
        self.slowing = self._slowing[:, : assembly.count].min(axis=0)

    def slowing_on(self, side: int) -> Floats:
        return np.concatenate([self.slowing, self._slowing[side, self.assembly.count :]])

    def rate(self, part: int, rise: float, air: float) -> Rating:
        body, given = self.assembly.layout.parts[part], self.stream.conditions
        temperature = given.ambient + rise
        conditions = replace(
            given, ambient=given.ambient + air, velocity=given.velocity * float(self.slowing[part])
        )
        if body.fins:
            sink = rate_sink(body, conditions, temperature, self.stream.duct)
            outside = 1 - sink.exchange.inner / (sink.exchange.conductance or 1.0)
            convective = sink.conductance - sink.radiative
            return Rating(convective, sink.radiative, sink.air_flow, outside, sink.validity, sink.warnings)
        if body.known_resistance:
            return Rating(1 / body.known_resistance, 0.0, 0.0, 1.0)
        bare, share = rate_bare(body, conditions, temperature), self._exposed[part]
        return Rating(bare.convective * share, bare.radiative * share, 0.0, 1.0, bare.validity, bare.warnings)

    def add_losses(self, rise: Floats, air: Floats, losses: Losses) -> tuple[Floats, Floats]:
        """Gives the parts' radiative conductances, and the rise that their wakes bring to each node, by side."""
        radiative, wake = np.zeros(len(self.parts)), np.zeros((3, len(rise)))
        capacity, speed = self.stream.film.heat_capacity, self.stream.conditions.velocity
        for entry, part in enumerate(self.parts.tolist()):
            rating = self.rate(part, float(rise[part]), float(air[part]))
            heat = rating.convective * (rise[part] - air[part])
            losses.convected[part] += heat
            losses.slope[part] += (1.0 if speed else 1.25) * rating.convective
            radiative[entry] = rating.radiative
            if self._shares and len(shares := self._shares[entry]):
                # The wake starts as the air that was heated, and recovers the stream's speed as it blurs.
                start = max(rating.air_flow * capacity + 2 * rating.outside * rating.convective, rating.convective)
                end = max(speed * self._fronts[entry] * capacity, start, 1e-30)
                wake[self.assembly.side[part], self._reached[entry]] += (
                    heat * shares / (end + (start - end) * shares + 1e-30)
                )
        wake[:, : len(air)] = wake[:, : len(air)].sum(axis=0)
        losses.air[:] += wake[0, : len(air)]
        return radiative, wake
