"""The box of air around a layout, and what stands in it, as boxes along one frame."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from compactgen.geometry import Box, vector
from compactgen.model import Board, Layout
from compactgen.spatial.boxes import Boxes, Flags, Floats, Indices
from compactgen.spatial.contacts import TOUCHING

_MARGIN = 0.8  # of open air around the solids, in their greatest length
_LAYERS = 12.0  # and at least in thicknesses of their boundary layer
_LEAD = 0.5  # of a duct before and behind all that it holds, in its widths


@dataclass(frozen=True, eq=False)
class Extents:
    """Boxes along a frame's axes, by their lowest and highest corners, each as (n, 3)."""

    low: Floats
    high: Floats

    @classmethod
    def of(cls, boxes: Sequence[Box], frame: Floats) -> Extents:
        """A box that lies askew becomes the aligned one whose mass is spread as widely."""
        placed = Boxes.of(boxes)
        centre, size = placed.centre @ frame.T, placed.equivalent_size(frame)
        return cls(centre - size / 2, centre + size / 2)

    @property
    def size(self) -> Floats:
        """The three sides of each box."""
        return self.high - self.low

    def __getitem__(self, chosen: Indices | Flags | slice | int) -> Extents:
        return Extents(self.low[chosen], self.high[chosen])

    def __add__(self, other: Extents) -> Extents:
        return Extents(np.concatenate([self.low, other.low]), np.concatenate([self.high, other.high]))


@dataclass(frozen=True, eq=False)
class Space:
    """Lengths and directions are along the rows of `frame`."""

    frame: Floats
    bounds: Floats  # (2, 3): the low and the high side along each axis
    walled: Flags  # likewise: whether that side is a wall, or else open to the ambient
    rough: Floats  # likewise: the stretch within which the walls have friction
    along: int | None  # a duct's axis
    solids: Extents  # the parts, with its base standing for a sink, and then the boards
    sinks: Indices  # the parts that have fins
    fins: Extents
    fans: Extents
    resistances: Extents


def duct_of(layout: Layout) -> Box | None:
    """The duct: the domain, or else a shroud tight on the solids. None in open air and in a sealed enclosure."""
    if not layout.conditions.ducted or layout.enclosure:
        return None
    if layout.domain or not (layout.parts or layout.boards):
        return layout.domain
    frame = frame_of(layout)
    solids = Extents.of([*(part.box for part in layout.parts), *map(_outlined, layout.boards)], frame)
    low, high = solids.low.min(axis=0), solids.high.max(axis=0)
    return Box(vector(low @ frame), vector(high - low), (vector(frame[0]), vector(frame[1]), vector(frame[2])))


def space_of(layout: Layout, mounted: bool, layer: float) -> Space:
    """An enclosure's inside, a duct with a short lead at each end, or open air with a margin all round.

    In open air, sinks that are `mounted` stand on a wall that passes no heat. `layer` is k / h.
    """
    frame, parts = frame_of(layout), layout.parts
    boxes = [*(part.fins.base if part.fins else part.box for part in parts), *map(_outlined, layout.boards)]
    solids, fins = Extents.of(boxes, frame), Extents.of([part.fins.box for part in parts if part.fins], frame)
    fans = Extents.of([fan.box for fan in layout.fans], frame)
    resistances = Extents.of([item.box for item in layout.flow_resistances], frame)
    everything = solids + fins + fans + resistances
    held = np.array([everything.low.min(axis=0), everything.high.max(axis=0)])
    walled, along, outward = np.ones((2, 3), dtype=bool), None, np.array([[-1.0], [1.0]])
    if walls := layout.enclosure.box if layout.enclosure else duct_of(layout):
        inside = Extents.of([walls], frame)
        bounds = np.concatenate([inside.low, inside.high])
        rough = bounds.copy()
        if not layout.enclosure:
            along = int(np.abs(frame @ _duct_direction(layout)).argmax())
            lead = _LEAD * np.delete(inside.size, along).min()
            bounds[:, along] = min(bounds[0, along], held[0, along]), max(bounds[1, along], held[1, along])
            bounds[:, along] += (-lead, lead)
            walled[:, along] = False
    else:
        bounds, rough, walled = (
            held + outward * max(_MARGIN * np.ptp(held, axis=0).max(), _LAYERS * layer),
            held,
            ~walled,
        )
        if mounted and (floor := _floor(layout, frame)):
            bounds[floor], walled[floor] = held[floor], True
    sinks = np.flatnonzero([bool(part.fins) for part in parts])
    return Space(frame, bounds, walled, rough, along, solids, sinks, fins, fans, resistances)


def frame_of(layout: Layout) -> Floats:
    """The axes of the largest board, or else of the walls, of the largest sink or of the largest part."""
    walls = layout.enclosure.box if layout.enclosure else layout.domain if layout.conditions.ducted else None
    boxes = [board.box for board in layout.boards] or ([walls] if walls else [])
    boxes = boxes or [part.fins.box for part in layout.parts if part.fins] or [part.box for part in layout.parts]
    return np.array(max(boxes, key=lambda box: box.area).axes)


def _outlined(board: Board) -> Box:
    if not board.outline:
        return board.box
    low, span = np.min(board.outline, axis=0), np.ptp(board.outline, axis=0)
    return replace(board.box, origin=vector(board.box.to_world([*low, 0])), size=vector([*span, board.box.size[2]]))


def _duct_direction(layout: Layout) -> Floats:
    conditions = layout.conditions
    return np.array(conditions.flow or (layout.fans[0].box.axes[2] if layout.fans else conditions.gravity))


def stands_on_wall(layout: Layout) -> bool:
    """Whether sinks stand on one plane with nothing behind it. It is then a wall, as it is for a lone sink."""
    fins = [part.fins for part in layout.parts if part.fins]
    if layout.boards or not fins or any(one.type == "radial" for one in fins):
        return False
    axes = np.array(fins[0].base.axes)
    backs = Extents.of([one.base for one in fins], axes).low[:, 2]
    lowest = (
        Extents.of([*(part.box for part in layout.parts), *(fan.box for fan in layout.fans)], axes).low[:, 2].min()
    )
    return all(axes[2] @ one.base.axes[2] > 0.999 for one in fins) and backs.max() - lowest < TOUCHING


def _floor(layout: Layout, frame: Floats) -> tuple[int, int] | None:
    """The side and the axis that lie behind the first sink's base."""
    normal = next((frame @ part.fins.base.axes[2] for part in layout.parts if part.fins), None)
    return None if normal is None else (int(normal[np.abs(normal).argmax()] < 0), int(np.abs(normal).argmax()))
