"""A layout as arrays: its parts, how they are mounted, and the numbering of the network's nodes."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from compactgen.board.grid import BoardGrid, grid_of
from compactgen.board.laminate import LaminateNetwork, laminate_of
from compactgen.board.lattice import lattice_of
from compactgen.board.stacks import Stack, stacks_of
from compactgen.board.stream import Stream
from compactgen.model import Board, Body, Layout
from compactgen.spatial.blocks import footprints_on
from compactgen.spatial.boxes import Boxes, Flags, Floats, Indices
from compactgen.spatial.contacts import Contacts, find_contacts
from compactgen.spatial.cooled import CooledFace, cooled_faces


@dataclass(frozen=True, eq=False)
class Assembly:
    """Node i is the surface of part i, or a sink's base. Then come the parts' cores, the feet of stacks,
    the boards' faces, the nodes inside layered boards, and the faces of stacks in stated walls.

    The core is where the power arises: a package's junction, or the inside of a solid.
    """

    layout: Layout
    boxes: Boxes  # of the parts, and then of the boards
    contacts: Contacts
    grids: tuple[BoardGrid, ...]
    laminates: tuple[LaminateNetwork | None, ...]  # for each board that has layers
    stacks: tuple[Stack, ...]
    foot: Indices  # for each contact of a divided part with a board, its node; else -1
    cooled: tuple[CooledFace, ...]  # the faces that lie in stated walls
    cooled_nodes: Indices  # for each of those that a stack holds, its node; else -1
    divided: Flags  # a stack holds it as cells
    package: Flags  # it has stated resistances in place of its conductivity
    active: Flags  # it has a power or a fixed temperature, or is a sink
    host: Indices  # the outermost solid that it is embedded in; else itself
    core: Indices  # each part's node; its surface's, where it has no core of its own
    board: Indices  # the board on whose face it stands, perhaps on other parts; -1 for none
    side: Indices  # 1 or -1: the face of that board, along its normal; 0 for none
    sink: Flags  # finned, or of known resistance
    rated: Flags  # cooled as a body of its own: a sink, off the boards, or dwarfing its board
    area: Floats  # of its whole surface
    resting: Floats  # the area with which it rests on others
    carrying: Floats  # the area with which others rest on it
    nodes: int

    @property
    def count(self) -> int:
        """Of parts."""
        return len(self.core)

    @property
    def buried(self) -> Flags:
        """The parts inside another solid, which no air reaches."""
        return self.host != np.arange(self.count)

    @property
    def free(self) -> Flags:
        """The parts that touch nothing."""
        return (self.resting + self.carrying == 0) & (self.core < self.count)

    @property
    def below_junction(self) -> Floats:
        """Each package's stated resistance towards its board, or 0: to its tab, or else to the board."""
        tab = self.values("junction_to_tab")
        return np.where(tab > 0, tab, self.values("junction_to_board")) * self.package

    @property
    def on_board(self) -> Flags:
        """The parts that rest on a board themselves."""
        return np.bincount(self.contacts.upper[self.contacts.on_board], minlength=self.count) > 0

    @property
    def exposed(self) -> Floats:
        """The area of each part that the air reaches."""
        return np.maximum(self.area - self.resting - self.carrying, 1e-6 * self.area)

    def values(self, field: str) -> Floats:
        """A field of every part, with 0 for None."""
        return _values(self.layout, field)


def _values(layout: Layout, field: str) -> Floats:
    return np.array([getattr(part, field) or 0.0 for part in layout.parts], dtype=float)


