"""How the solid of a two-temperature block meets the air that shares its cells."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from compactgen.case.cells import Cells, Zone
from compactgen.case.grid import Mask, beyond
from compactgen.case.pieces import Floats
from compactgen.case.scene import Scene
from compactgen.compact import Block, CompactPart


@dataclass(frozen=True, eq=False)
class Overlap:
    """A cell exchanges `area` h + `floor` in W/(m3 K), with h from the table of `blocks[number]`."""

    blocks: tuple[Block, ...]
    number: NDArray[np.int64]  # -1 outside the blocks
    area: Floats  # of the fins, per volume
    floor: Floats  # by conduction from the bare base between the fins
    tips: Floats  # the transfer units of air that enters by this cell


@dataclass(frozen=True, eq=False)
class Partitions:
    """For each axis, the cells whose high face is shut to the air or to the solid's heat; and where air slips."""

    air: tuple[Mask, ...]
    solid: tuple[Mask, ...]
    slip: tuple[Mask, ...]


def overlap(scene: Scene, cells: Cells) -> Overlap:
    """Each block keeps its area, however the grid steps it."""
    grid = scene.grid
    number, area, floor = np.full(grid.shape, -1), np.zeros(grid.shape), np.zeros(grid.shape)
    tips = np.zeros(grid.shape)
    blocks: list[Block] = []
    for zone in (zone for zone in cells.zones if zone.overlaps):
        window = grid.around(zone.piece)
        volumes, inside = grid.volumes[window], zone.cells[window]
        outside, beneath = cells.air[window] & ~inside, (cells.owner[window] >= 0) & ~cells.air[window]
        part = zone.piece.owner
        stacked = isinstance(part, CompactPart) and part.fins and part.fins.cores  # so it has no floor
        for block, own in ((block, own[window]) for block, own in zone.media):
            number[window][own] = len(blocks)
            blocks.append(block)
            stretch = _volume(block) * scene.domain.share / volumes[own].sum()
            area[window][own] = stretch * (block.area_per_volume or 0.0)
            if not block.heat_transfer_table:
                continue
            for axis, sign in ((axis, sign) for axis in range(3) for sign in (-1, 1)):
                normal = np.array(block.box.axes) @ scene.frame[axis] * sign
                widths, side = grid.widths(axis)[window], int(np.abs(normal).argmax())
                area[window] += (own & beyond(outside, axis, sign, False)) * block.face_area[side] / widths
                if normal[2] > 0.5 if block.core_diameter is None else side > 0:
                    tips[window][own & beyond(outside, axis, sign, False)] = block.tip_transfer_units
                if not stacked and (normal[2] < -0.5 if block.core_diameter is None else side > 0):
                    rooted = own & beyond(beneath, axis, sign, False)
                    floor[window] += rooted * block.porosity * scene.regime.air.conductivity * 2 / widths**2
    return Overlap(tuple(blocks), number, area, floor, tips)


def partitions(scene: Scene, cells: Cells) -> Partitions:
    """Plates let neither air nor heat across, and pins no heat, so each column of cells stands for some fins.

    The friction of the fins is in the drag, so the air slips on whatever bounds the block's sides.
    """
    air, solid, slip = np.zeros((3, 3, *scene.grid.shape), dtype=bool)
    if scene.domain.nozzle and scene.domain.skirt:
        within = np.zeros(scene.grid.shape, dtype=bool)
        within[scene.grid.window(*scene.domain.nozzle)] = True
        for axis in {0, 1, 2} - {scene.domain.flow_axis}:
            air[axis] = within != beyond(within, axis, 1, False)
    for zone in cells.zones:
        part, block = zone.piece.owner, zone.block
        if not (block and block.heat_transfer_table and isinstance(part, CompactPart) and part.fins):
            continue
        window = scene.grid.around(zone.piece)
        inside, owner = zone.cells[window], cells.owner[window]
        foreign = (owner >= 0) & (owner != owner[inside][0])
        for axis in range(3):
            solid[axis][window] |= inside & beyond(foreign, axis, 1, False) | foreign & beyond(
                inside, axis, 1, False
            )
        if not zone.piece.aligned or part.fins.type not in ("plate", "pin"):
            continue
        for axis in map(zone.piece.axis, (0, 1) if part.fins.pins else (1,)):
            between = inside & beyond(inside, axis, 1, False)
            solid[axis][window] |= between
            air[axis][window] |= between & has_channels(zone)
            slip[axis][window] |= inside
    return Partitions(tuple(air), tuple(solid), tuple(slip))


def has_channels(zone: Zone) -> bool:
    """Whether partitions keep the air from crossing a block's plates, so that no drag has to."""
    return bool(zone.overlaps and zone.block and zone.block.solid_fins and zone.piece.aligned)


def _volume(block: Block) -> float:
    if block.core_diameter is None:
        return block.box.volume
    return np.pi / 4 * (block.box.volume - block.core_diameter**2 * block.box.size[0])
