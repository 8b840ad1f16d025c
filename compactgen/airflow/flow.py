"""The air's steady momentum and mass on the cells' faces."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from compactgen.airflow.blockage import SHUT
from compactgen.airflow.devices import FanFaces
from compactgen.airflow.mesh import Mesh
from compactgen.airflow.transport import Transport
from compactgen.physics.air import Air
from compactgen.spatial.boxes import Floats

_SWEEPS = 3
_CREEPING = 60.0  # the Reynolds number below which sweeps are too slow, so that the momentum is solved directly
_HELD_BACK = 0.3  # of a face's transport: the inertia that damps each step
_SLOWEST = 0.1  # and of the layout's typical speed
_FAR = 3.0  # the viscous resistance of the air beyond an open side, over that of `far_field`


@dataclass(frozen=True, eq=False)
class Drag:
    """At the faces. The force over u is hypot(mu walls, sqrt(rho mu u) layers) + mu viscous + rho u inertial.

    The first term passes from a boundary layer that the cells resolve to one that is far thinner than they are.
    """

    walls: Floats
    layers: Floats
    viscous: Floats
    inertial: Floats


class Flow:
    """A staggered grid with the pressure correction of SIMPLE (Patankar 1980), in SI units.

    Velocities are superficial and at the ambient's density, so that they stand for flows of mass. Each step
    ends with the same mass entering and leaving every cell. An open side holds the ambient's pressure; air
    that enters there has the total pressure of the `stream`. A duct's inlet has the stream's velocity.
    """

    def __init__(
        self, mesh: Mesh, open_share: Floats, drag: Drag, fans: Sequence[FanFaces], stream: Floats, fluid: Air
    ) -> None:
        self.mesh, self.drag, self.fans, self.density = mesh, drag, fans, fluid.density
        self.free = open_share > SHUT
        outside = ~(mesh.area > 0) & ~mesh.inside
        self.start = stream[:, None] * (self.free | outside)
        if (along := mesh.space.along) is not None and stream[along]:
            self.free[along] &= ~mesh.rim[int(stream[along] < 0), along]
        self._inward = mesh.rim[0] * 1.0 - mesh.rim[1]
        self._ram = self.density / 2 * mesh.area * self._inward * np.maximum(self._inward * stream[:, None], 0) ** 2
        self._far = _FAR * far_field(mesh, open_share) * (along is None)
        self._volume = mesh.area * mesh.span
        self._momentum = Transport(mesh.strides, 3 * mesh.cells)
        real = mesh.area > 0
        between = np.array([real & np.roll(real, -stride, axis=1) for stride in mesh.strides])
        self._linked = np.where(np.eye(3, dtype=bool)[..., None], between, True) / 2
        self._contact = self._at_faces(conduction_paths(mesh, open_share)) * between.reshape(3, -1)
        self._inertia = self._mobility = self._stiffness = self._factor = np.zeros(0)
        self._creep: Callable[[Floats], Floats] | None = None
        self._order = np.argsort(mesh.shape, kind="stable")[::-1]  # the narrowest band

    def _at_faces(self, field: Floats) -> Floats:
        """From a field of the cells' faces, that of the sides of each face's own volume."""
        mean = np.empty((3, 3, self.mesh.cells))
        for axis, stride in enumerate(self.mesh.strides):
            np.add(field[:, :-stride], field[:, stride:], out=mean[:, axis, :-stride])
            mean[:, axis, -stride:] = 0.0
        mean *= self._linked
        return mean.reshape(3, -1)

    def _forces(self, velocity: Floats, viscosity: float, warmth: Floats | float) -> tuple[Floats, Floats]:
        """The force on each face but for pressure and buoyancy, and how the drag in it grows with the speed."""
        mesh, drag, speed = self.mesh, self.drag, np.abs(velocity)
        self._momentum.set(self._at_faces(self.density * mesh.area * velocity), viscosity * self._contact)
        inertial = self.density * speed * (drag.inertial + mesh.area / 2 * (self._inward * velocity > 0))
        friction = viscosity * (
            np.sqrt(drag.walls**2 + self.density / viscosity * speed * drag.layers**2) + drag.viscous
        )
        friction = friction * warmth * (0.25 + 0.75 * warmth) + inertial
        force = self._momentum.gain(velocity.ravel()).reshape(3, -1) - friction * velocity + self._ram
        force += viscosity * self._far * (self.start - velocity)
        friction += inertial + viscosity * self._far
        for fan in self.fans:
            push, fall = fan.push(velocity, self.density)
            force[fan.axis, fan.cell] += push
            friction[fan.axis, fan.cell] += fall
        return force, friction

    def prepare(
        self, velocity: Floats, viscosity: float, warmth: Floats | float, lift: Floats, speed: float
    ) -> None:
        """Chooses each face's step for a flow like this one, and factorises the pressure's equation.

        `lift` is the buoyancy of each cell's air in m/s2, and `speed` a typical one.
        """
        from scipy.linalg import cholesky_banded

        mesh = self.mesh
        _, friction = self._forces(velocity, viscosity, warmth)
        reach = np.where(mesh.inside, mesh.width.max(axis=0), np.inf)
        steps = np.abs(mesh.ahead(lift) - lift) * self.free / np.maximum(mesh.span, mesh.usual / 2)
        rate = _SLOWEST * speed / reach + np.sqrt(np.maximum(steps, mesh.behind(steps)).max(axis=0))
        rate = np.maximum(rate * mesh.inside, mesh.ahead(rate * mesh.inside))
        creeping = self.density * speed * np.ptp(mesh.space.rough, axis=0).max() < _CREEPING * viscosity
        self._inertia = friction + _HELD_BACK * (not creeping) * self._momentum.received.reshape(3, -1)
        self._inertia += self.density * (self._volume * rate + _SLOWEST * speed * self.drag.inertial) + 1e-300
        diagonal = self._inertia.ravel() + self._momentum.received
        self._creep = self._momentum.factorised(diagonal, self.free.ravel()) if creeping else None
        yielding = self.free * mesh.area**2 / diagonal.reshape(3, -1)
        yielding = (yielding + mesh.behind(yielding)).sum(axis=0)
        self._stiffness = 0.7 * mesh.inside / np.where(yielding > 0, yielding, np.inf)
        self._mobility = self.free * mesh.area / self._inertia
        conductance = self._mobility * mesh.area
        diagonal = (conductance + mesh.behind(conductance)).sum(axis=0)
        diagonal = self._packed(np.where(diagonal > 0, diagonal * (1 + 1e-11), 1.0))
        strides = np.cumprod([1, *(np.array(mesh.shape)[self._order[:0:-1]] - 2)])[::-1]
        band = np.zeros((strides[0] + 1, len(diagonal)), order="F")
        band[0] = diagonal
        for axis, stride in zip(self._order, strides, strict=True):
            band[stride] -= self._packed(conductance[axis] * ~mesh.rim[1, axis])
        self._factor = cholesky_banded(band, lower=True, overwrite_ab=True, check_finite=False)

    def _packed(self, field: Floats) -> Floats:
        return field.reshape(self.mesh.shape)[1:-1, 1:-1, 1:-1].transpose(self._order).ravel()

    def _gathered(self, velocity: Floats) -> Floats:
        flow = velocity * self.mesh.area
        return (self.mesh.behind(flow) - flow).sum(axis=0)

    def balanced(self, velocity: Floats) -> tuple[Floats, Floats]:
        """The nearest velocities that conserve mass in every cell, and the pressure that brings them about."""
        from scipy.linalg.lapack import dpbtrs

        mesh = self.mesh
        solved, _ = dpbtrs(self._factor, self._packed(self._gathered(velocity)), lower=1)
        pressure = np.zeros(mesh.cells)
        inner = pressure.reshape(mesh.shape)[1:-1, 1:-1, 1:-1].transpose(self._order)
        inner[...] = solved.reshape(inner.shape)
        return velocity + self._mobility * (pressure - mesh.ahead(pressure)), pressure

    def step(
        self,
        velocity: Floats,
        pressure: Floats,
        viscosity: float,
        warmth: Floats,
        buoyancy: Floats,
    ) -> tuple[Floats, Floats]:
        """Better velocities and pressures. At the faces, `buoyancy` is in m/s2 and `warmth` is T / T_film."""
        mesh = self.mesh
        force, friction = self._forces(velocity, viscosity, warmth)
        force += mesh.area * (pressure - mesh.ahead(pressure)) + self.density * self._volume * buoyancy
        if self._creep:  # with the viscous part of the pressure's step, after Cahouet and Chabard (1988)
            velocity = velocity + self._creep(force.ravel()).reshape(3, -1)
            pressure = pressure + self._gathered(velocity) * self._stiffness
            velocity, correction = self.balanced(velocity)
            return velocity, pressure + correction
        diagonal = np.maximum(self._inertia, friction).ravel() + self._momentum.received
        change = self._momentum.relax(force.ravel(), self.free.ravel() / diagonal, _SWEEPS)
        velocity, correction = self.balanced(velocity + change.reshape(3, -1))
        return velocity, pressure + correction


def conduction_paths(mesh: Mesh, open_share: Floats) -> Floats:
    """Each face's open area over the distance between the centres on its two sides, within the mesh.

    Slivers between close plates count as a quarter of the usual cell, which keeps the sweeps quick. In the
    growing cells around the solids heat spreads as from a sphere, over the geometric mean of the centres' areas.
    """
    usual = mesh.usual
    around, face = mesh.space.rough[..., None], mesh.centre + mesh.width / 2
    growing = ((face < around[0] - usual) | (face > around[1] + usual)) * (mesh.space.along is None)
    widening = np.minimum(mesh.span**2 / np.maximum(mesh.width * mesh.ahead(mesh.width), 1e-30), 1.3)
    area = open_share * mesh.area * np.where(growing, widening, 1.0) * ~mesh.rim.any(axis=0)
    return area / np.maximum(mesh.span, usual / 4)


def far_field(mesh: Mesh, open_share: Floats) -> Floats:
    """The area over the distance with which the open sides conduct to the surroundings, where T falls as 1 / r."""
    middle = mesh.space.rough.mean(axis=0)[:, None]
    offset = mesh.centre - middle
    normal = np.abs(offset + mesh.width / 2)
    squared = np.sum(offset**2, axis=0) - offset**2 + normal**2
    distance = mesh.span + squared / np.maximum(normal, 1e-300)
    return open_share * mesh.area * mesh.rim.any(axis=0) / (distance + 1e-300)
