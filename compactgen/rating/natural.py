"""An isothermal sink in still air.

Two limits are joined. Fins far apart each lose heat through their own boundary layers (Culham et al. 1995).
Fins close together lose what their envelope would as a cuboid, and what the air that creeps through them can carry.
"""

import math
from dataclasses import replace

from compactgen.compact import Validity
from compactgen.geometry import Fins, Vector
from compactgen.physics import cuboid
from compactgen.physics.air import Air
from compactgen.physics.fin_channels import smooth_minimum
from compactgen.physics.roots import power_law_root
from compactgen.rating.exchange import (
    Exchange,
    FlowRegime,
    angle_off,
    blend,
    clip,
    constants,
    direction_weights,
    edge_area,
    envelope_area,
)
from compactgen.rating.fitted import FINS
from compactgen.rating.passages import Passage, passage
from compactgen.rating.ranges import validity

TALLNESS_RANGE = (0.08, 2.2)  # fin height / length
RAYLEIGH_RANGE = (1e3, 1e9)  # on the sink's longest side; laminar
TILT_RANGE = (0.0, 30.0)  # between gravity and the axis that the sink is rated along

_NAME = "the natural-convection model"
_MODELS = {
    "vertical": "Culham's boundary layers joined to channel flow and the envelope",
    "up": "upward fins on a horizontal base",
    "down": "downward fins on a horizontal base",
    "blocked": "the envelope of fins that lie across the flow",
}
_WARNINGS = {
    "down": ("its fins point down, so warm air gathers under the base and its surroundings decide much",),
    "blocked": ("its fins lie across the rising air, so only their envelope counts; upright they cool far better",),
}


def natural_exchange(fins: Fins, gravity: Vector, rise: float, air: Air) -> Exchange:
    """The conductances in W/K of a sink that is `rise` K warmer than still air.

    Along one axis, G = (G_tight^-n + G_apart^-n)^(-1/n) + G_edges, with n near 2. G_apart and the envelope's part
    of G_tight are from Culham, Yovanovich and Lee (1995), Eqs. 1 to 5. A tilted sink blends the attitudes along its
    three axes by the squared direction cosines of gravity. It holds for Ra from 1e3 to 1e9 on the longest side,
    fin height / length from 0.08 to 2.2, and tilts up to 30 degrees.
    """
    pull = math.hypot(*gravity) * (1.0 if rise < 0 else -1.0)  # a cold sink's air falls
    weights = direction_weights(fins.box, gravity) if pull else [(1.0, 0, 1.0)]
    rise = max(abs(rise), 1e-6)
    found = blend(
        [(weight, _attitude(fins, axis, sign * pull or 1e-9, rise, air)) for weight, axis, sign in weights]
    )
    tilt = angle_off(next(weight for weight, axis, _ in weights if axis == found.axis))
    return replace(found, validity=(*found.validity, validity(_NAME, "tilt in degrees", tilt, *TILT_RANGE)))


def _attitude(fins: Fins, axis: int, pull: float, rise: float, air: Air) -> Exchange:
    """`pull` is the upward acceleration along that axis of the fins' box."""
    way = None if fins.type == "radial" and axis else passage(fins, axis)
    regime: FlowRegime = "blocked" if way is None else "vertical" if axis < 2 else "up" if pull > 0 else "down"
    fitted = constants(FINS, fins, regime)
    rayleigh = air.rayleigh(rise, 1.0, abs(pull))  # per cubic metre
    h = _envelope_coefficient(fins, axis, rayleigh, air)
    envelope = h * envelope_area(fins) * fitted.factor("envelope")
    closed = Exchange(
        regime=regime,
        model=_MODELS[regime],
        buoyancy=abs(pull) * rise / air.temperature,
        axis=axis,
        outer=envelope,
        edges=h * edge_area(fins),
        limit=envelope,
        validity=_validity(fins, axis, regime, rayleigh),
        warnings=_WARNINGS.get(regime, ()),
    )
    if way is None:
        return closed

    groups = _groups(fins, axis, rayleigh)
    head = air.density * closed.buoyancy * way.length
    velocity = _draught(way, head, air)
    creep = power_law_root(lambda speed: way.pressure_drop(speed, air), head, velocity)
    tight = envelope + way.capacity(creep, air) * _intake(fins, axis) * fitted.factor("draught", **groups)
    apart = _apart_coefficient(fins, way, axis, velocity, rayleigh, air) * fins.wetted_area
    total = smooth_minimum(tight, apart * fitted.factor("apart", **groups), 2 * fitted.factor("exponent"))
    inner = max(1 - envelope / tight, 1e-9)
    return replace(
        closed,
        passage=way,
        groups=groups,
        inner=total * inner,
        outer=total * (1 - inner),
        velocity=velocity,
        air_flow=total / air.heat_capacity * fitted.factor("flow", filled=total / tight, inner=inner, **groups),
        limit=tight,
        validity=closed.validity + (way.validity(velocity, air) if fins.pins and axis < 2 else ()),
    )


