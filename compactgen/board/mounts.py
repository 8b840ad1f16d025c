"""The links from parts into the boards that they stand on."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from compactgen.board.assembly import Assembly
from compactgen.board.grid import BoardGrid, Footprints
from compactgen.board.laminate import LaminateNetwork
from compactgen.board.links import Links, joined
from compactgen.physics.packages import constriction_in_data_sheet, junction_to_underside
from compactgen.physics.spreading import board_constriction, layer_constriction, underside_resistances
from compactgen.spatial.blocks import blocks_of, conductivities, footprints_on
from compactgen.spatial.boxes import Floats, Indices, overlap
from compactgen.spatial.copper import depth_to_copper

_STAND_OFF = 1e-4  # m of air under a part that stands on its pads
_BARE = 0.05  # the share of a package's resistance that leads to bare laminate, against as much copper
_MOST_PATCHES = 700  # nodes under one solid; beyond that, each is simply linked to its core


@dataclass(frozen=True, eq=False)
class Mounts:
    """What joins some parts to one board."""

    links: list[Links]
    beneath: Links  # from each part's surface node to the nodes under it, with shares that add up to 1


def mounts_on(assembly: Assembly, index: int, resistance: Floats, air_conductivity: float) -> Mounts:
    """`resistance` is that of each contact, from the part's core or foot to the board's face."""
    own = np.flatnonzero(assembly.contacts.lower == assembly.count + index)
    parts, area = assembly.contacts.upper[own], assembly.contacts.area[own]
    nodes = np.where(assembly.foot[own] >= 0, assembly.foot[own], assembly.core[parts])
    grid, laminate = assembly.grids[index], assembly.laminates[index]
    if laminate:
        mounts = _on_layers(assembly, laminate, parts, nodes, resistance[own], air_conductivity)
    else:
        mounts = _on_cells(assembly, grid, parts, nodes, area, resistance[own])
    return Mounts([*mounts.links, _overhangs(assembly, index, air_conductivity)], mounts.beneath)


def _on_cells(
    assembly: Assembly, grid: BoardGrid, parts: Indices, nodes: Indices, area: Floats, resistance: Floats
) -> Mounts:
    """On a smeared board, with the constriction that its cells cannot resolve."""
    board = grid.board
    centre, size = _on_board(grid, *grid.place(assembly.boxes[parts]))
    size = size * np.sqrt(np.minimum(area / (size[:, 0] * size[:, 1]), 1.0))[:, None]
    perimeter = np.maximum(2 * (size[:, 0] + size[:, 1]), 4 * np.sqrt(area))
    constriction = board_constriction(area, perimeter, grid.thickness, board.in_plane, board.through_plane)
    constriction -= constriction_in_data_sheet(area, perimeter, constriction) * (_to_board(assembly)[parts] > 0)
    total = resistance + np.maximum(constriction + grid.unresolved_spreading(centre, size), 0.0)
    footprints = grid.footprints(centre, size)
    beneath = _to_cells(grid.nodes, footprints, parts, np.ones(len(parts)))
    return Mounts([_to_cells(grid.nodes, footprints, nodes, 1 / total)], beneath)


def _on_layers(
    assembly: Assembly,
    laminate: LaminateNetwork,
    parts: Indices,
    nodes: Indices,
    resistance: Floats,
    air_conductivity: float,
) -> Mounts:
    """On a layered board: to the nodes under each part's pads, or else under all of it."""
    rectangles, sides = footprints_on(laminate.board, [assembly.layout.parts[part] for part in parts])
    resistance = resistance - _held_in_data_sheets(laminate, rectangles, sides, _to_board(assembly)[parts])
    links, beneath = [], []
    for part, node, rectangle, side, own in zip(parts, nodes, rectangles, sides, resistance, strict=True):
        body, sheet = assembly.layout.parts[part], laminate.outer(side)
        under, covered = laminate.under(side, rectangle[None])
        beneath.append(Links(np.full(len(under), part), under, covered / covered.sum()))
        if body.pads:
            bare = max(covered.sum() - sum(pad[2] * pad[3] for pad in body.pads), 0.0) * (
                not body.junction_to_board
            )
            links.append(
                Links(beneath[-1].first, under, beneath[-1].conductance * bare * air_conductivity / _STAND_OFF)
            )
            pads = np.array(body.pads)
            areas = pads[:, 2] * pads[:, 3]
            under, covered = laminate.under(side, pads[areas > areas.max() / 2] if body.junction_to_tab else pads)
        if assembly.package[part]:
            covered = covered * (sheet.copper[under - sheet.first] + _BARE)
        shares = covered / covered.sum()
        plain = not (assembly.package[part] or body.pads or body.surface_temperature)
        if plain and assembly.active[part] and len(under) < _MOST_PATCHES:
            spans = laminate.spans(side, under, rectangle)
            links.append(_through_block(assembly, part, node, under, shares, spans, rectangle[2:], own))
        else:
            links.append(Links(np.full(len(under), node), under, shares / own))
    return Mounts(links, joined(beneath))


