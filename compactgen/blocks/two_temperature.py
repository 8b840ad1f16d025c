"""The two-temperature block, from a sink's geometry alone.

The fins are a solid that shares its cells with the air. They exchange heat by a coefficient that follows each
cell's air speed, so one block serves every power, speed and attitude. No constant is fitted on whole sinks.
"""

import math
from dataclasses import replace
from functools import lru_cache
from itertools import pairwise

import numpy as np

from compactgen.blocks.closures import AIR, Closure, PinClosure, PlateClosure
from compactgen.compact import Block
from compactgen.geometry import Box, Fins, vector
from compactgen.physics.developing_flow import axial_pin_darcy
from compactgen.rating.passages import pin_lattice
from compactgen.spatial.fin_arrays import single_fins

ACROSS = 20.0  # drag across plates over that along them; OpenFOAM's explicit source barely converges at 100
WIDE_GAP = 9e-3  # m; beyond it the fins' boundary layers stay apart in still air, and few cells resolve them
MOST_ENTRY_LOSS = 4.0  # dynamic pressures; one layer of cells cannot give much more
RINGS = 4  # of a radial sink
SPEEDS = (0.0, *(0.1 * 2 ** (step / 2) for step in range(-8, 19)))  # of the table; superficial, up to 51 m/s

Drag = tuple[float, float]


def two_temperature_block(fins: Fins, conductivity: float) -> Block:
    """The block of fins of this conductivity in W/(m K). Its constant coefficient is that at rest."""
    build = _irregular
    if fins.type == "radial":
        build = _radial
    elif fins.pins:
        build = _pins
    elif fins.type == "plate" and fins.count > 1:
        build = _plates
    return replace(build(fins, conductivity, False), turbulent=build(fins, conductivity, True))


@lru_cache(maxsize=1024)
def _table(closure: Closure) -> tuple[tuple[float, float], ...]:
    return tuple((float(f"{speed:.4g}"), float(f"{closure.local_coefficient(speed):.5g}")) for speed in SPEEDS)


def _block(box: Box, porosity: float, k: float, area: float, closure: Closure, drags: list[Drag]) -> Block:
    return Block(
        model="two-temperature",
        box=box,
        k_e=AIR.conductivity,
        porosity=porosity,
        darcy=vector([darcy for darcy, _ in drags]),
        forchheimer=vector([forchheimer for _, forchheimer in drags]),
        solid_conductivity=(1 - porosity) * k,
        heat_transfer_coefficient=closure.coefficient(0.0),
        area_per_volume=area,
        heat_transfer_table=_table(closure),
    )


def _across(drag: Drag) -> Drag:
    return ACROSS * drag[0], ACROSS * drag[1]


def _at_entry(loss: float, share: float = 0.8) -> float:
    """The part of a Forchheimer loss that arises where the air enters. The rest follows as its profile develops."""
    return min(share * loss, MOST_ENTRY_LOSS)


def _legs(length: float, height: float) -> tuple[float, float]:
    """The mean way of air that enters between the tips: down, and after its turn out by the nearer end."""
    return height / 2, length / 4


def _plates(fins: Fins, conductivity: float, turbulent: bool) -> Block:
    """The outer two fins stay solid, and the block is the space between them."""
    length, width, height = fins.box.size
    inner = width - 2 * fins.thickness
    porosity, area = min((fins.count - 1) * fins.gap / inner, 0.999), 2 * (fins.count - 1) / inner
    if fins.cores:  # its sheets have holes, and may have round corners
        area *= min(fins.wetted_area / (2 * fins.count * length * height), 1.0)
    box = Box(vector(fins.box.to_world((0, fins.thickness, 0))), (length, inner, height), fins.box.axes)
    channel = PlateClosure(gap=fins.gap, porosity=porosity, length=length, height=height, turbulent=turbulent)
    darcy, forchheimer = along = channel.drag()
    drags = [along, _across(along), (darcy, forchheimer * length / height)]
    each = single_fins(fins)
    return replace(
        _block(box, porosity, conductivity, area, channel, drags),
        solid_fins=(each[0], each[-1]),
        face_area=(1 - porosity, 1.0, 1 - porosity),
        entry_loss=_at_entry(forchheimer * length),
        tip_transfer_units=(not fins.cores)
        * sum(channel.tip_transfer_units(replace(channel, length=leg), area) for leg in _legs(length, height)),
        resolved=fins.gap > WIDE_GAP or fins.count < 4,
    )


