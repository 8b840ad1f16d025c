"""An isothermal sink whose air comes onto the fins' tips, turns, and leaves by the open sides."""

import math
from dataclasses import replace

from compactgen.geometry import Fins
from compactgen.physics.air import Air
from compactgen.physics.fin_channels import smooth_minimum
from compactgen.physics.roots import power_law_root
from compactgen.rating.bypass import Bypass, divide, outer_coefficient
from compactgen.rating.exchange import Exchange, clip, constants, edge_area
from compactgen.rating.fitted import FINS
from compactgen.rating.passages import Passage, block_volume, passage, root_area
from compactgen.rating.ranges import validity

TURNING = math.pi**2 / 6  # the mean pressure on the footprint without friction, in dynamic pressures of the exit
PLATE_REACH, PIN_REACH = (0.5, 3.0), (0.25, 0.8)  # `reach` over the fins' height, in the fits


def reach(fins: Fins) -> float:
    """The footprint over the length of its open sides, in m: half the length of plates."""
    length, width, _ = fins.box.size
    return length * width / (2 * width + (2 * length if passage(fins, 1) else 0.0))


def stand_off(fins: Fins) -> float:
    """Of a fan over the tips, in m: a tenth of the footprint's shorter side, and at least the fins' pitch."""
    return max(0.1 * min(fins.box.size[:2]), fins.gap + fins.thickness)


def friction(fins: Fins, way: Passage, velocity: float, air: Air) -> tuple[float, float]:
    """The pressure in Pa that the fins' drag takes along the base, and toward it.

    In Darcy flow the two share the drop of the passage `way` as a^2 and H^2. Air runs along pins with less drag
    than across them.
    """
    down = (fins.pins and passage(fins, 2)) or way
    share = 1 / (1 + (fins.height / reach(fins)) ** 2)
    toward = down.pressure_drop(velocity, air) * way.length / down.length
    return share * way.pressure_drop(velocity, air), (1 - share) * toward


def tip_exchange(fins: Fins, along: Passage, speed: float, air: Air, bypass: Bypass, drawn: bool) -> Exchange:
    """The conductances in W/K and the fan's static pressure in Pa. `along` is the passage along the fins.

    The air enters the footprint evenly at w, and leaves the open sides at u = w a / (H sigma), with a from `reach`,
    H the fins' height and sigma the open share. This stagnation flow has the friction of a passage of the same
    volume and of the length ((a^2 + H^2) / 3)^(1/2), exactly so in Darcy flow, and takes that passage's h:

        dp = dp_friction + (pi^2 / 6) rho u^2 / 2,    G_inner = m cp N / (1 + N),    N = h A / (m cp)

    The second term of dp is that of frictionless flow into a channel through its wall, whose profile is a cosine.
    G has that form because the times that air spends in a stagnation flow are spread exponentially. a / H may be
    from 0.5 to 3 for plates, and from 0.25 to 0.8 for pins.

    In a shroud all the air enters the fins. In open air it comes from a fan as large as the footprint, and
    (2 dp / rho)^(1/2) times the area of the slot under that fan spills. That term of dp, h and the slot carry
    fitted factors.
    """
    fitted = constants(FINS, fins, "tips")
    top, run = root_area(fins), reach(fins)
    length = math.sqrt((run**2 + fins.height**2) / 3)
    way = replace(along, length=length, face=block_volume(fins) / length)
    leaving = way.face * run / (top * fins.height * way.open_share)  # u, per velocity in the passage
    fitted_reach = PIN_REACH if fins.pins else PLATE_REACH
    groups = {"reach": clip(run / fins.height, fitted_reach)}

    def needed(velocity: float) -> float:
        turning = TURNING * air.density * (leaving * velocity) ** 2 / 2
        return sum(friction(fins, way, velocity, air)) + turning * fitted.factor("turn")

    def spilling(velocity: float) -> float:
        return math.sqrt(2 * needed(velocity) / air.density)

    if not bypass.area:
        velocity, outside = bypass.driven(speed, top) / way.face, 0.0
    elif bypass.section < math.inf:
        velocity, outside = divide(way, speed, air, bypass, 1.0)
    else:
        slot = fitted.factor("spill") * 2 * sum(fins.box.size[:2]) * stand_off(fins)
        velocity = power_law_root(lambda u: u * way.face + slot * spilling(u), speed * top, speed * top / way.face)
        outside = speed
    capacity = way.capacity(velocity, air)
    units = way.coefficient(velocity, air) * way.area / capacity * fitted.factor("h", **groups)
    reached = units / (1 + units)
    h = outer_coefficient(outside, fins.height, air) * fitted.factor("outer")
    spare = air.heat_capacity * outside * bypass.area if outside else 0.0
    proportion = validity(
        "the model of air onto the tips", "way out / fin height", run / fins.height, *fitted_reach
    )
    return Exchange(
        regime="tips",
        model=f"{'pin array' if fins.pins else 'Teertstra channels'}, air onto the tips",
        passage=way,
        groups=groups,
        bypass=bypass.share,
        axis=2,
        inner=capacity * reached,
        outer=smooth_minimum(h * bypass.sides[2] * max(fins.wetted_area - way.area, 0.0), spare, 2),
        edges=smooth_minimum(h * edge_area(fins), spare, 2),
        velocity=velocity,
        air_flow=velocity * way.face,
        limit=capacity,
        pressure_drop=needed(velocity),
        turbulent=way.turbulent(velocity, air),
        validity=(*way.validity(velocity, air), way.subsonic(velocity), proportion),
        warnings=_notes(fins, bypass, drawn),
    )


def _notes(fins: Fins, bypass: Bypass, drawn: bool) -> tuple[str, ...]:
    if drawn:
        return ("its air is drawn out through the fins' tips, and is rated as if it were blown in there",)
    if bypass.section < math.inf:
        return ()
    return (
        f"the air onto the fins' tips is taken to come from a fan of their size, {1e3 * stand_off(fins):.2g} mm "
        "away; give --ducted for a fan that is seated on them",
    )
