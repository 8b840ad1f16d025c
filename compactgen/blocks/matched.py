"""The conductivity with which a block that has the fins' drag gives off the fins' heat."""

import math

from compactgen.geometry import Fins
from compactgen.physics.porous import darcy_wall_conductivity, slab_fourier
from compactgen.rating.exchange import constants
from compactgen.rating.fitted import BLOCKS
from compactgen.rating.passages import block_volume, passage, root_area
from compactgen.rating.sink import SinkRating

FULLEST = 0.99  # of the heat that an isothermal block gives off; k_e grows without bound toward 1


def filling(rating: SinkRating) -> float:
    """The heat that the block must carry, over what it would carry if it were all at the base's temperature."""
    exchange = rating.exchange
    if not exchange.forced:
        return rating.carried / exchange.limit
    # The block's outer faces lose heat too, but only as far as its air has warmed up.
    reached = min(exchange.inner / exchange.limit, FULLEST)
    unwarmed = exchange.outer * reached / -math.log1p(-reached)
    share = (exchange.inner + unwarmed) / (exchange.limit + reached * unwarmed)
    return share * rating.carried / (exchange.inner + exchange.outer)


def correction(name: str, fins: Fins, rating: SinkRating) -> float:
    """The fitted factor on the theory's "k", on the fins' whole "drag", or on its Forchheimer term ("inertia")."""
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


def matched_conductivity(fins: Fins, rating: SinkRating, k_paper: float, k_fins: float, preheated: float) -> float:
    """`k_paper` inverts the bare base's correlation, and `k_fins` is the fins' conductivity per block volume.

    `preheated` is the share of the way to the base's temperature that the air has come in blocks upstream. A block
    leaves its heat near the base, where fins would spread it, so the next block goes on as the same slab would.
    """
    exchange, air = rating.exchange, rating.air
    way = exchange.passage
    if way is None:  # no air passes, and the block is as good as a solid
        return air.conductivity + k_fins
    if exchange.forced:
        depth = math.sqrt(block_volume(fins) * fins.height / root_area(fins))  # of a slab that conducts alike
        before = min(preheated, 0.8)
        after = before + (1 - before) * min(filling(rating), FULLEST)
        fourier = slab_fourier(after, depth / way.length) - slab_fourier(before, depth / way.length)
        theory = fourier * air.heat_capacity * exchange.velocity * depth**2 / way.length
    else:
        darcy, _ = (passage(fins, 0) or way).drag(0.0, air)
        creep = exchange.buoyancy / (air.kinematic_viscosity * darcy)
        u = rating.carried / root_area(fins)
        theory = k_paper + darcy_wall_conductivity(u, fins.box.size[exchange.axis % 2], air.heat_capacity, creep)
    return max(theory * correction("k", fins, rating), air.conductivity)