def _pins(fins: Fins, conductivity: float, turbulent: bool) -> Block:
    """Rows of pins across either side, and Happel's flow along them.

    The outer halves of the outermost pins lie on the block's faces, so a wall that touches them covers them.
    """
    assert fins.pins
    grid, (length, width, height) = fins.pins, fins.box.size
    roundness = math.pi / 4 if grid.section == "round" else 1.0
    perimeter, section = 2 * (grid.length + fins.thickness) * roundness, grid.length * fins.thickness * roundness
    area = fins.count * perimeter / (length * width)
    rows, columns = _pin_rows(fins, 0, turbulent), _pin_rows(fins, 1, turbulent)
    solid = min(section / (grid.row_pitch * (fins.thickness + fins.gap)), 0.7)
    between = PlateClosure(
        gap=2 * fins.porosity / area, porosity=fins.porosity, length=height, height=width, turbulent=turbulent
    )
    drags = [rows.drag(), columns.drag(), (axial_pin_darcy(section, solid), between.drag()[1])]
    down, out = _legs(min(length, width), height)
    fresh = rows.first_rows(1, down), rows.first_rows(math.ceil(grid.rows / 4), out)
    first_row = min(rows.first_rows(1, length).drag()[1] * length, drags[0][1] * length, drags[1][1] * width)
    inner = (1 - 1 / max(grid.rows, 2)), (1 - 1 / max(grid.columns, 2))
    return replace(
        _block(fins.box, fins.porosity, conductivity, area * inner[0] * inner[1], rows, drags),
        face_area=(
            area * length * (1 - inner[0]) * inner[1] / 2,
            area * width * (1 - inner[1]) / 2,
            1 - fins.porosity,
        ),
        entry_loss=_at_entry(first_row, 0.5),
        tip_transfer_units=sum(rows.tip_transfer_units(leg, area) for leg in fresh),
        resolved=fins.gap > WIDE_GAP or min(grid.rows, grid.columns) < 3,
    )


def _pin_rows(fins: Fins, axis: int, turbulent: bool) -> PinClosure:
    """The rows that air along an axis meets."""
    lattice, span = pin_lattice(fins, axis)
    return PinClosure(
        lattice=lattice,
        speed_up=fins.box.size[1 - axis] / span,
        length=fins.box.size[axis],
        height=fins.height,
        turbulent=turbulent,
    )


def _radial(fins: Fins, conductivity: float, turbulent: bool) -> Block:
    """Rings of plate channels, whose gap widens outward. The whole is their mean, for solvers without rings."""
    length, core, tips = fins.box.size[0], fins.base.size[1], fins.box.size[1]
    pitch = (fins.gap + fins.thickness) / ((core + tips) / 2)  # per diameter, normal to the fins

    def ring(inner: float, outer: float) -> Block:
        spacing = pitch * (inner + outer) / 2
        gap = max(spacing - fins.thickness, 0.1 * spacing)
        porosity, inset = gap / spacing, (tips - outer) / 2
        box = Box(vector(fins.box.to_world((0, inset, inset))), (length, outer, outer), fins.box.axes)
        channel = PlateClosure(gap=gap, porosity=porosity, length=length, height=fins.height, turbulent=turbulent)
        darcy, forchheimer = channel.drag()
        drags = [(darcy, forchheimer * length / side) for side in box.size]
        fresh = [replace(channel, length=leg) for leg in _legs(length, fins.height)]
        return replace(
            _block(box, porosity, conductivity, 2 / spacing, channel, drags),
            core_diameter=inner,
            face_area=(1 - porosity,) * 3,
            entry_loss=_at_entry(forchheimer * length),
            tip_transfer_units=sum(channel.tip_transfer_units(leg, 2 / spacing) for leg in fresh),
        )

    rings = tuple(ring(*pair) for pair in pairwise(np.linspace(core, tips, RINGS + 1).tolist()))
    return replace(ring(core, tips), box=fins.box, rings=rings)


def _irregular(fins: Fins, conductivity: float, turbulent: bool) -> Block:
    """Plate channels of the measured passage size along each axis."""
    usual = 2 * fins.porosity * fins.box.volume / fins.wetted_area
    gaps = [diameter / 2 or usual for diameter in fins.hydraulic_diameter or (0.0, 0.0, 0.0)]
    shares = fins.open_fraction or (fins.porosity, fins.porosity * (fins.type != "plate"), fins.porosity)
    ways = {
        axis: PlateClosure(
            gap=gap, porosity=max(share, 0.02), length=length, height=fins.height, turbulent=turbulent
        )
        for axis, (gap, share, length) in enumerate(zip(gaps, shares, fins.box.size, strict=True))
        if share >= min(0.02, max(shares))
    }
    drags = {axis: way.drag() for axis, way in ways.items()}
    floor = fins.porosity * fins.box.size[0] * fins.box.size[1]
    area = max(fins.wetted_area - floor, 0.05 * fins.wetted_area) / fins.box.volume
    each = [drags.get(axis) or _across(max(drags.values())) for axis in range(3)]
    return replace(
        _block(fins.box, fins.porosity, conductivity, area, ways[min(ways)], each), resolved=fins.type == "plate"
    )
