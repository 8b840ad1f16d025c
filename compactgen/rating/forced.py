"""An isothermal sink in moving air, which passes through its fins or around them."""

import math
from dataclasses import dataclass, replace

from compactgen.compact import Validity
from compactgen.errors import InputError
from compactgen.geometry import Box, Fins, Vector, dot
from compactgen.physics.air import Air
from compactgen.physics.fin_channels import apparent_friction, smooth_minimum
from compactgen.physics.flat_plate import plate_nusselt
from compactgen.physics.roots import power_law_root
from compactgen.rating.exchange import (
    Exchange,
    FlowRegime,
    clip,
    constants,
    edge_area,
    envelope_area,
)
from compactgen.rating.fitted import FINS
from compactgen.rating.natural import tallness
from compactgen.rating.passages import Passage, passage
from compactgen.rating.ranges import validity

STRAIGHT = 15.0  # degrees between the flow and the passages, up to which the model holds
FASTEST = 60.0  # m/s between the fins; the air is incompressible
_SEALED = 0.002  # a bypass of less than this share of the fins' face is rounding

_MODELS = {"ducted": "shrouded", "bypass": "with bypass"}


@dataclass(frozen=True)
class Bypass:
    """The ways past a sink, across the flow."""

    section: float  # of the duct; infinite in a free stream
    area: float  # left open beside and above the sink
    diameter: float  # hydraulic, of that opening
    sides: float = 1.0  # the share of the outermost faces that a duct's walls leave to the air

    @property
    def share(self) -> float:
        return self.area / self.section if self.section < math.inf else 1.0


def bypass_of(fins: Fins, flow: Vector, ducted: bool, duct: Box | None) -> Bypass:
    if not ducted:
        return Bypass(math.inf, math.inf, math.inf)
    axis = _flow_axis(fins.box, flow)
    if duct is None:
        return Bypass(
            fins.box.volume / fins.box.size[axis] * (math.pi / 4 if fins.type == "radial" else 1), 0.0, 0.0
        )
    along = _flow_axis(duct, flow)
    across = [index for index in range(3) if index != along]
    section, perimeter = duct.volume / duct.size[along], 2 * sum(duct.size[index] for index in across)
    taken = 0.0
    for box in (fins.box,) if fins.type == "radial" or axis == 2 else (fins.box, fins.base):
        corners = duct.to_local(box.corners()).clip(0, duct.size)
        extent = (corners.max(axis=0) - corners.min(axis=0))[across]
        taken += float(extent.prod()) * (math.pi / 4 if fins.type == "radial" and axis == 0 else 1)
    area = max(section - taken, 0.0)
    area = area if area > _SEALED * taken else 0.0
    (low, high), (first, last) = duct.bounds(fins.box.axes), fins.box.bounds(fins.box.axes)
    beside = 1 - axis % 2
    clearances = (first[beside] - low[beside], high[beside] - last[beside])
    sides = sum(clip(float(clearance) / (fins.gap / 2), (0.0, 1.0)) for clearance in clearances) / 2
    return Bypass(section, area, 4 * area / (perimeter + 2 * fins.height), sides)


