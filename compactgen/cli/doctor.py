"""`compactgen doctor`."""

import sys

import click

from compactgen.cli.shared import json_option
from compactgen.cli.targets import default_target
from compactgen.cli.terminal import print_json, print_table

# Each extra's distribution, and what it adds.
EXTRAS = {
    "step": ("cascadio", "STEP files"),
    "cluster": ("distributed", "batch --scheduler"),
    "fluids": ("CoolProp", "other fluids"),
    "hdf5": ("h5py", "XDMF, MED, CGNS and H5M meshes"),
}


@click.command("doctor")
@json_option
def command(as_json: bool) -> None:
    """Say which OpenFOAM, extras and exporters were found.

    \b
    Example:
      compactgen doctor
    """
    import shutil

    from compactgen.output.export import exporters
    from compactgen_openfoam.installation import INSTALL_MESSAGE, find_openfoam

    found, mpirun, target = find_openfoam(), shutil.which("mpirun"), default_target()
    version, python = _version("compactgen"), sys.version.split()[0]
    extras = {extra: _version(distribution) for extra, (distribution, _) in EXTRAS.items()}
    if as_json:
        openfoam = found and {"fork": found.fork, "version": found.version, "path": str(found.project_dir)}
        tools = {"openfoam": openfoam, "mpirun": mpirun, "extras": extras}
        print_json(
            {"version": version, "python": python, **tools, "exporters": list(exporters()), "target": target}
        )
        return
    rows = [
        ("compactgen", f"{version} on Python {python}"),
        ("OpenFOAM", str(found) if found else f"{INSTALL_MESSAGE} Only running a case needs it."),
        ("MPI", mpirun or "not found; only --cores needs it"),
    ]
    for extra, (distribution, purpose) in EXTRAS.items():
        missing = f"not found; for {purpose}: pip install {distribution}"
        rows.append((f"extra {extra}", f"{distribution} {extras[extra]}" if extras[extra] else missing))
    print_table(["what", "found"], [*rows, ("exporters", ", ".join(exporters())), ("default target", target)])


def _version(distribution: str) -> str | None:
    from importlib.metadata import PackageNotFoundError, version

    try:
        return version(distribution)
    except PackageNotFoundError:
        return None
