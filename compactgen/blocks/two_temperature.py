"""The two-temperature block, from a sink's geometry alone.

The fins are a solid that shares its cells with the air. They exchange heat by a coefficient that follows each
cell's air speed, so one block serves every power, speed and attitude. No constant is fitted on whole sinks.
"""

import math
from collections.abc import Callable
from dataclasses import replace
from itertools import pairwise

import numpy as np

from compactgen.compact import TABLE_PRESSURE, TABLE_TEMPERATURE, Block
from compactgen.geometry import Box, Fins, Vector, vector
from compactgen.physics import pins
from compactgen.physics.air import air
from compactgen.physics.developing_flow import (
    axial_pin_darcy,
    channel_friction_loss,
    developing_channel_nusselt,
    jet_mixing,
)
from compactgen.spatial.fin_arrays import single_fins

ACROSS = 20.0  # drag across plates over that along them; OpenFOAM's explicit source barely converges at 100
WIDE_GAP = 9e-3  # m; beyond it the fins' boundary layers stay apart in still air, and few cells resolve them
RINGS = 4  # of a radial sink

_AIR = air(TABLE_TEMPERATURE, TABLE_PRESSURE)
_SPEEDS = (0.0, *(0.025 * 2 ** (step / 2) for step in range(23)))  # superficial, up to 51 m/s
_USUAL_SPEEDS = np.geomspace(0.05, 6.0, 12)

Curve = Callable[[float], float]  # of the superficial speed


def two_temperature_block(fins: Fins, conductivity: float) -> Block:
    """The block of fins of this conductivity in W/(m K). Its constant coefficient is that at rest."""
    if fins.type == "radial":
        return _radial(fins, conductivity)
    if fins.pins:
        return _pins(fins, conductivity)
    if fins.type == "plate" and fins.count > 1:
        return _plates(fins, conductivity)
    return _irregular(fins, conductivity)


def _block(box: Box, porosity: float, k: float, area: float, h: Curve, drags: list[tuple[float, float]]) -> Block:
    return Block(
        model="two-temperature",
        box=box,
        k_e=_AIR.conductivity,
        porosity=porosity,
        darcy=vector([darcy for darcy, _ in drags]),
        forchheimer=vector([forchheimer for _, forchheimer in drags]),
        solid_conductivity=(1 - porosity) * k,
        heat_transfer_coefficient=h(0.0),
        area_per_volume=area,
        heat_transfer_table=tuple((speed, h(speed)) for speed in _SPEEDS),
    )


def _channel_coefficient(gap: float, porosity: float, length: float) -> Curve:
    def coefficient(speed: float) -> float:
        reynolds = speed / porosity * 2 * gap / _AIR.kinematic_viscosity
        return (
            developing_channel_nusselt(reynolds, _AIR.prandtl, length / (2 * gap)) * _AIR.conductivity / (2 * gap)
        )

    return coefficient


def _channel_drag(gap: float, porosity: float, length: float, height: float) -> tuple[float, float]:
    """Poiseuille's Darcy term, and the Forchheimer term that best holds the rest.

    The air speeds up by 1 - phi^2 dynamic pressures as it enters and loses 0.42 times that (Kays and London 1984).
    Behind the fins it regains 2 phi (beta - phi) as far as its jets merge; beta is 1.2 for a parabolic profile.
    """
    floor = _floor_friction(gap, porosity, height)

    def gradient(speed: float) -> float:
        reynolds, slenderness = speed / porosity * 2 * gap / _AIR.kinematic_viscosity, length / (2 * gap)
        friction = channel_friction_loss(reynolds, slenderness)
        beta = 1 + 0.2 * min((friction - 96 * slenderness / reynolds) / 0.674, 1.0)
        regained = 2 * porosity * (beta - porosity) * _merged(speed, gap / porosity, height)
        loss = floor * friction + 1.42 * (1 - porosity**2) - regained
        return loss * _AIR.density * (speed / porosity) ** 2 / 2 / length

    return _two_terms(gradient, floor * 12 / (gap**2 * porosity))


