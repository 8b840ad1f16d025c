"""The conductivity with which a block that has the fins' drag gives off the fins' heat."""

import math

from compactgen.geometry import Fins
from compactgen.physics.porous import darcy_wall_conductivity, slab_fourier
from compactgen.rating.exchange import clip, constants
from compactgen.rating.fitted import BLOCKS
from compactgen.rating.passages import block_volume, passage, root_area
from compactgen.rating.sink import SinkRating

FULLEST = 0.99  # of the heat that an isothermal block gives off; k_e grows without bound toward 1


def filling(rating: SinkRating) -> float:
    """The heat that the block must carry, over what it would carry if it were all at the base's temperature."""
    exchange = rating.exchange
    if not exchange.forced:
        return rating.carried / exchange.limit
    # The block's outer faces lose heat too, as far as its air has warmed up; the through-flow must take the rest.
    reached = min(exchange.inner / exchange.limit, FULLEST)
    warmth = 1 + reached / math.log1p(-reached)
    return (
        rating.carried
        / (exchange.inner + exchange.outer)
        * (exchange.inner + (1 - warmth) * exchange.outer)
        / (exchange.limit + (1 - warmth) * reached * exchange.outer)
    )


def drag_factor(fins: Fins, rating: SinkRating) -> float:
    """Corrects the fins' drag for the way in which a block's flow and buoyancy are spread over its height."""
    return constants(BLOCKS, fins, rating.exchange.regime).factor("drag", **_groups(fins, rating))


def matched_conductivity(fins: Fins, rating: SinkRating, k_paper: float, k_fins: float) -> float:
    """`k_paper` inverts the bare base's correlation, and `k_fins` is the fins' own conductivity per block volume."""
    exchange, air = rating.exchange, rating.air
    way = exchange.passage
    if way is None:  # no air passes, and the block is as good as a solid
        return air.conductivity + k_fins
    if exchange.forced:
        depth = block_volume(fins) / math.sqrt(root_area(fins) * block_volume(fins) / fins.height)
        fourier = slab_fourier(min(filling(rating), FULLEST), depth / way.length)
        theory = fourier * air.heat_capacity * exchange.velocity * depth**2 / way.length
    else:
        along = passage(fins, 0) or way
        creep = air.density * exchange.buoyancy / (air.viscosity * along.drag(0.0, air)[0])
        u = rating.carried / root_area(fins)
        theory = k_paper + darcy_wall_conductivity(u, fins.box.size[exchange.axis % 2], air.heat_capacity, creep)
    return max(
        theory * constants(BLOCKS, fins, exchange.regime).factor("k", **_groups(fins, rating)), air.conductivity
    )


def _groups(fins: Fins, rating: SinkRating) -> dict[str, float]:
    room = 1 - clip(filling(rating), (0.0, FULLEST)) ** 2
    return {**rating.exchange.groups, "room": room, "slack": math.exp(room - 1)}
