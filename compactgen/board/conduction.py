"""Conduction in the boards (Culham's Eq. 11), in the parts, and across their contacts, as a network."""

from __future__ import annotations

import numpy as np

from compactgen.board.assembly import Assembly
from compactgen.board.grid import BoardGrid
from compactgen.board.links import Conduction, Links, joined
from compactgen.board.lumps import across_contacts, core_links
from compactgen.board.mounts import mounts_on
from compactgen.board.stack_links import Surroundings, stack_links
from compactgen.physics.spreading import board_constriction
from compactgen.spatial.boxes import Floats


def conduction_links(assembly: Assembly, cooling: Floats, air_conductivity: float) -> Conduction:
    """Every path of heat through solids.

    `cooling` is roughly each part's conductance to the air, or 0; the spreading in it depends on that a little.
    """
    contacts, count = assembly.contacts, assembly.count
    resistance = across_contacts(assembly, cooling, air_conductivity)
    lumped = ~contacts.on_board
    around = Surroundings(resistance, cooling, _footing(assembly, resistance))
    links = []
    for stack in assembly.stacks:
        links.append(stack_links(assembly, stack, around))
        lumped[stack.contacts] = False
    lower = contacts.lower[lumped]
    lower_node = np.where(assembly.package[lower], lower, assembly.core[lower])
    links.append(Links(assembly.core[contacts.upper[lumped]], lower_node, 1 / resistance[lumped]))

    mounts = [mounts_on(assembly, index, resistance, air_conductivity) for index in range(len(assembly.grids))]
    for grid, laminate in zip(assembly.grids, assembly.laminates, strict=True):
        links += [laminate.links, laminate.to_faces(grid)] if laminate else [_sheet(grid)]
    to_surfaces, to_boards = core_links(assembly, joined(mount.beneath for mount in mounts))

    owner, footed = np.full(assembly.nodes, count), assembly.foot >= 0
    owner[:count] = owner[assembly.core] = np.arange(count)
    owner[assembly.foot[footed]] = contacts.upper[footed]
    into_boards = [to_boards, *(link for mount in mounts for link in mount.links)]
    return Conduction.of([*links, to_surfaces], into_boards, owner, count)


def node_powers(assembly: Assembly) -> Floats:
    """The heat in W that arises in each node. A part that is held at a temperature has none of its own."""
    power = np.zeros(assembly.nodes)
    power[assembly.core] = assembly.values("power") * (assembly.values("surface_temperature") == 0)
    for grid, laminate in zip(assembly.grids, assembly.laminates, strict=True):
        if laminate:
            volumes = np.concatenate([sheet.volume for sheet in laminate.sheets])
            power[laminate.nodes] = grid.board.power * volumes / volumes.sum()
        else:
            power[grid.nodes] = grid.board.power * grid.inside / grid.inside.sum()
    return power


def _footing(assembly: Assembly, resistance: Floats) -> Floats:
    """For each contact with a board, its conductance against the first even wave of temperature over it."""
    contacts, footing = assembly.contacts, np.zeros(len(resistance))
    for index, grid in enumerate(assembly.grids):
        own, board = contacts.lower == assembly.count + index, grid.board
        area = contacts.area[own]
        inward = board_constriction(area, 4 * np.sqrt(area), grid.thickness, board.in_plane, board.through_plane)
        footing[own] = 1 / (resistance[own] + inward + 1 / (4 * np.pi**2 * board.in_plane * grid.thickness))
    return footing


def _sheet(grid: BoardGrid) -> Links:
    """Cells outside the outline keep a trace of conductance, and so take on the nearest temperatures."""
    cell, links = grid.first_node + np.arange(grid.cells).reshape(grid.shape), []
    for axis, (first, second) in enumerate(((cell[:-1], cell[1:]), (cell[:, :-1], cell[:, 1:]))):
        whole = grid.board.in_plane * grid.thickness * grid.cell_area / grid.step[axis] ** 2
        links.append(Links(first.ravel(), second.ravel(), whole * np.maximum(grid.bridging(axis).ravel(), 1e-6)))
    return joined(links)
