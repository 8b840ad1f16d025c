"""Fills the grid: which cells are air, which are solid, and what each solid cell conducts."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from compactgen.case.copper import copper_conductivity, is_layered
from compactgen.case.grid import Grid, Mask, beyond
from compactgen.case.pieces import Floats, Piece, mounting
from compactgen.case.scene import Scene
from compactgen.compact import Block, CompactPart
from compactgen.errors import InputError
from compactgen.model import Board
from compactgen.support.materials import METAL

JUNCTION_CONDUCTIVITY = 1000.0  # makes the middle of a two-resistor package one node


@dataclass(frozen=True, eq=False)
class Solid:
    """A board or a part that has cells."""

    piece: Piece
    owner: Board | CompactPart
    number: int  # its value in `Cells.owner`
    core: Mask  # where its heat arises and its temperature is taken: no fins, no contact layers


@dataclass(frozen=True, eq=False)
class Zone:
    """The air in a sink's envelope, a flow resistance or a fan."""

    piece: Piece
    cells: Mask
    block: Block | None = None  # where one stands for the fins
    rings: tuple[tuple[Block, Mask], ...] = ()  # of a radial sink's block, with their cells

    @property
    def media(self) -> tuple[tuple[Block, Mask], ...]:
        """Each stretch of even properties, with its cells."""
        return self.rings or (((self.block, self.cells),) if self.block else ())

    @property
    def overlaps(self) -> bool:
        """Whether the fins are a solid that shares these cells with the air."""
        return self.block is not None and self.block.model == "two-temperature"


@dataclass(frozen=True, kw_only=True, eq=False)
class Cells:
    """A two-temperature block's cells are both air and solid; cells outside the walls are neither."""

    air: Mask
    owner: NDArray[np.int64]  # of the solid; -1 where there is none
    conductivity: Floats  # of the solid, along each axis
    solids: tuple[Solid, ...]
    zones: tuple[Zone, ...]
    buried: tuple[CompactPart, ...]  # parts that others cover entirely


def fill(scene: Scene) -> Cells:
    grid = scene.grid
    bodies = [piece for piece in scene.pieces if piece.role in ("board", "body")]
    numbers = {id(piece.owner): number for number, piece in enumerate(bodies)}
    owner = np.full(grid.shape, -1)
    conductivity = np.zeros((*grid.shape, 3))
    # Where solids overlap, the smaller one wins, but no part cuts into a board.
    for piece in sorted(bodies, key=lambda piece: (piece.role == "board", -piece.box.volume)):
        near = grid.around(piece)
        cells = grid.cover(piece)[near]
        owner[near][cells] = numbers[id(piece.owner)]
        conductivity[near][cells] = _conductivity(piece) * _stretch(scene, piece)
        if is_layered(piece):
            conductivity[near][cells] = copper_conductivity(piece, grid)[near][cells, None]
    cores = [grid.placed(near, owner[near] == number) for number, near in enumerate(map(grid.around, bodies))]
    for piece in scene.pieces:
        if piece.role in ("core", "fin", "outer fin"):
            near = grid.around(piece)
            cells = grid.cover(piece)[near] & (owner[near] < 0)
            owner[near][cells] = numbers[id(piece.owner)]
            conductivity[near][cells] = _fin_conductivity(piece, grid.volumes[near][cells].sum(), grid)
    solids, buried = [], []
    for number, (piece, core) in enumerate(zip(bodies, cores, strict=True)):
        if isinstance(part := piece.owner, CompactPart) and not core.any():
            buried.append(part)
        elif isinstance(part, CompactPart):
            solids.append(Solid(piece, part, number, _add_layers(scene, piece, part, core, owner, conductivity)))
        elif isinstance(part, Board):
            solids.append(Solid(piece, part, number, core))
    air = _air(scene, owner < 0)
    zones = _zones(scene, air)
    for zone in zones:
        if zone.block and zone.overlaps:
            near = grid.around(zone.piece)
            owner[near][zone.cells[near]] = numbers[id(zone.piece.owner)]
            for block, cells in zone.media:
                conductivity[near][cells[near]] = block.solid_conductivity
    return Cells(
        air=air, owner=owner, conductivity=conductivity, solids=tuple(solids), zones=zones, buried=tuple(buried)
    )


def _conductivity(piece: Piece) -> Floats:
    """Along the grid's axes."""
    part = piece.owner
    if isinstance(part, Board):
        own, box = (part.in_plane, part.in_plane, part.through_plane), part.box
    else:
        assert isinstance(part, CompactPart) and part.material
        own, box = part.material.orthotropic or (part.conductivity,) * 3, part.box
    return np.array([float(f"{k:.9g}") for k in own @ (np.array(box.axes) @ np.array(piece.frame).T) ** 2])


def _stretch(scene: Scene, piece: Piece) -> float:
    """Keeps the resistance from top to bottom of a poor conductor whose faces have moved on to shared lines."""
    part, grid = piece.owner, scene.grid
    if not (scene.subgrid and isinstance(part, CompactPart) and part.material and piece.aligned):
        return 1.0
    if part.material.orthotropic or part.conductivity >= METAL or part.fins:
        return 1.0
    ratios = np.divide(*grid.sizes(piece))
    return float(ratios.prod() / ratios[mounting(piece, scene.model.boards)[0]] ** 2)


def _fin_conductivity(piece: Piece, filled: float, grid: Grid) -> Floats:
    """A stepped round pin conducts along its height as the true one does. A tower's cores may be heat pipes."""
    fins = piece.owner.fins if isinstance(piece.owner, CompactPart) else None
    if piece.role == "core" and fins and fins.cores and fins.cores.conductivity:
        return np.full(3, fins.cores.conductivity)
    window = grid.volumes[grid.window(piece.low, piece.high)].sum()
    return _conductivity(piece) * (np.pi / 4 * window / filled if piece.form != "box" and filled else 1.0)


