"""The outer faces of the parts, on which boundary layers start afresh."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from compactgen.airflow.cells import AirCells
from compactgen.airflow.wetted import Wetted, wetted_by
from compactgen.board.assembly import Assembly
from compactgen.board.face import Face
from compactgen.board.stream import Stream
from compactgen.physics import cuboid
from compactgen.physics.air import Air
from compactgen.physics.boundary_layer import mean_coefficient
from compactgen.rating.exchange import edge_area
from compactgen.spatial.boxes import Floats

# A stream separates at the front edges of a part on a board. These shares of an attached layer's coefficient
# remain in a steady flow and in one that sheds eddies.
_SEPARATED = (0.7, 1.1)


class Skins:
    """Each part is a patch of `wetted`; for a sink, that is its base's edges and its outermost fins.

    h = (h_natural^3 + h_forced^3)^(1/3) + h_diffusive, with Eqs. 1 to 4 of Culham, Yovanovich and Lee (1995) for
    the part's box, and Pohlhausen's laminar plate as long as its area over its outline's perimeter.
    """

    def __init__(self, assembly: Assembly, stream: Stream, cells: AirCells, faces: Sequence[Face]) -> None:
        mesh, space, count, parts = cells.mesh, cells.mesh.space, assembly.count, assembly.layout.parts
        size, sinks = assembly.boxes.size[:count], space.sinks
        self.area = assembly.exposed * ~assembly.buried
        self._diffusive = 3.4 / np.sqrt(assembly.area)
        for face in faces:
            raised = face.raised
            plain = ~assembly.rated[raised.parts]
            self.area[raised.parts[plain]] = (raised.tops + raised.sides * raised.unsheltered)[plain]
            self._diffusive[raised.parts[plain]] = face.layer.diffusive
        fins = [part.fins for part in parts if part.fins]
        self.area[sinks] = [edge_area(one) for one in fins]
        outermost = np.maximum([one.wetted_area for one in fins] - cells.fins.area, 0.0)
        weights = np.ones((count, 3))
        weights[sinks] = sideways = (
            1 - (np.array([one.base.axes[2] for one in fins]).reshape(-1, 3) @ space.frame.T) ** 2
        )
        air = cells.blockage.air
        self.wetted = Wetted.joined(
            [
                wetted_by(mesh, air, space.solids[:count], np.arange(count), self.area, weights=weights),
                wetted_by(
                    mesh,
                    air,
                    space.fins,
                    sinks,
                    outermost,
                    weights=np.where(cells.fins.closed.any(axis=1)[:, None], cells.fins.closed, sideways),
                ),
            ]
        )
        self._weight = self.wetted.area / np.bincount(self.wetted.patch, self.wetted.area, count)[self.wetted.patch]

        axes, area = assembly.boxes.axes[:count], 2 * (size * np.roll(size, 1, axis=1)).sum(axis=1)
        gravity = float(np.linalg.norm(stream.lift))
        upward = (axes @ stream.lift / (gravity or 1.0)).tolist()
        shape = [cuboid.cuboid_gravity(sides, up) for sides, up in zip(size.tolist(), upward, strict=True)]
        self._natural = np.array(shape) * gravity**0.25 / area**0.125
        sines = np.sqrt(np.maximum(1 - (axes @ stream.forced / (stream.speed or 1.0)) ** 2, 0.0))
        self.runs = area / (2 * np.sum(size * sines, axis=1))
        remaining = np.interp(cells.unsteady * ~assembly.sink, (0.0, 1.0), _SEPARATED)
        self._attached = np.where((assembly.board >= 0) | assembly.sink, remaining, 1.0) * np.sqrt(
            stream.forced_share
        )

    def mean(self, field: Floats) -> Floats:
        """A field of the air's cells, over each part's faces."""
        return np.bincount(self.wetted.patch, self._weight * field[self.wetted.cell], len(self.area)).astype(float)

    def coefficients(self, excess: Floats, speed: Floats, film: Air) -> Floats:
        """In W/(m2 K), from each part's rise over the air around it and that air's speed."""
        natural = cuboid.prandtl_function(film.prandtl) * film.rayleigh(1.0, 1.0, 1.0) ** 0.25 * self._natural
        natural = natural * film.conductivity * np.abs(excess) ** 0.25
        forced, still = (
            self._attached * mean_coefficient(self.runs, speed, film),
            self._diffusive * film.conductivity,
        )
        return np.cbrt(natural**3 + forced**3) + still * np.sqrt(still / (still + 2 * forced))