def forced_exchange(fins: Fins, speed: float, flow: Vector, air: Air, bypass: Bypass) -> Exchange:
    """`speed` is that of the approaching air, at the density of `air`."""
    axis = _flow_axis(fins.box, flow)
    cosine = dot(flow, fins.box.axes[axis])
    way, notes = _way(fins, axis, cosine)
    ranges = (
        validity(
            "the forced model",
            "the flow's angle to the fins",
            math.degrees(math.acos(min(abs(cosine), 1))),
            0,
            STRAIGHT,
        ),
    )
    if way is None:
        return _blocked(fins, axis, speed / max(bypass.share, 0.05), air, bypass, ranges)

    regime: FlowRegime = "bypass" if bypass.area else "ducted"
    fitted = constants(FINS, fins, regime, bypass.share)
    flattest = 0.6 - 0.2 * bypass.share  # the greatest gap / height of the fits
    groups = {
        "tall": tallness(fins, axis),
        "open": math.exp(bypass.share - 1),
        "flat": math.exp(min(way.gap / fins.height, flattest)),
    }
    if bypass.area:
        velocity, outside = _divide(way, speed * abs(cosine), air, bypass, fitted.factor("head", **groups))
    else:
        velocity, outside = speed * bypass.section / way.face, 0.0
    capacity = way.capacity(velocity, air)
    reached = -math.expm1(-way.coefficient(velocity, air) * way.area / capacity * fitted.factor("h", **groups))
    # Outside, the air meets the outermost faces, and the open top as far as the air under it has warmed up.
    exposed = bypass.sides * max(fins.wetted_area - way.area, 0.0)
    exposed += 0.5 * fitted.factor("top") * reached * envelope_area(fins)
    h = _plate_coefficient(outside, way.length, air) * fitted.factor("outer")
    spare = air.heat_capacity * outside * bypass.area if outside else 0.0
    fastest = validity(
        "the forced model", "the speed between the fins in m/s", velocity / way.open_share, 0, FASTEST
    )
    flatness = validity("the forced model", "gap / fin height", way.gap / fins.height, 0, flattest)
    return Exchange(
        regime=regime,
        model=f"{'pin array' if fins.pins else 'Teertstra channels'}, {_MODELS[regime]}",
        passage=way,
        groups=groups,
        bypass=bypass.share,
        axis=axis,
        inner=capacity * reached,
        outer=smooth_minimum(h * exposed, spare, 2),
        edges=smooth_minimum(h * edge_area(fins), spare, 2),
        velocity=velocity,
        air_flow=velocity * way.face * fitted.factor("flow", filled=math.exp(reached - 1), **groups),
        limit=capacity,
        pressure_drop=way.pressure_drop(velocity, air) * constants(FINS, fins, "ducted").factor("drop", **groups),
        turbulent=way.turbulent(velocity, air),
        validity=(*way.validity(velocity, air), *ranges, fastest, flatness),
        warnings=notes,
    )


def _flow_axis(box: Box, flow: Vector) -> int:
    return max(range(3), key=lambda index: abs(dot(flow, box.axes[index])))


def _way(fins: Fins, axis: int, cosine: float) -> tuple[Passage | None, tuple[str, ...]]:
    """The passage that air along an axis takes, if any."""
    if axis and fins.type == "radial":
        return None, ()
    if axis < 2:
        return passage(fins, axis), ()
    way = passage(fins, 0) if cosine < 0 else None
    note = "the air blows onto the fins' tips; it is taken to leave by both ends, which no run has checked"
    return way and replace(way, length=way.length / 2, face=2 * way.face), (note,)


def _divide(way: Passage, speed: float, air: Air, bypass: Bypass, head: float) -> tuple[float, float]:
    """The velocities through the fins and past them, which lose the same total pressure."""
    dynamic = air.density / 2

    def outside(velocity: float) -> float:
        """The speed of the bypass flow that balances `velocity`."""
        pressure = (way.pressure_drop(velocity, air) + dynamic * velocity**2) / head

        def loss(past: float) -> float:
            reynolds, slenderness = past * bypass.diameter / air.kinematic_viscosity, way.length / bypass.diameter
            return dynamic * past**2 * (1 + 4 * apparent_friction(reynolds, slenderness) / reynolds * slenderness)

        frictionless = math.sqrt(pressure / dynamic)
        return power_law_root(loss, pressure, frictionless) if bypass.section < math.inf else frictionless

    def approach(velocity: float) -> float:
        return outside(velocity) * bypass.share + velocity * way.face / bypass.section

    velocity = power_law_root(approach, speed, speed / 2)
    return velocity, outside(velocity)


def _plate_coefficient(speed: float, length: float, air: Air) -> float:
    return plate_nusselt(speed * length / air.kinematic_viscosity, air.prandtl) * air.conductivity / length


def _blocked(
    fins: Fins, axis: int, speed: float, air: Air, bypass: Bypass, ranges: tuple[Validity, ...]
) -> Exchange:
    """No air gets between the fins: their envelope is a bluff body."""
    if not bypass.area:
        raise InputError(
            "its fins lie across the duct and block it", "Turn the flow along the fins, or give a wider duct"
        )
    h = _plate_coefficient(speed, fins.box.size[axis], air)
    return Exchange(
        regime="blocked",
        model="the envelope of fins that lie across the flow",
        axis=axis,
        outer=h * envelope_area(fins),
        edges=h * edge_area(fins),
        limit=h * envelope_area(fins),
        pressure_drop=air.density * speed**2 / 2,
        validity=ranges,
        warnings=("its fins lie across the flow, so only their envelope is counted; turn them along it",),
    )
