"""The even stream in which a lone sink would be cooled as it is in the flow network. Its block is made for that."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from compactgen.board.stream import Stream
from compactgen.model import Body
from compactgen.rating.sink import rate_sink
from compactgen.spatial.boxes import Floats

_SPEEDS = np.array([0.35, 1.2])  # at which each kind of sink is rated, over the stream's
_FURTHEST = 20.0  # the factor by which the speed may differ from the stream's


class Approach:
    """Each kind of sink is rated at two speeds without buoyancy, and follows a power of the speed through them."""

    def __init__(self, stream: Stream) -> None:
        self._stream = stream
        self._rated: dict[tuple[object, ...], Floats] = {}

    def speed(self, sink: Body, flow: float, conductance: float) -> float:
        """The forced speed in m/s that gives the convective `conductance` in W/K.

        Where that is 0, or the sink's resistance is stated, it is the speed that drives `flow` through the fins.
        """
        stream = self._stream
        if not stream.speed:
            return 0.0
        by_flow = bool(sink.known_resistance) or not conductance > 0
        wanted, (slow, fast) = flow if by_flow else conductance, self._ratings(sink)[int(by_flow)]
        ratio = 1.0
        if wanted > 0 and fast > slow > 0:
            exponent = max(np.log(fast / slow) / np.log(_SPEEDS[1] / _SPEEDS[0]), 0.3)
            ratio = float(np.clip(_SPEEDS[1] * (wanted / fast) ** (1 / exponent), 1 / _FURTHEST, _FURTHEST))
        return stream.speed * ratio * stream.forced_share**2

    def _ratings(self, sink: Body) -> Floats:
        stream, fins = self._stream, sink.fins
        assert fins
        shape = np.round([*sink.box.size, sink.area, fins.gap, *np.ravel(fins.box.axes)], 9)
        if (key := (fins.type, sink.conductivity, *shape)) not in self._rated:
            flow = stream.forced / stream.speed
            conditions = replace(stream.conditions, gravity=(0.0, 0.0, 0.0), flow=(*flow.tolist(),))
            plain, temperature = replace(sink, emissivity=None), conditions.ambient + stream.rise
            ratings = [
                rate_sink(plain, replace(conditions, velocity=speed), temperature, stream.duct)
                for speed in (_SPEEDS * stream.speed).tolist()
            ]
            self._rated[key] = np.array([(rating.conductance, rating.air_flow) for rating in ratings]).T
        return self._rated[key]
