"""`compactgen verify block`."""

from pathlib import Path

import click

from compactgen.cli.case import calibrate_option, calibrated, refine_option, resolved, solve
from compactgen.cli.shared import file_argument, model_options
from compactgen.cli.terminal import print_power, print_warnings
from compactgen.cli.verify_shared import PLOT, Verification, percent, verification_options
from compactgen.options import Options

COARSE = 0.7  # of the cells along each axis


@click.command("block")
@file_argument
@calibrate_option
@refine_option
@model_options
@verification_options("block", tolerance=10)
def command(file: Path, calibrate: bool, refine: float, options: Options, check: Verification) -> None:
    """Check the blocks of FILE against its resolved fins.

    Runs the compact and the detailed case. Fails if a sink's resistance, the air flow through it or the pressure
    drop differs by more than the tolerance.

    \b
    Example:
      compactgen verify block sink.stl --units mm --power 10
    """
    from dataclasses import replace

    from compactgen import pipeline
    from compactgen.errors import InputError
    from compactgen.output.export import MODEL_FILE, exporters
    from compactgen.output.folders import check_folder, claim, output_folder
    from compactgen.output.storage import dumps
    from compactgen_openfoam.case import write_case
    from compactgen_openfoam.case.comparison import compare, plot_comparison

    check_folder(check.output, check.force)
    model = pipeline.convert(file, options)
    if not any(part.block for part in model.parts):
        raise InputError("it has no heat sink, so there is no block to check", file=file)
    model = calibrated(model, check.cores) if calibrate else model
    refine *= COARSE if check.coarse else 1
    with output_folder(check.output, check.force) as staging:
        cases = {
            "compact": write_case(model, staging / "compact", refine=refine),
            "detailed": resolved(model, staging / "detailed", file, options, refine),
        }
    warnings = list(dict.fromkeys([*cases["compact"].warnings, *cases["detailed"].warnings, *model.warnings]))
    print_warnings(warnings, "--json")
    print_power(model, check.as_json)
    compact, detailed = (
        solve(replace(case, folder=check.output / name), check.output, check.cores) for name, case in cases.items()
    )
    checks = compare(model, compact, detailed, check.tolerance / 100)
    warnings = list(dict.fromkeys([*warnings, *compact.warnings, *detailed.warnings]))
    model = replace(model, checks=(*model.checks, *checks), warnings=tuple(warnings))
    plot_comparison(check.output / PLOT, checks, compact, detailed)
    (check.output / MODEL_FILE).write_bytes(dumps(model))
    exporters()["report"].load()(model, check.output)
    claim(check.output, PLOT, MODEL_FILE, "report.html")
    check.table(
        ["", "compact", "detailed", "difference %"],
        [
            *((f"{c.subject}: {c.quantity}, {c.unit}", c.measured, c.reference, percent(c.error)) for c in checks),
            ("cells", compact.cells, detailed.cells, None),
            ("solver CPU, s", compact.seconds, detailed.seconds, None),
            ("iterations", compact.iterations, detailed.iterations, None),
            ("energy imbalance %", percent(compact.imbalance), percent(detailed.imbalance), None),
        ],
        "The blocks against the resolved fins",
    )
    worst = max(checks, key=lambda found: abs(found.error))
    document = {"compact": compact, "detailed": detailed, "checks": model.checks, "warnings": warnings}
    check.conclude(f"the largest difference, in the {worst.quantity},", worst.error, document)
