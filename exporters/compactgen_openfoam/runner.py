"""Runs a case's `Allrun`, and ends the solver once the wanted quantities and the energy balance have settled."""

import contextlib
import os
import re
import signal
import subprocess
import threading
import time
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import IO

import numpy as np

from compactgen.errors import CompactgenError
from compactgen_openfoam.convergence import (
    Criteria,
    History,
    change_to_come,
    iterations_left,
    mean_values,
    settled_values,
)
from compactgen_openfoam.installation import require_openfoam
from compactgen_openfoam.scripts import STOP_FILE, SUPERVISED_FILE

JUDGED_EVERY = 5  # iterations
DIVERGED = r"sigFpe::sigHandler|Floating point exception(?! trapping)|Negative initial temp|Maximum number of iter"


class RunError(CompactgenError):
    """A run that gave no result."""

    def __init__(self, cause: str, log: Path) -> None:
        super().__init__(f"{cause}. See {log}")
        self.log = log


@dataclass(frozen=True)
class Progress:
    case: Path
    step: str  # the program that is running
    iteration: int = 0
    values: Mapping[str, float] = field(default_factory=dict)
    imbalance: float | None = None
    iterations_left: int | None = None  # a forecast


@dataclass(frozen=True, kw_only=True)
class Run:
    """A run at the first iteration at which it had settled, however long the solver took to notice the stop."""

    values: Mapping[str, float]
    imbalance: float
    iterations: int
    seconds: float  # the solver's CPU time up to that iteration; in parallel, the first process's times the cores
    mesh_ok: bool  # checkMesh ran and found no fault
    log: Path
    averaged: bool = False  # it kept swinging, and the values are the means over its last half


Monitor = Callable[[Path], History]
Report = Callable[[Progress], None]


def run_case(
    folder: Path,
    solver: str,
    monitor: Monitor,
    criteria: Criteria = Criteria(),  # noqa: B008 (frozen)
    *,
    cores: int = 1,
    progress: Report | None = None,
) -> Run:
    """Runs a case made with `scripts.write_scripts` and `scripts.stop_functions`.

    `monitor` reads the history so far from the case's folder, usually with `convergence.read_columns`.
    A failed, diverged or unconverged run raises RunError.
    """
    folder = folder.absolute()
    environment = require_openfoam(folder).environment()
    log = folder / f"log.{solver}"
    subprocess.run(["sh", "./Allclean"], cwd=folder, check=True)
    judged, settled, averaged = 0, None, False
    with _allrun(folder, cores, environment) as process:
        while True:
            status, started = process.poll(), time.thread_time()
            with np.errstate(all="ignore"):
                history = monitor(folder)
            while not settled and judged + JUDGED_EVERY <= len(history):
                judged += JUDGED_EVERY
                if not all(np.isfinite(series[judged - 1]) for series in history.quantities.values()):
                    raise RunError(f"{solver} diverged within {judged} iterations", log)
                settled = settled_values(history, judged, criteria)
                averaged, settled = not settled, settled or mean_values(history, judged, criteria)
                if settled:
                    (folder / STOP_FILE).touch()
            if progress:
                progress(_progress(folder, history, criteria))
            if status is not None:
                break
            with contextlib.suppress(subprocess.TimeoutExpired):
                process.wait(max(0.1, 30 * (time.thread_time() - started)))
    if status != 0:
        raise _failure(folder, solver, len(history))
    if not settled:
        raise RunError(
            f"{solver} did not converge in {len(history)} iterations{_shortfall(history, criteria)}", log
        )
    return Run(
        values=settled[0],
        imbalance=settled[1],
        iterations=judged,
        seconds=cores * cpu_seconds(log, judged),
        mesh_ok=_mesh_ok(folder),
        log=log,
        averaged=averaged,
    )


