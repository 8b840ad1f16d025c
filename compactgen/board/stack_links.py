"""Conduction in a stack by finite volumes, reduced to links among the few nodes that the network has for it.

Each of those nodes stands for a mean temperature: of a part's exposed surface, of its volume, or of its foot on
a board. Heat put into a node is shared evenly over what it stands for. The nodes' mutual resistances are found on
two grids, and extrapolated to cells of no size.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from compactgen.board.assembly import Assembly
from compactgen.board.links import LEAST_RESISTANCE, Links
from compactgen.board.stacks import Stack
from compactgen.spatial.boxes import Flags, Floats, Indices
from compactgen.spatial.raster import middles

# The error falls as the cells' size to a power between 1, at a contact's edge, and 2 elsewhere.
_ORDER = 1.8
_USUAL_COEFFICIENT = 10.0  # W/(m2 K), where a part's cooling is not known


@dataclass(frozen=True, eq=False)
class Surroundings:
    """What the network tells a stack."""

    joints: Floats  # K/W across each contact
    cooling: Floats  # roughly each part's conductance to the air, or 0
    footing: Floats  # for each contact with a board, roughly its conductance for heat that is unevenly spread


class _Cells:
    """The solid cells of a stack. Those of an undivided part share its nodes, and have no resistance."""

    def __init__(self, assembly: Assembly, stack: Stack, lines: tuple[Floats, ...]) -> None:
        owners = stack.owners(lines)
        self.shape, self.place = owners.shape, np.argwhere(owners >= 0)
        self.local = owners[owners >= 0]
        self.part = stack.parts[self.local]
        self.divided = assembly.divided[self.part]
        self.centre = np.column_stack([middles(own)[self.place[:, i]] for i, own in enumerate(lines)])
        self.size = np.column_stack([np.diff(own)[self.place[:, i]] for i, own in enumerate(lines)])
        self.volume = self.size.prod(axis=1)
        self.area = self.volume[:, None] / self.size
        self.half = self.size / (2 * stack.conductivity[self.local] * self.area) * self.divided[:, None]

    def pairs(self, axis: int) -> tuple[Indices, Indices, Flags]:
        """Each cell and the next solid one along an axis, and whether they adjoin."""
        column = np.delete(self.place, axis, 1) @ (max(self.shape), 1)
        order = np.argsort(column, kind="stable")
        follows = column[order[1:]] == column[order[:-1]]
        one, two = order[:-1][follows], order[1:][follows]
        return one, two, self.place[two, axis] - self.place[one, axis] == 1


@dataclass(frozen=True, eq=False)
class _Patch:
    """Some faces or volumes of cells, whose weighted mean temperature a node has."""

    node: int
    cells: Indices
    weights: Floats
    behind: Floats  # K/W from each to its cell
    levelling: float  # W/K, with which its surroundings draw them towards that mean


def stack_links(assembly: Assembly, stack: Stack, around: Surroundings) -> Links:
    """The links among the nodes of a stack's parts and feet."""
    nodes, resistance = _resistances(assembly, stack, stack.lines, around)
    if stack.halved:
        finer = tuple(np.sort(np.concatenate([own, middles(own)])) for own in stack.lines)
        fine = _resistances(assembly, stack, finer, around)[1]
        limit = fine + (fine - resistance) / (2**_ORDER - 1)
        resistance = limit if np.linalg.eigvalsh(limit)[0] > 0 else fine
    i, j = np.triu_indices(len(nodes), 1)
    return Links(nodes[i], nodes[j], -np.linalg.inv(resistance)[i, j].astype(float))


def _resistances(
    assembly: Assembly, stack: Stack, lines: tuple[Floats, ...], around: Surroundings
) -> tuple[Indices, Floats]:
    """The nodes, and each one's rise per watt into each.

    The levelling conductances lead to a common ground here. They add only to the diagonal of the inverse, which
    the links leave out.
    """
    from scipy.sparse import csc_array
    from scipy.sparse.linalg import splu

    cells = _Cells(assembly, stack, lines)
    whole = stack.parts[~assembly.divided[stack.parts]]
    outer = np.union1d(whole, assembly.core[whole])
    unknown = len(outer) + np.cumsum(cells.divided) - 1
    links, exposed = _links(assembly, stack, cells, around.joints, unknown, outer)
    patches = list(_patches(assembly, stack, cells, exposed, around))

    count, every = len(outer) + int(cells.divided.sum()), np.arange(len(outer))
    loads, ground = np.zeros((count, len(outer) + len(patches))), np.zeros(count)
    loads[every, every] = ground[every] = 1.0
    own = np.full(loads.shape[1], LEAST_RESISTANCE)
    for number, patch in enumerate(patches, start=len(outer)):
        weights = patch.weights / patch.weights.sum()
        reaching = weights / (1 + patch.levelling * weights * patch.behind)
        loads[:, number] = np.bincount(unknown[patch.cells], reaching, count)
        ground += patch.levelling * loads[:, number]
        own[number] += weights * reaching @ patch.behind
    rows, columns, values = links.entries()
    every = np.arange(count)
    matrix = csc_array(
        (np.append(values, ground), (np.append(rows, every), np.append(columns, every))), (count,) * 2
    )
    factors = splu(matrix, "MMD_AT_PLUS_A", diag_pivot_thresh=0.0, options={"SymmetricMode": True})
    found = loads.T @ factors.solve(loads)
    nodes = np.array([*outer, *(patch.node for patch in patches)], dtype=np.intp)
    return nodes, (found + found.T) / 2 + np.diag(own)


