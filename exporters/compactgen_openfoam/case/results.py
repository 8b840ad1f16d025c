"""What a run gives for each part and for the whole case."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import partial
from typing import Literal, cast

import numpy as np

from compactgen.case.cells import Solid, Zone
from compactgen.case.heat import host_cells
from compactgen.case.scene import passage_axis
from compactgen.case.subgrid import rises_over_hosts
from compactgen.compact import CompactModel, CompactPart
from compactgen.model import Board
from compactgen.support.margins import Margin, limit_warnings, margins
from compactgen.support.wording import listed
from compactgen_openfoam import runner
from compactgen_openfoam.case.fans import is_on_curve
from compactgen_openfoam.case.layout import Case
from compactgen_openfoam.case.monitor import PRESSURE_DROP, RADIATED, read_history, rise_label
from compactgen_openfoam.case.solution import Solution
from compactgen_openfoam.case.solving import solve, usual_criteria
from compactgen_openfoam.convergence import Criteria

FAN_RUNS = 5
HOTTEST = 500.0  # K
AGREEMENT = 0.85


@dataclass(frozen=True, kw_only=True)
class PartResult:
    """A part or a board. The figures from `heat` on are those of sinks and lone parts."""

    name: str
    temperature: float  # mean; of a sink's base; of a two-resistor package's junction
    temperature_of: Literal[
        "body", "base", "junction", "board", "host"
    ]  # "host": from the solid that took its heat
    predicted: float | None  # that temperature, without OpenFOAM
    heat: float | None = None  # W that it convects and radiates
    resistance: float | None = None  # from `temperature` to the entering air, or to a sealed enclosure's walls
    # m3/s at the ambient density, across the middle of the fins' box along the forced flow, or else along gravity
    air_flow: float | None = None
    pressure_drop: float | None = None  # in forced flow, from just before the box to just behind it
    peak: float | None = None  # a board's hottest cell
    swing: float | None = None  # K to either side of `temperature`, where the flow is unsteady
    margin: float | None = None  # K below its `max_temperature`; a board's is that of its peak


@dataclass(frozen=True, kw_only=True)
class FlowResult:
    """A fan, grille or flow resistance."""

    name: str
    air_flow: float


@dataclass(frozen=True, kw_only=True)
class CaseResult:
    """`resistance` and `air_flow` are those of the sink that gives most heat, or of a lone part."""

    resistance: float | None
    pressure_drop: float | None  # from a duct's inlet to its outlet; for sinks without a board, else that sink's
    air_flow: float | None
    imbalance: float  # (heat in - heat out) / heat in
    cells: int
    iterations: int
    seconds: float  # of the solver's CPU time
    parts: tuple[PartResult, ...]
    boards: tuple[PartResult, ...]
    devices: tuple[FlowResult, ...]
    warnings: tuple[str, ...]
    radiated: float | None = None  # W that leave as radiation
    steady: bool = True  # if not, the temperatures and a duct's pressure drop are means

    def margins(self, model: CompactModel) -> list[Margin]:
        temperatures = (found.peak or found.temperature for found in (*self.parts, *self.boards))
        return margins((*model.parts, *model.boards), temperatures)

    def part(self, name: str) -> PartResult:
        return {part.name: part for part in self.parts}[name]


def run_case(
    case: Case, cores: int = 1, progress: runner.Report | None = None, criteria: Criteria | None = None
) -> CaseResult:
    """Solves a written case.

    One that diverges or does not settle is tried again with more diffusive numerics, which its files then keep.
    If that fails too, `runner.RunError` is raised. A fan that ends off its curve is set anew and run again.
    """
    seconds = 0.0
    for _ in range(FAN_RUNS):
        run, warnings = solve(case, cores, progress, criteria or usual_criteria(case))
        seconds += run.seconds
        solution = Solution(case)
        flows = {
            zone.piece.owner.name: _device_flow(solution, zone)
            for zone in case.filling.zones
            if zone.piece.is_device
        }
        astray = [fan.name for fan in case.scene.model.fans if not is_on_curve(case, fan, flows[fan.name])]
        if not astray:
            break
        case = replace(case, fan_flows=flows)
    else:
        raise runner.RunError(f"{astray[0]} found no steady point on its curve in {FAN_RUNS} runs", run.log)
    parts, boards = _solids(solution, run)
    over = limit_warnings(
        margins(
            (*case.scene.model.parts, *case.scene.model.boards),
            (found.peak or found.temperature for found in (*parts, *boards)),
        )
    )
    main = max((part for part in parts if part.resistance), key=lambda part: abs(part.heat or 0), default=None)
    return CaseResult(
        resistance=main.resistance if main else None,
        pressure_drop=run.values.get(
            PRESSURE_DROP, main.pressure_drop if main and not case.scene.model.boards else None
        ),
        air_flow=main.air_flow if main else None,
        imbalance=run.imbalance,
        cells=case.cells,
        iterations=run.iterations,
        seconds=seconds,
        parts=parts,
        boards=boards,
        devices=tuple(FlowResult(name=name, air_flow=flow) for name, flow in flows.items()),
        warnings=(
            *over,
            *case.warnings,
            *warnings,
            *_unsteady(run, parts),
            *_too_hot(parts),
            *_unforeseen(case, parts),
        ),
        radiated=run.values.get(RADIATED),
        steady=not run.averaged,
    )


def _solids(solution: Solution, run: runner.Run) -> tuple[tuple[PartResult, ...], tuple[PartResult, ...]]:
    """The parts and the boards. The solver outruns the iteration that settled, so its history has the last word."""
    case, model = solution.case, solution.case.scene.model
    found = {id(solid.owner): _measure(solution, solid) for solid in case.filling.solids}
    rises = rises_over_hosts(case.scene, case.filling)
    history = read_history(case, case.folder).quantities if run.averaged else {}

    def result(owner: CompactPart | Board) -> PartResult:
        if (part := found.get(id(owner))) is None:
            host = solution.mean(host_cells(case.scene, case.filling, cast(CompactPart, owner)))
            part = PartResult(
                name=owner.name,
                temperature=host + rises.get(owner.name, 0.0),
                temperature_of="host",
                predicted=None,
            )
        elif (rise := run.values.get(label := rise_label(owner.name))) and (run.averaged or len(found) > 1):
            swing = float(np.ptp(history[label][run.iterations // 2 : run.iterations])) / 2 if history else None
            resistance = rise / part.heat if part.heat else None
            part = replace(
                part, temperature=case.scene.regime.surroundings + rise, swing=swing, resistance=resistance
            )
        limit = owner.max_temperature
        return part if limit is None else replace(part, margin=limit - (part.peak or part.temperature))

    return tuple(map(result, model.parts)), tuple(map(result, model.boards))


def _unsteady(run: runner.Run, parts: tuple[PartResult, ...]) -> list[str]:
    if not run.averaged:
        return []
    most = max(parts, key=lambda part: part.swing or 0.0, default=None)
    swing = (
        f", about which {most.name} swings most, by {most.swing:.2g} K either way" if most and most.swing else ""
    )
    return [
        f"the flow is unsteady: temperatures are means over the last {run.iterations // 2} iterations{swing}. "
        "The fields, and the sinks' heat and air flows, are those of the last iteration"
    ]


def _device_flow(solution: Solution, zone: Zone) -> float:
    """Along a fan's axis; across the thinnest side of a resistance."""
    piece = zone.piece
    return solution.through_flow(zone, piece.axis(2) if piece.role == "fan" else int(piece.size.argmin()))


