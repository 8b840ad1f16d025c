"""What the property files hold, under names that OpenFOAM accepts.

Every name is a part's word and a suffix, and no suffix ends in another. So names are distinct whatever
the parts are called, and none is a word that OpenFOAM reserves.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from statistics import fmean

from compactgen.case.grilles import with_thickness
from compactgen.compact import Block, CompactModel, CompactPart
from compactgen.geometry import Box, Fins
from compactgen.model import Board, FlowResistance
from compactgen.physics.air import Air, air
from compactgen_openfoam import dictionary
from compactgen_openfoam.drag import Dialect
from compactgen_openfoam.names import zone_names
from compactgen_openfoam.properties.zones import ZoneShape, grown

GRILLE_THICKNESS = 0.1  # of a grille's zone, over its shorter side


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


@dataclass(frozen=True)
class Contents:
    model: CompactModel
    folder: Path
    dialect: Dialect
    sinks: list[Sink]
    others: list[Load]  # parts without a block, and boards
    resistances: list[tuple[ZoneShape, FlowResistance]]

    @property
    def org(self) -> bool:
        return self.dialect.startswith("org")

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
    slabs = [with_thickness(item, GRILLE_THICKNESS * sorted(item.box.size)[1]) for item in model.flow_resistances]
    resistances = [(ZoneShape(f"{next(words)}_porous", slab.box), slab) for slab in slabs]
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
    return Sink(part, block, fins, _load(part, word, ZoneShape(f"{word}_block", block.box, bore=ring), base))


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
