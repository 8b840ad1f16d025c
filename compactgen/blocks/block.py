"""The porous block that stands for a rated sink."""

import math
from dataclasses import replace

from compactgen.blocks.fluid import fluid_block
from compactgen.blocks.tables import coefficients, scaled_exchange
from compactgen.blocks.two_temperature import two_temperature_block
from compactgen.compact import Block, BlockModel
from compactgen.geometry import Fins
from compactgen.model import Body
from compactgen.physics.pins import UNSTEADY
from compactgen.rating.passages import PinRows
from compactgen.rating.sink import SinkRating

_SPILLING_SPEED = 3.0  # m/s
_SPILLING_LENGTH = 3.0  # over the fins' height


def make_block(
    body: Body, rating: SinkRating, model: BlockModel, k_paper: float, preheated: float
) -> tuple[Block, tuple[str, ...]]:
    """The block, and what its user must know about it."""
    if model != "two-temperature":
        return fluid_block(body, rating, model, k_paper, preheated)
    assert body.fins
    block = two_temperature_block(body.fins, body.conductivity)
    block = replace(
        block, heat_transfer_coefficient=float(coefficients(block, rating.air, rating.exchange.velocity))
    )
    notes = []
    if body.known_resistance:
        block = scaled_exchange(block, _known_over_modelled(rating))
        notes.append(
            f"its block's h is scaled to the given resistance in this air, where its fins would give "
            f"{1 / rating.modelled:.3g} K/W; --calibrate makes that exact"
        )
    elif (reynolds := _between_pins(rating)) > UNSTEADY[0]:
        notes.append(
            f"Re between its pins is {reynolds:.0f}; above {UNSTEADY[0]:g} their wakes swing, and a block can be a "
            "fifth off; check it with `compactgen verify block`"
        )
    elif _spills(body.fins, rating):
        notes.append(
            f"above {_SPILLING_SPEED:g} m/s, plates over {_SPILLING_LENGTH:g} times as long as high lose more air "
            "through their open tips than a block does, which can read a sixth too cool; check it with "
            "`compactgen verify block`"
        )
    elif body.fins.type == "irregular":
        notes.append("its irregular fins count as plate channels; check them with `compactgen verify block`")
    return block, tuple(f"{body.name}: {note}" for note in notes)


def _spills(fins: Fins, rating: SinkRating) -> bool:
    fast = rating.exchange.regime == "bypass" and rating.conditions.velocity > _SPILLING_SPEED
    return fast and fins.type == "plate" and fins.box.size[0] > _SPILLING_LENGTH * fins.height


def _between_pins(rating: SinkRating) -> float:
    way = rating.exchange.passage
    return way.gap_reynolds(rating.exchange.velocity, rating.air) if isinstance(way, PinRows) else 0.0


def _known_over_modelled(rating: SinkRating) -> float:
    """The ratio of the transfer units that the known and the modelled conductance need of the same air."""
    filled = min(rating.exchange.inner / rating.exchange.limit, 0.9) or 1e-3
    return math.log1p(-min(filled * rating.conductance / rating.modelled, 0.99)) / math.log1p(-filled)