def _groups(fins: Fins, axis: int, rayleigh: float) -> dict[str, float]:
    """The proportions that the fitted constants go with, held to the range of the fits."""
    length, width = fins.box.size[axis % 2], fins.box.size[1 - axis % 2]
    return {
        "tall": tallness(fins, axis),
        "wide": clip(width / length, (0.3, 3.0)),
        "size": clip(rayleigh * _run(fins, axis) ** 3 / 1e6, (0.005, 30.0)),
    }


def tallness(fins: Fins, axis: int) -> float:
    """The fins' height over their length along the flow, held to the range of the fits."""
    return clip(fins.height / _run(fins, axis), TALLNESS_RANGE)


def _run(fins: Fins, axis: int) -> float:
    """The length of the base over which the air runs; it enters upright pins from all sides."""
    length, width, _ = fins.box.size
    if axis == 2 and fins.pins:
        return length * width / (length + width)
    return fins.box.size[axis % 2]


def _intake(fins: Fins, axis: int) -> float:
    """The share of a horizontal base over which air rises: it must first get in through the ends.

    Darcy flow draws 0.74 u H through each end of a long block of height H.
    """
    return smooth_minimum(1.0, 1.48 * fins.height / _run(fins, axis), 2) if axis == 2 else 1.0


def _draught(way: Passage, head: float, air: Air) -> float:
    """The velocity at which the buoyancy of the air, warmed as far as it is on average, balances the drag."""

    def needed(velocity: float) -> float:
        units = way.coefficient(velocity, air) * way.area / way.capacity(velocity, air)
        warmth = 1 + math.expm1(-units) / units
        return (way.pressure_drop(velocity, air) + air.density * velocity**2 / 2) / max(warmth, 1e-9)

    return power_law_root(needed, head, 0.1)


def _envelope_coefficient(fins: Fins, axis: int, rayleigh: float, air: Air) -> float:
    """Of the cuboid that the sink makes with its mirror image in the wall; `rayleigh` is per cubic metre."""
    length, width, height = fins.box.size
    size = (length, width, height if fins.type == "radial" else 2 * (height + fins.base.size[2]))
    area = 2 * (size[0] * size[1] + size[1] * size[2] + size[2] * size[0])
    gravity_function = cuboid.cuboid_gravity(size, [index == axis for index in range(3)])
    return _coefficient(size, area, gravity_function, rayleigh, air)


def _apart_coefficient(fins: Fins, way: Passage, axis: int, velocity: float, rayleigh: float, air: Air) -> float:
    """The mean coefficient of fins whose boundary layers do not meet."""
    if fins.pins and axis < 2:  # each row stands in the draught, and in the wake of those below
        return way.coefficient(velocity, air)
    if fins.pins:  # a wall's boundary layer, thinned by the curvature of a slender pin
        layer = cuboid.prandtl_function(air.prandtl) * (rayleigh / fins.height) ** 0.25
        return (layer + 0.5 / fins.thickness) * air.conductivity
    length, width, height = fins.box.size
    if fins.type == "plate" and axis == 0:  # Eq. 5, for the sink with its mirror image
        base = 2 * fins.base.size[2]
        gravity_function = cuboid.sink_gravity(
            height=length,
            width=width,
            base_thickness=base,
            count=2 * fins.count,
            fin_length=fins.height,
            fin_thickness=fins.thickness,
        )
        area = 2 * (fins.wetted_area + base * (length + width))
    else:  # Eq. 4, for upright faces as tall as the passage
        area = 2 * fins.wetted_area
        gravity_function = (area / way.length**2) ** 0.125
    return _coefficient((length, width, 2 * height), area, gravity_function, rayleigh, air)


def _coefficient(size: Vector, area: float, gravity_function: float, rayleigh: float, air: Air) -> float:
    """Culham's Eq. 1."""
    root = math.sqrt(area)
    nusselt = cuboid.nusselt(cuboid.diffusive_limit(size), gravity_function, rayleigh * root**3, air.prandtl)
    return nusselt * air.conductivity / root


def _validity(fins: Fins, axis: int, regime: FlowRegime, rayleigh: float) -> tuple[Validity, ...]:
    ranges = (validity(_NAME, "Ra", rayleigh * max(fins.box.size) ** 3, *RAYLEIGH_RANGE),)
    if regime == "blocked":
        return ranges
    return (*ranges, validity(_NAME, "fin height / length", fins.height / _run(fins, axis), *TALLNESS_RANGE))
