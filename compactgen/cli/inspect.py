"""`compactgen inspect`."""

from pathlib import Path

import click

from compactgen.cli.shared import file_argument, json_option, model_options
from compactgen.cli.terminal import plain, print_json, print_power, print_warnings
from compactgen.options import Options


@click.command("inspect")
@file_argument
@model_options
@click.option(
    "--write-parts",
    "table",
    type=click.Path(dir_okay=False, path_type=Path),
    metavar="TABLE.csv",
    help="Write a table of the parts, to fill in and give to --parts.",
)
@click.option("--force", is_flag=True, help="Overwrite that table.")
@click.option("--all", "all_parts", is_flag=True, help="List every part and warning of a large model.")
@json_option
def command(file: Path, options: Options, table: Path | None, force: bool, all_parts: bool, as_json: bool) -> None:
    """Show the shapes and fins that are recognised in FILE.

    \b
    Example:
      compactgen inspect sink.stl --units mm
      compactgen inspect board.emn --write-parts parts.csv
    """
    from compactgen import pipeline
    from compactgen.cli.parts import print_recognised
    from compactgen.compact import FORMAT_VERSION
    from compactgen.model import Layout, shared_fields
    from compactgen.output.folders import output_file
    from compactgen.readers.table import write_table

    layout = pipeline.inspect(file, options)
    if table:
        with output_file(table, force) as draft:
            write_table(layout, draft)
        click.echo(plain(f"Wrote {table}; fill it in and pass it with --parts."), err=True)
    if as_json:
        print_power(layout, as_json)
        print_warnings(layout.warnings)
        print_json({"format_version": FORMAT_VERSION, **shared_fields(layout, Layout)})
    else:
        print_recognised(layout, all_parts)
