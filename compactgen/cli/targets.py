"""The options that choose what is written."""

import os
import re
from pathlib import Path

import click

output_option = click.option(
    "-o", "--output", type=click.Path(path_type=Path), required=True, metavar="DIR", help="Folder to write."
)
report_option = click.option("--report/--no-report", default=True, help="Write or skip the HTML report.")


def default_target() -> str:
    """The dialect of the OpenFOAM that this shell has sourced, or else that of Debian's. Starts no process."""
    from compactgen.output.export import DEFAULT_TARGET
    from compactgen_openfoam.installation import find_openfoam

    found = find_openfoam() if os.environ.get("WM_PROJECT_VERSION") else None
    if found is None:
        return DEFAULT_TARGET
    number = re.search(r"\d+", found.version)
    if found.fork == "org":
        return "org-11" if number and int(number[0]) < 12 else "org-12"
    return "com-v2312" if number and int(number[0]) >= 2312 else DEFAULT_TARGET


target_option = click.option(
    "--target",
    metavar="NAME",
    callback=lambda _context, _option, name: name or default_target(),
    help="com-v1912, com-v2312, org-11, org-12 or another package's exporter. By default, what suits the "
    "OpenFOAM that is sourced, or else com-v1912.",
)
