"""`compactgen batch`."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

import click

from compactgen.cli.limits import limits_option
from compactgen.cli.shared import force_option, json_option, model_options
from compactgen.cli.targets import output_option, report_option, target_option
from compactgen.cli.terminal import plain, print_json, print_table, print_warnings
from compactgen.options import Options

if TYPE_CHECKING:
    from compactgen.batch.summary import Item, Summary

ROWS = 30


@click.command("batch")
@click.argument(
    "paths", nargs=-1, required=True, type=click.Path(path_type=Path, readable=False), metavar="FILE_OR_DIR..."
)
@output_option
@model_options
@target_option
@report_option
@click.option(
    "-j", "--jobs", type=click.IntRange(min=1), metavar="N", help="Processes to use; by default one a core."
)
@click.option("--scheduler", metavar="ADDRESS", help="Run on this Dask cluster, which must see the same files.")
@limits_option
@force_option
@json_option
def command(
    paths: tuple[Path, ...],
    output: Path,
    options: Options,
    target: str,
    report: bool,
    jobs: int | None,
    scheduler: str | None,
    check_limits: bool,
    force: bool,
    as_json: bool,
) -> None:
    """Convert many files, or all the models in folders.

    DIR gets a folder for each model, and a summary as CSV, JSON and HTML. A bad file fails alone, and makes
    the exit status 1. Running it again redoes only what is missing or changed.

    \b
    Example:
      compactgen batch boards/ extra.ecxml -o out
    """
    from compactgen.batch.run import convert_batch
    from compactgen.support.wording import lost_power

    with _progress() as progress:
        summary = convert_batch(
            paths,
            output,
            options,
            target=target,
            report=report,
            force=force,
            jobs=jobs,
            scheduler=scheduler,
            progress=progress,
        )
    if as_json:
        print_json(summary)
    else:
        _print_summary(summary, output)
    for item in summary.failed:
        click.echo(plain(f"failed: {item.error}"), err=True)
    print_warnings(
        lost_power(item.file, item.power_left_out, "its compact.json says why")
        for item in summary.items
        if item.power_left_out
    )
    if check_limits:
        _check_limits([item for item in summary.items if item.folder])
    if summary.failed:
        raise SystemExit(1)


def _check_limits(items: list[Item]) -> None:
    from compactgen.support.wording import listed

    if unchecked := [item.file for item in items if item.margin is None]:
        print_warnings([f"{listed(unchecked)}: no solid states a max-temperature, so nothing is checked"])
    if over := [f"{item.margin_of} in {item.file}" for item in items if item.margin and item.margin < 0]:
        raise click.ClickException(plain(f"the max-temperature is exceeded by {listed(over)}"))


@contextmanager
def _progress() -> Iterator[Callable[[Item, int], None]]:
    """On standard error: a bar in a terminal, and a line for each tenth in a log."""
    from rich.console import Console
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeRemainingColumn

    console = Console(stderr=True)
    columns = ("Converting", BarColumn(), MofNCompleteColumn(), TimeRemainingColumn())
    with Progress(*columns, console=console, transient=True, disable=not console.is_terminal) as bar:
        task = bar.add_task("", total=None)

        def advance(_item: Item, total: int) -> None:
            bar.update(task, total=total, advance=1)
            done = int(bar.tasks[0].completed)
            if not console.is_terminal and 10 * done // total > 10 * (done - 1) // total:
                click.echo(f"{done}/{total} done", err=True)

        yield advance


def _print_summary(summary: Summary, output: Path) -> None:
    from collections import Counter

    from compactgen.model import ZERO_CELSIUS
    from compactgen.support.wording import counted, listed

    done = sorted((item for item in summary.items if item.folder), key=lambda item: -(item.temperature or 0))
    limited = any(item.margin is not None for item in done)
    rows = [
        (
            *(Path(item.file).name, item.folder, item.status, item.parts, item.sinks, item.power, item.hottest),
            item.temperature and f"{item.temperature - ZERO_CELSIUS:.1f}",
            *([None if item.margin is None else f"{item.margin:.1f}"] if limited else []),
            item.warnings or None,
        )
        for item in done[:ROWS]
    ]
    if rows:
        title = f"The {ROWS} hottest of {len(done)} models" if len(done) > ROWS else ""
        columns = ["file", "folder", "status", "parts", "sinks", "power W", "hottest", "T C"]
        print_table([*columns, *["margin K"] * limited, "warnings"], rows, title)
    if summary.ignored:
        names = listed(summary.ignored, most=5)
        click.echo(plain(f"Passed over {counted(len(summary.ignored), 'other file')}: {names}"))
    counts = Counter(item.status for item in summary.items)
    totals = ", ".join(f"{counts[status]} {status}" for status in ("converted", "unchanged", "failed"))
    click.echo(plain(f"{totals}. The summary is in {output}."))
