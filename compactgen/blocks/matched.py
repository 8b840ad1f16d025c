"""The conductivity and the drag with which a block of fluid gives off its fins' heat, and passes their air."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from compactgen.geometry import Fins, Vector, vector
from compactgen.model import Body
from compactgen.physics.fin_channels import smooth_minimum
from compactgen.physics.porous import darcy_wall_conductivity, slab_fourier, stagnation_peclet, stub_effectiveness
from compactgen.physics.roots import power_law_root
from compactgen.rating.bare import paper_conductivity
from compactgen.rating.exchange import clip, constants, envelope_area
from compactgen.rating.fitted import BLOCKS
from compactgen.rating.passages import block_volume, passage, root_area
from compactgen.rating.sink import SinkRating, pure_ratings
from compactgen.rating.tips import friction, reach

FULLEST = 0.99  # of the heat that an isothermal block gives off; k_e grows without bound toward 1
ACROSS = 20.0  # drag across plates over that along them; OpenFOAM's explicit source barely converges at 100
LEAK = 0.01  # of its heat, the most that air through a sealed block may carry
LEVEL = 7.0  # a level sink's draught counts this many times more toward the tips, and less along the base


@dataclass(frozen=True)
class Medium:
    """What fills a matched block, as in `Block`."""

    k_e: float
    darcy: Vector
    forchheimer: Vector


def matched_medium(body: Body, rating: SinkRating, preheated: float) -> Medium:
    """The geometric mean of the media that suit each of the flows in the rating, weighted by their shares.

    So no property jumps as the speed, the direction of the flow or that of gravity changes. The medium for a level
    sink in still air stems the draught with a great drag, and makes up for that with a great k_e. That would stop
    air along the base, so it counts mostly in the drag toward the tips.
    """
    pure = pure_ratings(body, rating)
    media = [
        _medium(body, own, preheated) if own.exchange.passage else _sealed(body, own, rating) for _, own in pure
    ]
    along, upward = (
        [share * (bias if own.exchange.regime in ("up", "down") else 1.0) for share, own in pure]
        for bias in (1 / LEVEL, LEVEL)
    )
    axes = list(enumerate((along, along, upward)))
    return Medium(
        geometric_mean(along, [medium.k_e for medium in media]),
        vector([geometric_mean(weights, [medium.darcy[axis] for medium in media]) for axis, weights in axes]),
        vector([geometric_mean(weights, [medium.forchheimer[axis] for medium in media]) for axis, weights in axes]),
    )


def geometric_mean(weights: Sequence[float], values: Sequence[float]) -> float:
    """The weighted geometric mean, kept smooth where a value falls to 0.

    >>> round(geometric_mean([3.0, 3.0], [1.0, 100.0]), 2)
    10.0
    """
    shares = [(weight / sum(weights), value) for weight, value in zip(weights, values, strict=True)]
    floor = 1e-4 * sum(share * value for share, value in shares)
    return math.prod(max(value, floor) ** share for share, value in shares)


def _medium(body: Body, rating: SinkRating, preheated: float) -> Medium:
    fins = body.fins
    assert fins
    theory = (
        _forced_conductivity(fins, rating, preheated)
        if rating.exchange.forced
        else _still_conductivity(body, rating)
    )
    k_e = max(theory * correction("k", fins, rating), rating.air.conductivity)
    darcy, forchheimer = _fin_drag(fins, rating)
    drag = correction("drag", fins, rating)
    factors = np.array([drag * _turning(fins, rating)] * 2 + [1.0]) if rating.exchange.regime == "tips" else drag
    inertia = correction("inertia", fins, rating)
    return Medium(k_e, vector(np.multiply(factors, darcy)), vector(np.multiply(factors * inertia, forchheimer)))


def _turning(fins: Fins, rating: SinkRating) -> float:
    """The factor on the drag along the base with which a block needs the fan's whole pressure.

    A block's air turns at the superficial speed, which takes less pressure than between real fins. Drag toward the
    base would make up for that too, but would let the air leave by the corners at the tips.
    """
    exchange, air = rating.exchange, rating.air
    assert exchange.passage and exchange.pressure_drop
    along, toward = friction(fins, exchange.passage, exchange.velocity, air)
    own = air.density / 2 * (exchange.air_flow * reach(fins) / block_volume(fins)) ** 2
    return max((exchange.pressure_drop - own - toward) / along, 1.0)


def _sealed(body: Body, blocked: SinkRating, whole: SinkRating) -> Medium:
    """Where fins block the air, their envelope is a solid that conducts just well enough to give off their heat.

    Its drag is nearly alike along all axes, as only then can OpenFOAM solve one that great.
    """
    fins, exchange, air = body.fins, blocked.exchange, blocked.air
    assert fins
    length = fins.box.size[exchange.axis]
    gradient = air.density * exchange.buoyancy + (exchange.pressure_drop or 0.0) / length
    creep = LEAK * exchange.outer * length / (air.heat_capacity * block_volume(fins))
    darcy, forchheimer = _fin_drag(fins, blocked)
    top, area = block_volume(fins) / fins.height, envelope_area(fins)
    solid = exchange.outer * correction("envelope", fins, blocked)  # the mouths of real fins give off less
    wanted = smooth_minimum(whole.carried / solid, FULLEST, 8)

    def odds(k: float) -> float:
        return 1 / (1 / stub_effectiveness(k, solid / area, top, max(area - top, 0.1 * top), fins.height) - 1)

    k_e = max(power_law_root(odds, wanted / (1 - wanted), 1.0), air.conductivity)
    return Medium(k_e, vector([own + gradient / (air.viscosity * creep) for own in darcy]), forchheimer)


def _fin_drag(fins: Fins, rating: SinkRating) -> tuple[Vector, Vector]:
    """Darcy's coefficients in 1/m2 and Forchheimer's in 1/m, at the velocity that sets the entrance losses."""
    exchange = rating.exchange
    ways = [passage(fins, axis) for axis in range(3)]
    if fins.type in ("plate", "radial"):  # the same channels, whichever way the air moves in their plane
        ways = [way and (exchange.passage if exchange.regime == "tips" else ways[0]) for way in ways]
    found = [way and way.drag(exchange.velocity, rating.air) for way in ways]
    darcy, forchheimer = max((drag for drag in found if drag), default=(12 / fins.gap**2, 0.0))
    # Air onto the tips presses on the sides too, and a long, narrow block would lose much of it there.
    across = ACROSS * (clip((fins.box.size[0] / fins.box.size[1]) ** 2, (1, 3)) if exchange.regime == "tips" else 1)
    drags = [drag or (across * darcy, across * forchheimer) for drag in found]
    return vector([drag[0] for drag in drags]), vector([drag[1] for drag in drags])


def filling(rating: SinkRating) -> float:
    """The heat that the block must carry, over what it would carry if it were all at the base's temperature."""
    exchange = rating.exchange
    if not (exchange.forced and exchange.passage):
        return rating.carried / exchange.limit
    # The block's outer faces lose heat too, but only as far as its air has warmed up.
    reached = min(exchange.inner / exchange.limit, FULLEST)
    unwarmed = exchange.outer * reached / -math.log1p(-reached)
    share = (exchange.inner + unwarmed) / (exchange.limit + reached * unwarmed)
    return share * rating.carried / (exchange.inner + exchange.outer)


