"""Which part rests on which part or board."""

from __future__ import annotations

from dataclasses import dataclass, fields, replace

import numpy as np

from compactgen.model import Body, Layout
from compactgen.spatial.boxes import Boxes, Flags, Floats, Indices, neighbours, overlap
from compactgen.spatial.copper import on_laminate

TOUCHING = 2e-5  # m; a smaller gap is rounding
BOARD_STAND_OFF = 1.0e-3  # m; the widest gap over which a part still rests on a board
PART_STAND_OFF = 0.5e-3  # m; and on another part
_PARALLEL = 0.999  # cosine
_CURVED = ("sphere", "bisphere", "oblate-spheroid", "prolate-spheroid", "spherelike")
_CURVED_GAP = 0.03  # of the diameter: the even air gap that stands for a curved side lying on a flat one


@dataclass(frozen=True, eq=False)
class Contacts:
    """One entry a contact. Indices count `layout.parts`, and then `layout.boards`."""

    upper: Indices  # the part that rests; a sink rests on whatever touches its base
    lower: Indices  # its support
    area: Floats
    gap: Floats  # of air between them; 0 where they touch
    upper_axis: Indices  # the axis of each one's box that is normal to the contact
    lower_axis: Indices
    on_board: Flags
    embedded: Flags  # the upper one lies wholly within the lower

    def __getitem__(self, chosen: Flags | Indices) -> Contacts:
        return Contacts(*(getattr(self, field.name)[chosen] for field in fields(self)))

    def host(self, count: int) -> Indices:
        """For each of `count` parts, the outermost part or board that it is embedded in; else itself."""
        host = np.arange(max(count, self.lower.max(initial=0) + 1))
        host[self.upper[self.embedded]] = self.lower[self.embedded]
        while (host[host] != host).any():
            host = host[host]
        return host[:count]

    def beneath(self, part: int) -> dict[int, float]:
        """The parts that a part rests on, with the area of each contact; only the nearest, if gaps differ."""
        own = self[(self.upper == part) & ~self.on_board]
        own = own[own.gap <= own.gap.min(initial=np.inf) + TOUCHING]
        return dict(zip(own.lower.tolist(), own.area.tolist(), strict=True))


def boxes_of(layout: Layout) -> Boxes:
    """The boxes of the parts, and then of the boards."""
    return Boxes.of([*(part.box for part in layout.parts), *(board.box for board in layout.boards)])


def fills_its_box(part: Body) -> bool:
    """Whether it is a plain block."""
    return not part.fins and part.shape in ("plate", "cube", "cuboid")


def find_contacts(layout: Layout, boxes: Boxes | None = None) -> Contacts:
    """The faces that touch, overlap, or stand a little off each other."""
    boxes = boxes or boxes_of(layout)
    count = len(layout.parts)
    first, second = neighbours(boxes, BOARD_STAND_OFF + TOUCHING)
    found, normal = _facing(boxes, first[first < count], second[first < count], count)
    found, stacked = _oriented(layout, boxes, found, normal)
    stacked &= found.host(count)[found.upper] == found.upper
    stacked &= found.host(len(boxes.size))[found.lower] == found.lower
    stand_off = np.where(found.on_board, BOARD_STAND_OFF, PART_STAND_OFF)
    found = found[found.gap <= TOUCHING + stacked * stand_off]

    nearest_part = np.full(count, np.inf)
    np.minimum.at(nearest_part, found.upper[~found.on_board], found.gap[~found.on_board])
    found = found[~found.on_board | (found.gap <= nearest_part[found.upper])]
    found = _within_outlines(layout, boxes, found[~_bridged(found)])
    return _with_shapes(layout, boxes, found[found.area > 0])