def assemble(layout: Layout, boxes: Boxes, stream: Stream, refinement: float = 1.0) -> Assembly:
    """Finds what rests on what, divides the boards and stacks into cells, and numbers the nodes."""
    contacts, count = find_contacts(layout, boxes), len(layout.parts)
    area, host = _values(layout, "area"), contacts.host(count)
    buried = host != np.arange(count)
    outside = np.append(~buried, np.ones(len(layout.boards), dtype=bool))
    resting, carrying = (
        np.bincount(owner, contacts.area * outside[contacts.upper] * outside[contacts.lower], len(boxes.size))[
            :count
        ].astype(float)
        for owner in (contacts.upper, contacts.lower)
    )
    board = np.where(buried, -1, _boards_beneath(contacts, count, len(layout.boards)))
    beneath = boxes[count + board]
    side = np.where(np.sum((boxes.centre[:count] - beneath.centre) * beneath.axes[:, 2], axis=1) < 0, -1, 1)
    plan = boxes[:count].extent(beneath.axes)[:, :2].prod(axis=1)
    dwarfing = plan > 1.5 * beneath.size[:, :2].prod(axis=1)
    sink = np.array([bool(part.fins or part.known_resistance) for part in layout.parts], dtype=bool)
    cooled = cooled_faces(layout)
    drawn_on = np.array([face.solid if face.wall.coefficient else -1 for face in cooled], dtype=np.intp)
    cored = ~sink & np.isin(np.arange(count), np.concatenate([contacts.upper, contacts.lower, drawn_on]))
    package = ~sink & (sum(_values(layout, f"junction_to_{end}") for end in ("case", "board", "tab")) > 0)
    held, power = _values(layout, "surface_temperature") > 0, _values(layout, "power")
    active = sink | held | (power > 0)
    stacks, divided = stacks_of(layout, boxes, contacts, active, refinement), np.zeros(count, dtype=bool)
    for stack in stacks:
        divided[stack.parts] = ~(package | held)[stack.parts]
    footed, first_foot = contacts.on_board & divided[contacts.upper], count + int(cored.sum())
    nodes, grids, laminates = first_foot + int(footed.sum()), [], []
    for index, pcb in enumerate(layout.boards):
        direction, _ = stream.drift(boxes.axes[count + index, 2])
        grids.append(grid_of(pcb, direction, int(np.sum(board == index)), nodes, refinement))
        nodes = grids[-1].face(-1).stop
    loads = _loads(contacts, np.where(held, power.max(initial=0.0) or 1.0, power))
    for index, pcb in enumerate(layout.boards, start=count):
        parts = contacts.upper[contacts.lower == index]
        laminate = _laminate(pcb, [layout.parts[part] for part in parts], loads[parts], nodes, refinement)
        nodes = laminate.nodes.stop if laminate else nodes
        laminates.append(laminate)
    own_node = np.isin(drawn_on, np.flatnonzero(divided))
    return Assembly(
        layout=layout,
        boxes=boxes,
        contacts=contacts,
        grids=tuple(grids),
        laminates=tuple(laminates),
        stacks=tuple(stacks),
        foot=np.where(footed, first_foot + np.cumsum(footed) - 1, -1),
        cooled=tuple(cooled),
        cooled_nodes=np.where(own_node, nodes + np.cumsum(own_node) - 1, -1),
        divided=divided,
        package=package,
        active=active,
        host=host,
        core=np.where(cored, count + np.cumsum(cored) - 1, np.arange(count)),
        board=board,
        side=side * (board >= 0),
        sink=sink,
        rated=(sink | (board < 0) | dwarfing) & ~buried,
        area=area,
        resting=np.where(buried, area, resting),
        carrying=carrying,
        nodes=nodes + int(own_node.sum()),
    )


def _loads(contacts: Contacts, power: Floats) -> Floats:
    """Each part's power, or the greatest of those that rest on it if that is more."""
    loads, stacked = power.copy(), contacts[~contacts.on_board]
    for _ in range(3):
        np.maximum.at(loads, stacked.lower, loads[stacked.upper])
    return loads


def _laminate(
    board: Board, parts: list[Body], loads: Floats, first: int, refinement: float
) -> LaminateNetwork | None:
    if not board.layers:
        return None
    return laminate_of(board, lattice_of(board, *footprints_on(board, parts), loads, refinement), first)


def _boards_beneath(contacts: Contacts, count: int, boards: int) -> Indices:
    """Follows each part's main support down: a board's face if it has one, else its widest contact."""
    usable = contacts[~contacts.on_board | (contacts.lower_axis == 2)]
    usable = usable[np.lexsort((-usable.lower, np.round(np.log(usable.area), 6), usable.on_board))]
    support = np.arange(count + boards)
    support[usable.upper] = usable.lower  # the last entry of each part wins
    for _ in range(count.bit_length()):
        support = support[support]
    return np.maximum(support[:count] - count, -1)