def _floor_friction(gap: float, open_share: float, height: float) -> float:
    """The factor on the fins' friction for that of the base between them, less what the solver finds itself.

    The base adds gap / (2 height) to the wetted area. The solver's shear there is that of the superficial speed.
    """
    return 1 + min(gap / (2 * height), 0.5) * (1 - open_share**1.5)


def _merged(speed: float, pitch: float, height: float) -> float:
    """How far the jets between the fins have merged while the sink's wake still confines them, over 2 heights."""
    return jet_mixing(speed * pitch / _AIR.kinematic_viscosity, 2 * height / pitch)


def _two_terms(gradient: Curve, darcy: float | None = None) -> tuple[float, float]:
    """The d and f whose pressure gradient has the least relative error over the usual speeds."""
    terms = np.column_stack([_AIR.viscosity * _USUAL_SPEEDS, _AIR.density * _USUAL_SPEEDS**2 / 2])
    viscous, inertial = terms.T / [gradient(speed) for speed in _USUAL_SPEEDS.tolist()]
    if darcy is None:
        darcy = float(np.linalg.lstsq(np.column_stack([viscous, inertial]), np.ones(len(viscous)))[0][0])
    return darcy, max(float(inertial @ (1 - darcy * viscous) / (inertial @ inertial)), 0.0)


def _across(drag: tuple[float, float]) -> tuple[float, float]:
    return ACROSS * drag[0], ACROSS * drag[1]


def _plates(fins: Fins, conductivity: float) -> Block:
    """The outer two fins stay solid, and the block is the space between them."""
    length, width, height = fins.box.size
    inner = width - 2 * fins.thickness
    porosity = min((fins.count - 1) * fins.gap / inner, 0.999)
    box = Box(vector(fins.box.to_world((0, fins.thickness, 0))), (length, inner, height), fins.box.axes)
    along = _channel_drag(fins.gap, porosity, length, height)
    upward = along[0], along[1] * length / height
    h = _channel_coefficient(fins.gap, porosity, length)
    block = _block(box, porosity, conductivity, 2 * (fins.count - 1) / inner, h, [along, _across(along), upward])
    each = single_fins(fins)
    return replace(
        block,
        entry_loss=along[1] * length,
        solid_fins=(each[0], each[-1]),
        face_area=(1 - porosity, 1.0, 1 - porosity),
        resolved=fins.gap > WIDE_GAP or fins.count < 4,
    )


def _pins(fins: Fins, conductivity: float) -> Block:
    """Rows of pins across either side, and Happel's flow along them."""
    assert fins.pins
    grid, (length, width, _) = fins.pins, fins.box.size
    roundness = math.pi / 4 if grid.section == "round" else 1.0
    perimeter = 2 * (grid.length + fins.thickness) * roundness
    (rows, faster), (columns, faster_across) = _lattice(fins, 0), _lattice(fins, 1)
    drags = [_pin_drag(rows, faster, length, fins.height), _pin_drag(columns, faster_across, width, fins.height)]
    section = grid.length * fins.thickness * roundness
    solid = min(section / (grid.row_pitch * (fins.thickness + fins.gap)), 0.7)
    gap = 2 * fins.porosity * length * width / (fins.count * perimeter)
    drags.append((axial_pin_darcy(section, solid), _channel_drag(gap, fins.porosity, fins.height, width)[1]))
    area = fins.count * perimeter / (length * width)
    first_row = _pin_drag(replace(rows, rows=1), faster, length, fins.height)[1] * length
    block = _block(
        fins.box,
        fins.porosity,
        conductivity,
        area * (1 - 1 / grid.rows) * (1 - 1 / grid.columns),
        lambda speed: pins.pin_coefficient(rows, speed * faster, _AIR),
        drags,
    )
    few = min(grid.rows, grid.columns) < 3
    return replace(
        block,
        entry_loss=min(first_row, drags[0][1] * length, drags[1][1] * width),
        face_area=(
            area * length / (2 * grid.rows) * (1 - 1 / grid.columns),
            area * width / (2 * grid.columns),
            1 - fins.porosity,
        ),
        resolved=fins.gap > WIDE_GAP or few,
    )


