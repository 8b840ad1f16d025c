"""The options that choose what is written."""

import os
from pathlib import Path

import click

from compactgen.cli.terminal import print_warnings

output_option = click.option(
    "-o", "--output", type=click.Path(path_type=Path), required=True, metavar="DIR", help="Folder to write."
)
report_option = click.option("--report/--no-report", default=True, help="Write or skip the HTML report.")


def default_target() -> str:
    """The dialect of the OpenFOAM that this shell has sourced, or else that of Debian's. Starts no process."""
    from compactgen.output.export import DEFAULT_TARGET
    from compactgen_openfoam.dialects import dialect_of
    from compactgen_openfoam.installation import find_openfoam

    found = find_openfoam() if os.environ.get("WM_PROJECT_VERSION") else None
    if found is None:
        return DEFAULT_TARGET
    dialect, warnings = dialect_of(found.version)
    print_warnings(warnings)
    return dialect


target_option = click.option(
    "--target",
    metavar="NAME",
    callback=lambda _context, _option, name: name or default_target(),
    help="com-v1912, com-v2312, org-11 to org-14, or another package's exporter. By default, what suits the "
    "OpenFOAM that is sourced, or else com-v1912.",
)
