"""The parts table: a CSV file that adds power, materials and fins to a model of any format."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from compactgen.errors import InputError
from compactgen.model import Board, Material, Model, Part, Role, Skipped
from compactgen.readers.solids import board_of
from compactgen.readers.table import reshaping
from compactgen.readers.table.blank import write_table
from compactgen.readers.table.matching import Index
from compactgen.readers.table.rows import Row, read_rows
from compactgen.readers.table.stating import UNFITTED, Stated, gather, joined_bodies
from compactgen.readers.text import located, suggestion
from compactgen.spatial.copper import with_layers
from compactgen.spatial.frames import all_bounds, middle, moved, outer_box
from compactgen.support.materials import TYPICAL_BOARD, material
from compactgen.support.wording import listed, lost_warnings

__all__ = ["apply_table", "stated_roles", "write_table"]

_JUNCTION = ("junction_to_case", "junction_to_board", "junction_to_tab")
_PLAIN = ("power", "role", "max_temperature", "emissivity", "contact_resistance", "heat_pipe", *_JUNCTION)
_BOARD = ("power", "max_temperature", "emissivity", "in_plane", "through_plane")


def apply_table(model: Model, path: Path) -> Model:
    """An empty cell keeps what the model says. A row for a part overrides a row for its package."""
    notes: list[str] = []
    rows = read_rows(path, notes)
    parts = {part.name: part for part in model.parts}
    _add_new_sinks(rows, parts, Index(model.parts), path)
    index = Index([*parts.values(), *model.boards])
    findings = gather(rows, index, model, path)
    stated, unfitted = findings.stated, []
    defined = {part.material.name: part.material for part in model.parts if part.material}
    boards = {board.name: board for board in model.boards}
    for name, (line, values) in stated.items():
        with located(path, f"line {line}, {name}"):
            if name in parts and "fitted" in values:
                unfitted.append(Skipped(name, "part", UNFITTED, values.get("power", parts[name].power)))
                del parts[name]
                continue
            if name in boards and values.get("role", "pcb") != "pcb":
                parts[name] = _as_part(boards.pop(name))
            if name in parts:
                parts[name] = _updated(parts[name], values, defined)
            else:
                boards[name] = _updated_board(boards[name], values, defined)
    _make_sinks(parts, stated, index, path, notes)
    settled = [
        name
        for name, (_, values) in stated.items()
        if values.keys() >= {"in_plane", "through_plane"} or values.keys() & {"material", "conductivity"}
    ]
    assumed = tuple(f"{name}: {TYPICAL_BOARD}" for name in settled)
    kept = [text for text in model.warnings if not text.startswith(assumed)]
    return replace(
        model,
        parts=tuple(parts.values()),
        boards=tuple(boards.values()),
        skipped=(*_without_restated(model.skipped, findings.skipped), *unfitted, *findings.skipped),
        warnings=(*findings.warnings, *lost_warnings(unfitted), *kept, *notes),
        files=(*model.files, str(path)),
    )


def stated_roles(path: Path, model: Model) -> dict[str, Role]:
    """The role column alone, by the name of a part, a board, or a body that the reader joined to a part."""
    rows = [row for row in read_rows(path, []) if "role" in row.values]
    solids: list[Part | Board] = [*(body for body, _ in joined_bodies(model)), *model.parts, *model.boards]
    index = Index(list({solid.name: solid for solid in solids}.values()))
    rows = [replace(row, values={"role": row.values["role"]}) for row in rows]
    return {name: values["role"] for name, (_, values) in gather(rows, index, model, path).stated.items() if values}


def _without_restated(skipped: Sequence[Skipped], restated: Sequence[Skipped]) -> list[Skipped]:
    """The table's power for an object that is left out replaces the file's, as it would for a part."""
    names = {item.name for item in restated}
    return [replace(item, power=0.0) if item.name in names else item for item in skipped]


def _add_new_sinks(rows: list[Row], parts: dict[str, Part], index: Index, path: Path) -> None:
    """A row with a new name, a size and a part to stand on adds a sink that the model lacks."""
    for row in rows:
        with located(path, f"line {row.line}"):
            if row.reference and row.values.keys() >= {"on", *reshaping.SIZES} and not index.match(row)[0]:
                box = outer_box(_host(row.values["on"], parts, index).geometry)
                seed = replace(
                    box, origin=moved(middle(box, 1.0), box.axes, (-box.size[0] / 2, -box.size[1] / 2, 0))
                )
                parts[row.reference] = Part(name=row.reference, geometry=seed)


def _host(name: str, parts: dict[str, Part], index: Index) -> Part:
    found = index.named(name)
    if found is None or found not in parts:
        raise InputError(f"on names {name!r}, which is no part", suggestion(name, parts))
    return parts[found]


def _material(values: dict[str, Any], defined: dict[str, Material]) -> Material | None:
    if "conductivity" in values:
        return Material(values.get("material", "custom"), values["conductivity"])
    return material(values["material"], defined) if "material" in values else None


def _updated(part: Part, values: dict[str, Any], defined: dict[str, Material]) -> Part:
    if "in_plane" in values or "through_plane" in values:
        raise InputError("in_plane and through_plane are for a PCB", "Give this part a conductivity")
    return replace(
        part,
        geometry=reshaping.resized(part.geometry, values),
        material=_material(values, defined) or part.material,
        known_resistance=values.get("resistance", part.known_resistance),
        surface_temperature=None if "power" in values else part.surface_temperature,
        **{name: values[name] for name in _PLAIN if name in values},
    )


def _as_part(board: Board) -> Part:
    """A board that the table gives another role."""
    along = (board.in_plane, board.in_plane, board.through_plane)
    return Part(
        name=board.name,
        geometry=board.box,
        material=Material("laminate", sum(along) / 3, orthotropic=along),
        power=board.power,
        emissivity=board.emissivity,
        max_temperature=board.max_temperature,
    )


def _updated_board(board: Board, values: dict[str, Any], defined: dict[str, Material]) -> Board:
    if unfit := sorted(values.keys() - {*_BOARD, "material", "conductivity", "role", "fitted"}):
        raise InputError(f"{unfit[0]} does not apply to a PCB", f"Give it only {', '.join(_BOARD)}")
    if board.layers and values.keys() & {"in_plane", "through_plane"}:
        raise InputError(
            "its copper layers give its in_plane and through_plane", "Give its dielectric's conductivity"
        )
    if solid := _material(values, defined):
        laminate = board_of(board.name, board.box, solid)
        board = replace(board, in_plane=laminate.in_plane, through_plane=laminate.through_plane)
        if board.layers:
            board = with_layers(board, board.layers, board.vias, laminate.through_plane, laminate.in_plane)
    return replace(board, **{name: values[name] for name in _BOARD if name in values})


def _make_sinks(parts: dict[str, Part], stated: Stated, index: Index, path: Path, notes: list[str]) -> None:
    names = list(parts)
    low, high = all_bounds([outer_box(part.geometry) for part in parts.values()])
    for row, name in enumerate(names):
        line, values = stated.get(name, (0, {}))
        if values and reshaping.becomes_sink(parts[name].geometry, values):
            near = ((low <= high[row]) & (high >= low[row])).all(axis=1).nonzero()[0]
            with located(path, f"line {line}, {name}"):
                host = _host(values["on"], parts, index) if "on" in values else None
                others = [parts[names[other]] for other in near if other != row]
                parts[name] = _as_sink(parts[name], values, host, others, notes)


def _as_sink(part: Part, values: dict[str, Any], host: Part | None, near: list[Part], notes: list[str]) -> Part:
    beneath = reshaping.within_outline(part, near)
    host = host or next(iter(beneath), None)
    if host is part:
        raise InputError("it is said to stand on itself", "Name the part beneath it, or leave on empty")
    if host and "on" not in values:
        notes.append(f"{part.name}: taken to stand on {host.name}, inside its outline; the column 'on' sets this")
    fins = reshaping.sink(part, values, host, notes)
    if host and not reshaping.covers(fins, host):
        raise InputError(f"it is said to stand on {host.name}, which lies elsewhere", "Name the part beneath it")
    if taller := reshaping.protruding(fins, beneath):
        notes.append(f"{part.name}: its base overlaps {listed(taller)}")
    packaged = part.material is not None and part.material.name == "package" and "material" not in values
    return replace(part, geometry=fins, material=None if packaged else part.material)
