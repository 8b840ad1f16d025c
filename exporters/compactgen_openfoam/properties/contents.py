"""What the property files hold, under names that OpenFOAM accepts.

Every name is a part's word and a suffix, and no suffix ends in another. So names are distinct whatever
the parts are called, and none is a word that OpenFOAM reserves.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from statistics import fmean

import numpy as np

from compactgen.compact import Block, CompactModel, CompactPart
from compactgen.geometry import Box, Fins, Vector, vector
from compactgen.model import Board, FlowResistance
from compactgen.physics.air import Air, air
from compactgen_openfoam import dictionary
from compactgen_openfoam.dialects import Dialect, is_org, org_from
from compactgen_openfoam.names import zone_names
from compactgen_openfoam.properties.zones import ZoneShape, grown, topo_set


@dataclass(frozen=True)
class Load:
    """The heat of one part or board, less what it radiates."""

    word: str
    in_air: ZoneShape
    convected: float  # what it gives to the air, wherever that arose
    in_solid: ZoneShape
    dissipated: float  # what arises in it
    held: float | None = None  # a fixed temperature, in place of `dissipated`


@dataclass(frozen=True)
class Sink:
    part: CompactPart
    block: Block
    fins: Fins
    load: Load

    @property
    def widening(self) -> Vector:
        """The zone's sides over the block's."""
        return vector(np.divide(self.load.in_air.box.size, self.block.box.size))

    @property
    def fin_conductivity(self) -> float:
        """Of a two-temperature block's fins, solid ones included, per volume of the zone."""
        solid = self.part.conductivity * sum(fin.volume for fin in self.block.solid_fins) / self.block.box.volume
        return ((self.block.solid_conductivity or 0.0) + solid) / float(np.prod(self.widening))


@dataclass(frozen=True)
class Contents:
    model: CompactModel
    folder: Path
    dialect: Dialect
    sinks: list[Sink]
    others: list[Load]  # parts without a block, and boards
    resistances: list[tuple[str, FlowResistance]]  # each with the name of its zone

    @property
    def org(self) -> bool:
        return is_org(self.dialect)

    @property
    def options(self) -> str:
        return "fvModels" if self.org else "fvOptions"

    @property
    def conducting(self) -> list[Sink]:
        """The sinks whose block carries k_e."""
        return [sink for sink in self.sinks if sink.block.model != "two-temperature"]

    @property
    def overlapping(self) -> list[Sink]:
        return [sink for sink in self.sinks if sink.block.model == "two-temperature"]

    @property
    def grilles(self) -> list[tuple[str, FlowResistance]]:
        return [(zone, item) for zone, item in self.resistances if not item.box.volume]

    @cached_property
    def start(self) -> Air:
        """The air that the user's case is taken to start from."""
        conditions = self.model.conditions
        return air(self.model.inside_air or conditions.ambient, conditions.pressure)

    @cached_property
    def film(self) -> Air:
        """The air in the blocks, on average."""
        films = [(sink.part.temperature + sink.part.air_temperature) / 2 for sink in self.sinks]
        return air(fmean(films or [self.start.temperature]), self.model.conditions.pressure)

    def write(self, name: str, note: str, *texts: str, kind: str = "dictionary") -> None:
        """A file of entries that are text already, as several files share the same ones."""
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        top = f"{dictionary.header(path.name, kind)}\n{dictionary.comment(note)}"
        path.write_text("\n".join([top, *filter(None, texts)]), encoding="utf-8")

    def write_zones(self, prefix: str, note: str, zones: list[ZoneShape], first: Sequence[str] = ()) -> None:
        """The dictionaries that make these zones. `first` are further steps for topoSet."""
        steps = [*first, *(step for zone in zones for step in zone.actions())]
        self.write(f"{prefix}topoSetDict", note, topo_set(steps))
        if org_from(13, self.dialect) and not first:
            generators = {zone.name: zone.generator() for zone in zones}
            self.write(f"{prefix}createZonesDict", note, dictionary.entries(generators))