def correction(name: str, fins: Fins, rating: SinkRating) -> float:
    """A fitted factor of a pure flow's medium.

    It is on the theory's "k", on the fins' whole "drag", on its Forchheimer term ("inertia"), or on what a sealed
    block's "envelope" gives off.
    """
    exchange = rating.exchange
    columns = fins.pins.columns if fins.pins else fins.count
    full = min(filling(rating), FULLEST)
    free = exchange.bypass**8 if exchange.forced else 0.0  # 1 in a free stream, and next to 0 in most ducts
    shares = {  # each lies between 0 and 1, so that no factor can run away
        "full": full,
        "outer": exchange.outer / (exchange.inner + exchange.outer),
        "flat": min(fins.gap / fins.height, 0.7),
        "ends": 1 / max(columns, 4),
        "solid": min(1 - fins.porosity, 0.4),
        "free": free,
        "unheated": free * (1 - full),
    }
    groups = {group: math.exp(share) for group, share in shares.items()} | dict(exchange.groups)
    return constants(BLOCKS, fins, exchange.regime, exchange.bypass).factor(name, **groups)


def _forced_conductivity(fins: Fins, rating: SinkRating, preheated: float) -> float:
    """The k with which even flow through a slab that is heated on one face reaches the fins' effectiveness.

    `preheated` is the share of the way to the base's temperature that the air has come in blocks upstream. A block
    leaves its heat near the base, where fins would spread it, so the next block goes on as the same slab would.
    """
    exchange, air = rating.exchange, rating.air
    way, full = exchange.passage, min(filling(rating), FULLEST)
    assert way
    if exchange.regime == "tips":
        return exchange.limit * fins.height / (root_area(fins) * stagnation_peclet(full))
    depth = math.sqrt(block_volume(fins) * fins.height / root_area(fins))  # of a slab that conducts alike
    before = min(preheated, 0.8)
    after = before + (1 - before) * full
    fourier = slab_fourier(after, depth / way.length) - slab_fourier(before, depth / way.length)
    return fourier * air.heat_capacity * exchange.velocity * depth**2 / way.length


def _still_conductivity(body: Body, rating: SinkRating) -> float:
    """Brucker's k_e of the bare base in this attitude, plus that of a wall in a medium with the fins' drag."""
    fins, exchange, air = body.fins, rating.exchange, rating.air
    assert fins and exchange.passage
    rise = rating.temperature - rating.conditions.ambient
    pull = math.hypot(*rating.conditions.gravity) * (-1 if (exchange.regime == "up") == (rise > 0) else 1)
    still = replace(
        rating.conditions, velocity=0.0, gravity=vector([pull * x for x in fins.box.axes[exchange.axis]])
    )
    paper = paper_conductivity(body, still, rating.temperature, (rating.conductance - rating.radiative) * rise)
    darcy, _ = (passage(fins, 0) or exchange.passage).drag(0.0, air)
    creep = exchange.buoyancy / (air.kinematic_viscosity * darcy)
    u = rating.carried / root_area(fins)
    return paper.k_e + darcy_wall_conductivity(u, fins.box.size[exchange.axis % 2], air.heat_capacity, creep)
