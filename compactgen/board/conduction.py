"""Conduction in the boards (Culham's Eq. 11), in the parts, and across their contacts, as a network."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from compactgen.board.assembly import Assembly
from compactgen.board.grid import BoardGrid, Footprints
from compactgen.board.links import Conduction, Links
from compactgen.physics.spreading import base_spreading, board_constriction
from compactgen.spatial.boxes import Flags, Floats, Indices, overlap
from compactgen.spatial.contacts import TOUCHING

_LEAST_RESISTANCE = 1e-5  # K/W; keeps the matrix well conditioned


@dataclass(frozen=True, eq=False)
class _Solids:
    """Each part as a block that conducts; for a sink, its base. Arrays run along the axes of its box."""

    size: Floats
    conductivity: Floats
    touched: Floats  # the area of the contacts across each axis
    opposite: Floats  # the share of the exposed surface that lies opposite a contact across each axis
    package: Flags  # has two resistors in place of its conductivity

    @property
    def face(self) -> Floats:
        return self.size.prod(axis=1, keepdims=True) / self.size

    @property
    def across(self) -> Floats:
        """The resistance from face to face."""
        return self.size / (self.conductivity * self.face)


def conduction_links(assembly: Assembly, cooling: Floats, air_conductivity: float) -> Conduction:
    """`cooling` is each sink's approximate conductance to the air, which its spreading depends on a little."""
    solids = _solids(assembly)
    contacts = assembly.contacts
    resistance = _joints(assembly, air_conductivity) + _within_parts(assembly, solids, cooling)
    stacked = ~contacts.on_board
    lower = contacts.lower[stacked]
    lower_node = np.where(solids.package[lower], lower, assembly.core[lower])
    links = [
        _cores(assembly, solids),
        Links(assembly.core[contacts.upper[stacked]], lower_node, 1 / resistance[stacked]),
    ]
    mounts = []
    for index, grid in enumerate(assembly.grids):
        own = contacts.lower == assembly.count + index
        links.append(_sheet(grid))
        mounts.append(_mounts(assembly, grid, contacts.upper[own], contacts.area[own], resistance[own]))
        mounts.append(_overhangs(assembly, grid, index, air_conductivity))
    owner = np.full(assembly.nodes, assembly.count)
    owner[: assembly.count] = owner[assembly.core] = np.arange(assembly.count)
    return Conduction.of(links, mounts, owner, assembly.count)


def node_powers(assembly: Assembly) -> Floats:
    """The heat in W that arises in each node. A part that is held at a temperature has none of its own."""
    power = np.zeros(assembly.nodes)
    power[assembly.core] = assembly.values("power") * (assembly.values("surface_temperature") == 0)
    for grid in assembly.grids:
        power[grid.nodes] = grid.board.power * grid.inside / grid.inside.sum()
    return power


def _solids(assembly: Assembly) -> _Solids:
    parts, contacts, boxes = assembly.layout.parts, assembly.contacts, assembly.boxes[: assembly.count]
    size = boxes.size.copy()
    for index in np.flatnonzero(assembly.sink):
        if fins := parts[index].fins:
            size[index] = np.abs(boxes.axes[index] @ np.array(fins.base.axes).T) @ fins.base.size
    conductivity = [(part.material and part.material.orthotropic) or (part.conductivity,) * 3 for part in parts]
    touched = np.zeros_like(assembly.boxes.size)
    np.add.at(touched, (contacts.upper, contacts.upper_axis), contacts.area)
    np.add.at(touched, (contacts.lower, contacts.lower_axis), contacts.area)
    face = size.prod(axis=1, keepdims=True) / size
    open_face = np.clip(2 * face - touched[: assembly.count], 0.0, face)
    return _Solids(
        size=size,
        conductivity=np.array(conductivity, dtype=float).reshape(-1, 3),
        touched=touched[: assembly.count],
        opposite=np.minimum(open_face / assembly.exposed[:, None], 1.0),
        package=(assembly.values("junction_to_case") + assembly.values("junction_to_board") > 0) & ~assembly.sink,
    )


def _joints(assembly: Assembly, air_conductivity: float) -> Floats:
    """Each contact's own resistance: what the user states, shared among the nearest, or else that of the air gap.

    A part's contact resistance lies beneath it; if it rests on nothing, between it and what it carries.
    """
    contacts, count = assembly.contacts, assembly.count
    stated = assembly.values("contact_resistance")
    group = 2 * contacts.upper + contacts.on_board
    least_gap = np.full(2 * count, np.inf)
    np.minimum.at(least_gap, group, contacts.gap)
    nearest = contacts.gap <= least_gap[group] + TOUCHING
    shares = nearest * np.bincount(group, nearest * contacts.area, 1)[group] / contacts.area
    resistance = (stated + assembly.values("junction_to_board") * ~assembly.sink)[contacts.upper] * shares
    lower = np.minimum(contacts.lower, count - 1)
    base = ~contacts.on_board & (assembly.resting[lower] == 0)
    resistance[base] += (stated * assembly.carrying)[lower[base]] / contacts.area[base]
    return np.where(resistance > 0, resistance, contacts.gap / (air_conductivity * contacts.area))


