"""A fan as a steady push and a drag, which together make a straight fan curve."""

from __future__ import annotations

from typing import Any

import numpy as np

from compactgen.case.cells import Zone
from compactgen.model import Fan, FlowResistance
from compactgen_openfoam.case.layout import Case
from compactgen_openfoam.drag import drag_entry
from compactgen_openfoam.entries import semi_implicit

STIFFNESS = 2e4  # the pressure, over rho U^2, that would stop a fan of fixed flow
TOLERANCE = 0.02  # between the line and the curve at the fan's flow, over the curve's highest pressure


def tangent(fan: Fan, flow: float) -> tuple[float, float]:
    """The pressure at no flow and the fall per m3/s of a line that touches the curve at `flow`.

    Where the curve is flat or rises, as at stall, the line still falls a little, which keeps the solver steady.

    >>> tangent(Fan(name="", box=None, curve=((0, 10), (1, 8), (2, 0))), 1.5)
    (16.0, 8.0)
    """
    flows, pressures = np.array(fan.curve, dtype=float).T
    gentlest = 0.1 * pressures.max() / flows.max()
    if len(flows) == 1:
        return float(pressures[0] + gentlest * flow), float(gentlest)
    i = int(np.clip(np.searchsorted(flows, flow) - 1, 0, len(flows) - 2))
    fall = (pressures[i] - pressures[i + 1]) / max(flows[i + 1] - flows[i], 1e-6 * flows.max())
    pressure, fall = pressures[i] - fall * (flow - flows[i]), max(fall, gentlest)
    return float(pressure + fall * flow), float(fall)


def assumed_flow(case: Case, fan: Fan) -> float:
    """Where the case touches a fan's curve: at its flow in an earlier run, or else at the predicted one."""
    model = case.scene.model
    free = max(flow for flow, _ in fan.curve)
    if model.domain and model.conditions.velocity:
        low, high = model.domain.bounds(fan.box.axes)
        predicted = min(model.conditions.velocity * float(np.prod((high - low)[:2])) / len(model.fans), free)
    else:
        predicted = 0.7 * free
    return case.fan_flows.get(fan.name, predicted)


def is_on_curve(case: Case, fan: Fan, flow: float) -> bool:
    if fan.flow_rate is not None:
        return True
    used, true = (top - fall * flow for top, fall in (tangent(fan, assumed_flow(case, fan)), tangent(fan, flow)))
    return abs(used - true) <= TOLERANCE * max(pressure for _, pressure in fan.curve)


def fan_sources(case: Case, name: str, zone: Zone, fan: Fan) -> dict[str, Any]:
    scene, box = case.scene, zone.piece.box
    axis = zone.piece.axis(2)
    section = scene.grid.areas(axis).take([0], axis)[zone.cells.any(axis=axis, keepdims=True)].sum()
    section = section / scene.domain.share if zone.piece.aligned else box.size[0] * box.size[1]
    depth = scene.grid.volumes[zone.cells].sum() / scene.domain.share / section
    if fan.flow_rate is None:
        top, fall = tangent(fan, assumed_flow(case, fan))
    else:
        fall = STIFFNESS * scene.regime.air.density * abs(fan.flow_rate) / section**2
        top = fall * fan.flow_rate
    drag = FlowResistance(name="", box=box, darcy=(0, 0, fall * section / depth / scene.regime.air.viscosity))
    push = semi_implicit(name, "specific", "U", top / depth * np.array(box.axes[2]), 0)
    return {f"{name}_drag": drag_entry(drag, name), f"{name}_push": push}
