"""The one model of the air that reaches each part: a coarse flow network that conserves mass and heat."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from compactgen.airflow.blockage import SHUT
from compactgen.airflow.cells import AirCells
from compactgen.airflow.devices import fan_faces, resistance_drag
from compactgen.airflow.flow import Drag, Flow, conduction_paths, far_field
from compactgen.airflow.mesh import Mesh
from compactgen.airflow.transport import Transport
from compactgen.airflow.wetted import Wetted
from compactgen.model import Layout
from compactgen.physics.air import Air
from compactgen.spatial.boxes import Floats, Indices

_FORM_DRAG = 1.0  # of a solid's front, where the cells do not resolve it
_BLASIUS = 0.664  # the mean shear of a laminar layer is this times sqrt(rho mu u^3 / L)
_MIXING = 0.12  # the eddies' diffusivity for heat in a shear layer, over its step in speed times its width
_SWEEPS = 12


@dataclass(frozen=True, eq=False)
class AirState:
    rise: Floats  # of each cell over the ambient
    velocity: Floats  # at the faces
    pressure: Floats


class AirNetwork:
    """The air of a layout, driven by its stream, its fans and buoyancy.

    Sinks, solids, grilles and walls resist it. It takes heat from the `wetted` surfaces, whose boundary layers
    run over the lengths `runs`, and carries it to an open side or to an enclosure's walls.
    """

    def __init__(
        self, layout: Layout, cells: AirCells, wetted: Wetted, runs: Floats, stream: Floats, fluid: Air
    ) -> None:
        self.cells, self.fluid = cells, fluid
        self.mesh = mesh = cells.mesh
        self.fans = fan_faces(mesh, layout)
        drag = _drag(layout, cells, wetted, runs)
        self.flow = Flow(mesh, cells.blockage.open, drag, self.fans, mesh.space.frame @ stream, fluid)
        self._up = -mesh.space.frame @ layout.conditions.gravity
        self._paths = conduction_paths(mesh, cells.blockage.open) + far_field(mesh, cells.blockage.open) * (
            mesh.space.along is None or not stream.any()
        )
        self._heat = Transport(mesh.strides, mesh.cells)
        self._near = np.minimum(2 * cells.blockage.open, 1.0) * ~mesh.rim.any(axis=0)
        clear = 1 - np.minimum(mesh.total(cells.fins.cell, cells.fins.fill), 1.0)
        self._mixed = cells.blockage.open * mesh.area * self._near * clear * mesh.ahead(clear)
        self._mixed *= _MIXING * cells.unsteady * fluid.heat_capacity
        weight = mesh.width / np.maximum(2 * mesh.span, 1e-300)
        self._weights = weight, 1 - weight

    def start(self, speed: float) -> AirState:
        """A first state: the stream, turned aside by what stands in it."""
        rises, velocity = np.zeros(self.mesh.cells), self.flow.start
        if not velocity.any():
            return AirState(rises, velocity, np.zeros(self.mesh.cells))
        self.flow.prepare(velocity, self.fluid.viscosity, 1.0, np.zeros(self.mesh.cells), 5 * speed)
        return AirState(rises, self.flow.balanced(velocity)[0], np.zeros(self.mesh.cells))

    def prepare(self, state: AirState, film: Air, speed: float) -> None:
        """Tunes the steps of `moved` to a state. It changes how fast they settle, and not where."""
        lift = self._lightness(state.rise) * np.linalg.norm(self._up)
        self.flow.prepare(state.velocity, self._viscosity(film), self._warmth(state.rise, film), lift, speed)

    def carry(self, velocity: Floats, conductivity: float) -> tuple[Floats, Floats]:
        """Sets the flow that carries the heat. Gives each cell's speed, and the greatest in it or next to it."""
        mesh = self.mesh
        speed = np.sqrt(np.sum((velocity + mesh.behind(velocity)) ** 2, axis=0)) / 2
        nearby = np.maximum(mesh.ahead(speed) * self._near, mesh.behind(speed * self._near)).max(axis=0)
        diffused = conductivity * self._paths + self._mixed * np.abs(mesh.ahead(speed) - speed)
        self._heat.set(self.fluid.heat_capacity * mesh.area * velocity, diffused)
        return speed, np.maximum(speed, nearby)

    @property
    def passing(self) -> Floats:
        """The W/K with which each cell takes air and conducted heat from its neighbours."""
        return self._heat.received

    def warmed(self, rise: Floats, heat: Floats, conductance: Floats, sweeps: int = _SWEEPS) -> Floats:
        """Better rises, where each cell takes up `heat` now, and `conductance` less for each kelvin more."""
        diagonal = self._heat.received + conductance
        inverse = (self.mesh.inside & (diagonal > 0)) / (diagonal + 1e-300)
        return rise + self._heat.relax(heat + self._heat.gain(rise), inverse, sweeps)

    def moved(self, state: AirState, rise: Floats, film: Air) -> AirState:
        """The state with that `rise`, and with its flow one step nearer to the balance of forces."""
        buoyancy, warmth = self._at_faces(self._lightness(rise)) * self._up[:, None], self._warmth(rise, film)
        return AirState(
            rise,
            *self.flow.step(state.velocity, state.pressure, self._viscosity(film), warmth, buoyancy),
        )

    def leaving(self, rise: Floats) -> float:
        """The heat in W that the air takes out through the open sides."""
        return float(self._heat.gain(rise)[~self.mesh.inside].sum())

    @property
    def inflow(self) -> float:
        """The m3/s that is blown into a duct; 0 elsewhere."""
        imposed = self.flow.start * self.mesh.area * (self.mesh.rim.any(axis=0) & ~self.flow.free)
        return float(np.abs(imposed).sum())

    def outlet(self, state: AirState) -> tuple[float, float] | None:
        """The m3/s that passes a duct, and the mixed rise with which it leaves. None without a duct."""
        mesh, axis = self.mesh, self.mesh.space.along
        if axis is None:
            return None
        flow = (state.velocity * mesh.area)[axis]
        low, high = -flow * mesh.rim[0, axis], flow * mesh.rim[1, axis]
        leaving, inner = (high, state.rise) if high.sum() > low.sum() else (low, mesh.ahead(state.rise)[axis])
        net = float(leaving.sum())
        return net, float(np.maximum(leaving, 0.0) @ inner / net) if net > 0 else 0.0

    def arriving(self, state: AirState, owner: Indices, cell: Indices, member: Floats, count: int) -> Floats:
        """The mean rise of the air that flows into each of `count` zones.

        Each entry says how far, from 0 to 1, a `cell` is a `member` of its `owner`'s zone.
        """
        mesh, keys = self.mesh, owner * self.mesh.cells + cell
        order, flow = np.argsort(keys), state.velocity * mesh.area
        taken, warmth = np.zeros((2, count))
        for axis, stride in enumerate(mesh.strides):
            for step, inward in ((-stride, flow[axis, cell - stride]), (stride, -flow[axis, cell])):
                found = order[np.minimum(np.searchsorted(keys, keys + step, sorter=order), len(keys) - 1)]
                gained = np.maximum(member - member[found] * (keys[found] == keys + step), 0.0)
                gained *= np.maximum(inward, 0.0) + 1e-6 * mesh.area[axis, cell]
                taken += np.bincount(owner, gained, count)
                warmth += np.bincount(owner, gained * state.rise[cell + step], count)
        return warmth / np.maximum(taken, 1e-300)

    def _at_faces(self, field: Floats) -> Floats:
        return self._weights[0] * field + self._weights[1] * self.mesh.ahead(field)

    def _warmth(self, rise: Floats, film: Air) -> Floats:
        return self._at_faces((self.fluid.temperature + rise) / film.temperature)

    def _lightness(self, rise: Floats) -> Floats:
        return rise / (self.fluid.temperature + rise)

    def _viscosity(self, film: Air) -> float:
        """Warm air is thinner, so the same mass moves faster and meets more friction."""
        return film.kinematic_viscosity * self.fluid.density


