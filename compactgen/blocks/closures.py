"""The drag and the heat transfer of plate channels and of pin rows, as curves over the superficial speed.

All are in the air of a block's table. The closures are from the literature, or from 2-D strips of pins.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from compactgen.compact import TABLE_PRESSURE, TABLE_TEMPERATURE
from compactgen.physics import pins
from compactgen.physics.air import air
from compactgen.physics.developing_flow import channel_friction_loss, developing_channel_nusselt, jet_mixing
from compactgen.spatial.boxes import Floats

AIR = air(TABLE_TEMPERATURE, TABLE_PRESSURE)
EDDY_VISCOSITY = 10.0  # of turbulent air, over the molecular one; whole cases let it enter so
FAN_SPEED = 2.0  # m/s, usual for air that is blown onto the tips
_CREEP = 1e-5  # m/s


@dataclass(frozen=True, kw_only=True)
class Closure:
    """Lengths are in m, and speeds are superficial."""

    length: float  # along the flow
    height: float
    turbulent: bool

    @property
    def pitch(self) -> float:
        raise NotImplementedError

    def local_coefficient(self, speed: float) -> float:
        """The same, raised in air so slow that conduction outruns it: Pe below 3, on the pitch.

        Heat then leaves by the block's faces. With the channel's h it would first cross 0.37 pitches of air inside
        the block, where between real fins it crosses 0.13. That ratio, squared, is 8.
        """
        peclet = speed * self.pitch * AIR.heat_capacity / AIR.conductivity
        return self.coefficient(speed) + 7 * self.coefficient(0.0) / (1 + (peclet / 3) ** 3)

    def coefficient(self, speed: float) -> float:
        """The mean h in W/(m2 K), on the local bulk temperature."""
        raise NotImplementedError

    def pressure_drop(self, speed: float) -> float:
        """In Pa, the ends included."""
        raise NotImplementedError

    def creeping_darcy(self) -> float | None:
        """Darcy's coefficient in 1/m2, where it is to be kept exact."""
        return None

    def usual_speeds(self) -> Floats:
        return np.geomspace(0.2, 10.0, 12) if self.turbulent else np.geomspace(0.05, 4.0, 12)

    def drag(self) -> tuple[float, float]:
        """The d in 1/m2 and f in 1/m that have the least relative error over the usual speeds."""
        speeds = self.usual_speeds()
        terms = self.length * np.array([AIR.viscosity * speeds, AIR.density * speeds**2 / 2])
        viscous, inertial = terms / [self.pressure_drop(speed) for speed in speeds.tolist()]
        darcy = self.creeping_darcy()
        if darcy is None:
            fitted = np.linalg.lstsq(np.column_stack([viscous, inertial]), np.ones(len(speeds)))[0][0]
            creeping = self.pressure_drop(_CREEP) / (AIR.viscosity * _CREEP * self.length)
            darcy = max(float(fitted), creeping * (1.0 if self.turbulent else 0.5))
        return darcy, max(float(inertial @ (1 - darcy * viscous) / (inertial @ inertial)), 0.0)

    def tip_transfer_units(self, fresh: Closure, area: float) -> float:
        """What air from the tips gains by its `fresh` boundary layers: (h_fresh - h) a l / (rho cp U).

        `area` is per volume. It is taken at `FAN_SPEED`, as it changes little with the speed.
        """
        gain = max(fresh.coefficient(FAN_SPEED) - self.coefficient(FAN_SPEED), 0.0)
        return gain * area * fresh.length / (AIR.heat_capacity * FAN_SPEED)

    def _floor(self, gap: float, open_share: float) -> float:
        """The factor on the fins' friction for that of the base between them, less what the solver finds itself.

        The base adds gap / (2 height) to the wetted area. The solver shears it at the superficial speed.
        """
        return 1 + min(gap / (2 * self.height), 0.5) * (1 - open_share**1.5)

    def _merged(self, speed: float, heights: float) -> float:
        """How far the jets between the fins merge while the sink's wake confines them, for so many `heights`."""
        viscosity = AIR.kinematic_viscosity * (1 + EDDY_VISCOSITY * self.turbulent)
        return jet_mixing(speed * self.pitch / viscosity, heights * self.height / self.pitch)