def _links(
    assembly: Assembly, stack: Stack, cells: _Cells, joints: Floats, unknown: Indices, outer: Indices
) -> tuple[Links, Flags]:
    """The links among the unknowns; and, by cell, axis and end, the faces that have none."""
    own = stack.contacts[~assembly.contacts.on_board[stack.contacts]]
    contacts = assembly.contacts[own]
    upper, lower = np.searchsorted(stack.parts, contacts.upper), np.searchsorted(stack.parts, contacts.lower)
    between = np.full((len(stack.parts),) * 2, -1)
    between[upper, lower] = between[lower, upper] = np.arange(len(own))
    exposed, found = np.ones((len(cells.part), 3, 2), dtype=bool), []
    for axis in range(3):
        one, two, adjoin = cells.pairs(axis)
        first, second = cells.local[one], cells.local[two]
        contact = between[first, second]
        kept = adjoin | ((contact >= 0) & (stack.high[first, axis] < stack.low[second, axis]))
        one, two, contact = one[kept], two[kept], contact[kept]
        exposed[one, axis, 1] = exposed[two, axis, 0] = False
        found.append((one, two, contact, cells.area[one, axis], cells.half[one, axis] + cells.half[two, axis]))
    one, two, contact, area, resistance = (np.concatenate(column) for column in zip(*found, strict=True))
    resistance += np.append(0.0, joints[own])[contact + 1] * np.bincount(contact + 1, area)[contact + 1] / area

    def node(cell: Indices) -> Indices:
        """An undivided part rests on others with its core, and carries them on its surface."""
        part = cells.part[cell]
        rests = (contact >= 0) & (contacts.upper[contact] == part)
        whole = np.searchsorted(outer, np.where(rests, assembly.core[part], part))
        return np.where(cells.divided[cell], unknown[cell], whole)

    real = (contact >= 0) | cells.divided[one] | cells.divided[two]
    return Links(node(one)[real], node(two)[real], 1 / resistance[real]), exposed


def _patches(
    assembly: Assembly, stack: Stack, cells: _Cells, exposed: Flags, around: Surroundings
) -> Iterator[_Patch]:
    def patch(node: int, faces: Flags, levelling: float) -> _Patch:
        cell, axis, _ = np.nonzero(faces)
        area = cells.area[cell, axis]
        return _Patch(node, cell, area, cells.half[cell, axis], levelling or _USUAL_COEFFICIENT * area.sum())

    def facing(direction: Floats) -> Flags:
        along = stack.frame @ direction
        axis = np.abs(along).argmax()
        return (np.arange(6) == 2 * axis + (along[axis] > 0)).reshape(3, 2)

    def volume(node: int, own: Flags) -> _Patch:
        return _Patch(node, np.flatnonzero(own), cells.volume[own], np.zeros(own.sum()), 1e-9)

    contacts, boxes = assembly.contacts, assembly.boxes
    for contact in stack.contacts[assembly.foot[stack.contacts] >= 0].tolist():
        part, board = contacts.upper[contact], contacts.lower[contact]
        axis = contacts.lower_axis[contact]
        normal = boxes.axes[board, axis]
        towards = facing(normal * np.sign((boxes.centre[board] - boxes.centre[part]) @ normal + 1e-15))
        apart = np.abs((cells.centre @ stack.frame - boxes.centre[board]) @ boxes.axes[board].T)
        over = np.delete(apart < boxes.size[board] / 2, axis, 1).all(axis=1)
        faces = exposed & towards & (cells.part == part)[:, None, None]
        faces &= over[:, None, None] | ~faces[over].any()
        exposed = exposed & ~faces
        node = assembly.foot[contact]
        yield patch(node, faces, around.footing[contact]) if faces.any() else volume(node, cells.part == part)
    for face, node in zip(assembly.cooled, assembly.cooled_nodes.tolist(), strict=True):
        if node >= 0 and face.solid in stack.parts:
            faces = exposed & facing(np.array(face.box.axes[2])) & (cells.part == face.solid)[:, None, None]
            apart = np.abs(face.box.to_local(cells.centre @ stack.frame)[:, :2] / face.box.size[:2] - 0.5)
            over = apart.max(axis=1) < 0.5
            faces &= over[:, None, None] | ~faces[over].any()
            exposed = exposed & ~faces
            levelling = face.wall.coefficient * face.area
            yield patch(node, faces, levelling) if faces.any() else volume(node, cells.part == face.solid)
    skin_of = assembly.host
    for part in stack.parts[assembly.divided[stack.parts]].tolist():
        faces = exposed & ((skin_of[cells.part] == part) & cells.divided)[:, None, None]
        if (fins := assembly.layout.parts[part].fins) and fins.type != "radial":
            rooted = faces & facing(np.array(fins.base.axes[2]))
            faces = rooted if rooted.any() else faces
        yield patch(part, faces, around.cooling[part]) if faces.any() else volume(part, cells.part == part)
        if assembly.core[part] != part:
            yield volume(assembly.core[part], cells.part == part)
