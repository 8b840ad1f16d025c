"""Runs the solver, and again with more diffusive numerics if it finds neither a steady flow nor a steady mean."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np

from compactgen_openfoam import runner
from compactgen_openfoam.case.layout import FIRST_ORDER, Case
from compactgen_openfoam.case.monitor import PRESSURE_DROP, RADIATED, read_history, rise_label
from compactgen_openfoam.case.writing import write_numerics
from compactgen_openfoam.convergence import Criteria, History, Series

CRITERIA = Criteria(tolerance=3e-3, imbalance=5e-3, ripple=0.01, averaging_from=240)
# Heat spreads between many solids, so their slow modes show in the energy balance, and the rule can be shorter.
ASSEMBLY_CRITERIA = Criteria(
    tolerance=6e-3,
    imbalance=4e-3,
    ripple=0.006,
    slowest=0.6,
    slack={PRESSURE_DROP: 4.0, RADIATED: 2.0},
    averaging_from=120,
)
PASSIVE_SLACK = 4.0  # on the tolerance of a solid without power, which may lie in a faint and restless plume
FIRST_ORDER_RIPPLE = 0.03
LAST_AVERAGING = 400  # the iteration from which the mean of a lone part's second run counts
RESTLESS = 0.02  # swing of the energy balance
PATIENCE = 80  # iterations over which that swing must shrink
LONGEST_AVERAGE = 600  # iterations of a first run


def usual_criteria(case: Case) -> Criteria:
    model = case.scene.model
    if not model.boards and len(model.parts) == 1:
        return CRITERIA
    sinks = {part.name for part in model.parts if part.fins}
    passive = [source.name for source in case.sources if not source.watts and source.name not in sinks]
    slack = dict.fromkeys(map(rise_label, passive), PASSIVE_SLACK)
    return replace(ASSEMBLY_CRITERIA, slack={**ASSEMBLY_CRITERIA.slack, **slack})


def solve(
    case: Case, cores: int, progress: runner.Report | None, criteria: Criteria
) -> tuple[runner.Run, list[str]]:
    """The run that settled, with the CPU time of all attempts, and its warnings."""
    warnings = []
    attempt = partial(runner.run_case, case.folder, case.solver, cores=cores, progress=progress)
    write_numerics(case, case.starts_first_order)
    run, lost = None, 0.0
    if not case.starts_first_order:
        try:
            run = attempt(partial(_impatient_history, case, criteria), criteria)
        except runner.RunError as error:
            if error.log.name != f"log.{case.solver}":
                raise
            lost = runner.cpu_seconds(error.log)
            write_numerics(case, first_order=True)
            warnings.append(FIRST_ORDER)
    ripple, averaging_from = max(criteria.ripple, FIRST_ORDER_RIPPLE), min(criteria.averaging_from, LAST_AVERAGING)
    run = run or attempt(
        partial(read_history, case), replace(criteria, ripple=ripple, averaging_from=averaging_from)
    )
    warnings += case.finish_run()
    if not run.mesh_ok:
        warnings.append("checkMesh finds faults in the mesh; see its logs")
    imbalance = read_history(case, case.folder).imbalance[: run.iterations]
    if not run.averaged and (swing := _swing(imbalance[-max(criteria.window, run.iterations // 4) :])) > RESTLESS:
        warnings.append(f"the flow does not come to rest: the heat that leaves swings by {swing:.0%}")
    return replace(run, seconds=run.seconds + cores * lost), warnings


def _impatient_history(case: Case, criteria: Criteria, folder: Path) -> History:
    history = read_history(case, folder)
    averages = criteria.averaging_from < LONGEST_AVERAGE
    if (len(history) > LONGEST_AVERAGE or not averages) and is_restless(history.imbalance):
        raise runner.RunError("the flow does not come to rest", folder / f"log.{case.solver}")
    return history


def is_restless(imbalance: Series) -> bool:
    """Whether the energy balance, past its start, has kept swinging without dying down.

    >>> steps = np.arange(300.0)
    >>> is_restless(0.05 * np.sin(steps)), is_restless(np.sin(steps) * 0.99**steps), is_restless(1 - steps / 400)
    (True, False, False)
    """
    for end in range(3 * PATIENCE, len(imbalance) + 1, PATIENCE):
        before, last = map(_swing, imbalance[end - 2 * PATIENCE : end].reshape(2, -1))
        if last > max(RESTLESS, 0.7 * before) and before:
            return True
    return False


def _swing(series: Series) -> float:
    """The range of a series that keeps crossing its mean; 0 for a drift."""
    return float(np.ptp(series)) if np.count_nonzero(np.diff(series > series.mean())) > 2 else 0.0
