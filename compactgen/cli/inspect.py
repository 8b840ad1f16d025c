"""`compactgen inspect`."""

from pathlib import Path

import click

from compactgen.cli.shared import file_argument, json_option, model_options
from compactgen.cli.terminal import print_json, print_warnings
from compactgen.options import Options


@click.command("inspect")
@file_argument
@model_options
@click.option("--all", "all_parts", is_flag=True, help="List every part and warning of a large model.")
@json_option
def command(file: Path, options: Options, all_parts: bool, as_json: bool) -> None:
    """Show the shapes and fins that are recognised in FILE.

    \b
    Example:
      compactgen inspect sink.stl --units mm
    """
    from compactgen import pipeline
    from compactgen.cli.parts import print_recognised
    from compactgen.compact import FORMAT_VERSION
    from compactgen.model import Layout, shared_fields

    layout = pipeline.inspect(file, options)
    if as_json:
        print_warnings(layout.warnings)
        print_json({"format_version": FORMAT_VERSION, **shared_fields(layout, Layout)})
    else:
        print_recognised(layout, all_parts)
