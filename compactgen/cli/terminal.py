"""Printing. Users' text is never read as markup or as terminal control codes."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

import click

if TYPE_CHECKING:
    from compactgen.compact import CompactModel
    from compactgen.model import Layout

_WARNINGS = 20
_NAMES = 8


def plain(text: str) -> str:
    """`text` with its control characters spelt out."""
    return "".join(char if char.isprintable() else repr(char)[1:-1] for char in text)


def print_json(document: Any) -> None:
    """Prints dataclasses, or plain data, as one JSON document."""
    import msgspec

    click.echo(msgspec.json.format(msgspec.json.encode(document)))


def print_table(columns: Sequence[str], rows: Iterable[Sequence[object]], title: str = "") -> None:
    """Floats get four digits and None a dash."""
    from rich import box
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    table = Table(title=Text(plain(title)), title_justify="left", box=box.SIMPLE_HEAD, pad_edge=False)
    for column in columns:
        table.add_column(Text(column), overflow="fold")
    for row in rows:
        table.add_row(*(Text(_cell(value)) for value in row))
    console = Console()
    if not console.is_terminal:
        console.width = 200
    console.print(table)


def print_warnings(warnings: Iterable[str], rest: str | None = None) -> None:
    """Ranked and merged. Given the flag that shows the `rest`, it prints only the first, with few names each."""
    from compactgen.support.ranking import ranked
    from compactgen.support.wording import counted

    texts = ranked(warnings, _NAMES if rest else None)
    for warning in texts[: _WARNINGS if rest else None]:
        click.echo(f"warning: {plain(warning)}", err=True)
    if rest and len(texts) > _WARNINGS:
        click.echo(f"{counted(len(texts) - _WARNINGS, 'more warning')}; {rest} lists them.", err=True)


def print_power(model: Layout | CompactModel, as_json: bool = False) -> None:
    """The power applied and left out; beside a JSON document, on standard error."""
    from compactgen.support.wording import describe_power

    click.echo(plain(describe_power(model)), err=as_json)


def _cell(value: object) -> str:
    if value is None:
        return "-"
    return f"{value:.4g}" if isinstance(value, float) else plain(str(value))