def _to_board(assembly: Assembly) -> Floats:
    """Each package's junction-to-board value, where that is what it rests on."""
    return assembly.below_junction * (assembly.values("junction_to_tab") == 0)


def _through_block(
    assembly: Assembly,
    part: int,
    node: int,
    under: Indices,
    shares: Floats,
    spans: Floats,
    size: Floats,
    total: float,
) -> Links:
    """From a plain solid, which also carries heat sideways between the nodes under it."""
    body, (upright,) = (
        assembly.layout.parts[part],
        assembly.contacts.upper_axis[assembly.contacts.upper == part][:1],
    )
    along, height = conductivities([body])[0], blocks_of([body]).size.prod() / size.prod()
    inside = min(height / (2 * along[upright] * size.prod()), total) * (node == assembly.core[part])
    sideways = underside_resistances(spans, size, height, np.delete(along, upright).mean(), along[upright])
    conductance = np.linalg.inv(sideways + inside + np.diag((total - inside) / shares))
    i, j = np.triu_indices(len(under), 1)
    direct = Links(np.full(len(under), node), under, conductance.sum(axis=1))
    return joined([direct, Links(under[i], under[j], -conductance[i, j])])


def _held_in_data_sheets(laminate: LaminateNetwork, rectangles: Floats, sides: Indices, to_board: Floats) -> Floats:
    """The part of each junction-to-board value that the layers resolve: the way down to the first copper."""
    held, board = np.zeros(len(sides)), laminate.board
    for side in (1, -1):
        if len(own := np.flatnonzero((sides == side) & (to_board > 0))):
            centre, size = rectangles[own, :2], rectangles[own, 2:]
            area, perimeter = size.prod(axis=1), 2 * size.sum(axis=1)
            way = layer_constriction(area, perimeter, depth_to_copper(board, side, centre, size), board.dielectric)
            held[own] = to_board[own] - junction_to_underside(to_board[own], area, perimeter, way)
    return held


def _overhangs(assembly: Assembly, index: int, air_conductivity: float) -> Links:
    """Across the air between the board and a part that overhangs its support."""
    grid, parts = assembly.grids[index], np.flatnonzero((assembly.board == index) & ~assembly.on_board)
    centre, size = grid.place(assembly.boxes[parts])
    gap = np.maximum(np.abs(centre[:, 2]) - (size[:, 2] + grid.thickness) / 2, 1e-4)
    centre, size = _on_board(grid, centre, size)
    area = np.maximum(size[:, 0] * size[:, 1] - assembly.resting[parts], 0.0)
    conductance, footprints = area / (gap / air_conductivity + 2 * grid.skin), grid.footprints(centre, size)
    return joined(
        _to_cells(grid.face(side), footprints, parts, conductance * (assembly.side[parts] == side))
        for side in (1, -1)
    )


def _on_board(grid: BoardGrid, centre: Floats, size: Floats) -> tuple[Floats, Floats]:
    """The rectangles cut to the grid's bounds; one that touches the edge keeps a sliver."""
    span = grid.step * grid.shape
    cut = np.maximum(overlap(centre[:, :2] - span / 2, size[:, :2], span), 1e-3 * grid.step)
    return np.clip(centre[:, :2] - size[:, :2] / 2, 0.0, span) + cut / 2, cut


def _to_cells(face: slice, footprints: Footprints, nodes: Indices, conductance: Floats) -> Links:
    kept = conductance[footprints.owner] > 0
    owner = footprints.owner[kept]
    return Links(nodes[owner], footprints.cell[kept] + face.start, conductance[owner] * footprints.weight[kept])
