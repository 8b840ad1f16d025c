"""CSV files in which users' text stays text."""

import csv
from collections.abc import Iterable, Sequence
from pathlib import Path


def as_text(text: str) -> str:
    """`text`, behind an apostrophe if a spreadsheet would take it for a formula.

    >>> as_text("U1"), as_text("=A1+1")
    ('U1', "'=A1+1")
    """
    return f"'{text}" if text.lstrip().startswith(tuple("=+-@")) or text.startswith(tuple("\t\r")) else text


def write_csv(path: Path, columns: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Writes UTF-8. None is an empty cell.

    Excel reads UTF-8 only after a byte-order mark, which other programs mistake for text, so a file gets one
    only if it holds more than ASCII.
    """
    cells = [[as_text(cell) if isinstance(cell, str) else cell for cell in row] for row in (columns, *rows)]
    is_ascii = all(cell.isascii() for row in cells for cell in row if isinstance(cell, str))
    with path.open("w", encoding="utf-8" if is_ascii else "utf-8-sig", errors="replace", newline="") as file:
        csv.writer(file).writerows(cells)
