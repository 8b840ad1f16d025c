"""What ECXML and FloXML share: a list of objects that only together make a model."""

from collections import defaultdict
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import numpy as np

from compactgen.errors import InputError
from compactgen.geometry import Box, Fins
from compactgen.model import Board, Conditions, Enclosure, Fan, FlowResistance, Model, Part, Skipped
from compactgen.readers.solids import plain_boards
from compactgen.readers.sources import SourceBlock, shares
from compactgen.spatial.frames import all_bounds, outer_box
from compactgen.spatial.neighbours import contact_tolerance, touching_pairs
from compactgen.support.wording import listed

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
    skipped: list[Skipped] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    _notes: dict[str, list[str]] = field(default_factory=lambda: defaultdict(list))

    def note(self, name: str, text: str) -> None:
        """A warning about an object; objects with the same one share it."""
        if name not in self._notes[text][-1:]:
            self._notes[text].append(name)

    def skip(self, name: str, kind: str, reason: str, *, matters: bool = False) -> None:
        self.skipped.append(Skipped(name, kind, reason))
        if matters:
            self.note(name, f"not converted ({reason})")

    def thickened(self, name: str, box: Box) -> Box:
        if min(box.size) > 0:
            return box
        self.note(name, f"no thickness is given; taken as {THIN_SHEET * 1e3:g} mm")
        x, y, z = (side or THIN_SHEET for side in box.size)
        return replace(box, size=(x, y, z))

    def model(self, name: str, path: Path) -> Model:
        self._hand_over_sources()
        if not self.parts and not self.boards:
            left = [f"{item.name} ({item.reason})" for item in self.skipped if item.reason != MONITOR]
            cause = "it holds no solid that can be converted" + (f", only {listed(left)}" if left else "")
            raise InputError(cause, "Export the model with its geometry written out", file=path)
        self._find_boards()
        self._note_buried()
        enclosure = self._enclosure()
        self._check_domain()
        return Model(
            name=name or path.stem,
            conditions=self.conditions,
            parts=tuple(self.parts),
            boards=tuple(self.boards),
            domain=self.domain,
            enclosure=enclosure,
            flow_resistances=tuple(self.resistances),
            fans=tuple(self.fans),
            skipped=tuple(self.skipped),
            warnings=self.all_warnings(),
        )

    def all_warnings(self) -> tuple[str, ...]:
        return (*self.warnings, *(f"{listed(names)}: {text}" for text, names in self._notes.items()))

    def _solids(self) -> tuple[list[Any], np.ndarray, np.ndarray]:
        boxes = [board.box for board in self.boards] + [outer_box(part.geometry) for part in self.parts]
        return [*self.boards, *self.parts], *all_bounds(boxes)

    def _hand_over_sources(self) -> None:
        if not self.sources:
            return
        solids, low, high = self._solids()
        start, end = all_bounds([source.box for source in self.sources])
        tolerance = contact_tolerance(start)
        near = defaultdict(list)
        for a, b in np.sort(touching_pairs(np.vstack([low, start]), np.vstack([high, end]), tolerance)).tolist():
            if a < len(solids) <= b:
                near[b - len(solids)].append(a)
        for index, source in enumerate(self.sources):
            hosts = sorted(near[index])
            filled = shares((start[index], end[index]), low[hosts], high[hosts], tolerance)
            if not filled.any():
                self.note(source.name, "a source that touches no solid; it keeps its power as a solid of its own")
                solids.append(
                    Part(name=source.name, geometry=self.thickened(source.name, source.box), power=source.power)
                )
                continue
            if filled.sum() < 0.9:
                self.note(source.name, "a source that lies partly in air; all its power goes to the solids in it")
            for host, share in zip(hosts, (filled / filled.sum()).tolist(), strict=True):
                solids[host] = replace(solids[host], power=solids[host].power + source.power * share)
        self.boards, self.parts = solids[: len(self.boards)], solids[len(self.boards) :]
        for part in self.parts:
            if part.power and part.surface_temperature is not None:
                self.note(part.name, "it is held at a fixed temperature, so a source's power in it has no effect")

    def _find_boards(self) -> None:
        found = plain_boards(self.parts, self.boards)
        for board in found.values():
            self.note(board.name, "a thin laminate that carries parts, so it is taken as a PCB")
        self.boards += found.values()
        self.parts = [part for index, part in enumerate(self.parts) if index not in found]

    def _note_buried(self) -> None:
        if len(self.parts) < 2:
            return
        low, high = all_bounds([outer_box(part.geometry) for part in self.parts])
        tolerance = contact_tolerance(low)
        pairs = touching_pairs(low, high, tolerance)
        inner, outer = np.vstack([pairs, pairs[:, ::-1]]).T
        inside = ((low[inner] >= low[outer] - tolerance) & (high[inner] <= high[outer] + tolerance)).all(axis=1)
        for a, b in sorted(zip(inner[inside].tolist(), outer[inside].tolist(), strict=True)):
            if self.parts[a].power and not isinstance(self.parts[b].geometry, Fins):
                self.note(self.parts[a].name, "it lies inside another solid, which only a CFD case accounts for")

    def _outside(self, box: Box) -> list[str]:
        """The solids whose centres are not in `box`."""
        solids, low, high = self._solids()
        local = box.to_local((low + high) / 2)
        return [solids[index].name for index in np.flatnonzero(((local < 0) | (local > box.size)).any(axis=1))]

    def _enclosure(self) -> Enclosure | None:
        """The smallest enclosure around all solids is sealed, unless air enters it: then it bounds the flow."""
        ranked = sorted(self.enclosures, key=lambda entry: entry[0].box.volume)
        chosen = next((entry for entry in ranked if not self._outside(entry[0].box)), None)
        for enclosure, _ in (entry for entry in ranked if entry is not chosen):
            self.skip(enclosure.name, "enclosure", "only the innermost around all solids is used", matters=True)
        if chosen is None:
            return None
        enclosure, has_openings = chosen
        if not has_openings and not self._pierced(enclosure.box):
            self.note(enclosure.name, "taken as sealed, with walls at one temperature")
            self.conditions, self.domain = replace(self.conditions, ducted=False), None
            return enclosure
        self.note(enclosure.name, "it has openings, so it is taken as a duct with adiabatic walls and open ends")
        self.conditions, self.domain = replace(self.conditions, ducted=True), enclosure.box
        return None

    def _pierced(self, inside: Box) -> bool:
        """Whether a fan or a grille lies in a wall."""
        start, end = inside.bounds()
        margin = 0.05 * min(inside.size)
        low, high = all_bounds([item.box for item in self.fans] + [item.box for item in self.resistances])
        reaches = ((low <= end + margin) & (high >= start - margin)).all(axis=1)
        thinnest = (high - low) <= (high - low).min(axis=1, keepdims=True)
        in_wall = (thinnest & ((low <= start + margin) | (high >= end - margin))).any(axis=1)
        return bool((reaches & in_wall).any())

    def _check_domain(self) -> None:
        if self.domain and (outside := self._outside(self.domain)):
            self.skip("solution domain", "domain", f"it leaves out {listed(outside, 3)}", matters=True)
            self.conditions, self.domain = replace(self.conditions, ducted=False), None
