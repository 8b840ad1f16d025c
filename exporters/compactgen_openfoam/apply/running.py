"""Solves a user's case until its sinks' temperatures have settled."""

from __future__ import annotations

import contextlib
import re
import shutil
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from compactgen.errors import CompactgenError, InputError
from compactgen.geometry import dot
from compactgen_openfoam.apply import conductivity, journal
from compactgen_openfoam.apply.monitors import add_functions, function_entry
from compactgen_openfoam.apply.plan import Placed, Plan
from compactgen_openfoam.apply.settings import section
from compactgen_openfoam.convergence import Criteria, change_to_come
from compactgen_openfoam.installation import INSTALL_MESSAGE, Installation, find_openfoam
from compactgen_openfoam.runner import DIVERGED, Progress, Report, RunError, supervised

STOP_FILE = "compactgen-stop"

_SETTLED = Criteria(tolerance=2e-3, window=20)
_CODE = re.compile(r"#(codeStream|calc|codeBlock|codeDict)\b|\btype\s+\"?(coded\w*|\w+Coded\w*|systemCall)\b")


@dataclass(frozen=True, kw_only=True)
class SolvedSink:
    name: str
    temperature: float | None
    temperature_of: str | None  # "base", or "air" where only the air in its block is known
    predicted: float
    air_temperature: float | None  # the mean in its block
    air_flow: float  # m3/s; the net flow along its channels, for the whole sink
    k_e: float | None  # as the solver applied it


@dataclass(frozen=True, kw_only=True)
class Solved:
    parts: list[SolvedSink]
    iterations: int
    settled: bool
    log: str
    warnings: list[str]


def prepare_run(plan: Plan) -> Installation:
    """Refuses what cannot be run, before anything is written, and plans the way to stop the solver."""
    files, survey, found = plan.files, plan.survey, find_openfoam()
    if found is None:
        raise CompactgenError(f"{INSTALL_MESSAGE} Without --run, the case is changed and not solved.")
    if (found.fork == "org") != survey.org or not shutil.which(plan.solver):
        raise CompactgenError(
            f"This shell has {found}, which lacks {plan.solver}. Source the OpenFOAM of this case."
        )
    if survey.end is not None and survey.end <= float(survey.start):
        cause = f"the case starts at {survey.start}, and has reached its endTime"
        raise InputError(cause, "Raise endTime, or remove the results", file=files.folder / journal.CONTROL)
    for top in ("system", "constant", survey.start):
        paths = (path.relative_to(files.folder) for path in sorted((files.folder / top).rglob("*")))
        for name in (
            str(path).removesuffix(".gz") for path in paths if not {"polyMesh", "triSurface"} & {*path.parts}
        ):
            if files.exists(name) and not name.endswith(".orig") and (code := _CODE.search(files.text(name))):
                remedy = (
                    f"Apply without --run, and start {plan.solver} yourself; postProcessing then has the "
                    "temperatures"
                )
                raise InputError(
                    f"compactgen runs no case's own code ({code[0]})", remedy, file=files.folder / name
                )
    if _stops_when_settled(plan):
        for fluid in plan.fluids:
            limits = section(fluid.settings("system", "fvSolution"), "SIMPLE", "residualControl")
            never = {key: 0 for key, limit in limits.items() if isinstance(limit, str)}
            purpose = "lets the run go on until the sinks have settled"
            files.put(fluid.path("system", "fvSolution"), ("SIMPLE", "residualControl"), never, purpose)
        stop = function_entry(plan.fluids[0], "stopAtFile" if survey.org else "abort", "utility")
        stop |= {"file": f'"$FOAM_CASE/{STOP_FILE}"', "action": "writeNow"}
        add_functions(files, survey, {"compactgenStop": stop}, "lets --run end the solver")
    return found


