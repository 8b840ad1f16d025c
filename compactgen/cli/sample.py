"""`compactgen sample`."""

from pathlib import Path

import click

from compactgen.cli.shared import json_option
from compactgen.cli.terminal import plain, print_json


@click.command("sample")
@click.option(
    "-o",
    "--output",
    type=click.Path(path_type=Path),
    default="compactgen-samples",
    show_default=True,
    metavar="DIR",
    help="Folder to write.",
)
@click.option("--force", is_flag=True, help="Overwrite copies that were edited.")
@json_option
def command(output: Path, force: bool, as_json: bool) -> None:
    """Copy out the sample models, to try or to start from.

    \b
    Example:
      compactgen sample -o models
    """
    from compactgen.output.samples import copy_samples

    files = [str(file) for file in copy_samples(output, force=force)]
    if as_json:
        print_json({"files": files})
    else:
        click.echo("\n".join(map(plain, files)))
