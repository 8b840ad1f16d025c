"""The fields of a finished run, back on the grid, and what is measured in them for the whole model."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import numpy as np

from compactgen.case.cells import Solid, Zone
from compactgen.case.fields import SolvedFields
from compactgen.case.grid import Mask
from compactgen.case.pieces import Floats
from compactgen.compact import CompactPart
from compactgen.physics.air import air
from compactgen_openfoam.case.layout import Case
from compactgen_openfoam.case.monitor import read_history
from compactgen_openfoam.case.polymesh import read_field, read_patch, read_speeds
from compactgen_openfoam.case.regions import AIR
from compactgen_openfoam.entry_loss import RATE
from compactgen_openfoam.exchange_table import SPEEDS, table_rows


@dataclass(frozen=True)
class Solution:
    case: Case

    @cached_property
    def folder(self) -> Path:
        return max((path for path in self.case.folder.iterdir() if path.name.isdigit()), key=lambda p: int(p.name))

    @cached_property
    def temperature(self) -> Floats:
        """Of the solids."""
        fields = [read_field(self.folder / region.name / "T", region) for region in self.case.solid_regions]
        return np.fmax.reduce(fields)

    @cached_property
    def pressure(self) -> Floats:
        return read_field(self.folder / AIR / "p_rgh", self.case.air)

    @cached_property
    def outflow(self) -> Floats:
        """The air that leaves each cell by each of its six sides, in m3/s at the density of the surroundings."""
        scene, region = self.case.scene, self.case.air
        density = air(scene.regime.start, scene.model.conditions.pressure).density
        flux = read_field(self.folder / AIR / "phi", region, on_faces=True) / density / scene.domain.share
        flows = np.zeros((6, region.cells.size))
        flows[region.faces.sides, region.faces.cells] = flux
        flows[region.inner.sides ^ 1, region.inner.neighbours(scene.grid)] = -flux[: len(region.inner)]
        return flows.reshape(6, *scene.grid.shape)

    @cached_property
    def exchange(self) -> Floats:
        """Between two-temperature blocks and their air, in W/(m3 K)."""
        shared, speeds = self.case.overlap, read_speeds(self.folder / AIR / "U", self.case.air)
        rows, which = table_rows(shared.blocks, self.case.scene.regime.air)
        row, exchange = np.where(shared.number >= 0, which[shared.number], -1), shared.floor.copy()
        for number, values in enumerate(rows):
            own = row == number
            exchange[own] += shared.area[own] * np.interp(speeds[own], SPEEDS, values)
        if self.case.has_tips:
            entering = np.nan_to_num(read_field(self.folder / AIR / "AoV", self.case.air))
            exchange += shared.tips * entering * RATE * self.case.scene.regime.air.heat_capacity
        return exchange

    def mean(self, cells: Mask) -> float:
        return float(np.average(self.temperature[cells], weights=self.case.scene.grid.volumes[cells]))

    def heat_to_air(self, solid: Solid) -> float:
        """Through a solid's wetted faces and within its block, by convection and radiation."""
        case, grid = self.case, self.case.scene.grid
        own, heat = case.filling.owner == solid.number, 0.0
        if len(case.filling.solids) == 1 and case.sources[0].held is None:
            return sum(source.watts for source in case.sources) / case.scene.domain.share
        for region in case.solid_regions:
            for name, patch in region.facing(AIR).items():
                cells, axes = patch.faces.cells, patch.faces.sides // 2
                keys = "refValue", "valueFraction", "refGradient"
                beside, weight, slope = read_patch(self.folder / region.name / "T", name, len(cells), *keys)
                fall = weight * (self.temperature.ravel()[cells] - beside)
                fall -= (1 - weight) * slope * patch.faces.depths(grid)
                conductivity = case.filling.conductivity.reshape(-1, 3)[cells, axes]
                flows = conductivity * case.areas_over_depths(patch.faces) * fall
                heat += flows[own.ravel()[cells]].sum()
        if (block := own & case.air.cells).any():
            excess = self.temperature - read_field(self.folder / AIR / "T", case.air)
            heat += (self.exchange * grid.volumes * excess)[block].sum()
        conductance = next(source.conductance for source in case.sources if source.name == solid.owner.name)
        heat += conductance * (self.mean(solid.core) - case.scene.regime.surroundings)
        return float(heat / case.scene.domain.share)

    def fields(self, iterations: int) -> SolvedFields:
        case, history = self.case, read_history(self.case, self.case.folder)
        return SolvedFields(
            scene=case.scene,
            cells=case.filling,
            solid_temperature=self.temperature,
            air_temperature=read_field(self.folder / AIR / "T", case.air),
            speed=np.where(case.air.cells, read_speeds(self.folder / AIR / "U", case.air), np.nan),
            history={name: series[:iterations] for name, series in history.quantities.items()},
            imbalance=history.imbalance[:iterations],
        )

    def through_flow(self, zone: Zone, axis: int) -> float:
        """The net flow through a zone's middle section across an axis."""
        piece, nodes = zone.piece, self.case.scene.grid.nodes[axis]
        window = list(self.case.scene.grid.window(piece.low, piece.high))
        window[axis] = slice(None)
        across = tuple(other for other in range(3) if other != axis)
        flows = self.outflow[2 * axis + 1][tuple(window)].sum(axis=across)
        first = -self.outflow[2 * axis][tuple(window)].sum(axis=across)[0]
        return abs(float(np.interp((piece.low[axis] + piece.high[axis]) / 2, nodes, [first, *flows])))

    def pressure_drop(self, zone: Zone) -> float | None:
        """Between two copies of a sink's face, before and behind it by a quarter of that face's shorter side.

        They are at least a pitch away, where single fins no longer show. A sink alone in a free stream discharges
        into it, so its second copy lies at the outlet. None if a fan or grille is between them.
        """
        grid, domain, piece = self.case.scene.grid, self.case.scene.domain, zone.piece
        axis = domain.flow_axis
        window = list(grid.window(piece.low, piece.high))
        window[axis] = slice(None)
        across = tuple(other for other in range(3) if other != axis)
        areas = (grid.areas(axis) * self.case.air.cells)[tuple(window)]
        totals, sections = np.nansum(self.pressure[tuple(window)] * areas, axis=across), areas.sum(axis=across)
        fins = piece.owner.fins if isinstance(piece.owner, CompactPart) else None
        offset = max(np.delete(piece.size, axis).min() / 4, fins.gap + fins.thickness if fins else 0.0)
        planes, wet = [piece.low[axis] - offset, piece.high[axis] + offset], sections > 0
        if domain.kind == "open" and len(self.case.filling.zones) == 1:
            far = int(domain.flow[axis] > 0)
            planes[far] = (domain.low, domain.high)[far][axis]
        for device in self.case.scene.pieces:
            if (
                device.role in ("fan", "resistance")
                and device.low[axis] < planes[1]
                and device.high[axis] > planes[0]
            ):
                return None
        before, behind = np.interp(planes, grid.centres[axis][wet], totals[wet] / sections[wet])
        return float((before - behind) * np.sign(domain.flow[axis]))
