"""Drag and heat transfer of arrays of long pins in cross flow."""

import math
from dataclasses import dataclass

from compactgen.physics.air import Air

REYNOLDS_RANGE = (0.0, 5000.0)  # on the pin's width and the superficial velocity
PITCH_RANGE = (1.4, 5.0)  # pitch / width
ROW_GAP_RANGE = (0.4, 4.0)  # (row_pitch - length) / width
ASPECT_RANGE = (0.5, 6.0)  # length / width
ROWS_RANGE = (3, 15)


@dataclass(frozen=True)
class Lattice:
    """Width and pitch lie across the flow, length and row_pitch along it."""

    round: bool
    staggered: bool
    width: float
    length: float
    pitch: float
    row_pitch: float
    rows: int


def pin_drag(lattice: Lattice, velocity: float, kinematic_viscosity: float) -> tuple[float, float]:
    """Darcy and Forchheimer coefficients, after Gaddis and Gnielinski (1985)."""
    w = lattice.width
    a, b = lattice.pitch / w, lattice.row_pitch / w
    speed_up = a / (a - 1)
    share = lattice.rows / ((lattice.rows - 1) * lattice.row_pitch + lattice.length)
    laminar = 280 * math.pi * ((b**0.5 - 0.6) ** 2 + 0.75) / ((4 * a * b - math.pi) * a**1.6)
    reynolds = abs(velocity) * speed_up * w / kinematic_viscosity
    form = (0.45 if lattice.staggered else 0.12) * (1 if lattice.round else 1.4) + 0.5 / lattice.rows
    return laminar * speed_up * share / (2 * w), form * speed_up**2 * share * reynolds / (reynolds + 10)


def pin_coefficient(lattice: Lattice, velocity: float, air: Air) -> float:
    """Mean coefficient on the log-mean difference, after Zukauskas (1972)."""
    gap = lattice.pitch - lattice.width
    reynolds = abs(velocity) * lattice.pitch / gap * lattice.width / air.kinematic_viscosity
    layer = (0.9 if lattice.staggered else 0.68) * reynolds**0.4 * air.prandtl**0.36
    return math.hypot(layer / lattice.width, 2.5 / gap) * air.conductivity
