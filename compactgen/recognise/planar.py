"""Plate fins and pins on a flat base.

Thickness is the fins' volume over their length and height, so a taper or a fillet keeps its mass. The fit is the
product of how even the spacing and heights are, how well the regular array gives the wetted area, and how much of
the surface belongs to the array and its base.
"""

from __future__ import annotations

import math
from typing import Any, NamedTuple

import numpy as np

from compactgen.geometry import Fins, Pins
from compactgen.recognise.irregular import partly_finned
from compactgen.recognise.islands import clusters
from compactgen.recognise.lattice import equivalent_lattice, evenness, find_lattice, pin_size
from compactgen.recognise.primitives import Reading
from compactgen.recognise.upstands import Upstands
from compactgen.spatial.surfaces.triangles import Floats

NOTABLE = 0.92  # a factor of the fit below this is worth a warning


class Array(NamedTuple):
    fields: dict[str, Any]  # of Fins
    walls: float  # the area of the sides of as many equal fins
    evenness: float
    notes: tuple[str, ...] = ()


def planar_sink(upstands: Upstands) -> Reading | None:
    """The regular array that the upstands form, or None where they are no fins or too unlike one."""
    array = None if upstands.branched or upstands.covered > 0.8 else regular_array(upstands)
    if array is None or not _are_fins(upstands, array):
        return None
    solid = upstands.solid
    fins, fit, area_ratio = array_fins(upstands, array, upstands.base)
    explained = explained_share(fins, solid.totals[0])
    if not fit or explained < 0.7:
        return None
    fit = round(fit * min(explained, 1 / explained), 4)
    reading = Reading("plate", solid.box(*solid.bounds), *solid.totals, fit, fins)
    if _is_lopsided(upstands):
        return partly_finned(reading, upstands)
    notes = [*array.notes, *array_notes(upstands, area_ratio)]
    if upstands.covered > 0.3:
        notes.append(
            f"folds or a lid cover {upstands.covered:.0%} of the channels; the fin model takes them as open"
        )
    if explained < NOTABLE:
        notes.append(f"{1 - explained:.0%} of the surface is neither fins nor a flat base, and is left out")
    return reading._replace(notes=tuple(notes))


def explained_share(fins: Fins, area: float) -> float:
    """The share of a body's surface that the fins and their base account for."""
    return (fins.base.area - fins.box.size[0] * fins.box.size[1] + fins.wetted_area) / area


def regular_array(upstands: Upstands) -> Array | None:
    """The plates or else the pins that the upstands are."""
    return (_plates(upstands) or _pins(upstands)) if upstands.facets.volume(upstands.floor) > 0 else None


def array_fins(upstands: Upstands, array: Array, base: tuple[Floats, Floats]) -> tuple[Fins, float, float]:
    """The fins; their fit, or 0 where they are too unlike an array; and the array's area over theirs."""
    solid, (low, high) = upstands.solid, upstands.field
    fins = Fins(
        **array.fields,
        height=upstands.height,
        box=solid.box(low, high),
        base=solid.box(*base),
        porosity=1 - upstands.facets.volume(upstands.floor) / float((high - low).prod()),
        wetted_area=upstands.wetted_area,
    )
    area_ratio = (upstands.footprint + array.walls) / fins.wetted_area
    agreement = min(area_ratio, 1 / area_ratio)
    sound = array.evenness >= 0.5 and agreement >= 0.65 and 0 < fins.porosity < 1
    return fins, round(float(sound * array.evenness * evenness(upstands.heights) * agreement), 4), area_ratio


def _plates(upstands: Upstands) -> Array | None:
    """Straight fins along x. Those that are cut across in a few places still count as one each."""
    islands, (low, high) = upstands.islands, upstands.field
    length, thickness = pin_size(islands)
    column = clusters(islands.centres[:, 1], 0.5 * thickness)
    count, runs = int(column.max()) + 1, islands.sizes[:, 0]
    whole = runs.sum() / (count * (high[0] - low[0]))
    slender = length > (2.9 if count == len(islands) else 5.9) * thickness
    straight = islands.typical(islands.areas / islands.sizes.prod(axis=1)) > 0.6
    if not (slender and straight and 0.72 < whole < 1.01):
        return None
    thickness = upstands.facets.volume(upstands.floor) / float(runs @ upstands.heights)
    centres, widths = (
        np.bincount(column, runs * own) / np.bincount(column, runs)
        for own in (islands.centres[:, 1], islands.sizes[:, 1])
    )
    gaps = np.diff(centres) - (widths[1:] + widths[:-1]) / 2
    gap = float(high[1] - low[1] - count * thickness) / max(count - 1, 1)
    if gap <= (0 if count > 1 else thickness):
        return None
    even = evenness(gaps + thickness)
    notes = []
    if even < NOTABLE:
        spread = f"{gaps.min() * 1e3:.3g} to {gaps.max() * 1e3:.3g} mm"
        notes.append(f"the gaps range from {spread}; the fin model takes their mean, {gap * 1e3:.3g} mm")
    if evenness(widths) < NOTABLE:
        spread = f"{widths.min() * 1e3:.3g} to {widths.max() * 1e3:.3g} mm"
        notes.append(f"the fins are {spread} thick; the fin model takes their mean")
    if count < len(islands):
        notes.append(f"the fins are cut into {len(islands)} pieces; they are taken as {count} whole plates")
    walls = 2 * count * upstands.height * float(high[0] - low[0] + thickness)
    return Array(
        {"type": "plate", "count": count, "thickness": thickness, "gap": gap},
        walls,
        min(even, evenness(widths)),
        tuple(notes),
    )