def _lattice(fins: Fins, axis: int) -> tuple[pins.Lattice, float]:
    """The rows that air along an axis meets, and its speed-up: the array has one gap fewer than a lattice."""
    assert fins.pins
    grid = fins.pins
    sides, pitches = (grid.length, fins.thickness), (grid.row_pitch, fins.thickness + fins.gap)
    rows, columns = (grid.rows, grid.columns) if axis == 0 else (grid.columns, grid.rows)
    pitch, row_pitch = pitches[1 - axis], pitches[axis]
    if grid.staggered and axis == 1:  # seen from the side, every half pitch holds a row of every second pin
        rows, pitch, row_pitch = 2 * rows - 1, 2 * pitch, row_pitch / 2
    lattice = pins.Lattice(
        grid.section == "round", grid.staggered, sides[1 - axis], sides[axis], pitch, row_pitch, rows
    )
    return lattice, fins.box.size[1 - axis] / (max(columns - 1, 1) * pitches[1 - axis])


def _pin_drag(lattice: pins.Lattice, faster: float, length: float, height: float) -> tuple[float, float]:
    """The closures of endless pins hold the whole recovery behind them, of which only a share takes place."""
    gap = lattice.pitch - lattice.width
    floor = _floor_friction(gap, gap / lattice.pitch, height)

    def gradient(speed: float) -> float:
        unmerged = 1 - _merged(speed * faster, lattice.pitch, height)
        jets = unmerged * lattice.width / gap * _AIR.density * (speed * faster) ** 2
        darcy, forchheimer = pins.pin_drag(lattice, speed * faster, _AIR.kinematic_viscosity)
        drop = (_AIR.viscosity * darcy + _AIR.density * forchheimer * speed * faster / 2) * speed * faster
        return (floor * drop * lattice.extent + jets) / length

    return _two_terms(gradient)


def _radial(fins: Fins, conductivity: float) -> Block:
    """Rings of plate channels, whose gap widens outward. The whole is their mean, for solvers without rings."""
    length, core, tips = fins.box.size[0], fins.base.size[1], fins.box.size[1]
    pitch = (fins.gap + fins.thickness) / ((core + tips) / 2)  # per diameter, normal to the fins

    def ring(inner: float, outer: float) -> Block:
        spacing = pitch * (inner + outer) / 2
        gap = max(spacing - fins.thickness, 0.1 * spacing)
        porosity, inset = gap / spacing, (tips - outer) / 2
        box = Box(vector(fins.box.to_world((0, inset, inset))), (length, outer, outer), fins.box.axes)
        along, h = _channel_drag(gap, porosity, length, fins.height), _channel_coefficient(gap, porosity, length)
        block = _block(box, porosity, conductivity, 2 / spacing, h, [along] * 3)
        return replace(block, core_diameter=inner, face_area=(1 - porosity,) * 3)

    rings = tuple(ring(*pair) for pair in pairwise(np.linspace(core, tips, RINGS + 1).tolist()))
    return replace(ring(core, tips), box=fins.box, rings=rings)


def _irregular(fins: Fins, conductivity: float) -> Block:
    """Plate channels of the measured passage size along each axis."""
    usual = 2 * fins.porosity * fins.box.volume / fins.wetted_area
    gaps = [diameter / 2 or usual for diameter in fins.hydraulic_diameter or (0.0, 0.0, 0.0)]
    shares: Vector = fins.open_fraction or (fins.porosity, fins.porosity * (fins.type != "plate"), fins.porosity)
    ways = {axis: (gaps[axis], shares[axis], fins.box.size[axis]) for axis in range(3) if shares[axis] >= 0.02}
    ways = ways or {0: (usual, 0.02, fins.box.size[0])}
    drags = {axis: _channel_drag(*way, fins.height) for axis, way in ways.items()}
    closed = _across(max(drags.values()))
    h = _channel_coefficient(*ways[min(ways)])
    floor = fins.porosity * fins.box.size[0] * fins.box.size[1]
    area = max(fins.wetted_area - floor, 0.05 * fins.wetted_area) / fins.box.volume
    block = _block(fins.box, fins.porosity, conductivity, area, h, [drags.get(axis, closed) for axis in range(3)])
    return replace(block, resolved=fins.type == "plate")
