"""An isothermal sink in moving air, which passes through its fins or around them."""

import math
from dataclasses import replace

from compactgen.errors import InputError
from compactgen.geometry import Fins, Vector
from compactgen.physics.air import Air
from compactgen.physics.fin_channels import smooth_minimum
from compactgen.rating.bypass import Bypass, divide, outer_coefficient
from compactgen.rating.exchange import (
    Exchange,
    FlowRegime,
    angle_off,
    blend,
    constants,
    direction_weights,
    edge_area,
    envelope_area,
)
from compactgen.rating.fitted import FINS
from compactgen.rating.natural import tallness
from compactgen.rating.passages import Passage, passage
from compactgen.rating.ranges import validity
from compactgen.rating.tips import tip_exchange

STRAIGHT = 15.0  # degrees between the flow and the passages, beyond which the rating is an interpolation

_MODELS = {"ducted": "shrouded", "bypass": "with bypass"}


def forced_exchange(fins: Fins, speed: float, flow: Vector, air: Air, bypass: Bypass) -> Exchange:
    """The conductances in W/K and the pressure drop in Pa, in air that comes at `speed` with the density of `air`.

    Air at an angle to the fins is a blend of the flows along their three axes, each at the full speed and weighted
    by its squared direction cosine. A tight shroud leaves only the axes along which air can pass, and is refused
    if the fins block the nearest one.
    """
    weights = sorted(direction_weights(fins.box, flow), reverse=True)
    pure = [(weight, _along(fins, axis, sign, speed, air, bypass)) for weight, axis, sign in weights]
    if not bypass.area:
        if pure[0][1].passage is None:
            raise InputError(
                "its fins lie across the duct and block it", "Turn the flow along the fins, or give a wider duct"
            )
        pure = [(weight, one) for weight, one in pure if one.passage]
    total = sum(weight for weight, _ in pure)
    found = blend([(weight / total, one) for weight, one in pure])
    angle = angle_off(next(weight for weight, one in pure if one.axis == found.axis))
    return replace(
        found,
        pressure_drop=sum(weight * (one.pressure_drop or 0.0) for weight, one in pure) / total,
        validity=(
            *found.validity,
            validity("the forced model", "the flow's angle to the fins", angle, 0, STRAIGHT),
        ),
    )


def _along(fins: Fins, axis: int, sign: float, speed: float, air: Air, bypass: Bypass) -> Exchange:
    """Air toward the tips meets the back of the base, unless a shroud draws it out of the fins."""
    way = None if axis and fins.type == "radial" else passage(fins, axis % 2)
    if way is None or (axis == 2 and sign > 0 and bypass.area):
        return _across(fins, axis, speed / max(bypass.share, 0.05), air)
    if axis == 2:
        return tip_exchange(fins, way, speed, air, bypass, drawn=sign > 0)
    return _through(fins, way, axis, speed, air, bypass)


def _through(fins: Fins, way: Passage, axis: int, speed: float, air: Air, bypass: Bypass) -> Exchange:
    """G_inner = m cp (1 - exp(-h A / (m cp))), with the passage's h, and flat plates for the outer faces."""
    regime: FlowRegime = "bypass" if bypass.area else "ducted"
    fitted = constants(FINS, fins, regime, bypass.share)
    flattest = 0.6 - 0.2 * bypass.share  # the greatest gap / height of the fits
    groups = {
        "tall": tallness(fins, axis),
        "open": math.exp(bypass.share - 1),
        "flat": math.exp(min(way.gap / fins.height, flattest)),
    }
    if bypass.area:
        velocity, outside = divide(way, speed, air, bypass, fitted.factor("head", **groups))
    else:
        velocity, outside = bypass.driven(speed, way.face) / way.face, 0.0
    capacity = way.capacity(velocity, air)
    reached = -math.expm1(-way.coefficient(velocity, air) * way.area / capacity * fitted.factor("h", **groups))
    # Outside, the air meets the outermost faces, and the open top as far as the air under it has warmed up.
    exposed = bypass.sides[axis] * max(fins.wetted_area - way.area, 0.0)
    exposed += 0.5 * fitted.factor("top") * reached * envelope_area(fins)
    h = outer_coefficient(outside, way.length, air) * fitted.factor("outer")
    spare = air.heat_capacity * outside * bypass.area if outside else 0.0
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
        validity=(*way.validity(velocity, air), way.subsonic(velocity), flatness),
    )


def _across(fins: Fins, axis: int, speed: float, air: Air) -> Exchange:
    """No air gets between the fins: their envelope is a bluff body, which loses one dynamic pressure."""
    h = outer_coefficient(speed, fins.box.size[axis], air)
    envelope = h * envelope_area(fins) * constants(FINS, fins, "across").factor("envelope")
    return Exchange(
        regime="across",
        model="the envelope of fins that lie across the flow",
        axis=axis,
        outer=envelope,
        edges=h * edge_area(fins),
        limit=envelope,
        pressure_drop=air.density * speed**2 / 2,
        warnings=("its fins lie across the flow, so only their envelope is counted; turn them along it",),
    )
