"""A layout as arrays: its parts, how they are mounted, and the numbering of the network's nodes."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from compactgen.board.grid import BoardGrid, grid_of
from compactgen.board.stream import Stream
from compactgen.model import Layout
from compactgen.spatial.boxes import Boxes, Flags, Floats, Indices
from compactgen.spatial.contacts import Contacts, find_contacts


@dataclass(frozen=True, eq=False)
class Assembly:
    """Node i is the surface of part i, or a sink's base. Then come the parts' cores, and the boards' cells.

    The core is where the power arises: a package's junction, or the inside of a solid.
    """

    layout: Layout
    boxes: Boxes  # of the parts, and then of the boards
    contacts: Contacts
    grids: tuple[BoardGrid, ...]
    core: Indices  # each part's node; its surface's, where it has no core of its own
    board: Indices  # the board on whose face it stands, perhaps on other parts; -1 for none
    side: Indices  # 1 or -1: the face of that board, along its normal; 0 for none
    sink: Flags  # finned, or of known resistance
    rated: Flags  # cooled as a body of its own: a sink, off the boards, or dwarfing its board
    buried: Flags  # wholly inside other solids, so that no air reaches it
    area: Floats  # of its whole surface
    resting: Floats  # the area with which it rests on others
    carrying: Floats  # the area with which others rest on it
    nodes: int

    @property
    def count(self) -> int:
        return len(self.core)

    @property
    def free(self) -> Flags:
        return self.resting + self.carrying == 0

    @property
    def on_board(self) -> Flags:
        """The parts that rest on a board themselves."""
        return np.bincount(self.contacts.upper[self.contacts.on_board], minlength=self.count) > 0

    @property
    def exposed(self) -> Floats:
        return np.maximum(self.area - self.resting - self.carrying, 1e-6 * self.area)

    def values(self, field: str) -> Floats:
        """A field of every part, with 0 for None."""
        return np.array([getattr(part, field) or 0.0 for part in self.layout.parts], dtype=float)


def assemble(layout: Layout, boxes: Boxes, stream: Stream, refinement: float = 1.0) -> Assembly:
    contacts, count = find_contacts(layout, boxes), len(layout.parts)
    resting, carrying = (
        np.bincount(owner, contacts.area, len(boxes.size))[:count].astype(float)
        for owner in (contacts.upper, contacts.lower)
    )
    board = _boards_beneath(contacts, count, len(layout.boards))
    beneath = boxes[count + board]
    side = np.where(np.sum((boxes.centre[:count] - beneath.centre) * beneath.axes[:, 2], axis=1) < 0, -1, 1)
    plan = boxes[:count].extent(beneath.axes)[:, :2].prod(axis=1)
    dwarfing = plan > 1.5 * beneath.size[:, :2].prod(axis=1)
    sink = np.array([bool(part.fins or part.known_resistance) for part in layout.parts], dtype=bool)
    cored = ~sink & (resting + carrying > 0)
    nodes, grids = count + int(cored.sum()), []
    for index, pcb in enumerate(layout.boards):
        direction, _ = stream.drift(boxes.axes[count + index, 2])
        grids.append(grid_of(pcb, direction, int(np.sum(board == index)), nodes, refinement))
        nodes = grids[-1].face(-1).stop
    return Assembly(
        layout=layout,
        boxes=boxes,
        contacts=contacts,
        grids=tuple(grids),
        core=np.where(cored, count + np.cumsum(cored) - 1, np.arange(count)),
        board=board,
        side=side * (board >= 0),
        sink=sink,
        rated=sink | (board < 0) | dwarfing,
        buried=np.zeros(count, dtype=bool),
        area=np.array([part.area for part in layout.parts], dtype=float),
        resting=resting,
        carrying=carrying,
        nodes=nodes,
    )


def _boards_beneath(contacts: Contacts, count: int, boards: int) -> Indices:
    """Follows each part's main support down: a board's face if it has one, else its widest contact."""
    usable = contacts[~contacts.on_board | (contacts.lower_axis == 2)]
    usable = usable[np.lexsort((-usable.lower, np.round(np.log(usable.area), 6), usable.on_board))]
    support = np.arange(count + boards)
    support[usable.upper] = usable.lower  # the last entry of each part wins
    for _ in range(count.bit_length()):
        support = support[support]
    return np.maximum(support[:count] - count, -1)
