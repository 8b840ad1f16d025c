"""Heat sinks as porous cells: their drag, and the heat that their fins give to the air between them."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from compactgen.airflow.blockage import closing
from compactgen.airflow.mesh import Mesh
from compactgen.airflow.wholes import whole_sinks
from compactgen.geometry import Fins
from compactgen.model import Body
from compactgen.physics.air import Air
from compactgen.rating.passages import block_volume, passage
from compactgen.rating.sink import fin_efficiencies
from compactgen.spatial.boxes import Floats

_SHUT = 1e4  # the drag across plates, over that along them
_SLOWER = 0.3  # the second speed at which the passages' laws are sampled, over the first
_FLOOR = 1.0  # the friction of the base between the fins, over theirs, for each gap / height
_CORNERS = 0.3  # and the share of heat transfer that the corners at the base lose


class FinCells:
    """All the sinks of a layout. Speeds are superficial, and at the density of the ambient air.

    Each sink's passages are sampled at two speeds near `speed`, for dp / L = a mu u + b rho u^2 along each
    axis and h^3 = h0^3 + (h1 sqrt(u))^3. Where fins fill a face in part, its air divides between them and the
    rest so that both lose the same total pressure.
    """

    def __init__(self, mesh: Mesh, open_share: Floats, sinks: Sequence[Body], speed: float, fluid: Air) -> None:
        self.mesh, self._fluid, space = mesh, fluid, mesh.space
        fins = [sink.fins for sink in whole_sinks(sinks) if sink.fins]
        known: dict[tuple[object, ...], Floats] = {}
        for one in fins:
            if (key := _kind(one)) not in known:
                known[key] = _laws(one, speed, fluid)
        laws = np.array([known[_kind(one)] for one in fins]).reshape(-1, 3, 5)
        turn = (np.array([one.box.axes for one in fins]).reshape(-1, 3, 3) @ space.frame.T) ** 2
        self._viscous, self._inertial = (1 / np.einsum("nij,ni->nj", turn, 1 / laws[..., i]) for i in (0, 1))
        self._still, self._moving, area = laws[:, 0, 2:].T
        own = [sink.fins.wetted_area for sink in sinks if sink.fins]
        self.area = area * own / [one.wetted_area for one in fins]  # that the air between the fins wets
        self.closed = np.einsum("nij,ni->nj", turn, laws[..., 4] == 0)  # to air along each axis
        self._fullness = np.array([block_volume(one) / one.box.volume for one in fins])
        h = np.cbrt(self._still**3 + self._moving**3 * (speed / 2) ** 1.5)
        sampled = zip(fins, sinks, h.tolist(), strict=True)
        efficiency = np.array(
            [fin_efficiencies(f, sink.conductivity, at * f.wetted_area)[1] for f, sink, at in sampled]
        )
        self._metal = (1 / efficiency - 1) / h  # m2 K/W, from the base to the fins' surface

        cover = mesh.cover(space.fins)
        self.owner, self.cell, volume = cover.owner, cover.cell, cover.size.prod(axis=0)
        self.share = volume / np.bincount(self.owner, volume, len(fins))[self.owner]
        self.fill = volume / mesh.volume[self.cell]
        self._fronts = volume / cover.size * self._fullness[self.owner]
        self._across = (self._fronts / mesh.width[:, self.cell]).sum(axis=0)
        self.unresolved = (1 - np.bincount(self.owner, self.share * self.fill, len(fins))) ** 2
        self._divide(open_share, speed)

    def _divide(self, open_share: Floats, speed: float) -> None:
        """Sets the faces' drag, and the weights that give the speed between the fins from that at the faces."""
        mesh, boxes, fluid = self.mesh, self.mesh.space.fins, self._fluid
        linear = self._viscous * fluid.kinematic_viscosity * boxes.size / speed
        ratio = _root(0.5 + self._inertial * boxes.size, linear, 0.5)  # within the fins, over beside them
        self.viscous, self.inertial, gain, weight = np.zeros((4, 3, mesh.cells))
        for axis in range(3):
            cover = mesh.cover(boxes, axis)
            volume = cover.size.prod(axis=0) * self._fullness[cover.owner]
            weight[axis] = mesh.total(cover.cell, volume)
            free = np.maximum(open_share[axis], 1e-3)
            finned = np.minimum(closing(mesh, boxes, self._fullness, axis)[0], free)
            through = ratio[cover.owner, axis]
            faster = through / (finned[cover.cell] * through + (free - finned)[cover.cell])
            gain[axis] = mesh.total(cover.cell, volume * faster)
            force = volume * faster / free[cover.cell]
            self.viscous[axis] = mesh.total(cover.cell, force * self._viscous[cover.owner, axis])
            self.inertial[axis] = mesh.total(cover.cell, force * faster * self._inertial[cover.owner, axis])
        both = (weight + mesh.behind(weight))[:, self.cell] + 1e-300
        self._high = self.cell + mesh.cells * np.arange(3)[:, None]
        self._low = self._high - np.array(mesh.strides)[:, None]
        self._gains = gain.ravel()[self._low] / both, gain.ravel()[self._high] / both

    def speeds(self, velocity: Floats) -> Floats:
        """For each entry, the speed between the fins along each axis."""
        flat = np.abs(velocity).ravel()
        return self._gains[0] * flat[self._low] + self._gains[1] * flat[self._high]

    def flows(self, velocity: Floats) -> Floats:
        """The m3/s through each sink: the mean over its sections across the axis along which most passes."""
        count, size = len(self.area), self.mesh.space.fins.size
        sections = (size.prod(axis=1) * self._fullness)[:, None] / size
        means = np.array([np.bincount(self.owner, self.share * speed, count) for speed in self.speeds(velocity)])
        return np.max(means.T * sections, axis=1)

    def conductances(self, velocity: Floats, passing: Floats, lift: Floats, film: Air) -> tuple[Floats, Floats]:
        """For each entry, the W/K from the sink's base to the cell's air; and each sink's surface efficiency.

        `passing` is the W/K of all the air that each cell takes in, and `lift` each sink's buoyancy in m/s2
        along each axis. The air between the fins follows 1 - exp(-NTU), and the cell holds it as it leaves.
        A sink that is smaller than its cells draws air by its own buoyancy, which they cannot show.
        """
        fluid, owner, size = self._fluid, self.owner, self.mesh.space.fins.size
        thicker = film.viscosity / fluid.viscosity
        viscous = self._viscous * size * film.kinematic_viscosity
        draught = _root(0.5 + self._inertial * size, viscous, np.abs(lift) * size / 2) * self.unresolved[:, None]
        speeds = np.hypot(self.speeds(velocity), draught.T[:, owner])
        moving = self._moving[owner] * (np.sum(speeds**2, axis=0) / thicker**2) ** 0.25
        h = np.cbrt(self._still[owner] ** 3 + moving**3) * (film.conductivity / fluid.conductivity)
        efficiency = 1 / (1 + self._metal[owner] * h)
        capacity = (
            fluid.heat_capacity * np.sum(speeds * self._fronts, axis=0) + 2 * film.conductivity * self._across
        )
        taken = -np.expm1(-efficiency * h * self.area[owner] * self.share / capacity) * capacity
        conductance = taken / np.maximum(1 - taken / np.maximum(passing[self.cell], capacity), 0.1)
        return conductance, np.bincount(owner, efficiency * self.share, len(self.area)).astype(float)


