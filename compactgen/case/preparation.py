"""The changes that a model needs before it can be drawn onto a grid."""

from __future__ import annotations

from dataclasses import fields, is_dataclass, replace
from typing import Any

import numpy as np

from compactgen.blocks.two_temperature import two_temperature_block
from compactgen.case.pieces import body_piece, choose_frame, is_aligned, mounting
from compactgen.compact import CompactModel, CompactPart
from compactgen.errors import InputError
from compactgen.geometry import WORLD, Axes, Box, vector
from compactgen.model import Conditions, Fan, Layout
from compactgen.physics.air import air
from compactgen.spatial.contacts import find_contacts


def upright(model: CompactModel) -> tuple[CompactModel, Axes, Axes]:
    """The model, the grid's frame, and the axes of the case in the model's coordinates.

    OpenFOAM v1912 can diverge on a mesh that is oblique to x, y and z, so such a model is turned.
    """
    frame = choose_frame(model)
    rounded = np.round(frame)
    if np.abs(rounded - frame).max() < 1e-6:
        x, y, z = (vector(axis + 0.0) for axis in rounded)
        return model, (x, y, z), WORLD
    return _turned(model, np.array(frame)), WORLD, frame


def _turned(item: Any, frame: np.ndarray) -> Any:
    def turn(direction: Any) -> Any:
        return direction and vector((frame @ direction).round(12))

    if isinstance(item, Box):
        return Box(turn(item.origin), item.size, (turn(item.axes[0]), turn(item.axes[1]), turn(item.axes[2])))
    if isinstance(item, Conditions):
        return replace(item, gravity=turn(item.gravity), flow=turn(item.flow))
    if isinstance(item, tuple) and item and is_dataclass(item[0]):
        return tuple(_turned(each, frame) for each in item)
    if is_dataclass(item) and not isinstance(item, type):
        return replace(item, **{field.name: _turned(getattr(item, field.name), frame) for field in fields(item)})
    return item


def seated(model: CompactModel, frame: Axes) -> CompactModel:
    """Closes the stand-off under each part. Unless a resistance is stated, that of its air stands in."""
    if len(model.parts) + len(model.boards) < 2:
        return model
    layout = Layout(name=model.name, conditions=model.conditions, boards=model.boards, parts=model.parts)
    contacts, parts = find_contacts(layout), list(model.parts)
    for index in np.unique(contacts.upper[contacts.gap > 0]):
        part, own = parts[index], contacts[contacts.upper == index]
        piece = body_piece(part, frame)
        if (gap := float(own.gap.min())) == 0 or piece.form != "box":
            continue
        axis, sign = mounting(piece, model.boards)
        box = _extended(piece.box, np.multiply(frame[axis], sign), gap)
        part = replace(part, fins=replace(part.fins, base=box)) if part.fins else replace(part, box=box)
        if not part.contact_resistance and part.junction_to_board is None:
            part = replace(part, contact_resistance=gap / (air(part.temperature).conductivity * own.area.sum()))
        parts[index] = part
    return replace(model, parts=tuple(parts))


def _extended(box: Box, direction: np.ndarray, by: float) -> Box:
    along = (np.array(box.axes) @ direction).round()
    return Box(vector(box.to_world(by * np.minimum(along, 0))), vector(box.size + by * np.abs(along)), box.axes)


def with_inlet(model: CompactModel) -> tuple[CompactModel, Fan | None]:
    """A lone fixed flow at the start of a duct is no fan but that duct's inlet, which may be narrower than it."""
    if not (model.conditions.ducted and model.domain and len(model.fans) == 1 and model.fans[0].flow_rate):
        return model, None
    (fan,) = model.fans
    (low, high), (first, last) = model.domain.bounds(fan.box.axes), fan.box.bounds(fan.box.axes)
    area = float(np.prod(np.clip(np.minimum(high, last) - np.maximum(low, first), 0, None)[:2]))
    if first[2] > low[2] + 1e-6 or not area or not is_aligned(fan.box, model.domain.axes):
        return model, None
    conditions = replace(model.conditions, velocity=(fan.flow_rate or 0.0) / area, flow=fan.box.axes[2])
    return replace(model, conditions=conditions, fans=()), fan


def with_two_temperatures(model: CompactModel, cause: str) -> tuple[CompactModel, list[str]]:
    """The model for turbulent flow, in which OpenFOAM cannot give a zone the conductivity k_e; and its warnings."""
    parts: list[CompactPart] = []
    warnings = []
    for part in model.parts:
        if part.block and part.block.model == "paper":
            raise InputError(
                f"{part.name}: the paper's block needs laminar flow, but {cause}", "Use --block matched"
            )
        if part.block and part.block.model == "matched":
            warnings.append(f"{part.name}: the case uses its two-temperature block, as {cause}")
            block = replace(part.block, model="two-temperature")  # its coefficient holds a given resistance
            if part.fins and not (part.known_resistance or block.calibrated):
                block = two_temperature_block(part.fins, part.conductivity)
            part = replace(part, block=block)
        parts.append(replace(part, block=part.block and (part.block.turbulent or part.block)))
    return replace(model, parts=tuple(parts)), warnings
