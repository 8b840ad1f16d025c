"""The header of a parts table, wherever it stands and however it is spelt."""

import csv
import io
import re
from collections.abc import Iterator
from difflib import get_close_matches
from itertools import islice
from pathlib import Path

from compactgen.errors import InputError
from compactgen.readers.table import bom
from compactgen.readers.table.columns import COLUMNS, Column, column_of, plain

KEYS = ("reference", "package")
_TITLE_ROWS = 50
_POWER = re.compile(r"[+-]?[\d.,\uff0e]+(e[+-]?\d+)?\s*(m?W)?", re.IGNORECASE)

Cells = tuple[int, list[str]]
Heading = dict[int, tuple[Column, str]]


def read_cells(text: str, delimiter: str, path: Path, strict: bool = True) -> Iterator[Cells]:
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


def find_header(text: str, path: Path, warnings: list[str]) -> tuple[str, Cells]:
    """The delimiter and the early row that give the most known columns, one of them a key."""
    best, most = None, 0
    for delimiter in ",;\t|":
        for line, cells in islice(read_cells(text, delimiter, path, strict=False), _TITLE_ROWS):
            names = {found[0].name for found in map(column_of, cells) if found}
            score = 2 * len(names) + (len(cells) > 1)
            if names.intersection(KEYS) and score > most:
                best, most = (delimiter, (line, cells)), score
    if best is None and (separator := _headless(text, path)):
        warnings.append(f"{path.name}: it has no header, so its columns are taken as reference and power in W")
        return separator, (0, ["reference", "power"])
    if best is None:
        raise InputError(
            "no header has a column 'reference' or 'package'", "Start with: reference,power", file=path
        )
    return best


def _headless(text: str, path: Path) -> str | None:
    """The delimiter with which the rows have two cells, of which most are a name and a number."""
    for delimiter in ";\t|, ":
        rows = [cells for _, cells in read_cells(text, delimiter, path, strict=False) if any(cells[1:])]
        rows = [cells for cells in rows if not cells[0].startswith("#")]
        pairs = [not _POWER.fullmatch(cells[0]) and bool(_POWER.fullmatch(cells[1])) for cells in rows]
        if rows and not any(any(cells[2:]) for cells in rows) and 2 * sum(pairs) >= len(rows):
            return delimiter
    return None


def read_heading(titles: list[str], path: Path, warnings: list[str]) -> Heading:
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
    marks = [title for title in unused if bom.says_if_fitted(title)]
    unused = [title for title in unused if title not in marks or plain(title).startswith("q")]
    for title in (title for title in unused if not bom.is_foreign(title)):
        near = get_close_matches(plain(title), absent, n=1, cutoff=0.8)
        near = near or [name for name in ("power",) if name in absent and name in plain(title)]
        if near:
            raise InputError(
                f"the column {title!r} is unknown", f"Did you mean {absent[near[0]]!r}? Rename or remove it"
            )
    if present <= {*KEYS, "note"} and set(marks) <= set(unused):
        raise InputError("no column gives a value", "Add one such as power, material, fins or resistance")
    if unused:
        warnings.append(f"{path.name}: these columns are not used: {', '.join(unused)}")
    return heading


def units_row(cells: list[str], heading: Heading) -> Heading | None:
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
