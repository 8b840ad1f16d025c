"""The rows of a parts table, however a spreadsheet saved it."""

import csv
import io
import re
from collections.abc import Iterator
from dataclasses import dataclass
from difflib import get_close_matches
from itertools import islice
from pathlib import Path
from typing import Any

from compactgen.errors import InputError
from compactgen.readers.table.columns import COLUMNS, Column, column_of, plain
from compactgen.readers.text import check_count, located, read_head, read_text

KEYS = ("reference", "package")
_TITLE_ROWS = 50
_BLANKS = {"", "-", "--", "\u2013", "\u2014", "n/a", "na"}

Cells = tuple[int, list[str]]
Heading = dict[int, tuple[Column, str]]


@dataclass(frozen=True)
class Row:
    line: int
    reference: str
    package: str
    values: dict[str, Any]  # by column, in SI units; without the empty ones


def read_rows(path: Path, warnings: list[str]) -> list[Row]:
    if read_head(path, 4) in (b"PK\x03\x04", b"\xd0\xcf\x11\xe0"):
        raise InputError("this is a spreadsheet's own format", "Save it as CSV", file=path)
    text = read_text(path, warnings)
    delimiter, (start, titles) = _header(text, path)
    with located(path, f"line {start}"):
        heading = _heading(titles, path, warnings)
    body = [(line, cells) for line, cells in _cells(text, delimiter, path) if line > start and any(cells)]
    body = [(line, cells) for line, cells in body if cells != titles]
    check_count(len(body))
    if body and (with_units := _units_row(body[0][1], heading)):
        heading, body = with_units, body[1:]
    numbers = [cells[i] for _, cells in body for i in heading if i < len(cells) and heading[i][0].numeric]
    decimal_comma = any(re.search(r"(?<!\d)0,\d|,(\d{1,2}|\d{4,})(?!\d)", cell) for cell in numbers)
    decimal_comma |= delimiter == ";" and not any("." in cell for cell in numbers)
    rows = []
    for line, cells in body:
        with located(path, f"line {line}"):
            if any(cells[len(titles) :]):
                raise InputError("the row has more cells than the header", "Put a cell with a comma in quotes")
            rows += _row(line, cells, heading, decimal_comma)
    if not rows:
        raise InputError("the table has a header and no rows", "Add a row for each part", file=path)
    return rows


def _cells(text: str, delimiter: str, path: Path, strict: bool = True) -> Iterator[Cells]:
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=delimiter != "\t")
    line = 1
    try:
        for cells in reader:
            if strict and cells and "\n" in cells[-1] and text.count('"') % 2:
                raise csv.Error("a quote is never closed")
            yield line, [_unguarded(cell.strip()) for cell in cells]
            line = reader.line_num + 1
    except csv.Error as error:
        if strict:
            raise InputError(str(error), "Save the table again as CSV", file=path, place=f"line {line}") from None


def _unguarded(cell: str) -> str:
    """Without what keeps a spreadsheet from reading a text as a formula or a number."""
    if cell.startswith('="') and cell.endswith('"'):
        return cell[2:-1]
    return cell[1:] if re.match(r"'\s*[=+@-]", cell) else cell


def _header(text: str, path: Path) -> tuple[str, Cells]:
    """The delimiter and the early row that give the most known columns, one of them a key."""
    best, most = None, 0
    for delimiter in ",;\t|":
        for line, cells in islice(_cells(text, delimiter, path, strict=False), _TITLE_ROWS):
            names = {found[0].name for found in map(column_of, cells) if found}
            score = 2 * len(names) + (len(cells) > 1)
            if names.intersection(KEYS) and score > most:
                best, most = (delimiter, (line, cells)), score
    if best is None:
        raise InputError(
            "no header has a column 'reference' or 'package'", "Start with: reference,power", file=path
        )
    return best


def _heading(titles: list[str], path: Path, warnings: list[str]) -> Heading:
    known = {index: found for index, title in enumerate(titles) if (found := column_of(title))}
    heading: Heading = {}
    for index in sorted(known, key=lambda index: plain(titles[index]) in ("name", "part", "component", "p", "k")):
        column = known[index][0]
        twin = next((other for other in heading if heading[other][0] is column), None)
        if twin is None:
            heading[index] = known[index]
        elif column.kind != "text" or plain(titles[twin]) == plain(titles[index]):
            raise InputError(f"{titles[twin]!r} and {titles[index]!r} both give the {column.name}", "Keep one")
    present = {column.name for column, _ in heading.values()}
    absent = {plain(column.name): column.heading for column in COLUMNS if column.name not in present}
    unused = [title for index, title in enumerate(titles) if title and index not in heading]
    for title in unused:
        near = get_close_matches(plain(title), absent, n=1, cutoff=0.8)
        near = near or [name for name in ("power",) if name in absent and name in plain(title)]
        if near:
            raise InputError(
                f"the column {title!r} is unknown", f"Did you mean {absent[near[0]]!r}? Rename or remove it"
            )
    if present <= {*KEYS, "note"}:
        raise InputError("no column gives a value", "Add one such as power, material, fins or resistance")
    if unused:
        warnings.append(f"{path.name}: these columns are not used: {', '.join(unused)}")
    return heading


def _units_row(cells: list[str], heading: Heading) -> Heading | None:
    """The heading with the units of a row that holds nothing else."""
    units = {index: plain(cells[index]) for index in heading if index < len(cells) and plain(cells[index])}
    stated = {index: unit for index, unit in units.items() if unit in heading[index][0].units}
    if not stated or any(heading[index][0].name in KEYS or unit[0].isdigit() for index, unit in units.items()):
        return None
    for index in units.keys() - stated.keys():
        if heading[index][0].units:
            raise InputError(
                f"{cells[index]!r} is no unit of {heading[index][0].name}", "Correct or remove that row"
            )
    return {index: (column, stated.get(index, unit)) for index, (column, unit) in heading.items()}


def _row(line: int, cells: list[str], heading: Heading, decimal_comma: bool) -> list[Row]:
    filled = [(cells[index], *heading[index]) for index in heading if index < len(cells) and cells[index]]
    keys = {column.name: cell for cell, column, _ in filled if column.name in KEYS}
    stated = [entry for entry in filled if entry[1].name not in (*KEYS, "note") and entry[0].lower() not in _BLANKS]
    if not stated and (not keys or cells[0].startswith("#")):
        return []
    values = {column.name: column.value(cell, unit, decimal_comma) for cell, column, unit in stated}
    return [Row(line, keys.get("reference", ""), keys.get("package", ""), values)]
