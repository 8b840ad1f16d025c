"""What a parts table does to a part's geometry: a new size, and fins within its outline."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from compactgen.errors import InputError
from compactgen.geometry import Box, Fins, Geometry, Round, Surface, dot
from compactgen.model import Part
from compactgen.readers.sinks import BASE_SHARE, assumed_fins, assumption
from compactgen.readers.text import whole
from compactgen.spatial.directions import parse_direction
from compactgen.spatial.fin_arrays import pin_fins, plate_fins
from compactgen.spatial.frames import all_bounds, envelope, middle, moved, outer_box, reframed, turned

SIZES = ("length", "width", "height")
_COUNTS = ("fins", "pin_rows", "pin_columns")
FIN_COLUMNS = (*_COUNTS, "pin_shape", "fin_thickness", "fin_height", "base_thickness", "fin_direction", "on")


def resized(geometry: Geometry, values: dict[str, Any]) -> Geometry:
    """With the same foot, and any of the sizes that `values` gives."""
    if not any(name in values for name in SIZES):
        return geometry
    if isinstance(geometry, Surface) or (isinstance(geometry, Fins) and not becomes_sink(geometry, values)):
        raise InputError("a mesh or a finned part cannot be resized", "Leave its length, width and height empty")
    box = outer_box(geometry)
    x, y, z = (values.get(name, side) for name, side in zip(SIZES, box.size, strict=True))
    box = Box(moved(middle(box, 0.0), box.axes, (-x / 2, -y / 2, 0.0)), (x, y, z), box.axes)
    return Round(geometry.kind, box) if isinstance(geometry, Round) and x == y else box


def becomes_sink(geometry: Geometry, values: dict[str, Any]) -> bool:
    bare = isinstance(geometry, Box) or (isinstance(geometry, Round) and geometry.kind == "cylinder")
    return any(name in values for name in FIN_COLUMNS) or (bare and "resistance" in values)


def sink(part: Part, values: dict[str, Any], host: Part | None, notes: list[str]) -> Fins:
    """Fins in a part's outline. Its base rises onto `host`, and its tips stay unless a height is given."""
    if isinstance(part.geometry, Surface):
        raise InputError("a mesh's fins are measured, and cannot be given", "Leave its fin columns empty")
    outline = _aligned(outer_box(part.geometry), values, part, notes)
    if isinstance(part.geometry, Round):
        x, y, z = outline.size
        outline = outer_box(
            resized(outline, {"length": x * np.pi**0.5 / 2, "width": y * np.pi**0.5 / 2, "height": z})
        )
        notes.append(f"{part.name}: its round outline is taken as the square of the same area")
    if host:
        outline = _raised(outline, outer_box(host.geometry), keeps_height="height" in values)
    if "fin_height" in values and "base_thickness" in values:
        outline = envelope(outline, values["fin_height"] + values["base_thickness"])
    total = outline.size[2]
    base = (
        total - values["fin_height"] if "fin_height" in values else values.get("base_thickness", BASE_SHARE * total)
    )
    if not 1e-9 < base < total - 1e-9:
        raise InputError(f"base and fins do not fit its height of {total * 1e3:.4g} mm", "Give both their heights")
    if not any(name in values for name in _COUNTS):
        if "resistance" not in values:
            raise InputError("a sink needs its fins or its resistance", "Give fins, or pin_rows and pin_columns")
        fins = assumed_fins(outline, base)
        notes.append(assumption(part.name, fins))
        return fins
    if "fin_height" not in values and "base_thickness" not in values:
        notes.append(f"{part.name}: no base_thickness is given; taken as {base * 1e3:.2g} mm")
    return _array(envelope(outline, base), total - base, values)


def _array(base: Box, height: float, values: dict[str, Any]) -> Fins:
    needed = ("fins", "fin_thickness") if "fins" in values else ("pin_rows", "pin_columns", "fin_thickness")
    if missing := [name for name in needed if name not in values]:
        raise InputError(f"{missing[0]} is missing", f"Give {', '.join(needed)}")
    if "fins" in values:
        if "pin_rows" in values or "pin_columns" in values:
            raise InputError("both plate fins and pins are given", "Keep one kind")
        return plate_fins(base, values["fins"], values["fin_thickness"], height)
    words = set(values.get("pin_shape", "").lower().replace(",", " ").split())
    if not words <= {"square", "round", "staggered", "inline"}:
        raise InputError(
            f"pin_shape is {values['pin_shape']!r}", "Write square or round, and staggered if they are"
        )
    whole(values["pin_rows"] * values["pin_columns"], "the number of pins")
    return pin_fins(
        base,
        values["pin_rows"],
        values["pin_columns"],
        values["fin_thickness"],
        height,
        section="round" if "round" in words else "square",
        staggered="staggered" in words,
    )


def _aligned(outline: Box, values: dict[str, Any], part: Part, notes: list[str]) -> Box:
    """The outline with its first axis along the channels: by default its longer side."""
    if "fin_direction" in values:
        direction = parse_direction(values["fin_direction"])
        first, second = (abs(dot(direction, axis)) for axis in outline.axes[:2])
        if max(first, second) < 0.5:
            raise InputError("fin_direction is normal to the base", "Give the axis that the channels run along")
    elif isinstance(part.geometry, Fins):
        return outline
    else:
        first, second = outline.size[:2]
        if "pin_rows" not in values:
            along = outline.axes[second > first * (1 + 1e-9)]
            axis = "xyz"[int(np.abs(along).argmax())]
            notes.append(f"{part.name}: no fin_direction is given; its channels are taken to run along {axis}")
    return reframed(outline, turned(outline.axes, 90.0)) if second > first * (1 + 1e-9) else outline


def _raised(outline: Box, host: Box, keeps_height: bool) -> Box:
    rise = float(host.bounds(outline.axes)[1][2]) - dot(outline.origin, outline.axes[2])
    length, width, height = outline.size
    size = (length, width, height if keeps_height else height - rise)
    return Box(moved(outline.origin, outline.axes, (0.0, 0.0, rise)), size, outline.axes)


def within_outline(part: Part, others: Sequence[Part]) -> list[Part]:
    """The parts that an outline which starts at the board swallows, the likeliest to carry the sink first."""
    outline = outer_box(part.geometry)
    start, end = outline.bounds(outline.axes)
    low, high = all_bounds([outer_box(other.geometry) for other in others], outline.axes)
    centre = (low + high) / 2
    under = ((centre[:, :2] > start[:2]) & (centre[:, :2] < end[:2])).all(axis=1)
    under &= (high[:, 2] > start[2] + 1e-6) & (high[:, 2] < start[2] + 0.7 * outline.size[2])
    footprint = (high - low)[:, :2].prod(axis=1)
    return [
        others[i] for i in sorted(np.flatnonzero(under).tolist(), key=lambda i: (-others[i].power, -footprint[i]))
    ]


def covers(fins: Fins, host: Part) -> bool:
    (start, end), (low, high) = fins.base.bounds(fins.base.axes), outer_box(host.geometry).bounds(fins.base.axes)
    return bool(((low < end) & (high > start))[:2].all())


def protruding(fins: Fins, parts: Sequence[Part]) -> list[str]:
    """Those of `parts` that reach into a sink's base."""
    floor = dot(fins.base.origin, fins.base.axes[2])
    _, high = all_bounds([outer_box(part.geometry) for part in parts], fins.base.axes)
    return [part.name for part, top in zip(parts, high[:, 2], strict=True) if top > floor + 1e-5]
