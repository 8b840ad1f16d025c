"""What the solids radiate to their surroundings."""

from __future__ import annotations

import math

import numpy as np

from compactgen.board.assembly import Assembly
from compactgen.board.convection import Convection
from compactgen.board.grid import BoardGrid
from compactgen.board.stream import Stream
from compactgen.model import Layout
from compactgen.physics.surfaces import black_coefficient
from compactgen.rating.exchange import edge_area
from compactgen.rating.sink import radiating_area
from compactgen.spatial.boxes import Floats, overlap


class Radiation:
    """Q = sigma A (T^4 - T_surroundings^4), with A each node's area times its emissivity and its view of them.

    Parts and facing boards shade each other but exchange nothing. A stated resistance includes radiation.
    """

    def __init__(self, convection: Convection, layout: Layout, stream: Stream) -> None:
        """`layout` gives the emissivities, and its `stream` the surroundings."""
        assembly, self._sinks = convection.assembly, convection.sinks
        self._ambient, self.surroundings = convection.stream.conditions.ambient, stream.surroundings
        area, view = np.zeros(assembly.nodes), np.ones(assembly.count)
        seen = convection.skins.area.copy()
        boards, (parts_wet, *faces_wet) = (
            np.repeat(np.array(layout.boards, dtype=object), 2),
            convection.walls.wetted,
        )
        for face, board, wet in zip(convection.faces, boards, faces_wet, strict=True):
            raised, share = face.raised, _view(assembly, face.grid, face.side)
            plain = ~assembly.rated[raised.parts]
            seen[raised.parts[plain]], view[raised.parts] = raised.part_view[plain], share
            area[face.nodes] += (board.emissivity or 0.0) * share * raised.board_view * face.open * wet
        gain = stream.inside.radiation_gain if stream.inside else 1.0
        view *= parts_wet * (assembly.values("known_resistance") == 0)
        sinks = [(part.fins, part.emissivity or 0.0) for part in layout.parts if part.fins]
        seen[self._sinks] = [edge_area(fins) for fins, _ in sinks]
        area[: assembly.count] = view * seen * [part.emissivity or 0.0 for part in layout.parts]
        self._area = gain * area
        self._finned = gain * view[self._sinks] * [radiating_area(*sink) if sink[1] else 0.0 for sink in sinks]

    def losses(self, rise: Floats, efficiency: Floats) -> tuple[Floats, Floats]:
        """Each node's W, and their derivative in W/K. `efficiency` is that of each finned surface."""
        area, temperature = self._area.copy(), self._ambient + rise
        area[self._sinks] += efficiency * self._finned
        if not area.any():
            return area, area
        heat = area * black_coefficient(temperature, self.surroundings) * (temperature - self.surroundings)  # type: ignore[arg-type]
        return heat, area * black_coefficient(temperature, temperature)  # type: ignore[arg-type]


def _view(assembly: Assembly, grid: BoardGrid, side: int) -> float:
    """The share of a face's radiation that passes the boards that it looks at, as for two equal disks."""
    boards, span = assembly.boxes[assembly.count :], grid.step * grid.shape
    centre, size = grid.place(boards)
    facing = overlap(centre[:, :2] - span / 2, size[:, :2], span).prod(axis=1) / span.prod()
    facing *= (np.abs(boards.axes[:, 2] @ grid.frame[2]) > 0.99) & (side * centre[:, 2] > grid.thickness / 2)
    gaps = np.maximum(side * centre[:, 2] - (size[:, 2] + grid.thickness) / 2, 0.0)
    slenderness = gaps / np.sqrt(np.maximum(facing, 1e-12) * span.prod() * 4 / math.pi)
    return 1 - float(np.max(facing * (np.hypot(1, slenderness) - slenderness) ** 2))
