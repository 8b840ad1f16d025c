"""What the places of an assembly's bodies say about them."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from compactgen.geometry import Box
from compactgen.model import Body
from compactgen.recognise.primitives import Reading
from compactgen.spatial.boxes import Boxes, Flags, Floats
from compactgen.spatial.contacts import PART_STAND_OFF, TOUCHING
from compactgen.support.wording import listed


def is_frame(box: Box, rotor: Box) -> bool:
    """Whether a body is about as large as a rotor, and has it in its middle."""
    offsets = np.sort(np.abs(box.to_local(rotor.centre) / box.size - 0.5))
    return bool(offsets[1] < 0.15 and offsets[2] < 0.5 and 0.6 < max(box.size) / max(rotor.size) < 1.5)


def rests_on(box: Box, board: Box) -> bool:
    """Whether a part is small beside a board, and reaches to within a stand-off of it."""
    (low, high), (first, last) = box.bounds(board.axes), board.bounds(board.axes)
    small = (high - low)[:2].prod() < 0.5 * board.size[0] * board.size[1]
    return bool(small and (np.maximum(low - last, first - high) < PART_STAND_OFF).all())


def is_occupied(reading: Reading, others: Boxes) -> bool:
    """Whether one reading cannot stand for a body among these others.

    Its envelope may hold one of them, or it may touch one with a pedestal or a rim that a sink's base lacks.
    """
    box, fins = reading.box, reading.fins
    smaller = others.size.prod(axis=1) < 0.5 * box.volume
    if fins is None:
        hollow = reading.volume < 0.75 * box.volume and reading.shape in ("irregular", "cuboid", "cube", "cylinder")
        return bool(hollow and (smaller & _inside(box, others)).any())
    if fins.type == "irregular" and (smaller & _inside(fins.box, others)).any():
        return True
    if fins.type == "radial" or fins.cores:
        return False
    behind = fins.base.to_local(box.corners())[:, 2].min() < -TOUCHING
    near = _apart(box, others) < PART_STAND_OFF
    off_base = np.minimum(_apart(fins.base, others), _apart(fins.box, others)) > TOUCHING + np.maximum(
        _apart(box, others), 0
    )
    return bool(behind and (near & off_base).any())


def covered_warnings(bodies: Sequence[Body], meshed: set[str]) -> list[str]:
    """Names the parts that lie among the fins of a meshed sink."""
    sinks = [(body.name, body.fins) for body in bodies if body.fins and body.name in meshed]
    boxes, notes = Boxes.of([body.box for body in bodies] if sinks else []), []
    for name, fins in sinks:
        inside = np.flatnonzero(_inside(fins.box, boxes) & (boxes.size.prod(axis=1) < fins.box.volume))
        names = [bodies[index].name for index in inside.tolist() if bodies[index].name != name]
        if names and fins.type != "radial":
            notes.append(f"{name}: its fins are rated as free, though {listed(names)} lies among them")
    return notes


def _inside(box: Box, others: Boxes) -> Flags:
    return np.abs(box.to_local(others.centre) / box.size - 0.5).max(axis=1) < 0.49


def _apart(box: Box, others: Boxes) -> Floats:
    """The gap to each of the others, along the axis of the box that parts them most."""
    frame = np.array(box.axes)
    return (np.abs((others.centre - box.centre) @ frame.T) - (others.extent(frame) + box.size) / 2).max(axis=1)
