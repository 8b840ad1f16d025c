"""Sinks that continue each other, as when one is drawn in pieces. Their air meets one long passage."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from compactgen.geometry import Fins
from compactgen.model import Body
from compactgen.spatial.boxes import Boxes, neighbours
from compactgen.spatial.contacts import TOUCHING
from compactgen.spatial.frames import joint_box


def whole_sinks(sinks: Sequence[Body]) -> list[Body]:
    """For each sink, the whole that it makes with like ones whose bases touch its own in a rectangle, or itself."""
    fins = [sink.fins for sink in sinks if sink.fins]
    label, members = list(range(len(fins))), defaultdict(list)

    def root(index: int) -> int:
        while label[index] != index:
            index = label[index]
        return index

    for one, two in np.transpose(neighbours(Boxes.of([each.base for each in fins]), TOUCHING)).tolist():
        if _alike(fins[one], fins[two]):
            label[root(two)] = root(one)
    for index in range(len(fins)):
        members[root(index)].append(index)
    wholes = list(sinks)
    for pieces in members.values():
        if len(pieces) > 1 and (whole := _joined([sinks[index] for index in pieces])):
            for index in pieces:
                wholes[index] = whole
    return wholes


def _alike(one: Fins, two: Fins) -> bool:
    sizes = [(fins.thickness, fins.gap, fins.height, fins.base.size[2]) for fins in (one, two)]
    parallel = np.abs(np.sum(np.multiply(one.box.axes, two.box.axes), axis=1)).min() > 0.999
    regular = one.type == two.type and one.type in ("plate", "pin") and not (one.cores or two.cores)
    return bool(regular and parallel and np.allclose(sizes[0], sizes[1], rtol=0.02, atol=0.0))


def _joined(pieces: Sequence[Body]) -> Body | None:
    fins = [piece.fins for piece in pieces if piece.fins]
    first, axes = fins[0], fins[0].box.axes
    box, base = joint_box([one.box for one in fins], axes), joint_box([one.base for one in fins], axes)
    if not math.isclose(base.volume, sum(one.base.volume for one in fins), rel_tol=0.02):
        return None
    if box.volume > 1.25 * sum(one.box.volume for one in fins):
        return None
    count, pins = round((box.size[1] + first.gap) / (first.thickness + first.gap)), first.pins
    if pins:
        pins = replace(pins, columns=count, rows=round((box.size[0] - pins.length) / pins.row_pitch) + 1)
        count = sum(one.count for one in fins)
    wetted = sum(one.wetted_area for one in fins)
    return replace(
        pieces[0],
        box=joint_box([piece.box for piece in pieces], pieces[0].box.axes),
        area=sum(piece.area for piece in pieces),
        volume=sum(piece.volume for piece in pieces),
        power=sum(piece.power for piece in pieces),
        fins=replace(first, box=box, base=base, count=count, pins=pins, wetted_area=wetted),
    )
