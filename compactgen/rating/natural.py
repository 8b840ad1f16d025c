"""An isothermal sink in still air.

Two limits are joined. Fins far apart each lose heat through their own boundary layers (Culham et al. 1995).
Fins close together lose what their envelope would as a cuboid, and what the air that creeps through them can carry.
"""

import math

from compactgen.compact import Validity
from compactgen.geometry import Fins, Vector, dot
from compactgen.physics import cuboid
from compactgen.physics.air import Air
from compactgen.physics.fin_channels import lesser
from compactgen.rating.exchange import (
    Exchange,
    Regime,
    clip,
    constants,
    edge_area,
    envelope_area,
    power_law_root,
)
from compactgen.rating.fitted import FINS
from compactgen.rating.passages import Passage, passage
from compactgen.rating.ranges import validity

TALLNESS_RANGE = (0.08, 1.5)  # fin height / length
RAYLEIGH_RANGE = (1e3, 1e9)  # on the sink's longest side; laminar

_MODELS = {
    "vertical": "Culham's boundary layers joined to channel flow and the envelope",
    "up": "upward fins on a horizontal base",
    "down": "downward fins on a horizontal base",
    "blocked": "the envelope of fins that lie across the flow",
}


def natural_exchange(fins: Fins, gravity: Vector, rise: float, air: Air) -> Exchange:
    """Each component of gravity is tried alone, and the one that cools best counts."""
    lift = 1.0 if rise < 0 else -1.0  # a cold sink's air falls
    pulls = [lift * dot(gravity, axis) for axis in fins.box.axes]
    strongest = max(map(abs, pulls))
    pulls = pulls if strongest else [1e-9, 0.0, 0.0]
    rise = max(abs(rise), 1e-6)
    choices = [
        _attitude(fins, axis, pull, rise, air) for axis, pull in enumerate(pulls) if abs(pull) > strongest / 50
    ]
    return max(choices, key=lambda exchange: exchange.conductance)


def _attitude(fins: Fins, axis: int, pull: float, rise: float, air: Air) -> Exchange:
    """`pull` is the upward acceleration along that axis of the fins' box."""
    way = None if fins.type == "radial" and axis else passage(fins, axis)
    regime: Regime = "blocked" if way is None else "vertical" if axis < 2 else "up" if pull > 0 else "down"
    fitted = constants(FINS, fins, regime)
    gravity = abs(pull)
    h = _envelope_coefficient(fins, axis, air.rayleigh(rise, 1.0, gravity), air)
    envelope, edges = h * envelope_area(fins), h * edge_area(fins)
    ranges = _validity(fins, regime, air.rayleigh(rise, max(fins.box.size), gravity))
    if way is None:
        return Exchange(
            regime=regime,
            model=_MODELS[regime],
            axis=axis,
            inner=0.0,
            outer=envelope * fitted.factor("envelope"),
            edges=edges,
            velocity=0.0,
            air_flow=0.0,
            limit=envelope * fitted.factor("envelope"),
            validity=ranges,
            warnings=(
                "its fins lie across the rising air, so only their envelope is counted; upright they cool better",
            ),
        )

    groups = {
        "tall": tallness(fins, axis),
        "wide": clip(fins.box.size[1 - axis % 2] / fins.box.size[axis % 2], (0.3, 3)),
    }
    head = air.density * gravity * rise / air.temperature * way.length
    velocity = _draught(way, head, air)
    drawn = _intake(fins, way, axis) * way.capacity(
        power_law_root(lambda u: way.pressure_drop(u, air), head, velocity), air
    )
    tight = envelope * fitted.factor("envelope") + drawn * fitted.factor("drawn", **groups)
    apart = _apart_coefficient(fins, way, axis, velocity, air.rayleigh(rise, 1.0, gravity), air) * fins.wetted_area
    apart *= fitted.factor("apart", **groups)
    total = lesser(tight, apart, 2 * fitted.factor("exponent"))
    outer = total * envelope * fitted.factor("envelope") / tight
    return Exchange(
        regime=regime,
        model=_MODELS[regime],
        passage=way,
        groups=groups,
        buoyancy=gravity * rise / air.temperature,
        axis=axis,
        inner=total - outer,
        outer=outer,
        edges=edges * fitted.factor("edges"),
        velocity=velocity,
        air_flow=velocity
        * way.face
        * _intake(fins, way, axis)
        * fitted.factor("flow", filled=total / tight, **groups),
        limit=tight,
        validity=ranges + (way.validity(velocity, air) if fins.pins and axis < 2 else ()),
    )


def tallness(fins: Fins, axis: int) -> float:
    """The fins' height over their length along the flow, held to the range of the fits."""
    length = _run(fins, axis)
    return clip(fins.height / length, TALLNESS_RANGE)


def _run(fins: Fins, axis: int) -> float:
    """The length of the base over which the air runs; it enters upright pins from all sides."""
    length, width, _ = fins.box.size
    if axis == 2 and fins.pins:
        return length * width / (length + width)
    return fins.box.size[axis % 2]


def _intake(fins: Fins, way: Passage, axis: int) -> float:
    """The share of a horizontal base over which air rises: it must first get in through the ends.

    Darcy flow draws 0.74 u H through each end of a long block of height H.
    """
    return lesser(1.0, 1.48 * fins.height / _run(fins, axis), 2) if axis == 2 else 1.0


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
    if fins.pins:
        return way.coefficient(velocity, air)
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


def _validity(fins: Fins, regime: Regime, rayleigh: float) -> tuple[Validity, ...]:
    model = "the natural-convection model"
    ranges = (validity(model, "Ra", rayleigh, *RAYLEIGH_RANGE),)
    if regime == "blocked" or fins.type == "radial":
        return ranges
    return (*ranges, validity(model, "fin height / length", fins.height / fins.box.size[0], *TALLNESS_RANGE))