def _add_layers(
    scene: Scene, piece: Piece, part: CompactPart, cells: Mask, owner: NDArray[np.int64], conductivity: Floats
) -> Mask:
    """Gives a part's outer cells its contact and package resistances, and returns the cells that remain."""
    axis, sign = mounting(piece, scene.model.boards)
    grid, near = scene.grid, scene.grid.around(piece)
    cells, owner, conductivity = cells[near], owner[near], conductivity[near]
    underside = cells & ~beyond(cells, axis, sign, False)
    bodies = (other.owner for other in scene.pieces if other.role in ("board", "body"))
    same_body = [
        k
        for k, other in enumerate(bodies if part.piece_of else ())
        if getattr(other, "piece_of", "") == part.piece_of
    ]
    contact = underside & ~np.isin(beyond(owner, axis, sign, -1), [-1, *same_body])
    if part.junction_to_case is not None and part.junction_to_board is not None:
        conductivity[cells] = JUNCTION_CONDUCTIVITY
        layers = [
            (underside, part.junction_to_board + part.contact_resistance),
            (cells & ~beyond(cells, axis, -sign, False), part.junction_to_case),
        ]
    else:
        layers = [(contact, part.contact_resistance)] if part.contact_resistance and contact.any() else []
    for layer, resistance in layers:
        thickness = grid.widths(axis)[near][layer]
        area = (grid.volumes[near][layer] / thickness).sum() / scene.domain.share
        conductivity[layer] = (thickness / (thickness / conductivity[layer, axis] + resistance * area))[:, None]
        cells = cells & ~layer
    if not cells.any():
        raise InputError(f"{part.name} is too thin on the grid to hold its resistances", "Use a larger --refine")
    return grid.placed(near, cells)


def _air(scene: Scene, free: Mask) -> Mask:
    """The free cells within the walls, less any pockets that the solids shut in."""
    from scipy.ndimage import label

    grid, domain = scene.grid, scene.domain
    inside = np.zeros(grid.shape, dtype=bool)
    inside[grid.window(domain.low, domain.high)] = True
    pockets, _ = label(free & inside & ~_bulkheads(scene))
    ends = [
        set(pockets.take(-(number % 2), number // 2).ravel().tolist()) - {0}
        for number, side in enumerate(domain.sides)
        if side in ("inlet", "open")
    ]
    through = set.intersection(*ends) if ends else _compartments(pockets[grid.window(domain.low, domain.high)])
    air = np.isin(pockets, list(through))
    if not air.any():
        raise InputError(
            "the solids leave the air no way through the case", "Turn the flow along the fins, or widen the walls"
        )
    return air


def _compartments(pockets: NDArray[np.int64]) -> set[int]:
    """The largest pocket of a sealed box, and others of some size at its walls, as a board may part the box."""
    sizes = np.bincount(pockets.ravel(), minlength=2)
    largest = int(sizes[1:].argmax()) + 1
    at_walls = {int(pocket) for side in range(6) for pocket in np.unique(pockets.take(-(side % 2), side // 2))}
    return {largest} | {pocket for pocket in at_walls - {0} if sizes[pocket] >= max(8, 0.03 * sizes[largest])}


def _bulkheads(scene: Scene) -> Mask:
    """Fans and grilles at a duct's end sit in a wall, so that no air goes round them. An inlet ends a pipe."""
    grid, domain, axis = scene.grid, scene.domain, scene.domain.flow_axis
    devices = [piece for piece in scene.pieces if piece.is_device and piece.size.argmin() == axis]
    walls = np.zeros(grid.shape, dtype=bool)
    for end in domain.rough if domain.kind == "ducted" else ():
        here = [piece for piece in devices if piece.low[axis] - 1e-6 <= end <= piece.high[axis] + 1e-6]
        holes = np.any([grid.cover(piece).any(axis=axis, keepdims=True) for piece in here], axis=0)
        for piece in here:
            low, high, forward = domain.low.copy(), domain.high.copy(), domain.flow[axis] > 0
            if piece.role != "inlet" or not forward:
                low[axis] = piece.low[axis]
            if piece.role != "inlet" or forward:
                high[axis] = piece.high[axis]
            wall = np.zeros(grid.shape, dtype=bool)
            wall[grid.window(low, high)] = True
            walls |= wall & ~holes
    return walls


def _zones(scene: Scene, air: Mask) -> tuple[Zone, ...]:
    finned = {id(piece.owner) for piece in scene.pieces if piece.role == "fin"}
    zones = []
    for piece in scene.pieces:
        if not piece.is_solid and piece.role != "inlet":
            part = piece.owner
            block = part.block if isinstance(part, CompactPart) and id(part) not in finned else None
            if not (cells := scene.grid.cover(piece) & air).any():
                raise InputError(
                    f"no air reaches {part.name}", "Move it inside the walls and clear of other solids"
                )
            zones.append(Zone(piece, cells, block, _rings(scene.grid, piece, cells, block) if block else ()))
    return tuple(zones)


def _rings(grid: Grid, piece: Piece, cells: Mask, block: Block) -> tuple[tuple[Block, Mask], ...]:
    rings, left = [], cells
    for ring in block.rings:
        inside = left if ring is block.rings[-1] else left & grid.cover(replace(piece, box=ring.box))
        rings.append((ring, inside))
        left = left & ~inside
    return tuple((ring, inside) for ring, inside in rings if inside.any())