def gather(model: CompactModel, folder: Path, dialect: Dialect) -> Contents:
    names = [item.name for group in (model.parts, model.boards, model.flow_resistances) for item in group]
    words = iter(_words(names))
    sinks, others = [], []
    for part in model.parts:
        if part.block and part.fins:
            sinks.append(_sink(part, part.block, part.fins, next(words)))
        else:
            others.append(_bare_load(part, next(words)))
    others += [_board_load(model, board, next(words)) for board in model.boards]
    resistances = [(f"{next(words)}_porous", item) for item in model.flow_resistances]
    return Contents(model, folder, dialect, sinks, others, resistances)


def _words(names: list[str]) -> list[str]:
    """A board or a flow resistance may have the name of a part."""
    distinct: dict[str, None] = {}
    for name in names:
        while name in distinct:
            name += "'"
        distinct[name] = None
    return list(zone_names(distinct).values())


def _sink(part: CompactPart, block: Block, fins: Fins, word: str) -> Sink:
    ring = block.core_diameter
    base = ZoneShape(f"{word}_solid", fins.base, bore=0.0 if ring else None)
    zone = ZoneShape(f"{word}_block", _envelope(block), bore=ring)
    return Sink(part, block, fins, _load(part, word, zone, base))


def in_turbulence(sink: Sink) -> Sink:
    """The sink with its block for a case that has a turbulence model. The constant h stays that of its own air."""
    block = sink.block.turbulent or sink.block
    return replace(sink, block=replace(block, heat_transfer_coefficient=sink.block.heat_transfer_coefficient))


def _envelope(block: Block) -> Box:
    """A user's mesh does not resolve the fins that a whole case keeps solid, so the zone takes them in."""
    if not block.solid_fins:
        return block.box
    corners = block.box.to_local(np.concatenate([box.corners() for box in (block.box, *block.solid_fins)]))
    return Box(vector(block.box.to_world(corners.min(axis=0))), vector(np.ptp(corners, axis=0)), block.box.axes)


def _bare_load(part: CompactPart, word: str) -> Load:
    """Its zone in the air reaches past its faces, so that it serves whether or not the mesh leaves the part out."""
    margin = sorted(part.box.size)[1] / 4
    return _load(part, word, *_zones(word, part.box, grown(part.box, (margin, margin, margin))))


def _load(part: CompactPart, word: str, in_air: ZoneShape, in_solid: ZoneShape) -> Load:
    convected, dissipated = part.heat - part.radiated, part.power - part.radiated
    return Load(word, in_air, convected, in_solid, dissipated, part.surface_temperature)


def _zones(word: str, solid: Box, surroundings: Box) -> tuple[ZoneShape, ZoneShape]:
    """A solid's zone may be empty: with a nearest cell, every solid region of a case would take the heat."""
    return ZoneShape(f"{word}_air", surroundings, never_empty=True), ZoneShape(f"{word}_solid", solid)


def _board_load(model: CompactModel, board: Board, word: str) -> Load:
    """The boards convect what the parts do not, each in proportion to its area times its temperature rise."""
    parts = [part for part in model.parts if part.surface_temperature is None]
    left = sum(part.power - part.heat for part in parts) + sum(other.power for other in model.boards)
    left -= sum(found.radiated for found in model.maps)
    share = _weight(model, board) / sum(_weight(model, other) for other in model.boards)
    radiated = sum(found.radiated for found in model.maps if found.board == board.name)
    in_air, in_solid = _zones(word, board.box, grown(board.box, (0.0, 0.0, min(board.box.size[:2]) / 20)))
    return Load(word, in_air, left * share, in_solid, board.power - radiated)


def _weight(model: CompactModel, board: Board) -> float:
    ambient = model.inside_air or model.conditions.ambient
    rises = [fmean(map(fmean, found.temperature)) - ambient for found in model.maps if found.board == board.name]
    return board.box.area * (abs(sum(rises)) + 1e-9)
