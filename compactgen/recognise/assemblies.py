"""What each body of an assembly is: a sink, a PCB, a fan or a plain solid, by its role or else by its looks."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from compactgen.errors import InputError
from compactgen.geometry import Box, Fins, Surface
from compactgen.model import Board, Model, Part, Role, Skipped
from compactgen.recognise.blocks import merge_block_sinks
from compactgen.recognise.measured import as_pieces, measured, reading_of
from compactgen.recognise.nearness import is_frame, is_occupied, rests_on
from compactgen.recognise.primitives import Reading, read_box
from compactgen.recognise.roles import with_roles
from compactgen.spatial.boxes import Boxes
from compactgen.spatial.frames import joint_box, outer_box
from compactgen.support.body_names import is_named
from compactgen.support.wording import listed, lost_power

OVERRIDE = "the column role of a parts table (--parts) overrides this"


def sort_out(model: Model, roles: Mapping[str, Role] | None = None) -> Model:
    """The model with its PCBs as boards, its fans and ignored bodies skipped, and its housings in pieces.

    `roles` are what the user says of bodies by name, beside the parts' own. A second call changes nothing.
    """
    if roles:
        model = with_roles(model, roles)
    model = merge_block_sinks(model)
    if not any(part.role or _is_new(part) for part in model.parts):
        return model
    sorting = _Sorting(model.boards)
    sorting.read(model.parts)
    sorting.take_fans()
    sorting.take_boards()
    sorting.settle_solids()
    parts = [piece for part, readings in sorting.bodies for piece in _pieces(part, readings)]
    if model.parts and not (parts or model.boards or sorting.boards):
        raise InputError(f"every body of {model.name} is a fan or is ignored", "Give at least one another role")
    return replace(
        model,
        parts=tuple(parts),
        boards=(*model.boards, *sorting.boards),
        skipped=(*model.skipped, *sorting.skipped),
        warnings=tuple(dict.fromkeys([*model.warnings, *sorting.warnings()])),
    )


def _is_new(part: Part) -> bool:
    return isinstance(part.geometry, Surface) and reading_of(part) is None


def _pieces(part: Part, readings: tuple[Reading, ...]) -> list[Part]:
    return as_pieces(part, readings) if readings else [part]


@dataclass
class _Sorting:
    """Each body stands with its new readings, or with none where it is settled already."""

    given_boards: tuple[Board, ...]
    boards: list[Board] = field(default_factory=list)
    bodies: list[tuple[Part, tuple[Reading, ...]]] = field(default_factory=list)
    skipped: list[Skipped] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    merged_notes: dict[str, list[str]] = field(default_factory=lambda: defaultdict(list))

    def warnings(self) -> list[str]:
        return [*self.notes, *(f"{listed(names)}: {note}" for note, names in self.merged_notes.items())]

    def read(self, parts: tuple[Part, ...]) -> None:
        from compactgen.recognise.surface import read_surface

        for part in parts:
            if part.role in ("fan", "ignore"):
                self._skip(part, "fan" if part.role == "fan" else "ignored", f"its role is {part.role}")
            elif isinstance(part.geometry, Surface) and _is_new(part):
                self.bodies.append((part, read_surface(part.geometry, role=part.role)))
            else:
                self.bodies.append((part, ()))

    def take_fans(self) -> None:
        """Rotors, and the frames around them. A lone body stays, as there would be nothing left."""
        from compactgen.recognise.lookalikes import why_fan

        reasons = {part.name: why_fan(part.name, surface, readings) for part, surface, readings in self._open()}
        reasons = {name: reason for name, reason in reasons.items() if reason}
        rotors = [_envelope(part, readings) for part, readings in self.bodies if part.name in reasons]
        for part, _, readings in self._open():
            if not readings[0].fins and any(is_frame(_envelope(part, readings), rotor) for rotor in rotors):
                reasons.setdefault(part.name, "it is the frame around a fan's rotor")
        lone = len(reasons) == len(self.bodies) and not self.given_boards
        for index, (part, _) in enumerate(self.bodies):
            if part.name in reasons and (lone or part.power):
                self._make_solid(index, reasons[part.name])
            elif part.name in reasons:
                self._skip(part, "fan", f"{reasons[part.name]}; {OVERRIDE}")
        gone = {item.name for item in self.skipped}
        self.bodies = [body for body in self.bodies if body[0].name not in gone]

    def take_boards(self) -> None:
        from compactgen.recognise.boards import as_board, why_board

        boxes, kept = Boxes.of([_envelope(*body) for body in self.bodies]), []
        for part, readings in self.bodies:
            named = bool(readings) and not part.role and is_named(part.name, "pcb")
            if isinstance(part.geometry, Surface) and readings and (named or part.role == "pcb"):
                readings = _slab_first(part, part.geometry, readings)
            reason = why_board(part, readings[0], boxes) if readings and not part.role else ""
            if not reason and part.role != "pcb":
                kept.append((part, readings))
                continue
            board, notes = as_board(part, readings[0].box if readings else _envelope(part, ()))
            self.boards.append(board)
            self.notes += [f"{part.name}: read as a PCB, as {reason}; {OVERRIDE}"] * bool(reason) + notes
            bare = replace(part, power=0.0, material=None, role=None)
            kept += [
                (measured(replace(bare, name=f"{part.name}/part {number}"), reading, reading.box), ())
                for number, reading in enumerate(readings[1:], start=1)
            ]
        self.bodies = kept

    def settle_solids(self) -> None:
        """Takes the fins from what is no sink, and divides a body whose envelope holds other parts."""
        from compactgen.recognise.lookalikes import why_no_sink
        from compactgen.recognise.surface import read_surface

        envelopes = [_envelope(*body) for body in self.bodies]
        boxes = Boxes.of([*envelopes, *(board.box for board in (*self.given_boards, *self.boards))])
        for index, (part, readings) in enumerate(self.bodies):
            known = reading_of(part)
            if part.role == "solid" and (isinstance(part.geometry, Fins) or (known and known.fins)):
                self._make_solid(index, "")
            if not readings or not isinstance(part.geometry, Surface):
                continue
            on_board = any(rests_on(envelopes[index], board.box) for board in self.boards)
            if not part.role and (reason := why_no_sink(part.name, part.geometry, readings, on_board=on_board)):
                self._make_solid(index, reason)
            elif len(readings) == 1 and is_occupied(
                readings[0], boxes[np.delete(np.arange(len(boxes.size)), index)]
            ):
                pieces, fins = read_surface(part.geometry, role=part.role, occupied=True), readings[0].fins
                if pieces[0].fins or not fins or fins.type == "irregular":
                    self.bodies[index] = part, pieces

    def _open(self) -> Iterator[tuple[Part, Surface, tuple[Reading, ...]]]:
        """The bodies that were just measured, and of which the user says nothing."""
        for part, readings in self.bodies:
            if readings and not part.role and isinstance(part.geometry, Surface):
                yield part, part.geometry, readings

    def _make_solid(self, index: int, reason: str) -> None:
        part, readings = self.bodies[index]
        box = _envelope(part, readings)
        volume = sum(reading.volume for reading in readings) or box.volume
        solid = read_box(box)._replace(volume=volume, fit=round(volume / box.volume, 4))
        self.bodies[index] = measured(part, solid, part.geometry if readings else box), ()
        if reason:
            self.merged_notes[f"no heat sink but a plain solid, as {reason}; {OVERRIDE}"].append(part.name)

    def _skip(self, part: Part, kind: str, reason: str) -> None:
        self.skipped.append(Skipped(part.name, kind, reason, power=part.power))
        if part.power:
            self.notes.append(lost_power(part.name, part.power, reason))
        if kind == "fan":
            note = "a fan, which is left out and moves no air; give its flow, as with --velocity"
            self.merged_notes[note].append(part.name)


def _envelope(part: Part, readings: tuple[Reading, ...]) -> Box:
    if readings:
        return joint_box([reading.box for reading in readings], readings[0].box.axes)
    known = reading_of(part)
    return known.box if known else outer_box(part.geometry)


def _slab_first(part: Part, surface: Surface, readings: tuple[Reading, ...]) -> tuple[Reading, ...]:
    """A PCB that is one body with its parts, as its largest plate and then those."""
    from compactgen.recognise.surface import read_surface

    if (
        len(readings) == 1
        and read_box(readings[0].box).shape == "plate"
        and readings[0].volume > 0.4 * readings[0].box.volume
    ):
        return readings
    pieces = sorted(read_surface(surface, role="solid", occupied=True), key=lambda one: -one.box.area)
    return (
        tuple(pieces) if part.role or (pieces[0].shape == "plate" and pieces[0].box.size[2] < 3.3e-3) else readings
    )
