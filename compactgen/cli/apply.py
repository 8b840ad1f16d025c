"""`compactgen apply`."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING, Any, get_args

import click

from compactgen.cli.shared import json_option, model_options
from compactgen.cli.terminal import plain, print_json, print_power, print_table, print_warnings
from compactgen.errors import InputError
from compactgen.options import Options
from compactgen_openfoam.dialects import Dialect

if TYPE_CHECKING:
    from compactgen.compact import CompactModel
    from compactgen_openfoam.apply import Applied
    from compactgen_openfoam.apply.running import Solved


@click.command("apply")
@click.argument("paths", nargs=-1, type=click.Path(path_type=Path), metavar="FILE CASE")
@click.option("--dry-run", is_flag=True, help="Check everything and list the changes, but make none.")
@click.option("--undo", is_flag=True, help="Put CASE back as it was. Takes no FILE.")
@click.option("--run", is_flag=True, help="Solve the case, and print each sink's temperature.")
@click.option("--laminar", is_flag=True, help="Make a turbulent case laminar, as k_e needs.")
@click.option("--heat-in-air", is_flag=True, help="Add only drag and heat; this gives no sink's temperature.")
@click.option("--target", type=click.Choice(get_args(Dialect)), help="By default, what suits the case.")
@model_options
@json_option
def command(paths: tuple[Path, ...], undo: bool, options: Options, as_json: bool, **choices: Any) -> None:
    """Put the heat sinks of FILE into your own OpenFOAM case.

    FILE is a model or a compact.json, in the coordinates of the mesh. CASE is meshed and ready to solve. It gets
    zones, walls, drag and heat beside its own entries, fitted to its cells. Applying again replaces them.

    \b
    Example:
      compactgen apply sink.xml my-case --run
      compactgen apply --undo my-case
    """
    if len(paths) != 2 - undo:
        raise click.UsageError("--undo takes the case alone." if undo else "Give a FILE and then a CASE.")
    if undo and choices["run"]:
        raise click.UsageError("--undo and --run exclude each other.")
    if undo:
        _undo(paths[0], choices["dry_run"], as_json)
    else:
        _apply(_model(paths[0], options), paths[1], as_json, choices)


def _model(file: Path, options: Options) -> CompactModel:
    from compactgen import pipeline
    from compactgen.output.export import MODEL_FILE
    from compactgen.output.storage import load_compact

    file = file / MODEL_FILE if (file / MODEL_FILE).is_file() else file
    if file.suffix.lower() != ".json":
        return pipeline.convert(file, options)
    model = load_compact(file)
    kinds = {part.block.model for part in model.parts if part.block} or {options.block}
    if options not in (Options(), *(Options(block=kind) for kind in kinds)):
        remedy = "Give the model that it was converted from, or leave those options out"
        raise InputError("its blocks are made already, so options cannot change them", remedy, file=file)
    return model


def _apply(model: CompactModel, case: Path, as_json: bool, choices: dict[str, Any]) -> None:
    import contextlib
    from dataclasses import asdict

    from compactgen.cli.progress import run_progress
    from compactgen.support.ranking import ranked
    from compactgen_openfoam.apply import apply
    from compactgen_openfoam.properties.note import own_warnings

    with run_progress() if choices["run"] else contextlib.nullcontext() as progress:
        applied = apply(model, case, progress=progress, **choices)
    stored = own_warnings(model)
    print_warnings(applied.warnings)
    print_warnings(stored, "--json")
    print_power(model, as_json)
    if as_json:
        document = {"case": str(case), "dry_run": choices["dry_run"], **asdict(applied)}
        solved = document.pop("solved") or {}
        print_json(document | solved | {"warnings": [*applied.warnings, *ranked(stored)]})
        return
    _print_blocks(applied)
    if choices["dry_run"]:
        print_table(["file", "change"], ((change.file, change.what) for change in applied.changes))
        click.echo(plain(f"Nothing was changed in {case}, a case for {applied.solver} ({applied.target})."))
        return
    then = "" if applied.solved else f" Solve it with {applied.solver}."
    click.echo(
        plain(f"Changed {len(applied.changes)} files in {case} ({applied.target}); --undo restores them.{then}")
    )
    if applied.solved:
        _print_solved(applied.solved)


def _print_blocks(applied: Applied) -> None:
    rows: list[tuple[object, ...]] = [
        (
            block.name,
            block.zone,
            block.cells,
            " x ".join(f"{count:.0f}" for count in block.cells_along),
            f"{block.captured:.0%}",
            f"k_e {block.k_e:.3g} W/(m K)" if block.k_e else block.way,
        )
        for block in applied.blocks
    ]
    rows += [
        (one.name, one.zone, one.cells, None, f"{one.captured:.0%}", "drag") for one in applied.flow_resistances
    ]
    if rows:
        print_table(["part", "zone", "cells", "along its sides", "captured", "as"], rows)


def _print_solved(solved: Solved) -> None:
    from compactgen.model import ZERO_CELSIUS

    def celsius(kelvin: float | None) -> str | None:
        return None if kelvin is None else f"{kelvin - ZERO_CELSIUS:.1f}"

    rows = [
        (part.name, celsius(part.temperature), part.temperature_of, celsius(part.predicted), part.air_flow)
        for part in solved.parts
    ]
    if rows:
        print_table(["sink", "T C", "of", "predicted base C", "air m3/s"], rows)
        click.echo(f"{'Settled' if solved.settled else 'NOT SETTLED'} after {solved.iterations} steps.")
    click.echo(plain(f"The solver's log is {solved.log}"))


def _undo(case: Path, dry_run: bool, as_json: bool) -> None:
    from dataclasses import asdict

    from compactgen_openfoam.apply import undo

    undone = undo(case, dry_run=dry_run)
    print_warnings(undone.warnings)
    if as_json:
        print_json({"case": str(case), "dry_run": dry_run, **asdict(undone)})
    elif dry_run:
        print_table(["file", "change"], ((change.file, change.what) for change in undone.changes))
    elif undone.changes:
        click.echo(plain(f"Put {len(undone.changes)} files and folders of {case} back as they were."))
