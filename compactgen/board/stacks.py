"""Parts that touch or hold each other, as blocks on one grid of finite volumes."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from compactgen.model import Body, Layout
from compactgen.spatial.blocks import blocks_of, conductivities
from compactgen.spatial.boxes import Boxes, Flags, Floats, Indices
from compactgen.spatial.contacts import TOUCHING, Contacts, fills_its_box
from compactgen.spatial.graded import graded_lines
from compactgen.spatial.surfaces.triangles import components
from compactgen.support.materials import METAL

MOST_CELLS = 120_000  # of one stack; a larger one is left to the lumped links
_USUAL_CELLS, _ALL_CELLS = 9_000, 60_000  # of one stack, and of all together
_FEWEST_CELLS = 400  # of a stack of two parts, however many there are; one of more parts needs more
_ACROSS_A_CONTACT = 12  # its narrower side over the size of the cells at its edges, before they are halved
_GROWTH = 1.1


@dataclass(frozen=True, eq=False)
class Stack:
    """Its arrays run along the axes of `frame`. A sink is its base; another part is its box."""

    parts: Indices
    contacts: Indices  # those among its parts, and of its parts with boards
    frame: Floats
    low: Floats  # (parts, 3)
    high: Floats
    conductivity: Floats  # less by the share of its block that a part leaves empty
    lines: tuple[Floats, ...]
    halved: bool  # whether it may be solved on cells of half this size too

    def owners(self, lines: tuple[Floats, ...]) -> Indices:
        """The place in `parts` of each cell's part, or -1 for air. Where two overlap, the smaller one wins."""
        owner = np.full([len(own) - 1 for own in lines], -1)
        ends = [
            np.abs(own[:, None, None] - [self.low[:, i], self.high[:, i]]).argmin(axis=0)
            for i, own in enumerate(lines)
        ]
        for part in np.argsort(-(self.high - self.low).prod(axis=1), kind="stable"):
            owner[tuple(slice(*along[:, part]) for along in ends)] = part
        return owner


def stacks_of(layout: Layout, boxes: Boxes, contacts: Contacts, active: Flags, refinement: float) -> list[Stack]:
    """Each group of parts in contact that has an `active` one, unless its shapes or its size forbid a grid.

    Parts that only stand side by side on a board, each with its own way into it, need none.
    """
    among = contacts[~contacts.on_board]
    if not len(among.upper):
        return []
    group = components(len(active), among.upper, among.lower)
    seated = np.isin(np.arange(len(active)), contacts.upper[contacts.on_board & (contacts.gap == 0)])
    spreading = np.array([bool(part.fins or part.heat_pipe) or part.conductivity >= METAL for part in layout.parts])
    chosen = np.intersect1d(np.intersect1d(group[active], group[among.upper]), group[~seated | spreading])
    stacks = []
    for parts, own in zip(_members(group, chosen), _members(group[contacts.upper], chosen), strict=True):
        budget = min(max(_ALL_CELLS / len(chosen), _FEWEST_CELLS * (len(parts) - 1) ** 2), _USUAL_CELLS)
        stacks.append(_stack(layout, boxes, contacts, parts, own, budget * refinement**3, refinement))
    return [stack for stack in stacks if stack]


def _members(group: np.ndarray, chosen: np.ndarray) -> list[Indices]:
    order = np.argsort(group, kind="stable")
    ends = zip(*(np.searchsorted(group[order], chosen, side) for side in ("left", "right")), strict=True)
    return [order[start:stop] for start, stop in ends]


def _stack(
    layout: Layout, boxes: Boxes, contacts: Contacts, parts: Indices, own: Indices, budget: float, refinement: float
) -> Stack | None:
    bodies: list[Body] = [layout.parts[part] for part in parts]
    blocks = blocks_of(bodies)
    frame = blocks.axes[np.argmax(blocks.size.sum(axis=1))]
    centre, size = blocks.centre @ frame.T, blocks.equivalent_size(frame)
    low, high = _snapped(centre - size / 2, centre + size / 2)
    among = contacts[own[~contacts.on_board[own]]]
    upper, lower = np.searchsorted(parts, among.upper), np.searchsorted(parts, among.lower)
    start, end = np.maximum(low[upper], low[lower]), np.minimum(high[upper], high[lower])
    shared = np.sort(end - start, axis=1)
    hollow = np.array([not (body.fins or fills_its_box(body)) for body in bodies])
    larger = np.where(size[upper].prod(axis=1) > size[lower].prod(axis=1), upper, lower)
    if (shared[:, 1] <= 0).any() or (hollow[larger] & (shared[:, 0] > 0)).any():
        return None

    filled = [1.0 if body.fins else min(body.volume / (body.box.volume or 1.0), 1.0) or 1.0 for body in bodies]
    along = np.einsum("ni,nij->nj", conductivities(bodies), (boxes.axes[parts] @ frame.T) ** 2)
    stretch = np.sqrt(along / along.max(axis=1, keepdims=True))  # a poor direction needs finer cells

    # Heat crowds at the edges of each contact, and at the faces that hold them.
    fine = shared[:, 1:2] / _ACROSS_A_CONTACT * np.minimum(stretch[upper], stretch[lower])
    marks = np.concatenate([low, high, start, end])
    sizes = np.concatenate([size, size, fine, fine])
    for scale in 1.25 ** np.arange(16) / refinement:
        lines = tuple(
            graded_lines(marks[:, axis], scale * sizes[:, axis], scale * np.ptp(marks[:, axis]) / 3, _GROWTH, 1e-9)
            for axis in range(3)
        )
        cells = np.prod(
            [own.searchsorted(high[:, i]) - own.searchsorted(low[:, i]) for i, own in enumerate(lines)], 0
        )
        if 8 * cells.sum() <= budget:
            break
    if cells.sum() > MOST_CELLS or np.prod([len(own) for own in lines]) > 20 * MOST_CELLS:
        return None
    halved = 8 * cells.sum() <= max(budget, 2 * _USUAL_CELLS)
    stack = Stack(parts, own, frame, low, high, along * np.array(filled)[:, None], lines, halved)
    return stack if len(np.unique(np.append(stack.owners(lines), -1))) > len(parts) else None


def _snapped(low: Floats, high: Floats) -> tuple[Floats, Floats]:
    """Faces that differ by rounding alone get one coordinate."""
    faces = np.concatenate([low, high])
    for column, thinnest in zip(faces.T, (high - low).min(axis=0), strict=True):
        order = np.argsort(column)
        fresh = np.diff(column[order], prepend=-np.inf) > min(TOUCHING, thinnest / (2 * len(low)))
        column[order] = column[order][fresh][np.cumsum(fresh) - 1]
    return faces[: len(low)], faces[len(low) :]
