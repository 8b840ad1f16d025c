"""Finds OpenFOAM: the installation that the user has sourced, or else Debian's."""

import os
import re
import shutil
import subprocess
from dataclasses import dataclass
from pathlib import Path

from compactgen.errors import CompactgenError
from compactgen_openfoam.dialects import Fork, fork_of

INSTALL_MESSAGE = (
    "OpenFOAM was not found. Install it with `sudo apt-get install openfoam` (Debian, Ubuntu) or from "
    "https://www.openfoam.com/download, or source the etc/bashrc of an installation that you have."
)


@dataclass(frozen=True)
class Installation:
    project_dir: Path  # holds etc/controlDict
    programs: Path  # holds blockMesh
    sourced: bool  # False for Debian's package
    fork: Fork
    version: str  # "v1912" or "12"; "unknown" where the installation does not say

    def environment(self) -> dict[str, str]:
        """The variables with which its programs run."""
        return os.environ | {"WM_PROJECT_DIR": str(self.project_dir)}

    def __str__(self) -> str:
        return (
            f"openfoam.{self.fork} {self.version} ({'sourced' if self.sourced else 'Debian'}, {self.project_dir})"
        )


def find_openfoam() -> Installation | None:
    """The installation whose `blockMesh` is first on the path. A sourced WM_PROJECT_DIR wins over Debian's."""
    if not (found := shutil.which("blockMesh")):
        return None
    program = Path(found).resolve()
    debian = program.parents[1] / "share" / "openfoam"
    stated = os.environ.get("WM_PROJECT_DIR")
    for folder in (Path(stated), debian) if stated else (debian,):
        if (folder / "etc" / "controlDict").is_file():
            sourced = folder.resolve() != debian
            version = (sourced and os.environ.get("WM_PROJECT_VERSION")) or _ask_version(program, folder)
            return Installation(folder, program.parent, sourced, fork_of(version), version)
    return None


def require_openfoam(case: Path) -> Installation:
    """An installation that can run the generated `case`, or an error that says how to get one."""
    written = f"The case is written in {case}; its Allrun script runs it."
    installation = find_openfoam()
    if installation is None:
        raise CompactgenError(f"{INSTALL_MESSAGE} {written}")
    if installation.fork == "org":
        raise CompactgenError(
            f"Whole cases need the solvers of openfoam.com, and this shell has {installation}. Source an "
            f"openfoam.com release, or use a fresh shell after `sudo apt-get install openfoam`. {written}"
        )
    return installation


def _ask_version(program: Path, project_dir: Path) -> str:
    environment = os.environ | {"WM_PROJECT_DIR": str(project_dir)}
    try:
        answer = subprocess.run([program, "-help"], env=environment, capture_output=True, timeout=60).stdout
    except (OSError, subprocess.TimeoutExpired):
        return "unknown"
    if release := re.search(rb"Using: .*?(\d{4})", answer):
        return f"v{release[1].decode()}"
    release = re.search(rb"Using: OpenFOAM-([\w.]+)", answer)
    return release[1].decode() if release else "unknown"