def _within_parts(assembly: Assembly, solids: _Solids, cooling: Floats) -> Floats:
    """From each contact to the nodes of the parts on both sides of it."""
    contacts = assembly.contacts
    stacked = ~contacts.on_board
    part = np.concatenate([contacts.upper, contacts.lower[stacked]])
    axis = np.concatenate([contacts.upper_axis, contacts.lower_axis[stacked]])
    area = np.concatenate([contacts.area, contacts.area[stacked]])
    stated = np.concatenate([assembly.values("junction_to_board")[contacts.upper], np.ones(stacked.sum())]) > 0

    # Contacts on one face share it; those on opposite faces have one each.
    group = 6 * part + 2 * axis + (np.arange(len(part)) < len(contacts.upper))
    share = area / np.bincount(group, area, 1)[group]
    sideways = np.sqrt(solids.conductivity.prod(axis=1)[part] / solids.conductivity[part, axis])
    stretch = np.sqrt(sideways / solids.conductivity[part, axis])  # makes an orthotropic solid isotropic
    spreading = base_spreading(
        area,
        solids.face[part, axis] * share,
        solids.size[part, axis] * stretch,
        sideways / stretch,
        cooling[part] * share,
    )
    # A heated solid's surface lies, on average, a half of the way across at its far face and a third at its sides.
    heated = (assembly.values("power") > 0) & ~assembly.sink
    depth = np.where(heated[part], (2 + solids.opposite[part, axis]) / 6, 1 / 2)
    each = (depth * solids.across[part, axis] / share + spreading) * ~(solids.package[part] & stated)
    resistance = each[: len(contacts.upper)]
    resistance[stacked] += each[len(contacts.upper) :]
    return resistance + _LEAST_RESISTANCE


def _cores(assembly: Assembly, solids: _Solids) -> Links:
    """From each core to its surface: the junction-to-case resistance, or its like for a heated solid."""
    parts = np.arange(assembly.count)
    touched = solids.touched / np.maximum(solids.touched.sum(axis=1, keepdims=True), 1e-300)
    solid = np.sum(touched * solids.across * solids.opposite * (1 + 2 * solids.opposite) / 6, axis=1)
    stated = assembly.values("junction_to_case")
    resistance = np.where(stated > 0, stated, solid) + _LEAST_RESISTANCE
    own = assembly.core != parts
    return Links(assembly.core[own], parts[own], 1 / resistance[own])


def _sheet(grid: BoardGrid) -> Links:
    """Cells outside the outline keep a trace of conductance, and so take on the nearest temperatures."""
    cell = np.arange(grid.cells).reshape(grid.shape)
    first = np.concatenate([cell[:-1].ravel(), cell[:, :-1].ravel()])
    second = np.concatenate([cell[1:].ravel(), cell[:, 1:].ravel()])
    aspect = np.where(np.arange(len(first)) < cell[1:].size, 1 / grid.step[0] ** 2, 1 / grid.step[1] ** 2)
    solid = np.maximum(np.minimum(grid.inside[first], grid.inside[second]), 1e-6)
    conductance = grid.board.in_plane * grid.thickness * grid.cell_area * aspect * solid
    return Links(first + grid.first_node, second + grid.first_node, conductance)


def _mounts(assembly: Assembly, grid: BoardGrid, parts: Indices, area: Floats, resistance: Floats) -> Links:
    """From parts to the cells beneath them, with the constriction that the cells cannot resolve."""
    board = grid.board
    centre, size = _on_board(grid, *grid.place(assembly.boxes[parts]))
    size = size * np.sqrt(np.minimum(area / (size[:, 0] * size[:, 1]), 1.0))[:, None]
    perimeter = np.maximum(2 * (size[:, 0] + size[:, 1]), 4 * np.sqrt(area))
    constriction = board_constriction(area, perimeter, grid.thickness, board.in_plane, board.through_plane)
    total = resistance + np.maximum(constriction + grid.unresolved_spreading(centre, size), 0.0)
    return _to_cells(grid, grid.footprints(centre, size), assembly.core[parts], 1 / total)


def _overhangs(assembly: Assembly, grid: BoardGrid, index: int, air_conductivity: float) -> Links:
    """Across the air between the board and a part that overhangs its support."""
    parts = np.flatnonzero((assembly.board == index) & ~assembly.on_board)
    centre, size = grid.place(assembly.boxes[parts])
    gap = np.maximum(np.abs(centre[:, 2]) - (size[:, 2] + grid.thickness) / 2, 1e-4)
    centre, size = _on_board(grid, centre, size)
    area = np.maximum(size[:, 0] * size[:, 1] - assembly.resting[parts], 0.0)
    resistance = gap / air_conductivity + grid.thickness / (3 * grid.board.through_plane)
    return _to_cells(grid, grid.footprints(centre, size), parts, area / resistance)


def _on_board(grid: BoardGrid, centre: Floats, size: Floats) -> tuple[Floats, Floats]:
    """The rectangles cut to the grid's bounds; one that touches the edge keeps a sliver."""
    span = grid.step * grid.shape
    cut = np.maximum(overlap(centre[:, :2] - span / 2, size[:, :2], span), 1e-3 * grid.step)
    return np.clip(centre[:, :2] - size[:, :2] / 2, 0.0, span) + cut / 2, cut


def _to_cells(grid: BoardGrid, footprints: Footprints, nodes: Indices, conductance: Floats) -> Links:
    owner = footprints.owner
    return Links(nodes[owner], footprints.cell + grid.first_node, conductance[owner] * footprints.weight)
