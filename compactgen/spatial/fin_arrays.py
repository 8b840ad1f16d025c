"""Regular fin arrays from their dimensions, and back to single fins."""

import math
from typing import Literal

from compactgen.errors import InputError
from compactgen.geometry import Box, Fins, Pins, vector

THINNEST = 1e-7  # m


def plate_fins(base: Box, count: int, thickness: float, height: float) -> Fins:
    """Plates along the base's first axis, on the far face of its third, flush with its sides.

    >>> round(plate_fins(Box((0, 0, 0), (0.1, 0.05, 0.004)), 6, 0.002, 0.02).gap, 6)
    0.0076
    """
    length, width, _ = base.size
    return Fins(
        type="plate",
        count=count,
        thickness=thickness,
        gap=_gap(width, count, thickness),
        height=height,
        box=_above(base, height),
        base=base,
        porosity=1 - count * thickness / width,
        wetted_area=length * width + 2 * count * height * (length + thickness),
    )


def pin_fins(
    base: Box,
    rows: int,
    columns: int,
    thickness: float,
    height: float,
    *,
    section: Literal["round", "square"] = "square",
    length: float | None = None,
    staggered: bool = False,
) -> Fins:
    """Pins that reach the base's edges. Every second row of a staggered array has one pin fewer."""
    base_length, width, _ = base.size
    length = length or thickness
    count = rows * columns - (rows // 2 if staggered else 0)
    roundness = math.pi / 4 if section == "round" else 1.0
    row_pitch = _gap(base_length, rows, length) + length
    return Fins(
        type="pin",
        count=count,
        thickness=thickness,
        gap=_gap(width, columns, thickness),
        height=height,
        box=_above(base, height),
        base=base,
        porosity=1 - count * roundness * length * thickness / (base_length * width),
        wetted_area=base_length * width + count * roundness * 2 * (length + thickness) * height,
        pins=Pins(
            section=section,
            rows=rows,
            columns=columns,
            length=length,
            row_pitch=row_pitch,
            staggered=staggered,
        ),
    )


def single_fins(fins: Fins) -> list[Box]:
    """The box of each fin of a plate or pin array, evenly spaced; empty for other kinds."""
    pitch = fins.thickness + fins.gap
    pins = fins.pins
    if fins.type == "plate":
        length = fins.box.size[0]
        corners = [(0.0, column * pitch) for column in range(fins.count)]
    elif pins:
        length = pins.length
        short_rows = fins.count < pins.rows * pins.columns
        corners = [
            (row * pins.row_pitch, (column + shifted / 2) * pitch)
            for row in range(pins.rows)
            for shifted in [pins.staggered and row % 2 == 1]
            for column in range(pins.columns - (shifted and short_rows))
        ]
    else:
        return []
    size = (length, fins.thickness, fins.height)
    # A lone row or column stands in the middle.
    along = (fins.box.size[0] - length) / 2 if pins and pins.rows == 1 else 0.0
    across = fins.gap / 2 if (pins.columns if pins else fins.count) == 1 else 0.0
    return [Box(vector(fins.box.to_world((x + along, y + across, 0))), size, fins.box.axes) for x, y in corners]


def _above(base: Box, height: float) -> Box:
    length, width, thickness = base.size
    return Box(vector(base.to_world((0, 0, thickness))), (length, width, height), base.axes)


def _gap(width: float, count: int, thickness: float) -> float:
    """The clear distance between neighbours; for a single fin, the width left beside it."""
    if thickness < THINNEST:
        raise InputError(f"fins of {thickness * 1e3:g} mm are too thin to be real", "Check the length unit")
    if count < 1 or count * thickness >= width * (1 - 1e-9):
        raise InputError(
            f"{count} fins of {thickness * 1e3:g} mm do not fit a base of {width * 1e3:g} mm",
            "Use at least one fin, and fewer or thinner fins or a wider base",
        )
    return (width - count * thickness) / max(count - 1, 1)
