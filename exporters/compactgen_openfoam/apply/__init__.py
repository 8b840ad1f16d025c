"""Puts a model's blocks, drag and heat into a user's own case, and takes them out again.

The mesh and the dictionaries are read here, so nothing of OpenFOAM's, and none of the case's code, runs for that.
"""

from __future__ import annotations

from contextlib import AbstractContextManager
from dataclasses import dataclass
from pathlib import Path

from compactgen.compact import CompactModel
from compactgen.errors import InputError
from compactgen.geometry import Vector, vector
from compactgen.output.locks import locked
from compactgen_openfoam.apply import journal
from compactgen_openfoam.apply.files import CaseFiles, Change
from compactgen_openfoam.apply.plan import Placed, Way
from compactgen_openfoam.apply.planning import make_plan
from compactgen_openfoam.apply.resistances import AppliedResistance
from compactgen_openfoam.apply.running import Solved, prepare_run, solve
from compactgen_openfoam.apply.survey import survey
from compactgen_openfoam.dialects import Dialect
from compactgen_openfoam.runner import Report

__all__ = ["Applied", "AppliedBlock", "Undone", "apply", "undo"]


@dataclass(frozen=True, kw_only=True)
class AppliedBlock:
    name: str
    zone: str
    region: str
    cells: int
    captured: float  # the zone's volume over the block's
    cells_along: Vector  # its channels, across them, and from base to tips
    share: float  # of the sink that the case holds; less than 1 by symmetry or in 2-D
    way: Way
    k_e: float | None  # as read back from the case's files


@dataclass(frozen=True, kw_only=True)
class Applied:
    target: Dialect
    solver: str
    regions: list[str]
    blocks: list[AppliedBlock]
    flow_resistances: list[AppliedResistance]
    changes: list[Change]
    warnings: list[str]
    solved: Solved | None


@dataclass(frozen=True)
class Undone:
    changes: list[Change]
    warnings: list[str]


def apply(
    model: CompactModel,
    case: Path,
    *,
    target: Dialect | None = None,
    laminar: bool = False,
    heat_in_air: bool = False,
    dry_run: bool = False,
    run: bool = False,
    progress: Report | None = None,
) -> Applied:
    """Replaces whatever was applied to `case` before. If it is refused, the case stays as it is."""
    with _locked(case):
        files = CaseFiles(case)
        found = survey(files, target)
        plan = make_plan(model, files, found, laminar, heat_in_air)
        installation = prepare_run(plan) if run else None
        changes = [*(Change(name, "removes the results of the last --run") for name in files.undoing.results)]
        warnings = [*files.undoing.warnings, *plan.warnings]
        if not run and (stale := _stale_results(files, found.times)) and any(plan.walls.values()):
            warnings.append(
                f"the results in {', '.join(stale)} lack the new walls, so do not open or restart from them"
            )
        if not dry_run:
            files.commit()
        solved = solve(plan, installation, progress) if installation and not dry_run else None
    return Applied(
        target=found.dialect,
        solver=plan.solver,
        regions=[*found.fluids, *found.solids],
        blocks=[_describe(sink) for sink in plan.sinks],
        flow_resistances=plan.resistances,
        changes=[*changes, *files.changes],
        warnings=list(dict.fromkeys([*(solved.warnings if solved else []), *warnings])),
        solved=solved,
    )


def undo(case: Path, *, dry_run: bool = False) -> Undone:
    """Restores what `apply` changed, and removes the results of its run."""
    with _locked(case):
        earlier = journal.read_journal(case)
        if not earlier and not (case / journal.FOLDER).exists():
            return Undone([], ["the case holds nothing from `compactgen apply`, so nothing is undone"])
        found = journal.restoration(case, earlier or journal.Journal()) if dry_run else journal.undo(case)

    def what(content: Path | bytes | None) -> str:
        return "removes our entries" if isinstance(content, bytes) else "restores it" if content else "removes it"

    changes = [Change(name, what(content)) for name, content in sorted(found.files.items())]
    return Undone(
        changes + [Change(name, "removes the results of --run") for name in found.results], found.warnings
    )


def _locked(case: Path) -> AbstractContextManager[None]:
    if not case.is_dir():
        raise InputError("there is no such folder", "Give the folder of an OpenFOAM case", file=case)
    busy = InputError("another `compactgen apply` is at work here", "Let it end first", file=case)
    return locked(case.resolve(), busy)


def _stale_results(files: CaseFiles, amended: tuple[str, ...]) -> list[str]:
    names = {path.name for path in files.folder.iterdir() if journal.TIME.fullmatch(path.name)}
    return sorted(names - {*amended, *files.undoing.results}, key=float)


def _describe(sink: Placed) -> AppliedBlock:
    found = sink.seat.found
    return AppliedBlock(
        name=sink.seat.sink.part.name,
        zone=sink.seat.zone,
        region=sink.seat.region.name,
        cells=len(found.cells),
        captured=found.captured,
        cells_along=vector(found.counts),
        share=found.share,
        way=sink.way,
        k_e=sink.k_e,
    )
