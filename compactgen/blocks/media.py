"""The conductivity and the drag with which a block of fluid stands for its fins in one pure flow."""

import math
from dataclasses import dataclass, replace

import numpy as np

from compactgen.geometry import Fins, Vector, vector
from compactgen.model import Body
from compactgen.physics.porous import darcy_wall_conductivity, slab_fourier, stagnation_peclet
from compactgen.rating.bare import paper_conductivity
from compactgen.rating.exchange import clip, constants
from compactgen.rating.fitted import BLOCKS
from compactgen.rating.passages import block_volume, passage, root_area
from compactgen.rating.sink import SinkRating
from compactgen.rating.tips import friction, reach

FULLEST = 0.99  # of the heat that an isothermal block gives off; k_e grows without bound toward 1
ACROSS = 20.0  # drag across plates over that along them; OpenFOAM's explicit source barely converges at 100


@dataclass(frozen=True)
class Medium:
    """What fills a matched block, as in `Block`."""

    k_e: float
    darcy: Vector
    forchheimer: Vector


def open_medium(body: Body, rating: SinkRating, preheated: float) -> Medium:
    """For a flow that passes the fins: a theory's k_e and the fins' own drag, each times a fitted factor.

    The theories are the exact solutions in `physics.porous`, and the factors hold within `fitted.RANGES`.
    """
    fins = body.fins
    assert fins
    theory = (
        _forced_conductivity(fins, rating, preheated)
        if rating.exchange.forced
        else _still_conductivity(body, rating)
    )
    k_e = max(theory * correction("k", fins, rating), rating.air.conductivity)
    darcy, forchheimer = fin_drag(fins, rating)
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


def fin_drag(fins: Fins, rating: SinkRating) -> tuple[Vector, Vector]:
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