def _drag(layout: Layout, cells: AirCells, wetted: Wetted, runs: Floats) -> Drag:
    """The friction of all surfaces, the form drag of solids, and the drag of fins and grilles."""
    mesh, blockage, walls = cells.mesh, cells.blockage, cells.walls()
    runs = np.r_[runs, np.full(len(walls.cell), np.ptp(mesh.space.rough, axis=0).max())]
    wetted = Wetted.joined([wetted, walls])
    narrow = _narrowness(mesh, blockage.open)
    crowded = 1 / np.maximum(blockage.air[wetted.cell], 0.5)

    def along_surfaces(amounts: Floats) -> Floats:
        normal = np.bincount(wetted.axis * mesh.cells + wetted.cell, amounts, 3 * mesh.cells).reshape(3, -1)
        tangent = normal.sum(axis=0) - normal
        return (tangent + mesh.ahead(tangent)) / 2

    conducted = along_surfaces(2 * wetted.area / wetted.depth * crowded * narrow[wetted.axis, wetted.cell])
    layers = along_surfaces(_BLASIUS * wetted.area / np.sqrt(runs))
    viscous, inertial = resistance_drag(mesh, layout)
    gaps = np.maximum(blockage.open, SHUT)
    inertial += _FORM_DRAG / 2 * np.maximum(blockage.fronts, (1 - gaps) ** 4 * mesh.area) / gaps**2
    return Drag(conducted, layers, viscous + cells.fins.viscous, inertial + cells.fins.inertial)


def _narrowness(mesh: Mesh, open_share: Floats) -> Floats:
    """The factor 1 + 2 / n^2 on a wall's friction, with which n cells across a channel pass the parabola's flow."""
    high = (1 - open_share) * (mesh.area > 0)
    low, factor = mesh.behind(high), np.ones_like(high)
    for wall, opposite, onward in ((low, high, mesh.ahead), (high, low, mesh.behind)):
        for cells in range(1, 6):
            factor += wall * opposite * (1 if cells == 1 else 2 / cells**2)
            wall, opposite = wall * (1 - opposite), onward(opposite)
    return factor
