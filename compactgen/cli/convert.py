"""`compactgen convert`."""

from pathlib import Path

import click

from compactgen.cli.shared import file_argument, force_option, json_option, model_options
from compactgen.cli.terminal import print_json, print_warnings
from compactgen.options import Options


@click.command("convert")
@file_argument
@click.option(
    "-o", "--output", type=click.Path(path_type=Path), required=True, metavar="DIR", help="Where to write."
)
@model_options
@force_option
@json_option
def command(file: Path, output: Path, options: Options, force: bool, as_json: bool) -> None:
    """Write porous blocks for the heat sinks in FILE.

    \b
    Example:
      compactgen convert sink.stl --units mm --power 10 -o out
    """
    from compactgen import pipeline, storage
    from compactgen.output import output_folder

    with output_folder(output, force) as folder:
        model = pipeline.convert(file, options)
        (folder / "compact.json").write_bytes(storage.dumps(model))
    print_warnings(model.warnings)
    if as_json:
        print_json(model)
