"""Steady laminar flow across rows of pins: physical terms, each weighted by a fitted power law of the geometry.

Lengths are in pin widths, and Reynolds and Peclet numbers are on the width and the superficial velocity.
The constants are in `pin_constants`.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

CHANNEL_NUSSELT = 7.54  # developed flow between isothermal plates, on twice the gap


@dataclass(frozen=True)
class Cell:
    """A lattice as the flow sees it. A round pin acts as a shorter rectangle."""

    staggered: bool
    rows: int
    pitch: float
    gap: float  # between the pins of a row
    channel: float  # the length of that gap
    cavity: float  # the rest of the row pitch
    throat: float  # between staggered pins of successive rows
    throat_length: float
    perimeter: float
    groups: tuple[float, ...]  # of order 1, and held within what the fit has seen


def _neck(gap: float) -> float:
    """The length of channel that resists like the gap between two circles: lubrication theory, bounded."""
    return 3 * math.pi / 8 * math.sqrt(gap / (2 + 3 * gap))


def unit_cell(is_round: bool, staggered: bool, length: float, pitch: float, row_pitch: float, rows: int) -> Cell:
    gap, row_gap = pitch - 1, row_pitch - length
    if is_round:
        channel, perimeter = _neck(gap), math.pi
        throat = max(math.hypot(row_pitch, pitch / 2) - 1, 1e-3)
        throat_length = _neck(throat)
    else:
        channel, perimeter = length, 2 + 2 * length
        throat = max(math.hypot(max(row_gap, 0), max(gap - 1, 0) / 2), 1e-3)
        throat_length = throat / 2 + max(1 - gap, 0) / 2 + max(-row_gap, 0)
    cavity = max(row_pitch - channel, 0)
    seen = min(max(gap, 0.15), 5.0)
    spacing = min(max(cavity / seen, 0.15), 4.0)
    aspect = min(max(length, 0.17), 6.5)
    groups = 2 * seen / (1 + seen), 2 / (1 + seen), 2 * spacing / (1 + spacing), 2 * aspect / (1 + aspect)
    return Cell(staggered, rows, pitch, gap, channel, cavity, throat, throat_length, perimeter, groups)


def weights(cell: Cell, laws: Sequence[Sequence[float]]) -> tuple[float, ...]:
    """Each law is the logarithm of a factor, then the exponents of as many of the cell's groups as matter."""
    logs = 1.0, *map(math.log, cell.groups)
    return tuple(math.exp(sum(power * log for power, log in zip(law, logs, strict=False))) for law in laws)


def creeping_drop(cell: Cell, weight: Sequence[float]) -> float:
    """The array's pressure drop in Stokes flow, over mu u / width."""
    poiseuille = 12 * cell.pitch / cell.gap**3
    grating = -4 * math.pi / (cell.pitch * math.log(math.sin(math.pi / 2 / cell.pitch)))  # Hasimoto (1958)
    ends = weight[0] * grating
    if cell.staggered:
        between = ends + weight[1] * 3 * cell.pitch * cell.throat_length / cell.throat**3
    else:
        between = weight[1] * ends * math.tanh(poiseuille * cell.cavity / ends)
    return cell.rows * poiseuille * cell.channel + ends + (cell.rows - 1) * between


def inertial_euler(cell: Cell, weight: Sequence[float], reynolds: float) -> float:
    """The rest of the pressure drop, over rho u^2 / 2: Borda's loss and a boundary layer, then the later rows."""
    flow, later = reynolds * cell.pitch, cell.rows - 1  # the Reynolds number on the gap and its velocity
    first = 2 * weight[2] / cell.gap**2 * flow / (flow + 12) * (1 + weight[3] * cell.pitch / math.sqrt(flow + 12))
    head = (cell.pitch / cell.gap) ** 2
    onset = flow / (20 * weight[5])
    if not cell.staggered:
        opening = cell.cavity / (cell.cavity + cell.gap)
        return first + later ** weight[6] * weight[4] * head * opening / 2 * onset / (1 + onset) ** 1.7
    turning = (
        weight[4] * (head + (cell.pitch / 2 / cell.throat) ** 2) / 2 * onset / (1 + onset) ** (1 + weight[7] / 5)
    )
    jets = weight[6] * head * later / cell.rows * flow**2 / (flow**2 + 600**2)  # separated at sharp corners
    return first + later * (turning + jets)


def nusselt(cell: Cell, weight: Sequence[float], peclet: float) -> float:
    """On the width: developed flow, joined to the boundary layers of the first row and of those in its wake."""
    if cell.staggered:
        developed = cell.channel / cell.gap + 0.5 / cell.throat + 0.3
    else:
        developed = cell.channel / cell.gap + math.tanh(2 * cell.cavity / cell.gap) / 2
    speed = peclet * cell.pitch / cell.gap / 100
    scale = 10 * math.sqrt(cell.perimeter)
    first = weight[1] * scale * speed ** (0.4 * weight[3])
    later = weight[2] * scale * speed ** (0.4 * weight[4]) / 2
    layers = later + (first - later) / cell.rows ** weight[5]
    blend = 3 * weight[6]
    return ((weight[0] * CHANNEL_NUSSELT * developed) ** blend + layers**blend) ** (1 / blend) / cell.perimeter
