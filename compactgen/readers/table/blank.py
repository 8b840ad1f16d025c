"""The table that a user fills in."""

from pathlib import Path

from compactgen.model import Body, Layout, Model, Part
from compactgen.output.spreadsheet import write_csv
from compactgen.readers.table.columns import COLUMNS
from compactgen.spatial.frames import outer_box
from compactgen.support.wording import describe_fins, millimetres

_ROLES = {"fan": "fan", "ignored": "ignore"}  # by the kind of a body that is left out


def write_table(model: Model | Layout, path: Path) -> None:
    """Writes a row for each board and part, the largest first. Read back unchanged, it changes nothing."""
    rows: list[dict[str, object]] = [
        {"reference": board.name, "role": "pcb", "note": f"board, {millimetres(*board.box.size)} mm"}
        for board in model.boards
    ]
    parts: list[Part | Body] = [*model.parts]
    boxes = [outer_box(part.geometry) if isinstance(part, Part) else part.box for part in parts]
    for part, box in sorted(zip(parts, boxes, strict=True), key=lambda entry: -entry[1].volume):
        note = f"{millimetres(*box.size)} mm at {millimetres(*box.centre, between=', ')}"
        note = f"heat sink of {describe_fins(part.fins)}, {note}" if isinstance(part, Body) and part.fins else note
        rows.append({"reference": part.name, "package": part.package, "power": part.power or None, "note": note})
    for item in (item for item in model.skipped if item.kind in _ROLES):
        rows.append({"reference": item.name, "role": _ROLES[item.kind], "note": item.reason})
    headings = [column.heading for column in COLUMNS]
    write_csv(path, headings, ([row.get(column.name) for column in COLUMNS] for row in rows))