@contextlib.contextmanager
def _allrun(folder: Path, cores: int, environment: dict[str, str]) -> Iterator[subprocess.Popen[bytes]]:
    with contextlib.ExitStack() as stack:
        for name in (SUPERVISED_FILE, STOP_FILE):
            stack.callback((folder / name).unlink, missing_ok=True)
        (folder / SUPERVISED_FILE).write_text("enabled false;\n")
        command, environment = ["sh", "./Allrun", str(cores)], environment | {"COMPACTGEN_RUNNER": "1"}
        yield stack.enter_context(supervised(command, folder, environment, folder / "log.Allrun"))


@contextlib.contextmanager
def supervised(
    command: list[str], folder: Path, environment: dict[str, str], log: Path
) -> Iterator[subprocess.Popen[bytes]]:
    """A command in a process group of its own, which is gone on leaving, for whatever reason."""
    with contextlib.ExitStack() as stack:
        _interrupt_on_signals(stack)
        output: IO[bytes] = stack.enter_context(log.open("wb"))
        process = subprocess.Popen(
            command,
            cwd=folder,
            env=environment,
            stdin=subprocess.DEVNULL,
            stdout=output,
            stderr=output,
            start_new_session=True,
        )
        stack.callback(_end, process)
        yield process


def _interrupt_on_signals(stack: contextlib.ExitStack) -> None:
    """Until `stack` closes, a signal that would end Python at once unwinds it as Ctrl-C does."""
    if threading.current_thread() is threading.main_thread():
        for number in (signal.SIGTERM, signal.SIGHUP):
            if signal.getsignal(number) is signal.SIG_DFL:
                stack.callback(signal.signal, number, signal.signal(number, signal.default_int_handler))


def _end(process: subprocess.Popen[bytes]) -> None:
    """Asks first, since only mpirun can end its ranks. Allrun outlives the program that it is running."""
    for number in (signal.SIGTERM, signal.SIGKILL):
        if process.poll() is None:
            with contextlib.suppress(ProcessLookupError, subprocess.TimeoutExpired, KeyboardInterrupt):
                os.killpg(process.pid, number)
                process.wait(10)


def _step(folder: Path) -> str:
    steps = re.findall(r"^Running (\S+)$", (folder / "log.Allrun").read_text(errors="replace"), re.MULTILINE)
    return steps[-1] if steps else "Allrun"


def _progress(folder: Path, history: History, criteria: Criteria) -> Progress:
    if not (count := len(history)):
        return Progress(folder, _step(folder))
    values = {name: float(series[count - 1]) for name, series in history.quantities.items()}
    is_finite = np.isfinite([*values.values(), imbalance := float(history.imbalance[count - 1])]).all()
    left = iterations_left(history, criteria) if is_finite else None
    return Progress(folder, _step(folder), count, values, imbalance, left)


def _failure(folder: Path, solver: str, iterations: int) -> RunError:
    step = _step(folder)
    if not (log := folder / f"log.{step}").is_file():
        return RunError("Allrun failed", folder / "log.Allrun")
    text = log.read_text(errors="replace")[-20_000:]
    if step == solver and re.search(DIVERGED, text):
        return RunError(f"{solver} diverged after {iterations} iterations", log)
    return RunError(f"{step} failed", log)


def _shortfall(history: History, criteria: Criteria) -> str:
    if len(history) < 3 * criteria.window:
        return ""
    changes = {name: change_to_come(series, criteria) for name, series in history.quantities.items()}
    moving = [name for name, change in changes.items() if not change <= criteria.tolerance]
    balance = f"the energy balance is off by {abs(history.imbalance[-1]):.2%}"
    return f": {', '.join(moving[:3])} had not settled, and {balance}" if moving else f": {balance}"


def cpu_seconds(log: Path, iteration: int = -2) -> float:
    """The solver's, up to an iteration or else to the end of its log."""
    solving = log.read_text(errors="replace").partition(f"\nTime = {iteration + 1}\n")[0]
    times = re.findall(r"ExecutionTime = ([\d.e+-]+) s", solving)
    return float(times[-1]) if times else 0.0


def _mesh_ok(folder: Path) -> bool:
    logs = [log.read_text(errors="replace") for log in folder.glob("log.checkMesh*")]
    return bool(logs) and all("Mesh OK" in text and not re.search(r"Failed \d+ mesh checks", text) for text in logs)
