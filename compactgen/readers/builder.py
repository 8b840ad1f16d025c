"""What ECXML and FloXML share: a list of objects that only together make a model."""

from collections import defaultdict
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import numpy as np

from compactgen.errors import InputError
from compactgen.geometry import Box
from compactgen.model import Board, Conditions, Enclosure, Fan, FlowResistance, Model, Part, Skipped, StatedWall
from compactgen.readers.enclosures import sealed_enclosure
from compactgen.readers.joints import Film, join_sheets, with_films
from compactgen.readers.replacing import without_replaced
from compactgen.readers.solids import plain_boards
from compactgen.readers.sources import SourceBlock, hand_over
from compactgen.spatial.frames import all_bounds, outer_box
from compactgen.spatial.walls import Solids
from compactgen.support.wording import listed, lost_warnings

THIN_SHEET = 1e-4  # the thickness given to a solid that has none
MONITOR = "a probe; each part's temperature is reported anyway"


@dataclass
class ModelBuilder:
    """Filled by a reader, object by object."""

    conditions: Conditions = field(default_factory=Conditions)
    domain: Box | None = None
    parts: list[Part] = field(default_factory=list)
    boards: list[Board] = field(default_factory=list)
    sources: list[SourceBlock] = field(default_factory=list)
    enclosures: list[tuple[Enclosure, bool]] = field(default_factory=list)  # and whether it has openings
    resistances: list[FlowResistance] = field(default_factory=list)
    fans: list[Fan] = field(default_factory=list)
    walls: list[StatedWall] = field(default_factory=list)
    films: list[Film] = field(default_factory=list)
    sheets: dict[int, Box] = field(default_factory=dict)  # the planes of parts that take no room, by index
    capacities: list[tuple[str, float]] = field(default_factory=list)  # the most heat that each heat pipe carries
    skipped: list[Skipped] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    _notes: dict[str, list[str]] = field(default_factory=lambda: defaultdict(list))

    def note(self, name: str, text: str) -> None:
        """A warning about an object; objects with the same one share it."""
        if name not in self._notes[text][-1:]:
            self._notes[text].append(name)

    def skip(self, name: str, kind: str, reason: str, *, matters: bool = False, power: float = 0.0) -> None:
        """Lists an object as not converted; with a warning if it `matters`, or had power."""
        self.skipped.append(Skipped(name, kind, reason, power))
        if matters and not power:
            self.note(name, f"not converted ({reason})")

    def heating(self, name: str, power: float) -> float:
        """An object's power as it is applied. One that takes heat away is left out, which errs on the hot side."""
        if power < 0:
            self.skip(name, "power", "a negative power is not modelled", power=power)
        return max(power, 0.0)

    @property
    def power(self) -> float:
        """Of all objects so far, converted or not."""
        groups: list[list[Any]] = [self.parts, self.boards, self.sources, self.skipped]
        return sum(item.power for group in groups for item in group)

    def thickened(self, name: str, box: Box) -> Box:
        if min(box.size) > 0:
            return box
        self.note(name, f"no thickness is given; taken as {THIN_SHEET * 1e3:g} mm")
        x, y, z = (side or THIN_SHEET for side in box.size)
        return replace(box, size=(x, y, z))

    def model(self, name: str, path: Path) -> Model:
        join_sheets(self)
        self._replace()
        self._hand_over_sources()
        if not self.parts and not self.boards:
            left = [f"{item.name} ({item.reason})" for item in self.skipped if item.reason != MONITOR]
            cause = "it holds no solid that can be converted" + (f", only {listed(left)}" if left else "")
            raise InputError(cause, "Export the model with its geometry written out", file=path)
        self._find_boards()
        if self.films:
            self.parts = with_films(self.parts, self.boards, self.films, self.conditions)
        enclosure = sealed_enclosure(self)
        self._check_domain()
        self._check_capacities()
        return Model(
            name=name or path.stem,
            conditions=self.conditions,
            parts=tuple(self.parts),
            boards=tuple(self.boards),
            domain=self.domain,
            enclosure=enclosure,
            flow_resistances=tuple(self.resistances),
            fans=tuple(self.fans),
            walls=self._touched_walls(),
            skipped=tuple(self.skipped),
            warnings=self.all_warnings(),
        )

    def all_warnings(self) -> tuple[str, ...]:
        notes = (f"{listed(names)}: {text}" for text, names in self._notes.items())
        return (*lost_warnings(self.skipped), *self.warnings, *notes)

    def _replace(self) -> None:
        """The power of a solid that later ones replace stays in its place."""
        kept, filled = without_replaced(self.parts)
        for index, later in filled.items():
            part = self.parts[index]
            reason = f"replaced by the later {listed([self.parts[other].name for other in later], 3)}"
            self.skip(part.name, "solid", reason, matters=True)
            if part.power:
                self.note(part.name, f"its {part.power:g} W go to the solids that replace it")
                self.sources.append(SourceBlock(part.name, outer_box(part.geometry), part.power))
        for before, after in zip(self.parts, kept, strict=True):
            if after and after is not before:
                self.note(before.name, "cut back where a later solid takes its place")
        self.parts = [part for part in kept if part]

    def solids(self) -> tuple[list[Any], np.ndarray, np.ndarray]:
        """The boards and then the parts, with their lowest and highest coordinates."""
        boxes = [board.box for board in self.boards] + [outer_box(part.geometry) for part in self.parts]
        return [*self.boards, *self.parts], *all_bounds(boxes)

    def _hand_over_sources(self) -> None:
        hand_over(self)
        for index, part in enumerate(self.parts):
            if part.power and part.surface_temperature is not None:
                self.skip(part.name, "power", "the solid is held at a fixed temperature", power=part.power)
                self.parts[index] = replace(part, power=0.0)

    def _find_boards(self) -> None:
        found = plain_boards(self.parts, self.boards)
        for board in found.values():
            self.note(board.name, "a thin laminate that carries parts, so it is taken as a PCB")
        self.boards += found.values()
        self.parts = [part for index, part in enumerate(self.parts) if index not in found]

    def outside(self, box: Box) -> list[str]:
        """The solids whose centres are not in `box`."""
        solids, low, high = self.solids()
        local = box.to_local((low + high) / 2)
        return [solids[index].name for index in np.flatnonzero(((local < 0) | (local > box.size)).any(axis=1))]

    def _touched_walls(self) -> tuple[StatedWall, ...]:
        if not self.walls:
            return ()
        solids = Solids([board.box for board in self.boards] + [outer_box(part.geometry) for part in self.parts])
        return tuple(wall for wall in self.walls if solids.meet(wall.box).behind.any())

    def _check_capacities(self) -> None:
        total = sum(part.power for part in self.parts) + sum(board.power for board in self.boards)
        for name, most in self.capacities:
            if total > most:
                self.note(name, f"its limit of {most:g} W is not used, and may bear on a model of {total:g} W")

    def _check_domain(self) -> None:
        if self.conditions.conduction_only:
            self.domain = None  # it bounds no air, and its sides are among the walls
        if self.domain and (outside := self.outside(self.domain)):
            self.skip("solution domain", "domain", f"it leaves out {listed(outside, 3)}", matters=True)
            self.conditions, self.domain = replace(self.conditions, ducted=False), None
