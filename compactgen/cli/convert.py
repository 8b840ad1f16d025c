"""`compactgen convert`."""

from pathlib import Path

import click

from compactgen.cli.case import calibrate_option, calibrated
from compactgen.cli.limits import finish_with_limits, limits_option
from compactgen.cli.shared import file_argument, force_option, json_option, model_options
from compactgen.cli.targets import output_option, report_option, target_option
from compactgen.cli.terminal import plain, print_json, print_power, print_warnings
from compactgen.options import Options


@click.command("convert")
@file_argument
@output_option
@model_options
@calibrate_option
@target_option
@report_option
@click.option("--all", "all_parts", is_flag=True, help="List every part and warning of a large model.")
@limits_option
@force_option
@json_option
def command(
    file: Path,
    output: Path,
    options: Options,
    calibrate: bool,
    target: str,
    report: bool,
    all_parts: bool,
    check_limits: bool,
    force: bool,
    as_json: bool,
) -> None:
    """Write porous blocks for the heat sinks in FILE.

    FILE is a mesh, STEP, board XML, ECXML, FloXML or IDF. DIR gets compact.json, the OpenFOAM files with a
    note on how to include them, report.html, and the blocks as VTU and CSV.

    \b
    Example:
      compactgen convert sink.stl --units mm --power 10 -o out
    """
    from compactgen import pipeline
    from compactgen.cli.parts import print_converted
    from compactgen.output.export import Outputs
    from compactgen.output.folders import output_folder
    from compactgen.support.margins import model_margins

    outputs = Outputs(target, report)
    with output_folder(output, force) as staging:
        model = pipeline.convert(file, options)
        model = outputs.write(calibrated(model) if calibrate else model, staging)
        written = sorted(path.name + "/" * path.is_dir() for path in staging.iterdir())
    if as_json:
        print_power(model, as_json)
        print_warnings(model.warnings)
        print_json(model)
    else:
        print_converted(model, all_parts)
        click.echo(plain(f"Wrote for {target} in {output}: {', '.join(written)}"))
    finish_with_limits(model_margins(model), check_limits, as_json)