def _facing(boxes: Boxes, first: Indices, second: Indices, count: int) -> tuple[Contacts, Floats]:
    """The pairs that face each other, with the normal; it is the face normal that separates them most."""
    one, two = boxes[first], boxes[second]
    frames = np.concatenate([one.axes, two.axes], axis=1)
    offset = np.einsum("nij,nj->ni", frames, two.centre - one.centre)
    gaps = np.abs(offset) - (one.extent(frames) + two.extent(frames)) / 2
    pairs = np.arange(len(first))
    best = gaps.argmax(axis=1)
    normal, gap = frames[pairs, best], gaps[pairs, best]
    cosines = np.abs(np.einsum("nij,nj->ni", frames, normal)).reshape(-1, 2, 3)
    axis = cosines.argmax(axis=2)

    # The shared area is measured in the frame of each box; the smaller value is exact for aligned boxes,
    # and for a face that lies wholly on the other.
    shared = overlap(offset, one.equivalent_size(frames), two.equivalent_size(frames)).reshape(-1, 2, 3)
    shared[shared <= TOUCHING] = 0.0
    shared[pairs[:, None], [0, 1], axis] = 1.0
    faces = np.minimum(_face(one, axis[:, 0]), _face(two, axis[:, 1]))
    area = np.minimum(shared.prod(axis=2).min(axis=1), faces)
    keep = (area > 0) & ((cosines.max(axis=2).min(axis=1) > _PARALLEL) | (gap < -TOUCHING))
    gap = np.where(gap > TOUCHING, gap, 0.0)
    found = Contacts(first, second, area, gap, axis[:, 0], axis[:, 1], second >= count, np.zeros(len(gap), bool))
    return found[keep], normal[keep]


def _face(boxes: Boxes, axis: Indices) -> Floats:
    return boxes.size.prod(axis=1) / boxes.size[np.arange(len(axis)), axis]


def _oriented(layout: Layout, boxes: Boxes, found: Contacts, normal: Floats) -> tuple[Contacts, Flags]:
    """Puts the resting part first, and says which pairs are stacked rather than side by side.

    A sink rests on what is behind its base. Otherwise the upper part is the one further from the board;
    failing that a sink, the higher one, or the smaller one.
    """
    count, one, two = len(layout.parts), found.upper, found.lower
    apart = boxes.centre[one] - boxes.centre[two]
    base_normal = np.zeros_like(boxes.centre)
    for index, part in enumerate(layout.parts):
        if part.fins:
            base_normal[index] = part.fins.base.axes[0 if part.fins.type == "radial" else 2]
    outward = normal * np.sign(np.sum(normal * apart, axis=1))[:, None]
    by_base = 1.0 * (np.sum(outward * base_normal[one], axis=1) > _PARALLEL)
    by_base -= np.sum(outward * base_normal[two], axis=1) < -_PARALLEL

    by_board = np.zeros(len(one))
    if layout.boards:
        boards = boxes[count:]
        local = np.einsum("bij,nbj->nbi", boards.axes, boxes.centre[:, None] - boards.centre)
        beyond = np.maximum(np.abs(local) - boards.size / 2, 0.0)
        distance = np.linalg.norm(beyond, axis=2)
        nearest = (distance[one] + distance[two]).argmin(axis=1)
        level = np.abs(np.sum(boards.axes[nearest, 2] * normal, axis=1)) > _PARALLEL
        by_board = level * (np.abs(local[one, nearest, 2]) - np.abs(local[two, nearest, 2]))

    finned, volume = np.sum(base_normal**2, axis=1).round(), boxes.size.prod(axis=1)
    height = -np.round(normal @ layout.conditions.gravity, 3) * np.sum(normal * apart, axis=1)
    by_holding = _inside(layout, boxes, one, two) * 1.0 - _inside(layout, boxes, two, one) * ~found.on_board
    vote = found.on_board * 1.0
    for next_vote in (by_holding, by_base, by_board, finned[one] - finned[two], height, volume[two] - volume[one]):
        vote = np.where(vote != 0, vote, next_vote)
    swap = vote < 0
    oriented = replace(
        found,
        upper=np.where(swap, two, one),
        lower=np.where(swap, one, two),
        upper_axis=np.where(swap, found.lower_axis, found.upper_axis),
        lower_axis=np.where(swap, found.upper_axis, found.lower_axis),
        embedded=by_holding != 0,
    )
    return oriented, np.where(found.on_board, found.lower_axis == 2, (by_base != 0) | (by_board != 0))


