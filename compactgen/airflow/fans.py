"""The air speed that a model's fans give, where none is stated.

The fans' curve meets the losses of what stands in their way. Objects that overlap along the flow work in
parallel, and such stages follow each other in series.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import TypeVar

import numpy as np

from compactgen.geometry import Box, Vector, dot
from compactgen.model import Body, Conditions, Fan, FlowResistance, Layout
from compactgen.physics.air import air
from compactgen.physics.roots import rising_root
from compactgen.rating.sink import rate_sink

_Placed = TypeVar("_Placed", Body, Fan, FlowResistance)


def with_fan_flow(layout: Layout) -> Layout:
    """The layout with the mean velocity that its fans drive, if they give one stream.

    A lone part is rated in it, with a warning. The flow network applies the fans themselves.
    """
    if not layout.fans:
        return layout
    names = ", ".join(fan.name for fan in layout.fans)
    rated = len(layout.parts) == 1 and not (layout.boards or layout.enclosure)
    if layout.conditions.velocity:
        note = f"{names}: the fans give the flow, so the stated velocity is not used; remove them to impose it"
        return replace(layout, warnings=(*layout.warnings, *[note] * (is_fan_driven(layout) and not rated)))
    flow = layout.fans[0].box.axes[2]
    if obstacle := _obstacle(layout, flow):
        note = f"{names}: {obstacle}, so parts are rated in still air; give a velocity, or run a case"
        return replace(layout, warnings=(*layout.warnings, *[note] * rated))
    stages = _stages(layout.fans, flow)
    section = _section(layout.domain, flow) if layout.domain else max(_face(stage, flow) for stage in stages)

    def at(rate: float) -> Conditions:
        return replace(layout.conditions, velocity=rate / section, flow=flow)

    rate = _operating_point(stages, lambda rate: _loss(layout, at(rate), rate, flow))
    note = (
        f"{names}: parts are rated at an estimated {rate:.3g} m3/s, spread evenly at {rate / section:.3g} m/s; "
        "only a case resolves their jets"
    )
    return replace(layout, conditions=at(rate), warnings=(*layout.warnings, *[note] * rated))


def is_fan_driven(layout: Layout) -> bool:
    """Whether a fan blows along the flow. The fans then give the flow, and the velocity is only a typical one."""
    flow = layout.conditions.flow
    return bool(flow) and any(dot(fan.box.axes[2], flow) > 0.9 for fan in layout.fans if flow)


def stirring(layout: Layout) -> np.ndarray:
    """A typical velocity of air that fans move without giving one stream: a third of the strongest one's jet."""
    if not layout.fans:
        return np.zeros(3)
    rates = [fan.flow_rate or max((rate for rate, _ in fan.curve), default=0.0) for fan in layout.fans]
    fan = layout.fans[int(np.argmax(rates))]
    return max(rates) / (3 * fan.box.size[0] * fan.box.size[1]) * np.array(fan.box.axes[2])


def _obstacle(layout: Layout, flow: Vector) -> str:
    if layout.enclosure:
        return "a fan only stirs the air of a sealed enclosure"
    if any(dot(fan.box.axes[2], flow) < 0.999 for fan in layout.fans):
        return "the fans blow in different directions"
    if layout.domain is None:
        for part in layout.parts:
            if (part.fins or part.power) and not any(_in_jet(part.box.centre, fan.box) for fan in layout.fans):
                return f"there is no duct, and {part.name} is in no fan's jet"
    return ""


def _in_jet(point: Vector, fan: Box) -> bool:
    """Whether a point lies in the jet's core, which lasts for about five widths."""
    x, y, z = fan.to_local(point).tolist()
    return 0 <= x <= fan.size[0] and 0 <= y <= fan.size[1] and 0 <= z <= fan.size[2] + 5 * min(fan.size[:2])


def _section(box: Box, flow: Vector) -> float:
    x, y, z = box.size
    return sum(area * abs(dot(axis, flow)) for area, axis in zip((y * z, z * x, x * y), box.axes, strict=True))


def _face(stage: Sequence[_Placed], flow: Vector) -> float:
    return sum(_section(item.box, flow) for item in stage)


def _stages(items: Sequence[_Placed], flow: Vector) -> list[list[_Placed]]:
    spans = [(item.box.corners() @ flow, item) for item in items]
    stages: list[list[_Placed]] = []
    end = -np.inf
    for span, item in sorted(spans, key=lambda entry: entry[0].min()):
        if span.min() > end + 1e-6:
            stages.append([])
        stages[-1].append(item)
        end = max(end, span.max())
    return stages


def _operating_point(stages: list[list[Fan]], loss: Callable[[float], float]) -> float:
    fixed = [sum(fan.flow_rate or 0.0 for fan in stage) for stage in stages if not any(fan.curve for fan in stage)]
    if fixed:
        return max(fixed)
    curves = [_joint_curve(stage) for stage in stages]

    def surplus(rate: float) -> float:
        return sum(float(np.interp(rate, rates, pressures)) for rates, pressures in curves) - loss(rate)

    most = min(float(rates[-1]) for rates, _ in curves)
    if surplus(most) >= 0 or surplus(1e-6 * most) <= 0:
        return most if surplus(most) >= 0 else 1e-6 * most
    return most * math.exp(
        rising_root(lambda x: -surplus(most * math.exp(min(x, 0.0))) / surplus(1e-6 * most), -0.5)
    )


def _joint_curve(stage: list[Fan]) -> tuple[np.ndarray, np.ndarray]:
    """Fans side by side add their flows at each pressure. A dip at stall is levelled, to the lower flow."""
    pressures = np.unique([pressure for fan in stage for _, pressure in fan.curve])
    rates = np.zeros(len(pressures))
    for fan in stage:
        rate, pressure = np.array(fan.curve or [(fan.flow_rate, 0.0)], dtype=float).T
        rates += np.interp(pressures, np.minimum.accumulate(pressure)[::-1], rate[::-1])
    return rates[::-1], pressures[::-1]


def _loss(layout: Layout, conditions: Conditions, rate: float, flow: Vector) -> float:
    medium = air(conditions.ambient, conditions.pressure)
    total = 0.0
    for stage in _stages([item for item in layout.flow_resistances if _section(item.box, flow)], flow):
        speed = rate / _face(stage, flow)
        drops = []
        for item in stage:
            axis = max(range(3), key=lambda index: abs(dot(item.box.axes[index], flow)))
            gradient = medium.viscosity * item.darcy[axis] + medium.density * item.forchheimer[axis] * speed / 2
            drops.append(gradient * speed * (item.box.size[axis] or 1.0))
        total += max(drops)
    duct = layout.domain if conditions.ducted else None
    for sinks in _stages([part for part in layout.parts if part.fins], flow):
        total += max(
            rate_sink(sink, conditions, conditions.ambient + 20, duct).pressure_drop or 0.0 for sink in sinks
        )
    return total
