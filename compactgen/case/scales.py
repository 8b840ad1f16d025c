"""The air's properties, the scales of its flow, and whether that is turbulent."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from compactgen.case.pieces import filled_lengths
from compactgen.compact import CompactModel
from compactgen.geometry import Axes
from compactgen.model import Fan
from compactgen.physics.air import Air, air

TURBULENT_REYNOLDS = 5e5  # of a plate, on its length
TURBULENT_RAYLEIGH = 1e9
THINNEST = 250.0  # length over boundary layer, at most, for sizing cells
TURBULENT_JET = 3e3  # Reynolds number of a free fan, on its width


@dataclass(frozen=True, kw_only=True)
class FlowScales:
    air: Air  # at the film temperature
    surroundings: float  # the temperature of the entering air, or of a sealed enclosure's walls
    start: float  # the air's first temperature
    rise: float  # of the solids over the surroundings, as predicted
    speed: float  # that the approaching air or the fans impose
    gravity: float

    def rayleigh(self, length: float) -> float:
        return self.air.rayleigh(self.rise, length, self.gravity)

    def reynolds(self, length: float) -> float:
        return self.speed * length / self.air.kinematic_viscosity

    def layer(self, length: float, speed_up: float = 1.0) -> float:
        """The thickness k / h of the boundary layer on a plate of this length."""
        nusselt = max(0.55 * self.rayleigh(length) ** 0.25, 0.6 * math.sqrt(self.reynolds(length) * speed_up), 2.0)
        return length / min(nusselt, THINNEST)

    def draught(self, length: float) -> float:
        """The speed that buoyancy gives over this height."""
        return math.sqrt(self.gravity * self.rise / self.air.temperature * length)


def flow_scales(model: CompactModel) -> FlowScales:
    conditions = model.conditions
    surroundings = conditions.ambient
    if model.enclosure:
        surroundings = model.enclosure.wall_temperature or model.wall_temperature or surroundings
    start = model.inside_air or surroundings
    rises = [part.temperature - surroundings for part in model.parts]
    rises += [float(np.mean(board.temperature)) - surroundings for board in model.maps]
    weights = [abs(part.heat) + 1e-12 for part in model.parts] + [1e-9] * len(model.maps)
    rise = float(np.average(rises, weights=weights)) if rises else 0.0
    return FlowScales(
        air=air((start + surroundings + rise) / 2, conditions.pressure),
        surroundings=surroundings,
        start=start,
        rise=max(abs(rise), 1.0),
        speed=conditions.velocity * (not model.enclosure)
        or max((fan_speed(fan) / 2 for fan in model.fans), default=0.0),
        gravity=math.hypot(*conditions.gravity),
    )


def fan_speed(fan: Fan) -> float:
    """The speed of the air through the fan's face, at its fixed flow or at free delivery."""
    flow = fan.flow_rate if fan.flow_rate is not None else max((flow for flow, _ in fan.curve), default=0.0)
    return abs(flow) / (fan.box.size[0] * fan.box.size[1])


def turbulence_cause(model: CompactModel, flow: FlowScales, frame: Axes) -> str | None:
    """Why the case is turbulent, or None where it is laminar."""
    boxes = [board.box for board in model.boards] + [part.box for part in model.parts]
    length = float(filled_lengths([box.bounds(frame) for box in boxes]).max())
    for part in model.parts:
        if part.turbulent:
            return f"the flow at {part.name} is turbulent"
    if flow.reynolds(length) > TURBULENT_REYNOLDS:
        return f"Re = {flow.reynolds(length):.3g} is above {TURBULENT_REYNOLDS:g}"
    if flow.rayleigh(length) > TURBULENT_RAYLEIGH:
        return f"Ra = {flow.rayleigh(length):.3g} is above {TURBULENT_RAYLEIGH:g}"
    if model.fans:
        fan = max(model.fans, key=fan_speed)
        jet = fan_speed(fan) * min(fan.box.size[:2]) / flow.air.kinematic_viscosity
        if jet > TURBULENT_JET and not model.conditions.ducted:
            return f"the jet of {fan.name} has Re = {jet:.3g}, above {TURBULENT_JET:g}"
    return None
