"""Tunes each sink's block on small OpenFOAM runs until it gives the sink's resistance."""

from __future__ import annotations

import math
import shutil
import tempfile
from dataclasses import replace
from pathlib import Path

import numpy as np

from compactgen.blocks.tables import scaled_exchange
from compactgen.case.pieces import choose_frame
from compactgen.compact import Block, Check, CompactModel, CompactPart
from compactgen.errors import CompactgenError, InputError
from compactgen.geometry import Box, vector
from compactgen.physics.air import air
from compactgen_openfoam.case import run_case, write_case
from compactgen_openfoam.installation import INSTALL_MESSAGE, find_openfoam
from compactgen_openfoam.runner import Report

TOLERANCE = 0.02
AIM = 0.007  # leaves room for a run's own tolerance
MOST_RUNS = 10
WIDEST = 100.0  # factor on the model's k_e or h


def calibrate(model: CompactModel, *, cores: int = 1, progress: Report | None = None) -> CompactModel:
    """The model with k_e, or a two-temperature block's h, tuned to each sink's known or else predicted resistance.

    Each sink is run alone, in the air that reaches it. The drag stays as it is. A resistance that no block can give
    raises CompactgenError.
    """
    if not any(part.block for part in model.parts):
        raise InputError(f"{model.name} has no heat sink, so there is no block to calibrate")
    if find_openfoam() is None:
        raise CompactgenError(f"Calibration runs OpenFOAM. {INSTALL_MESSAGE}")
    parts, checks = [], []
    for part in model.parts:
        if part.block:
            block, check = _tune(_alone(model, part), cores, progress)
            part = replace(part, block=block)
            checks.append(check)
        parts.append(part)
    return replace(model, parts=tuple(parts), checks=(*model.checks, *checks))


def _alone(model: CompactModel, part: CompactPart) -> CompactModel:
    """The sink by itself at its rated rise, with the heat that its resistance then implies."""
    assert part.resistance
    rise, resistance = part.rated_rise or part.temperature - part.air_temperature, part.resistance
    heat = rise / (part.known_resistance or resistance)
    sink = replace(
        part,
        power=heat,
        heat=heat,
        radiated=heat * part.radiated / part.heat if part.heat else 0.0,
        temperature=part.air_temperature + rise,
        surface_temperature=part.surface_temperature and part.air_temperature + rise,
        junction_temperature=None,
    )
    conditions = replace(model.conditions, ambient=part.air_temperature, velocity=part.air_velocity)
    return CompactModel(name=part.name, conditions=conditions, domain=_duct(model), parts=(sink,))


def _duct(model: CompactModel) -> Box | None:
    """The model's duct, which is tight on all its solids where it names none."""
    boxes = [board.box for board in model.boards] + [part.box for part in model.parts]
    if not model.conditions.ducted or model.domain or len(boxes) == 1:
        return model.domain if model.conditions.ducted else None
    frame = choose_frame(model)
    corners = np.concatenate([box.corners() for box in boxes]) @ np.array(frame).T
    return Box(vector(corners.min(axis=0) @ np.array(frame)), vector(np.ptp(corners, axis=0)), frame)


def _tune(model: CompactModel, cores: int, progress: Report | None) -> tuple[Block, Check]:
    """The secant method on the logarithms of the factor and of the resistance."""
    (sink,) = model.parts
    assert sink.block and sink.resistance
    target, trials = sink.known_resistance or sink.resistance, []
    block = replace(sink.block, calibrated=True)  # so that a turbulent case keeps this block's own coefficient
    sink, two_temperatures = replace(sink, block=block), False
    # Kept if a run fails, for its log.
    folder, step = Path(tempfile.mkdtemp(prefix="compactgen-calibrate-")), 0.0
    for run in range(MOST_RUNS):
        case = write_case(replace(model, parts=(replace(sink, block=block),)), folder / f"calibration{run + 1}")
        two_temperatures = bool(case.fin_zones)
        resistance = run_case(case, cores, progress).resistance or math.nan
        trials.append((step, math.log(resistance / target)))
        if abs(trials[-1][1]) <= AIM or _is_spent(trials):
            break
        step = _next_step(trials)
        if (tuned := _scaled(sink, math.exp(step), two_temperatures)) == block:
            break
        block = tuned
    shutil.rmtree(folder)
    step, miss = min(trials, key=lambda trial: abs(trial[1]))
    check = Check(
        subject=sink.name,
        quantity="resistance of the calibrated block",
        unit="K/W",
        measured=target * math.exp(miss),
        reference=target,
        reference_source="the known resistance" if sink.known_resistance else "the fin model",
        tolerance=TOLERANCE,
    )
    if not check.passed:
        cause = (
            "too little air passes its fins to carry that much heat"
            if miss > 0
            else "even a block of air cools it more"
        )
        raise CompactgenError(
            f"{sink.name}: no block gives {target:.4g} K/W, as {cause}; the nearest is {check.measured:.4g} K/W. "
            "Check that the resistance holds for this air flow, and whether it includes radiation."
        )
    return _scaled(sink, math.exp(step), two_temperatures), check


def _is_spent(trials: list[tuple[float, float]]) -> bool:
    """Whether a long step gained so little that the rest of the way is out of reach."""
    if len(trials) < 2:
        return False
    (first, before), (second, miss) = trials[-2:]
    return abs(second - first) > 1 and abs(before - miss) < min(0.3 * abs(miss), 0.2)


def _next_step(trials: list[tuple[float, float]]) -> float:
    step, miss = trials[-1]
    slope = -0.4
    if len(trials) > 1 and step != trials[-2][0]:
        slope = min((miss - trials[-2][1]) / (step - trials[-2][0]), -0.02)
    return float(np.clip(step + np.clip(-miss / slope, -1.5, 1.5), -math.log(WIDEST), math.log(WIDEST)))


def _scaled(sink: CompactPart, factor: float, two_temperatures: bool) -> Block:
    block = sink.block
    assert block
    if two_temperatures:
        return scaled_exchange(block, factor)
    return replace(block, k_e=max(factor * block.k_e, air(sink.air_temperature).conductivity))