def _root(square: Floats, linear: Floats, head: Floats | float) -> Floats:
    """The u >= 0 at which square u^2 + linear u = head."""
    return 2 * head / (linear + np.sqrt(linear**2 + 4 * square * head))


def _kind(fins: Fins) -> tuple[object, ...]:
    return fins.type, fins.count, fins.thickness, fins.gap, fins.box.size, fins.pins, fins.wetted_area


def _laws(fins: Fins, speed: float, fluid: Air) -> Floats:
    """For each axis of the fins' box: a, b, h0, h1, and the area that air along it wets, which is 0 for none.

    The first row's h and area are those of the most open way.
    """
    laws, speeds = np.zeros((3, 5)), (_SLOWER * speed, speed)
    ways = [None if fins.type == "radial" and axis else passage(fins, axis) for axis in range(3)]
    for axis, way in enumerate(ways):
        if way:
            floor = 1 + _FLOOR * min(way.gap / fins.height, 1.0) * (axis < 2)
            slow, fast = (floor * way.pressure_drop(one, fluid) / (one * way.length) for one in speeds)
            inertial = max((fast - slow) / (speeds[1] - speeds[0]), 1e-6 * fast / speed)
            viscous = max(fast - inertial * speed, 0.1 * slow)
            laws[axis] = viscous / fluid.viscosity, inertial / fluid.density, 0.0, 0.0, way.area
    best = next((way for way in ways if way), None)
    if best is None:
        return np.array([[_SHUT / fins.gap**2, _SHUT / fins.gap, 1.0, 0.0, 0.0]] * 3)
    for axis, way in enumerate(ways):
        if way is None:
            laws[axis, :2] = laws[ways.index(best), :2] * (1.0 if fins.type == "radial" else _SHUT)
    corners = 1 / (1 + _CORNERS * min(best.gap / fins.height, 1.0))
    slow, fast = ((best.coefficient(one, fluid) * corners) ** 3 for one in speeds)
    moving = max(fast - slow, 0.0) / (speeds[1] ** 1.5 - speeds[0] ** 1.5)
    laws[0, 2:] = np.cbrt(max(fast - moving * speed**1.5, 0.01 * slow)), np.cbrt(moving), best.area
    return laws
