"""All that gives heat to the air, as conductances from the solids' nodes to the air's cells."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from compactgen.airflow.cells import air_cells
from compactgen.airflow.network import AirNetwork, AirState
from compactgen.airflow.wetted import Wetted, wall_coefficient
from compactgen.board.assembly import Assembly
from compactgen.board.face import Face
from compactgen.board.skins import Skins
from compactgen.board.stream import Stream
from compactgen.board.walls import StatedWalls
from compactgen.physics.air import Air, air
from compactgen.spatial.boxes import Floats

_CURVATURE_AT_PARTS, _CURVATURE_AT_SINKS = 0.15, 1.5  # c of `wall_coefficient`


@dataclass(frozen=True, eq=False)
class Couplings:
    """Each node of `Convection` gives its cell the conductance times their difference, and `extra`."""

    conductance: Floats
    extra: Floats
    steeper: Floats  # for each node: the W/K by which `extra` grows with its own rise alone
    efficiency: Floats  # of each finned surface
    speed: Floats  # of the air around each part


class Convection:
    """The patches are the parts' skins, and then the cells of the boards' faces. The fins' entries follow them."""

    def __init__(
        self, assembly: Assembly, stream: Stream, refinement: float, mounted: bool, anchors: Floats | None = None
    ) -> None:
        """`anchors` are factors on the parts' resistances to the air that reaches them."""
        self.assembly, self.stream, conditions = assembly, stream, stream.conditions
        fluid = air(conditions.ambient, conditions.pressure)
        self.cells = cells = air_cells(
            assembly.layout, assembly.buried, stream.typical_speed, stream.layer, fluid, refinement, mounted
        )
        self.faces = [
            Face(assembly, index, side, stream, cells) for index in range(len(assembly.grids)) for side in (1, -1)
        ]
        self.skins = skins = Skins(assembly, stream, cells, self.faces)
        every = np.arange(assembly.nodes)
        nodes = [every[: assembly.count], *(every[face.nodes] for face in self.faces)]
        self._ends = np.cumsum([len(some) for some in nodes])
        shifted = [
            replace(f.wetted, patch=f.wetted.patch + n) for f, n in zip(self.faces, self._ends, strict=False)
        ]
        self.wetted = wetted = Wetted.joined([skins.wetted, *shifted])
        self._patch_node = np.concatenate(nodes)

        def by_patch(of_parts: Floats, of_faces: list[float]) -> Floats:
            return np.r_[of_parts, np.repeat(of_faces, np.diff(self._ends))][wetted.patch]

        self._skin = by_patch(np.zeros(assembly.count), [face.grid.skin for face in self.faces])
        at_parts = np.where(assembly.sink, _CURVATURE_AT_SINKS, _CURVATURE_AT_PARTS)
        self._curvature = by_patch(at_parts, [face.curvature for face in self.faces])
        runs = by_patch(skins.runs, [face.layer.length for face in self.faces])
        self.network = AirNetwork(assembly.layout, cells, wetted, runs, stream.blown, fluid)
        self.sinks = cells.mesh.space.sinks
        self.node = np.r_[self._patch_node[wetted.patch], self.sinks[cells.fins.owner]]
        self.cell = np.r_[wetted.cell, cells.fins.cell]
        self._area = np.r_[wetted.area, cells.fins.area[cells.fins.owner] * cells.fins.share]
        self.walls = walls = StatedWalls(assembly, conditions.ambient)
        self._wet = np.r_[np.concatenate(walls.wetted)[wetted.patch], walls.wetted[0][self.sinks[cells.fins.owner]]]
        self._known = assembly.values("known_resistance")
        self._anchors = np.ones(assembly.count) if anchors is None else anchors

    def cooling(self) -> Floats:
        """Each part's rough conductance to the air in W/K."""
        h = self.stream.film.conductivity / self.stream.layer
        area = np.bincount(self.node, self._area, self.assembly.nodes)[: self.assembly.count]
        return np.where(self._known > 0, 1 / (self._known + 1e-300), h * area)

    def _mean(self, values: Floats) -> float:
        return float(self._area @ values / (self._area.sum() or 1.0))

    def film(self, rise: Floats, state: AirState) -> Air:
        """The air halfway between the surfaces and the cells beside them."""
        mean = self._mean(rise[self.node] + state.rise[self.cell]) / 2
        return air(self.stream.conditions.ambient + mean, self.stream.conditions.pressure)

    def couplings(self, rise: Floats, state: AirState, film: Air) -> Couplings:
        """At the nodes' `rise` and the air's `state`. It also sets the flow that carries the heat."""
        skins, wetted, count, fins = self.skins, self.wetted, self.assembly.count, self.cells.fins
        conductivity = film.conductivity * self.stream.thick_layer_gain(self._mean(rise[self.node]))
        own_speed, outer_speed = self.network.carry(state.velocity, conductivity)
        # A part's own cells lie partly in its layer, so the faster air next to them counts too; with eddies, alone.
        speed = skins.mean(own_speed + (1 + self.cells.unsteady) / 2 * (outer_speed - own_speed))
        free, history, steeper = np.zeros((3, self._ends[-1]))
        free[:count] = skins.coefficients(rise[:count] - skins.mean(state.rise), speed, film)
        for face, start, end in zip(self.faces, self._ends, self._ends[1:], strict=False):
            raised, fields = face.raised, face.cooling(rise, state.rise, outer_speed, film)
            beneath = [raised.footprints.mean(field) for field in fields]
            # A part that is lower than the board's layer is thick is cooled as the board is.
            immersion = np.exp(-raised.top * beneath[0] / (2 * film.conductivity)) * (
                raised.tops + raised.sides > 0
            )
            for whole, field, under in zip((free, history, steeper), fields, beneath, strict=True):
                whole[start:end] = field
                whole[raised.parts] += immersion * (under - whole[raised.parts])
        h = wall_coefficient(
            free[wetted.patch], wetted.depth, conductivity, self.stream.forced_share, self._curvature
        )
        area = wetted.area / (1 + free[wetted.patch] * self._skin)

        between = np.bincount(fins.owner, fins.share * state.rise[fins.cell], len(self.sinks))
        lift = np.outer(
            (rise[self.sinks] - between) / film.temperature, self.cells.mesh.space.frame @ self.stream.lift
        )
        finned, efficiency = fins.conductances(state.velocity, self.network.passing, lift, film)
        conductance, extra = np.r_[area * h, finned], np.r_[area * history[wetted.patch], np.zeros(len(finned))]
        if self._known.any() or np.any(self._anchors != 1):
            conductance *= self._stated(rise, state, conductance)[self.node]
        conductance, extra, area = conductance * self._wet, extra * self._wet, area * self._wet[: len(area)]
        steeper = np.bincount(self._patch_node[wetted.patch], area * steeper[wetted.patch], len(rise))
        return Couplings(conductance, extra, steeper.astype(float), efficiency, speed)

    def arriving(self, state: AirState) -> Floats:
        """The rise of the air that reaches each part: that which enters its fins, or the cells around it."""
        fins, skin, count, cells = self.cells.fins, self.skins.wetted, self.assembly.count, self.cells.mesh.cells
        plain = ~np.isin(skin.patch, self.sinks)
        keys, entry = np.unique(skin.patch[plain] * cells + skin.cell[plain], return_inverse=True)
        owner, cell = np.r_[keys // cells, self.sinks[fins.owner]], np.r_[keys % cells, fins.cell]
        member = np.r_[np.bincount(entry, skin.area[plain]), fins.fill]
        most = np.zeros(count)
        np.maximum.at(most, owner, member)
        return self.network.arriving(state, owner, cell, member / most[owner], count)

    def _stated(self, rise: Floats, state: AirState, conductance: Floats) -> Floats:
        """The nodes' factors that give parts their stated or anchored resistance, as far as the air allows."""
        count, factor = self.assembly.count, np.ones(len(rise))
        total = np.bincount(self.node, conductance, len(rise))[:count] + 1e-300
        around = np.bincount(self.node, conductance * state.rise[self.cell], len(rise))[:count] / total
        over_inlet, over_cells = rise[:count] - self.arriving(state), rise[:count] - around
        ratio = np.clip(over_inlet * over_cells / (over_cells**2 + 1e-300), 0.2, 20.0)
        factor[:count] = 1 / np.maximum(1 + (self._anchors - 1) * ratio, 0.2)
        stated = np.flatnonzero(self._known)
        factor[stated] = (ratio / total)[stated] / self._known[stated]
        return factor