def solve(plan: Plan, installation: Installation, progress: Report | None) -> Solved:
    case, log = plan.files.folder.absolute(), plan.files.folder / "log.compactgen"
    with journal.recording_results(case, float(plan.survey.start)) as set_aside, contextlib.ExitStack() as stack:
        stack.callback((case / STOP_FILE).unlink, missing_ok=True)
        folder = case
        if re.search(r"[^\w./-]", str(case), re.ASCII):  # OpenFOAM refuses such a path, but not a link to it
            (folder := Path(stack.enter_context(tempfile.TemporaryDirectory())) / "case").symlink_to(case)
        log.unlink(missing_ok=True)
        environment = installation.environment() | {"PWD": str(folder)}
        process = stack.enter_context(supervised([plan.solver], folder, environment, log))
        settled = False
        while process.poll() is None:
            with contextlib.suppress(subprocess.TimeoutExpired):
                process.wait(0.25)
            steps, rises = _rises(plan)
            if not settled and _stops_when_settled(plan) and (settled := _drift(rises) <= _SETTLED.tolerance):
                (case / STOP_FILE).touch()
            if progress:
                progress(Progress(case, f"{plan.solver}, iteration {steps}", steps))
        steps, rises = _rises(plan)
        if process.returncode or not all(np.isfinite(series).all() for series in rises):
            raise _failure(plan, log, steps)
    if plan.sinks and not steps:
        raise RunError(f"{plan.solver} recorded no temperatures", log)
    warnings = [f"the earlier results in {', '.join(set_aside)} are set aside; --undo brings them back"] * bool(
        set_aside
    )
    if not (settled := settled or _drift(rises) <= 5 * _SETTLED.tolerance):
        swing = max(float(np.ptp(series[-max(steps // 4, 2) :])) for series in rises)
        warnings.append(
            f"the sinks had not settled after {steps} steps, and moved by {swing:.2g} "
            f"{'m/s' if plan.survey.energy == 'none' else 'K'} in the last quarter of them; raise endTime, and see "
            "that the heat has a way out of the case and that the flow is steady"
        )
    times = [path.name for path in case.iterdir() if journal.TIME.fullmatch(path.name)]
    last = max(times, key=float)
    parts = [_result(sink, case, last if float(last) > float(plan.survey.start) else None) for sink in plan.sinks]
    for sink, part in zip(plan.sinks, parts, strict=True):
        rated, blown = sink.seat.sink.part.air_flow, sink.seat.sink.part.air_velocity
        ratio = part.air_flow / rated if rated and sink.way == "k_e" else 1.0
        # A level sink in still air, or one blown on its tips, has no net flow along its channels.
        if ratio > 1.5 or (ratio < 0.67 and blown and _blows_along(plan, sink)):
            warnings.append(
                f"{part.name}: {ratio:.0%} of the air that its block was made for passes it, and k_e "
                "holds only near that; give this case's air with --velocity and --flow, or use --block "
                "two-temperature"
            )
    return Solved(parts=parts, iterations=steps, settled=settled, log=str(log), warnings=warnings)


def _blows_along(plan: Plan, sink: Placed) -> bool:
    return abs(dot(plan.contents.model.conditions.flow or (0, 0, 0), sink.seat.sink.block.box.axes[0])) > 0.9


def _stops_when_settled(plan: Plan) -> bool:
    return bool(plan.sinks) and all(fluid.steady for fluid in plan.fluids)


def _rises(plan: Plan) -> tuple[int, list[np.ndarray]]:
    """The steps so far, and the series that must settle: temperatures above the start, or else the air's speed."""
    series = []
    for sink in plan.sinks:
        histories = [probe.history(plan.files.folder) for probe in (sink.base, sink.within) if probe]
        if sink.way == "drag only":
            series.append(np.linalg.norm(histories[0], axis=1))
        else:
            series += [history[:, -1] - sink.start for history in histories]
    return min(map(len, series), default=0), series


def _drift(rises: list[np.ndarray]) -> float:
    with np.errstate(all="ignore"):
        return max((change_to_come(series, _SETTLED) for series in rises), default=0.0)


def _result(sink: Placed, case: Path, time: str | None) -> SolvedSink:
    seat, shape = sink.seat, sink.seat.sink.load.in_air
    within = sink.within.history(case)[-1] if sink.within else np.zeros(3)
    air = float(within[3]) if len(within) > 3 else None
    section = seat.found.sections[0] * shape.volume / shape.box.size[0]
    return SolvedSink(
        name=seat.sink.part.name,
        temperature=float(sink.base.history(case)[-1, 0]) if sink.base else air,
        temperature_of="base" if sink.base else "air" if air else None,
        predicted=seat.sink.part.temperature,
        air_temperature=air,
        air_flow=float(abs(within[:3] @ shape.box.axes[0]) * section),
        k_e=conductivity.check_solved(seat, sink.air, time) if time and sink.way == "k_e" else None,
    )


def _failure(plan: Plan, log: Path, steps: int) -> RunError:
    """The warnings go with it, as they may hold the cause."""
    text = log.read_text(errors="replace")[-20_000:]
    fatal = re.search(r"FOAM FATAL (?:IO )?ERROR[^\n]*\n\s*([^\n]+)", text)
    what = f"failed: {fatal[1].strip()}" if fatal else "failed"
    what = f"diverged after {steps} steps" if re.search(DIVERGED, text) or (steps and not fatal) else what
    notes = "".join(f"\nwarning: {warning}." for warning in plan.warnings)
    kept = "\nThe blocks are in the case, and `compactgen apply --undo` takes them out"
    return RunError(f"{plan.solver} {what}.{notes}{kept}", log)
