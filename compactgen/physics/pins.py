"""Drag and heat transfer of arrays of long pins in a cross flow of air.

At low Reynolds numbers these are the steady laminar closures of `pin_laminar`. Over a range of transition they pass
into the tube-bank correlations, which hold the mixing of unsteady wakes. The `strip_` functions have no such
transition: they follow steady 2-D runs, laminar or with k-omega SST, as a block in a steady case must.
"""

import math
from dataclasses import dataclass
from functools import lru_cache

from compactgen.physics import pin_laminar
from compactgen.physics.air import Air
from compactgen.physics.pin_constants import DRAG, HEAT, TURBULENT_DRAG, TURBULENT_HEAT
from compactgen.physics.tube_banks import bank_euler, bank_nusselt

REYNOLDS_RANGE = (0.0, 5000.0)  # on the pin's width and the superficial velocity
PITCH_RANGE = (1.3, 5.3)  # pitch / width
ROW_GAP_RANGE = (0.2, 5.0)  # (row_pitch - length) / width
SPACING_RANGE = (0.3, 2.5)  # (row_pitch - length) / (pitch - width)
ASPECT_RANGE = (0.3, 6.5)  # length / width
ROWS_RANGE = (2, 15)

TURBULENT = 1000.0  # Re on the velocity between the pins, from which a case has a turbulence model
UNSTEADY = (700.0, 1400.0)  # the same Re, over which the wakes of a laminar case start to swing
ROUND_TRANSITION = (200.0, 2000.0)  # Re on the velocity between the pins of a row
IN_LINE_TRANSITION = (600.0, 2500.0)  # of rectangles; Re on the superficial velocity
STAGGERED_TRANSITION = (300.0, 2500.0)
STAGGERED_CHECKED = 5.0  # above this Re, the drag of staggered rectangles is off by up to a half
SQUARE_DRAG = 1.8  # a lone square bar's drag over a cylinder's; in line, the pins shelter each other instead


@dataclass(frozen=True)
class Lattice:
    """Width and pitch lie across the flow, length and row_pitch along it. Staggering is by half a pitch."""

    round: bool
    staggered: bool
    width: float
    length: float
    pitch: float
    row_pitch: float
    rows: int

    @property
    def extent(self) -> float:
        """The array's length along the flow."""
        return (self.rows - 1) * self.row_pitch + self.length

    def cell(self) -> pin_laminar.Cell:
        length, pitch, row_pitch = (size / self.width for size in (self.length, self.pitch, self.row_pitch))
        return pin_laminar.unit_cell(self.round, self.staggered, length, pitch, row_pitch, self.rows)


def reynolds_range(lattice: Lattice) -> tuple[float, float]:
    """The part of REYNOLDS_RANGE in which this kind of lattice agrees with laminar runs or published data."""
    if lattice.round:
        return REYNOLDS_RANGE
    return 0.0, STAGGERED_CHECKED if lattice.staggered else IN_LINE_TRANSITION[0]


def pin_drag(lattice: Lattice, velocity: float, kinematic_viscosity: float) -> tuple[float, float]:
    """The coefficients d (1/m2) and f (1/m) at a superficial velocity u.

    The array's pressure drop, entrance and exit included, is (mu d + rho f u / 2) u times its extent.
    d is the creeping-flow value; f is the remainder, and vanishes with u.
    """
    darcy, forchheimer = strip_drag(lattice, velocity, kinematic_viscosity)
    reynolds = abs(velocity) * lattice.width / kinematic_viscosity
    if share := _unsteady_share(lattice, reynolds):
        bank = bank_euler(lattice.staggered, *_bank_pitches(lattice), lattice.rows, reynolds) / lattice.extent
        corners = SQUARE_DRAG if lattice.staggered and not lattice.round else 1.0
        viscous = 2 * darcy * lattice.width / reynolds
        forchheimer = max((viscous + forchheimer) ** (1 - share) * (corners * bank) ** share - viscous, 0.0)
    return darcy, forchheimer


def pin_coefficient(lattice: Lattice, velocity: float, air: Air) -> float:
    """The mean coefficient on the pins' sides, W/(m2 K), such that the effectiveness is 1 - exp(-h A / (m cp))."""
    steady = strip_coefficient(lattice, velocity, air)
    reynolds = abs(velocity) * lattice.width / air.kinematic_viscosity
    if not (share := _unsteady_share(lattice, reynolds)):
        return steady
    diameter = lattice.cell().perimeter / math.pi  # of the tube with the same streamed length
    bank = bank_nusselt(lattice.staggered, *_bank_pitches(lattice), lattice.rows, reynolds * diameter, air.prandtl)
    return steady ** (1 - share) * (bank * air.conductivity / (diameter * lattice.width)) ** share


def strip_drag(
    lattice: Lattice, velocity: float, kinematic_viscosity: float, turbulent: bool = False
) -> tuple[float, float]:
    """As `pin_drag`. The strips reach a Reynolds number of 700, or of 4,000 where `turbulent`."""
    cell, drag, _, creeping = _prepared(lattice, turbulent)
    euler = pin_laminar.inertial_euler(cell, drag, abs(velocity) * lattice.width / kinematic_viscosity)
    return creeping / (lattice.width * lattice.extent), euler / lattice.extent


def strip_coefficient(lattice: Lattice, velocity: float, air: Air, turbulent: bool = False) -> float:
    """As `pin_coefficient`, with the range of `strip_drag`."""
    cell, _, heat, _ = _prepared(lattice, turbulent)
    peclet = abs(velocity) * lattice.width / air.kinematic_viscosity * air.prandtl
    return pin_laminar.nusselt(cell, heat, peclet) * air.conductivity / lattice.width


@lru_cache(maxsize=4096)
def _prepared(
    lattice: Lattice, turbulent: bool
) -> tuple[pin_laminar.Cell, tuple[float, ...], tuple[float, ...], float]:
    """All that does not depend on the velocity."""
    cell, kind = lattice.cell(), (lattice.round, lattice.staggered)
    laws = (TURBULENT_DRAG, TURBULENT_HEAT) if turbulent else (DRAG, HEAT)
    drag, heat = (pin_laminar.weights(cell, law[kind]) for law in laws)
    return cell, drag, heat, pin_laminar.creeping_drop(cell, drag)


def _bank_pitches(lattice: Lattice) -> tuple[float, float]:
    """The pitches of the bank of tubes with the same gaps, the row pitch held where its formulas behave."""
    across = lattice.pitch / lattice.width
    along = 1 + (lattice.row_pitch - lattice.length) / lattice.width
    return across, min(max(along, across / 4, 1.0), 3 * across)


def _unsteady_share(lattice: Lattice, reynolds: float) -> float:
    """From 0 for steady laminar flow to 1 for the tube bank."""
    if lattice.round:
        reynolds *= lattice.pitch / (lattice.pitch - lattice.width)
        start, end = ROUND_TRANSITION
    else:
        start, end = STAGGERED_TRANSITION if lattice.staggered else IN_LINE_TRANSITION
    return transition(reynolds, start, end)


def transition(reynolds: float, start: float, end: float) -> float:
    """A smooth step from 0 to 1 in log Re."""
    if reynolds <= start:
        return 0.0
    step = min(math.log(reynolds / start, end / start), 1.0)
    return step**2 * (3 - 2 * step)
