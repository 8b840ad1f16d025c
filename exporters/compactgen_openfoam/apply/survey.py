"""What kind of case a user has: its version, solver, regions and start."""

from __future__ import annotations

import posixpath
import re
from dataclasses import dataclass

from compactgen.errors import InputError
from compactgen_openfoam.apply.files import CaseFiles
from compactgen_openfoam.apply.journal import CONTROL, TIME, decomposed, solved_since
from compactgen_openfoam.apply.settings import Settings, number, section, word
from compactgen_openfoam.dialects import Dialect, dialect_of, fork_of, is_org
from compactgen_openfoam.installation import find_openfoam

SOLE_REGION = "region0"  # OpenFOAM's name for the mesh whose files lie directly in `0`, `constant` and `system`

# How each solver, or module of openfoam.org, knows the temperature: from its thermo, as T alone, or not at all.
_ENERGY = {
    **dict.fromkeys(
        ["buoyantSimpleFoam", "buoyantPimpleFoam", "rhoSimpleFoam", "rhoPimpleFoam", "fluid"], "thermo"
    ),
    **dict.fromkeys(["chtMultiRegionSimpleFoam", "chtMultiRegionFoam"], "thermo"),
    **dict.fromkeys(["buoyantBoussinesqSimpleFoam", "buoyantBoussinesqPimpleFoam"], "boussinesq"),
    **dict.fromkeys(["simpleFoam", "pimpleFoam", "pisoFoam", "incompressibleFluid", "isothermalFluid"], "none"),
}
_NAME = re.compile(r"[A-Za-z_][\w.-]*")


@dataclass(frozen=True)
class Survey:
    dialect: Dialect
    solver: str  # the program
    energy: str  # "thermo", "boussinesq" or "none"
    fluids: tuple[str, ...]
    solids: tuple[str, ...]
    times: tuple[str, ...]  # the folders that a run may start from: the first, and the one that controlDict names
    end: float | None
    warnings: tuple[str, ...]

    @property
    def org(self) -> bool:
        return is_org(self.dialect)

    @property
    def start(self) -> str:
        return self.times[-1]

    @property
    def multi_region(self) -> bool:
        return "Multi" in self.solver


def region_path(top: str, region: str, name: str = "") -> str:
    return posixpath.normpath(posixpath.join(top, "" if region == SOLE_REGION else region, name))


def survey(files: CaseFiles, target: Dialect | None) -> Survey:
    """Refuses a case that cannot take the blocks as it is."""
    case = files.folder
    if not files.exists(CONTROL):
        raise InputError(f"it has no {CONTROL}, so it is no OpenFOAM case", "Give the case's top folder", file=case)
    if decomposed(case):
        raise InputError(
            "the case is decomposed, so the solver would not see the blocks",
            "Run reconstructPar if you need its results, remove the processor folders, apply, and decompose again",
            file=case,
        )
    control = files.settings(CONTROL)
    org = "regionSolvers" in control or "solver" in control
    solver, modules = _solver(files, control, org)
    for name, module in modules.items():
        if not _NAME.fullmatch(name):
            raise InputError(f"{name} is no name for a region", "Give each region a plain word", file=case)
        if module not in (*_ENERGY, "solid"):
            raise InputError(
                f"compactgen does not know the solver {module or 'of this case'}",
                f"Name one of {', '.join(sorted(_ENERGY))} in controlDict, or add the files of `compactgen "
                "convert`",
                file=case / CONTROL,
            )
    fluids = tuple(name for name, module in modules.items() if module != "solid")
    if not fluids:
        raise InputError("the case has no fluid region", "Give the case that holds the air", file=case)
    dialect, warnings = _dialect(files, fluids[0], org, target)
    solids = tuple(name for name in modules if name not in fluids)
    times = _times(files, control, tuple(modules))
    return Survey(
        dialect, solver, _ENERGY[modules[fluids[0]]], fluids, solids, times, number(control, "endTime"), warnings
    )


def _solver(files: CaseFiles, control: Settings, org: bool) -> tuple[str, dict[str, str]]:
    """The program, and what solves each region."""
    if "regionSolvers" in control:
        regions = section(control, "regionSolvers")
        return "foamMultiRun", {name: word(regions, name) for name in regions}
    if org:
        return "foamRun", {SOLE_REGION: word(control, "solver")}
    solver = word(control, "application")
    if not solver.startswith("chtMultiRegion"):
        return solver, {SOLE_REGION: solver}
    listed = word(files.settings("constant/regionProperties"), "regions")
    groups = re.findall(r"\b(fluid|solid)\s*\d*\s*\(([^()]*)\)", listed)
    return solver, {name: solver if kind == "fluid" else kind for kind, names in groups for name in names.split()}


def _dialect(files: CaseFiles, region: str, org: bool, target: Dialect | None) -> tuple[Dialect, tuple[str, ...]]:
    """The case's layout gives the fork. The version is the sourced one, or else that which made the mesh."""
    fork = "org" if org else "com"
    if target:
        if is_org(target) != org:
            cause = f"this is a case for openfoam.{fork}, and not for {target}"
            raise InputError(cause, "Leave --target out", file=files.folder)
        return target, ()
    found = find_openfoam()
    versions = [found.version] if found and found.sourced else []
    for name in (region_path("constant", region, "polyMesh/boundary"), CONTROL):
        banner = files.text(name)[:1000] if files.exists(name) else ""
        versions += re.findall(r"Version:\s+(v?\d{4}|\d\d?|dev)\s", banner)
    if not org and (files.exists("constant/momentumTransport") or files.exists("constant/physicalProperties")):
        remedy = "Move it to version 11 or later, where controlDict names the `solver`"
        raise InputError(
            "this is a case for an older openfoam.org than compactgen knows", remedy, file=files.folder
        )
    versions += [found.version] if found else []
    version = next((version for version in versions if fork_of(version) == fork), "12" if org else "v1912")
    dialect, warnings = dialect_of(version)
    return dialect, tuple(warnings)


def _times(files: CaseFiles, control: Settings, regions: tuple[str, ...]) -> tuple[str, ...]:
    case = files.folder
    names = (path.name for path in case.iterdir() if path.is_dir() and TIME.fullmatch(path.name))
    times = sorted((name for name in names if name not in files.undoing.results), key=float)
    if not times:
        raise InputError("there are no starting fields", "Make the folder 0, as by `cp -r 0.orig 0`", file=case)
    start = {"latestTime": times[-1], "firstTime": times[0]}.get(word(control, "startFrom", "latestTime"))
    start = start or next((name for name in times if float(name) == number(control, "startTime")), None)
    if start is None:
        cause = f"there is no folder for the startTime {word(control, 'startTime')}"
        raise InputError(cause, "Make it, as by `cp -r 0.orig 0`", file=case / CONTROL)
    if files.earlier and start in solved_since(case, files.earlier):
        remedy = "Remove those results, as by `foamListTimes -rm`, and apply again"
        raise InputError(
            f"the case starts from {start}, which was solved with the earlier blocks", remedy, file=case
        )
    for folder in (region_path(time, region, "polyMesh") for time in times for region in regions):
        if files.exists(f"{folder}/points"):
            remedy = "Put the final mesh in constant, as `snappyHexMesh -overwrite` does, and remove this one"
            raise InputError("a time folder holds a mesh of its own", remedy, file=case / folder)
    return tuple(dict.fromkeys([times[0], start]))