def _too_hot(parts: tuple[PartResult, ...]) -> list[str]:
    hottest = max(parts, key=lambda part: part.temperature, default=None)
    if hottest is None or hottest.temperature <= HOTTEST:
        return []
    return [
        f"{hottest.name}: temperature = {hottest.temperature:.0f} K is above {HOTTEST:.0f} K, so the case's "
        "constant viscosity and conductivity no longer hold; check the powers"
    ]


def _unforeseen(case: Case, parts: tuple[PartResult, ...]) -> list[str]:
    """Names the parts, among the hotter half of the range, whose rise is far from the predicted one."""
    rises = {
        part.name: (
            part.temperature - case.scene.regime.surroundings,
            part.predicted - case.scene.regime.surroundings,
        )
        for part in parts
        if part.predicted is not None
    }
    most = max((max(pair) for pair in rises.values()), default=0.0)
    apart = [name for name, pair in rises.items() if max(pair) > most / 2 > 0 and min(pair) < AGREEMENT * max(pair)]
    cause = "the case and the prediction differ by over 15 % of the rise; take the hotter, or check with --detailed"
    return [f"{listed(apart)}: {cause}"] if apart else []


def _measure(solution: Solution, solid: Solid) -> PartResult:
    scene, part = solution.case.scene, solid.owner
    temperature = solution.mean(solid.core)
    result = partial(PartResult, name=part.name, temperature=temperature)
    if isinstance(part, Board):
        maps = [float(np.nanmean(found.temperature)) for found in scene.model.maps if found.board == part.name]
        peak = float(solution.temperature[solid.core].max())
        return result(temperature_of="board", predicted=maps[0] if maps else None, peak=peak)
    zone = next((zone for zone in solution.case.filling.zones if zone.piece.owner is part), None)
    if zone is None and part.junction_to_case is not None and part.junction_to_board is not None:
        return result(temperature_of="junction", predicted=part.junction_temperature)
    if zone is None and len(solution.case.filling.solids) > 1:
        return result(temperature_of="body", predicted=part.temperature)
    heat = solution.heat_to_air(solid)
    resistance = (temperature - scene.regime.surroundings) / heat if heat else None
    result = partial(result, predicted=part.temperature, heat=heat, resistance=resistance)
    if zone is None:
        return result(temperature_of="body")
    forced = bool(scene.regime.speed and scene.domain.flow.any())
    return result(
        temperature_of="base",
        air_flow=solution.through_flow(zone, passage_axis(scene, zone.piece)),
        pressure_drop=solution.pressure_drop(zone) if forced and not scene.domain.nozzle else None,
    )