@dataclass(frozen=True, kw_only=True)
class PlateClosure(Closure):
    gap: float
    porosity: float

    def coefficient(self, speed: float) -> float:
        """Stephan's developing channel."""
        nusselt = developing_channel_nusselt(self._reynolds(speed), AIR.prandtl, self._slenderness, self.turbulent)
        return nusselt * AIR.conductivity / (2 * self.gap)

    def pressure_drop(self, speed: float) -> float:
        """Shah's developing friction, and the ends, in dynamic pressures of the channel.

        The air speeds up by 1 - phi^2 as it enters, and loses 0.42 times that (Kays and London 1984). Behind the
        fins it regains 2 phi (beta - phi) as far as its jets merge; beta is 1.2 for a parabolic profile.
        """
        phi, reynolds = self.porosity, self._reynolds(speed)
        developed = (channel_friction_loss(reynolds, self._slenderness) - 96 * self._slenderness / reynolds) / 0.674
        regained = 2 * phi * (1 + 0.2 * min(developed, 1.0) - phi) * self._merged(speed, 5)
        friction = self._floor(self.gap, phi) * channel_friction_loss(reynolds, self._slenderness, self.turbulent)
        return (friction + 1.42 * (1 - phi**2) - regained) * AIR.density * (speed / phi) ** 2 / 2

    def creeping_darcy(self) -> float:
        """Poiseuille's 12 / (gap^2 phi)."""
        return self._floor(self.gap, self.porosity) * 12 / (self.gap**2 * self.porosity)

    @property
    def pitch(self) -> float:
        return self.gap / self.porosity

    @property
    def _slenderness(self) -> float:
        return self.length / (2 * self.gap)

    def _reynolds(self, speed: float) -> float:
        return speed / self.porosity * 2 * self.gap / AIR.kinematic_viscosity


@dataclass(frozen=True, kw_only=True)
class PinClosure(Closure):
    lattice: pins.Lattice
    speed_up: float  # the array has one gap fewer than an endless lattice

    @property
    def pitch(self) -> float:
        return self.lattice.pitch

    def first_rows(self, rows: int, length: float) -> PinClosure:
        """So many rows only, over this length."""
        return replace(self, lattice=replace(self.lattice, rows=rows), length=length)

    def coefficient(self, speed: float) -> float:
        """That of 2-D strips. Wakes swing before a case is turbulent, so the laminar h passes into the other."""
        steady, stirred = (
            pins.strip_coefficient(self.lattice, speed * self.speed_up, AIR, kind) for kind in (False, True)
        )
        share = 1.0 if self.turbulent else pins.transition(speed / self._speed_at(1.0), *pins.UNSTEADY)
        return steady + share * (stirred - steady)

    def usual_speeds(self) -> Floats:
        """Each set of values serves mainly its own side of the speed at which a case turns turbulent."""
        turning = self._speed_at(pins.TURBULENT)
        if self.turbulent:
            return np.geomspace(min(turning / 4, 1.0), 10.0, 12)
        return np.geomspace(0.05, float(np.clip(turning, 1.0, 4.0)), 12)

    def _speed_at(self, reynolds: float) -> float:
        """For a Reynolds number on the pin's width and the speed between the pins."""
        return reynolds * AIR.kinematic_viscosity * (1 / self.lattice.width - 1 / self.pitch) / self.speed_up

    def pressure_drop(self, speed: float) -> float:
        """That of 2-D strips, which holds the whole recovery behind the pins, and the share that fails."""
        lattice, speed = self.lattice, speed * self.speed_up
        gap = lattice.pitch - lattice.width
        darcy, forchheimer = pins.strip_drag(lattice, speed, AIR.kinematic_viscosity, self.turbulent)
        endless = (AIR.viscosity * darcy + AIR.density * forchheimer * speed / 2) * speed * lattice.extent
        jets = (1 - self._merged(speed, 2)) * lattice.width / gap * AIR.density * speed**2
        return self._floor(gap, gap / lattice.pitch) * endless + jets
