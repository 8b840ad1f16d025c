"""The rows of a parts table, however a spreadsheet saved it."""

import re
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from compactgen.errors import InputError
from compactgen.readers.table import bom
from compactgen.readers.table.columns import plain
from compactgen.readers.table.header import KEYS, Cells, Heading, find_header, read_cells, read_heading, units_row
from compactgen.readers.text import check_count, located, read_text
from compactgen.support.wording import listed

_BLANKS = {"", "~", "-", "--", "\u2013", "\u2014", "n/a", "na"}


@dataclass(frozen=True)
class Row:
    line: int
    reference: str
    package: str
    values: dict[str, Any]  # by column, in SI units; without the empty ones


def read_rows(path: Path, warnings: list[str]) -> list[Row]:
    if _is_workbook(path):
        raise InputError("this is a spreadsheet's own format", "Save it as CSV", file=path)
    text = read_text(path, warnings)
    delimiter, (start, titles) = find_header(text, path, warnings)
    with located(path, f"line {start}"):
        heading = read_heading(titles, path, warnings)
    body = [(line, cells) for line, cells in read_cells(text, delimiter, path) if line > start and any(cells)]
    body = [(line, cells) for line, cells in body if cells != titles]
    check_count(len(body))
    if body and (with_units := units_row(body[0][1], heading)):
        heading, body = with_units, body[1:]
    _drop_ohms(titles, heading, body, path, warnings)
    numbers = [cells[i] for _, cells in body for i in heading if i < len(cells) and heading[i][0].numeric]
    decimal_comma = any(re.search(r"(?<!\d)0,\d|,(\d{1,2}|\d{4,})(?!\d)", cell) for cell in numbers)
    decimal_comma |= delimiter == ";" and not any("." in cell for cell in numbers)
    rows = []
    for line, cells in body:
        with located(path, f"line {line}"):
            if any(cells[len(titles) :]):
                raise InputError("the row has more cells than the header", "Put a cell with a comma in quotes")
            rows += _row(line, cells, heading, decimal_comma, bom.is_unfitted(titles, cells))
    if not rows:
        raise InputError("the table has a header and no rows", "Add a row for each part", file=path)
    is_bill = any(plain(title) in ("value", "resistance", "tolerance", "mpn") for title in titles)
    if is_bill and (
        rated := [row.reference for row in rows if bom.is_rating(row.reference, row.values.get("power", 0))]
    ):
        warnings.append(
            f"{listed(rated)}: its power is applied, but is uncertain: it looks like a resistor's rating"
        )
    return rows


def _is_workbook(path: Path) -> bool:
    with suppress(OSError):
        if path.is_file() and path.suffix.lower() != ".zip":
            with path.open("rb") as stream:
                return stream.read(4) in (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
    return False


def _drop_ohms(titles: list[str], heading: Heading, body: list[Cells], path: Path, warnings: list[str]) -> None:
    """Empties the cells of a column `resistance` that are electrical."""
    column = next((i for i in heading if plain(titles[i]) == "resistance" and not heading[i][1]), None)
    key = next((i for i in heading if heading[i][0].name == "reference"), None)
    if column is None:
        return
    rows = [cells for _, cells in body if len(cells) > max(column, key or 0)]
    entries = [("" if key is None else cells[key], cells[column]) for cells in rows]
    electrical = [cells for cells, ohms in zip(rows, bom.in_ohms(entries), strict=True) if ohms]
    for cells in electrical:
        cells[column] = ""
    if electrical:
        warnings.append(f"{path.name}: {titles[column]!r} is taken as ohms; head a sink's as 'resistance (K/W)'")


def _row(line: int, cells: list[str], heading: Heading, decimal_comma: bool, unfitted: bool) -> list[Row]:
    filled = [(cells[index], *heading[index]) for index in heading if index < len(cells) and cells[index]]
    keys = {column.name: cell for cell, column, _ in filled if column.name in KEYS}
    stated = [entry for entry in filled if entry[1].name not in (*KEYS, "note") and entry[0].lower() not in _BLANKS]
    if not stated and (not keys or cells[0].startswith("#")):
        return []
    values = {column.name: column.value(cell, unit, decimal_comma) for cell, column, unit in stated}
    values |= {"fitted": False} if unfitted and "reference" in keys else {}
    return [Row(line, keys.get("reference", ""), keys.get("package", ""), values)]