def _pins(upstands: Upstands) -> Array | None:
    islands, size = upstands.islands, pin_size(upstands.islands)
    alike = (np.abs(np.log(islands.sizes / size)) < math.log(2.1)).all(axis=1)
    fill = islands.typical(islands.areas / islands.sizes.prod(axis=1))
    span = np.ptp(islands.centres, axis=0)
    if len(islands) < 4 or np.average(alike, weights=islands.perimeters) < 0.8 or fill < 0.45 or span[1] < size[1]:
        return None
    lattice = find_lattice(islands.centres, size)
    notes = []
    if lattice is None:
        if len(islands) < 9 or span[0] < size[0] or max(size) > 1.5 * min(size):
            return None
        lattice = equivalent_lattice(len(islands), span)
        notes.append("the pins stand in no rows; the fin model takes a staggered array of as many")
    elif lattice.evenness * lattice.filled < NOTABLE:
        notes.append("the pins are unevenly spaced, or some are missing; the fin model takes their mean spacing")
    is_round = 0.62 < fill < 0.9
    roundness = math.pi / 4 if is_round else 1.0
    aspect = float(islands.sizes[:, 0].sum() / islands.sizes[:, 1].sum())
    aspect = 1.0 if abs(aspect - 1) < (0.16 if is_round else 0.003) else aspect
    section = upstands.facets.volume(upstands.floor) / float(upstands.heights.sum())
    thickness = math.sqrt(section / (roundness * aspect))
    if lattice.pitch <= thickness:
        return None
    (low, high), length = upstands.field, aspect * thickness
    pins = Pins(
        section="round" if is_round else "square",
        rows=lattice.rows,
        columns=lattice.columns,
        length=length,
        row_pitch=float(high[0] - low[0] - length) / (lattice.rows - 1) if lattice.rows > 1 else length,
        staggered=lattice.staggered,
    )
    flush = (high[1] - low[1] - thickness) / (lattice.columns - 1)
    gap = float(lattice.pitch if lattice.staggered else flush) - thickness
    if gap <= 0 or (lattice.rows > 1 and pins.row_pitch * (1 + lattice.staggered) <= 1.05 * length):
        return None  # the pins of such an array would run into each other
    fields = {"type": "pin", "count": len(islands), "thickness": thickness, "gap": gap, "pins": pins}
    walls = len(islands) * roundness * 2 * (1 + aspect) * thickness * upstands.height
    return Array(fields, walls, lattice.evenness * lattice.filled, tuple(notes))


def _are_fins(upstands: Upstands, array: Array) -> bool:
    """Whether the upstands are tall and many enough to matter, unlike a pedestal, a rim or mounting posts."""
    low, high = upstands.base
    count, gain = array.fields["count"], array.walls / (high - low)[:2].prod()
    few_pins = array.fields["type"] == "pin" and count < 9
    tall = upstands.height > (0.7 if count > 2 else 1.9) * array.fields["thickness"]
    return bool(tall and gain > (0.75 if few_pins else 0.25))


def _is_lopsided(upstands: Upstands) -> bool:
    """Whether the fins take up only one end of the base, or very little of it."""
    (low, high), (base_low, base_high) = upstands.field, upstands.base
    sides = (base_high - base_low)[:2]
    offset = np.abs(low + high - base_low - base_high)[:2] / (2 * sides)
    return bool(upstands.footprint / sides.prod() < (0.6 if offset.max() > 0.15 else 0.2))


def array_notes(upstands: Upstands, area_ratio: float) -> list[str]:
    notes = []
    if not NOTABLE < area_ratio < 1 / NOTABLE:
        notes.append(f"a regular array of these fins has {area_ratio:.0%} of their measured wetted area")
    if upstands.height < NOTABLE * upstands.heights.max():
        spread = f"{upstands.heights.min() * 1e3:.3g} to {upstands.heights.max() * 1e3:.3g} mm"
        notes.append(f"the fins' heights range from {spread}; the fin model takes their mean")
    return notes
