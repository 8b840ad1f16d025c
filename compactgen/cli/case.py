"""`compactgen case`."""

from __future__ import annotations

from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from compactgen.cli.limits import finish_with_limits, limits_option
from compactgen.cli.shared import Number, cores_option, file_argument, force_option, json_option, model_options
from compactgen.cli.targets import output_option
from compactgen.cli.terminal import plain, print_json, print_power, print_table, print_warnings

if TYPE_CHECKING:
    from compactgen.compact import CompactModel
    from compactgen.options import Options
    from compactgen_openfoam.case import Case, CaseResult

RESULTS = "results.json"
REPORT = "report.html"
ROWS = 25

refine_option = click.option(
    "--refine", type=Number(min=0.3, max=8), default=1.0, metavar="F", help="F times the cells along each axis."
)
calibrate_option = click.option(
    "--calibrate", is_flag=True, help="Tune each block in OpenFOAM to the known, or else the predicted, resistance."
)


@click.command("case")
@file_argument
@output_option
@click.option("--run", is_flag=True, help="Solve the case and write results.json and report.html.")
@click.option("--detailed", is_flag=True, help="Resolve the fins, in place of the blocks.")
@calibrate_option
@refine_option
@cores_option
@partial(model_options, block="two-temperature")
@limits_option
@force_option
@json_option
def command(
    file: Path,
    output: Path,
    run: bool,
    detailed: bool,
    calibrate: bool,
    refine: float,
    cores: int,
    options: Options,
    check_limits: bool,
    force: bool,
    as_json: bool,
) -> None:
    """Write a whole conjugate OpenFOAM case for FILE.

    It runs unedited, by --run or by its Allrun.

    \b
    Example:
      compactgen case board.xml -o board-case --run
    """
    from dataclasses import asdict, replace

    from compactgen import pipeline
    from compactgen.output.export import MODEL_FILE
    from compactgen.output.folders import check_folder, claim, output_folder
    from compactgen.output.storage import dumps
    from compactgen.support.margins import limit_warnings, model_margins
    from compactgen.support.ranking import ranked
    from compactgen_openfoam.case import Solution, describe, write_case

    if calibrate and detailed:
        raise click.UsageError("A detailed case has no blocks to calibrate.")
    if check_limits and not run:
        raise click.UsageError("--check-limits needs --run.")
    check_folder(output, force)
    model = pipeline.convert(file, options)
    model = calibrated(model, cores) if calibrate else model
    with output_folder(output, force) as staging:
        case = (
            resolved(model, staging, file, options, refine)
            if detailed
            else write_case(model, staging, refine=refine)
        )
        case = replace(case, folder=output)
        (staging / MODEL_FILE).write_bytes(dumps(model))
    # The run judges the limits itself, and needs no advice to be run.
    foreseen = ranked(limit_warnings(model_margins(model))) if run else ()
    stated = [text for text in model.warnings if text not in foreseen and not (run and "case --run" in text)]
    warnings = [*case.warnings, *stated]
    print_power(model, as_json)
    print_warnings(warnings, "--json")
    document: dict[str, Any] = {"folder": str(output), "description": describe(case), "cells": case.cells}
    if not as_json:
        click.echo(plain(f"{describe(case)} Written to {output}" + ("." if run else "; its Allrun solves it.")))
    if run:
        result = solve(case, output, cores)
        document |= asdict(result)
        warnings += result.warnings
    document |= {"checks": model.checks, "warnings": ranked(warnings)}
    if run:
        from compactgen_report.case import write_case_report

        (output / RESULTS).write_bytes(stored := dumps(document))
        claim(output, RESULTS)
        fields = Solution(case).fields(result.iterations)
        write_case_report(
            output,
            model,
            result,
            fields,
            description=describe(case),
            warnings=ranked(warnings),
            results_file=stored,
        )
        claim(output, REPORT)
    if as_json:
        print_json(document)
    elif run:
        _print_result(result, output)
    if run:
        finish_with_limits(result.margins(model), check_limits, as_json)


def resolved(model: CompactModel, folder: Path, file: Path, options: Options, refine: float) -> Case:
    """Writes the detailed case, with the bodies of a mesh as `file` has them."""
    from compactgen.readers import read
    from compactgen_openfoam.body_fitted import write_resolved_case

    return write_resolved_case(model, folder, read(file, options.units), refine=refine)


def calibrated(model: CompactModel, cores: int = 1) -> CompactModel:
    """Calibrates the blocks, and says so on standard error."""
    from compactgen.cli.progress import run_progress
    from compactgen_openfoam.calibrate import calibrate

    with run_progress() as progress:
        tuned = calibrate(model, cores=cores, progress=progress)
    for check in tuned.checks[len(model.checks) :]:
        outcome = f"{check.measured:.4g} K/W, for {check.reference:.4g} K/W from {check.reference_source}"
        click.echo(plain(f"{check.subject}: the calibrated block gives {outcome}"), err=True)
    return tuned


def solve(case: Case, output: Path, cores: int) -> CaseResult:
    """Runs a case that lies in the output folder `output`, with its progress and any new warnings."""
    from compactgen.cli.progress import run_progress
    from compactgen.output.folders import claim
    from compactgen_openfoam.case import numerics_files, run_case

    try:
        with run_progress() as progress:
            result = run_case(case, cores, progress)
    finally:
        claim(output, *((case.folder / name).relative_to(output).as_posix() for name in numerics_files(case)))
    print_warnings(warning for warning in result.warnings if warning not in case.warnings)
    return result


def _print_result(result: CaseResult, output: Path) -> None:
    from compactgen.model import ZERO_CELSIUS

    ranked = sorted(result.parts, key=lambda p: (p.heat is None, p.temperature_of == "host", -p.temperature))
    rows = [
        {
            "part": part.name,
            "T C": f"{part.temperature - ZERO_CELSIUS:.1f}",
            "of": "its spot" if part.temperature_of == "host" else part.temperature_of,
            "swing K": part.swing and f"{part.swing:.1f}",
            "margin K": None if part.margin is None else f"{part.margin:.1f}",
            "predicted C": part.predicted and f"{part.predicted - ZERO_CELSIUS:.1f}",
            "heat W": part.heat,
            "R K/W": part.resistance,
            "air m3/s": part.air_flow,
        }
        for part in (*ranked[:ROWS], *result.boards)
    ]
    columns = [column for column in rows[0] if any(row[column] is not None for row in rows)]
    print_table(columns, ([row[column] for column in columns] for row in rows))
    if len(ranked) > ROWS:
        click.echo(f"{len(ranked) - ROWS} more parts are in {RESULTS}.")
    for device in result.devices:
        click.echo(plain(f"Air through {device.name}: {device.air_flow:.4g} m3/s"))
    if result.pressure_drop is not None:
        click.echo(f"Pressure drop: {result.pressure_drop:.4g} Pa")
    if result.radiated is not None:
        click.echo(f"Radiated away: {result.radiated:.3g} W")
    click.echo(f"Energy balance: off by {abs(result.imbalance):.2%}")
    effort = f"Settled in {result.iterations} iterations and {result.seconds:.3g} s of CPU"
    click.echo(plain(f"{effort}. The fields, {RESULTS} and {REPORT} are in {output}"))
