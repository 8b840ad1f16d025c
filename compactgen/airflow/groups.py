"""Which solids share their air. Those that lie far apart are solved apart, so that they change nothing."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from compactgen.airflow.fans import is_fan_driven
from compactgen.airflow.space import Extents, frame_of
from compactgen.model import Board, Body, Fan, FlowResistance, Layout
from compactgen.spatial.boxes import Floats, Indices
from compactgen.spatial.contacts import BOARD_STAND_OFF

_AROUND = 1.25  # how far a solid disturbs the air, in its greatest length
_WAKE = 5.0  # and how much further along its wake or plume, or a fan's jet
_MOST_NETWORKS = 8  # beyond so many, the groups share one


@dataclass(frozen=True, eq=False)
class Group:
    layout: Layout
    parts: list[int]  # their places in the whole layout
    boards: list[int]
    outside: bool = False  # of the duct or the enclosure, and so in still, open air

    @property
    def lone(self) -> bool:
        """Whether it is one part, with nothing else to bear on its air."""
        return is_lone(self.layout)


def is_lone(layout: Layout) -> bool:
    """Whether a layout is one part without a board, an enclosure or walls, which its own rating describes."""
    stated = layout.walls or layout.conditions.conduction_only
    return len(layout.parts) == 1 and not (layout.boards or layout.enclosure or stated)


def groups_of(layout: Layout) -> list[Group]:
    """In open air, the groups with a clear gap between their reaches. Within walls, what lies in and outside."""
    parts, solids = len(layout.parts), len(layout.parts) + len(layout.boards)
    if solids < 2 and not layout.enclosure:
        return [_group(layout, np.arange(solids + len(layout.fans) + len(layout.flow_resistances)))] * solids
    frame, conditions = frame_of(layout), layout.conditions
    things: list[Body | Board | Fan | FlowResistance] = [
        *layout.parts,
        *layout.boards,
        *layout.fans,
        *layout.flow_resistances,
    ]
    boxes = Extents.of([thing.box for thing in things], frame)
    if layout.enclosure or conditions.ducted:
        return _within_walls(layout, boxes, frame)
    reach = boxes.size.max(axis=1, keepdims=True)
    low, high = boxes.low - _AROUND * reach, boxes.high + _AROUND * reach
    gravity = np.array(conditions.gravity) / (np.linalg.norm(conditions.gravity) or 1.0)
    drives = np.zeros((2, len(things), 3))
    drives[0], drives[1] = -gravity / 2, conditions.flow if conditions.velocity else 0.0
    for index, fan in enumerate(layout.fans, start=solids):
        drives[1, index] = fan.box.axes[2]
    for onward in _WAKE * reach * (drives @ frame.T):
        low, high = low + np.minimum(onward, 0.0), high + np.maximum(onward, 0.0)
    found = [members for members in _apart(Extents(low, high)) if members[0] < solids]
    crowds = [members for members in found if len(members) > 1 or members[0] >= parts]
    if len(crowds) > _MOST_NETWORKS:
        found = [np.arange(len(things))]
    return [_group(layout, members) for members in found]


def _within_walls(layout: Layout, boxes: Extents, frame: Floats) -> list[Group]:
    solids, every = len(layout.parts) + len(layout.boards), np.arange(len(boxes.low))
    walls = layout.enclosure.box if layout.enclosure else layout.domain
    if walls is None:
        return [_group(layout, every)]
    inside = Extents.of([walls], frame)
    beyond = (boxes.low > inside.high) | (boxes.high < inside.low)
    if not layout.enclosure:  # a duct goes on at its ends
        beyond[:, np.abs(frame @ (layout.conditions.flow or layout.conditions.gravity)).argmax()] = False
    out = np.zeros(len(every), dtype=bool)
    if beyond[:solids].any():
        for members in _apart(Extents(boxes.low[:solids] - BOARD_STAND_OFF, boxes.high[:solids])):
            out[members] = beyond[members].any(axis=1).all()
    found = [] if out[:solids].all() else [_group(layout, every[~out])]
    if out.any():
        still = replace(layout.conditions, velocity=0.0, ducted=False)
        rest = _group(replace(layout, conditions=still, enclosure=None, domain=None), every[out])
        for group in groups_of(rest.layout):
            places = [rest.parts[i] for i in group.parts], [rest.boards[i] for i in group.boards]
            found.append(Group(group.layout, *places, outside=True))
    return found


def _apart(boxes: Extents) -> list[Indices]:
    """Cuts the boxes at every clear gap across an axis, and the pieces likewise."""
    found, waiting = [], [np.arange(len(boxes.low))]
    while waiting:
        members = waiting.pop()
        for axis in range(3 * (len(members) > 1)):
            order = members[np.argsort(boxes.low[members, axis])]
            gaps = boxes.low[order[1:], axis] > np.maximum.accumulate(boxes.high[order[:-1], axis])
            if gaps.any():
                waiting += np.split(order, np.flatnonzero(gaps) + 1)
                break
        else:
            found.append(np.sort(members))
    return found


def _group(layout: Layout, members: Indices) -> Group:
    """`members` count the parts, the boards, the fans and the flow resistances in turn."""
    kinds = {name: getattr(layout, name) for name in ("parts", "boards", "fans", "flow_resistances")}
    places, start, listed = {}, 0, members.tolist()
    for name, things in kinds.items():
        places[name] = [index - start for index in listed if start <= index < start + len(things)]
        start += len(things)
    own = replace(layout, **{name: tuple(kinds[name][i] for i in places[name]) for name in kinds})  # type: ignore[arg-type]
    if is_fan_driven(layout) and not own.fans:
        own = replace(own, conditions=replace(own.conditions, velocity=0.0))
    return Group(own, places["parts"], places["boards"])
