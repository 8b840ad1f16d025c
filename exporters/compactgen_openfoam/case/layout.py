"""A case as it is held in memory, from which its files are written and its results are read."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from itertools import count
from pathlib import Path
from typing import ClassVar, TypeVar

import numpy as np

from compactgen.case.cells import Cells, Zone, fill
from compactgen.case.grid import Mask
from compactgen.case.heat import HeatSource, sources
from compactgen.case.overlap import Overlap, overlap
from compactgen.case.pieces import Floats, mounting
from compactgen.case.scene import Scene, Tracer, set_scene
from compactgen.case.sizing import CROWDED
from compactgen.compact import Block, CompactModel
from compactgen_openfoam.case.acceleration import DeferredConductance, deferred_conductances, over_relaxation
from compactgen_openfoam.case.polymesh import Faces, Region
from compactgen_openfoam.case.radiation import split_by_emissivity
from compactgen_openfoam.case.regions import AIR, PARTS, split
from compactgen_openfoam.case.solid_walls import SolidWalls
from compactgen_openfoam.case.stated_walls import wall_warnings, with_stated_walls
from compactgen_openfoam.names import zone_names

FIRST_ORDER = "momentum is first order, to keep the flow steady; that adds a few per cent of error"
WATCHED = 64  # solids, boards first and then by falling power
FEWEST_CELLS = 5  # along a powered part on a board
ALL_AIR = "_all"  # a cell zone; no part's word starts like this
ENTERED, OUTSIDE = "_blocks", "_outside"  # the air in blocks that have an entry loss, and the rest

Item = TypeVar("Item")


@dataclass(frozen=True, kw_only=True, eq=False)
class Case:
    """If the written files are moved, `dataclasses.replace(case, folder=...)` follows them."""

    solver: ClassVar[str] = "chtMultiRegionSimpleFoam"
    body_fitted: ClassVar[bool] = False

    folder: Path
    scene: Scene
    filling: Cells
    regions: Mapping[str, Region]
    sources: tuple[HeatSource, ...]
    fan_flows: Mapping[str, float] = field(default_factory=dict)  # as an earlier run found them

    @property
    def cells(self) -> int:
        return sum(int(region.cells.sum()) for region in self.regions.values())

    @property
    def air(self) -> Region:
        return self.regions[AIR]

    @property
    def solid_regions(self) -> list[Region]:
        return [region for region in self.regions.values() if region.name != AIR]

    @property
    def starts_first_order(self) -> bool:
        """Whether its momentum is first order from the start: a stream over many fine solids sheds vortices."""
        blown = self.scene.regime.speed and not (self.scene.turbulence or self.scene.model.boards)
        return bool(blown and len(self.filling.solids) > CROWDED)

    @property
    def warnings(self) -> tuple[str, ...]:
        buried = (
            f"{part.name}: other solids cover it, so they take its heat and give its temperature"
            for part in self.filling.buried
        )
        return (
            *self.scene.warnings,
            *wall_warnings(self.regions, self.scene),
            *buried,
            *self._too_small(),
            *[FIRST_ORDER] * self.starts_first_order,
        )

    def _too_small(self) -> list[str]:
        if self.scene.subgrid or not (boards := self.scene.model.boards):
            return []
        mirrored = [2 if side == "symmetry" else 1 for side in self.scene.domain.sides[::2]]
        names = []
        for solid in self.filling.solids:
            if solid.piece.role == "body" and solid.owner.power:
                cells = (
                    np.ptp(np.argwhere(solid.core[self.scene.grid.around(solid.piece)]), axis=0) + 1
                ) * mirrored
                names += [solid.owner.name] * int(
                    np.delete(cells, mounting(solid.piece, boards)[0]).max() < FEWEST_CELLS
                )
        cause = f"under {FEWEST_CELLS} cells long, so the rise over the board nearby is uncertain"
        return [f"{', '.join(names)}: {cause}; check it with --refine"] if names else []

    @cached_property
    def source_zones(self) -> dict[str, HeatSource]:
        """Each source by the name of its cell zone."""
        return _named({source: source.name or "merged" for source in self.sources})

    @cached_property
    def watched(self) -> dict[str, str]:
        """The region of each cell zone whose temperature must settle: the sinks, and the first of the others."""
        sinks = {zone.piece.owner.name for zone in self.filling.zones if zone.piece.role == "envelope"}
        return {
            name: next(region.name for region in self.solid_regions if region.cells.flat[source.cells.argmax()])
            for rank, (name, source) in enumerate(self.source_zones.items())
            if source.name is not None and source.held is None and (rank < WATCHED or source.name in sinks)
        }

    @cached_property
    def air_zones(self) -> dict[str, Zone]:
        return _named({zone: zone.piece.owner.name for zone in self.filling.zones})

    @cached_property
    def fin_zones(self) -> dict[str, Zone]:
        """The two-temperature blocks, by the name of their zone in the solid."""
        taken = dict.fromkeys(self.source_zones)
        return {
            next(word for n in count() if (word := f"{name}_fins{n or ''}") not in taken): zone
            for name, zone in self.air_zones.items()
            if zone.overlaps
        }

    @cached_property
    def deferred(self) -> dict[str, DeferredConductance]:
        """By the name of their zone in the solid."""
        wetted = (
            [patch.faces for patch in self.regions[PARTS].facing(AIR).values()] if PARTS in self.regions else []
        )
        groups = deferred_conductances(self.scene, self.filling, Faces.joined(wetted)) if wetted else []
        if self.scene.model.boards:
            taken = np.any([np.zeros_like(self.air.cells), *(group.cells for group in groups)], axis=0)
            least = [min((h for _, h in block.heat_transfer_table), default=0.0) for block in self.overlap.blocks]
            exchange = self.overlap.area * np.array([*least, 0.0])[self.overlap.number] + self.overlap.floor
            for region in self.solid_regions:
                groups += over_relaxation(self.solid_walls, region, 0.8 * exchange, taken)
        return {f"_accelerate{number}": group for number, group in enumerate(groups)}

    @cached_property
    def overlap(self) -> Overlap:
        return overlap(self.scene, self.filling)

    @cached_property
    def ring_zones(self) -> dict[str, tuple[Block, Mask]]:
        """The rings of radial blocks, by the name of their zone in the air."""
        return {
            f"_{name}_ring{number}": ring
            for name, zone in self.air_zones.items()
            for number, ring in enumerate(zone.rings)
        }

    @property
    def has_entry_losses(self) -> bool:
        return any(zone.block and zone.block.entry_loss for zone in self.filling.zones)

    @cached_property
    def solid_walls(self) -> SolidWalls:
        return SolidWalls(self.scene, self.filling)

    @cached_property
    def tip_zones(self) -> dict[str, Mask]:
        """The cells between each block's tips, where a part is held and their heat must be measured."""
        if not self.has_tips or all(source.held is None for source in self.sources):
            return {}
        tips = {f"_{name}_tips": zone.cells & (self.overlap.tips > 0) for name, zone in self.fin_zones.items()}
        return {name: cells for name, cells in tips.items() if cells.any()}

    @property
    def has_tips(self) -> bool:
        """Whether air can enter a block between its fins' tips, and takes up more heat for it."""
        return self.has_entry_losses and bool(self.overlap.tips.any())

    def areas_over_depths(self, faces: Faces) -> Floats:
        """Each boundary face's area over its distance from its cell's centre, in the mesh that was solved."""
        return 2 * faces.areas(self.scene.grid) ** 2 / self.scene.grid.volumes.ravel()[faces.cells]

    def finish_run(self) -> list[str]:
        """Called once the solver has settled, before its fields are read. Gives further warnings."""
        return []

    def zones_in(self, region: Region) -> dict[str, Mask]:
        tips = {name: cells & region.cells for name, cells in self.tip_zones.items() if region.name in (AIR, PARTS)}
        if region.name == AIR:
            rings = {name: cells for name, (_, cells) in self.ring_zones.items()}
            zones = (
                {name: zone.cells for name, zone in self.air_zones.items()} | rings | tips | {ALL_AIR: region.cells}
            )
            if self.has_entry_losses:
                entered = (self.overlap.number >= 0) & region.cells
                zones |= {ENTERED: entered, OUTSIDE: region.cells & ~entered}
            return zones
        solid = self.source_zones | self.fin_zones | self.deferred
        inside = {name: zone.cells & region.cells for name, zone in solid.items()}
        return {name: cells for name, cells in (inside | tips).items() if cells.any()}


def _named(labels: Mapping[Item, str]) -> dict[str, Item]:
    """Items by distinct OpenFOAM words; a label that repeats is numbered."""
    unique: dict[str, Item] = {}
    for number, (item, label) in enumerate(labels.items()):
        while label in unique:
            label += f"_{number}"
        unique[label] = item
    return {word: unique[label] for label, word in zone_names(unique).items()}


def lay_out(model: CompactModel, folder: Path, detailed: bool, refine: float, tracer: Tracer | None = None) -> Case:
    scene = set_scene(model, detailed, refine, tracer)
    filling = fill(scene)
    heat = tuple(sources(scene, filling))
    regions = with_stated_walls(split(scene, filling), scene, filling)
    regions = split_by_emissivity(scene, filling, regions) if scene.radiates else regions
    return Case(folder=folder, scene=scene, filling=filling, regions=regions, sources=heat)