def _inside(layout: Layout, boxes: Boxes, guest: Indices, host: Indices) -> Flags:
    """Whether each guest, which has no fins, lies within the box of a host that fills it."""
    solid = np.array([*map(fills_its_box, layout.parts), *(not board.cut_outs for board in layout.boards)], bool)
    plain = np.array([*(not part.fins for part in layout.parts), *(False for _ in layout.boards)], bool)
    frame = boxes.axes[host]
    offset = np.einsum("nij,nj->ni", frame, boxes.centre[guest] - boxes.centre[host])
    room = (boxes.size[host] - boxes[guest].extent(frame)) / 2 - np.abs(offset)
    slack = np.minimum(TOUCHING, boxes.size[guest].min(axis=1) / 2)
    smaller = boxes.size[guest].prod(axis=1) < boxes.size[host].prod(axis=1)
    return solid[host] & plain[guest] & smaller & (room.min(axis=1) > -slack)


def _bridged(found: Contacts) -> Flags:
    """The stand-offs that a third part fills, as a pad does between a chip and its sink."""
    bridged = np.zeros(len(found.gap), dtype=bool)
    for index in np.flatnonzero((found.gap > 0) & ~found.on_board):
        between = found.lower[found.upper == found.upper[index]]
        bridged[index] = np.isin(found.upper[found.lower == found.lower[index]], between).any()
    return bridged


def _within_outlines(layout: Layout, boxes: Boxes, found: Contacts) -> Contacts:
    """Takes away the area that hangs over a board's outline or its cut-outs."""
    area = found.area.copy()
    ticks = np.linspace(-0.4, 0.4, 5)
    for index, board in enumerate(layout.boards, start=len(layout.parts)):
        own = np.flatnonzero((found.lower == index) & (found.lower_axis == 2))
        if (board.outline or board.cut_outs) and len(own):
            parts, frame = boxes[found.upper[own]], np.array(board.box.axes[:2])
            samples = np.stack(np.meshgrid(ticks, ticks), axis=-1).reshape(-1, 2)
            points = ((parts.centre - board.box.origin) @ frame.T)[:, None]
            points = points + parts.equivalent_size(frame)[:, None] * samples
            share = on_laminate(board, points).mean(axis=1)
            area[own] = np.minimum(area[own], share * _face(parts, found.upper_axis[own]))
    return replace(found, area=area)


def _with_shapes(layout: Layout, boxes: Boxes, found: Contacts) -> Contacts:
    """Corrects the contacts of parts that do not fill their box."""
    solid, curved = np.ones_like(boxes.size), np.zeros_like(boxes.size)
    for index, part in enumerate(layout.parts):
        if not fills_its_box(part):
            solid[index], curved[index] = _faces(part, boxes[index : index + 1])
    sides = (found.upper, found.upper_axis), (found.lower, found.lower_axis)
    area, gap = found.area, found.gap
    for owner, axis in sides:
        area = np.minimum(area, solid[owner, axis] * _face(boxes[owner], axis))
        gap = gap + _CURVED_GAP * curved[owner, axis] * boxes.size[owner, axis]
    return replace(found, area=area, gap=gap)


def _faces(part: Body, box: Boxes) -> tuple[Floats, Floats]:
    """Normal to each axis of a part's box: the share of the face that is solid, and whether it is curved."""
    size, axes = box.size[0], box.axes[0]
    solid = np.full(3, min(part.volume / size.prod(), 1.0) or 1.0)
    if part.fins:
        base, radial = part.fins.base, part.fins.type == "radial"
        axis = np.abs(axes @ base.axes[0 if radial else 2]).argmax()
        back = np.pi / 4 * base.size[1] ** 2 if radial else base.size[0] * base.size[1]
        solid[axis] = min(back * size[axis] / size.prod(), 1.0)
    elif part.shape in ("cylinder", "disk", "cone"):
        return np.array([1.0, 1.0, np.pi / 4]), np.array([1.0, 1.0, 0.0])
    return solid, np.full(3, float(part.shape in _CURVED))
