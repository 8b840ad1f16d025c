"""The blocks that are fluid alone, with the conductivity k_e: `matched` and `paper`."""

import math

from compactgen.blocks.checked import unchecked
from compactgen.blocks.matched import geometric_mean, matched_medium
from compactgen.blocks.media import FULLEST, Medium, correction, filling
from compactgen.compact import Block, BlockModel
from compactgen.geometry import Fins
from compactgen.model import Body
from compactgen.rating.passages import block_volume, fin_area, passage
from compactgen.rating.sink import SinkRating, pure_ratings

FAR_TUNED = 15.0  # times the fins' drag, above which a block for still air earns a warning


def fluid_block(
    body: Body, rating: SinkRating, model: BlockModel, k_paper: float, preheated: float
) -> tuple[Block, tuple[str, ...]]:
    """The block, and what its user must know about it.

    It also carries the fins' metal, area and coefficient, with which a turbulent case gives it two temperatures.
    """
    fins = body.fins
    assert fins
    if model == "paper":
        medium = Medium(k_paper, (0.0, 0.0, 0.0), (0.0, 0.0, 0.0))
    else:
        medium = matched_medium(body, rating, preheated)
    pure = pure_ratings(body, rating)
    block = Block(
        model=model,
        box=fins.box,
        k_e=medium.k_e,
        porosity=fins.porosity,
        darcy=medium.darcy,
        forchheimer=medium.forchheimer,
        core_diameter=fins.base.size[1] if fins.type == "radial" else None,
        solid_conductivity=(1 - fins.porosity) * body.conductivity,
        heat_transfer_coefficient=geometric_mean(
            [share for share, _ in pure], [_coefficient(fins, own) for _, own in pure]
        ),
        area_per_volume=fin_area(fins) / block_volume(fins),
    )
    notes = _notes(body, rating, model)
    tuned = correction("drag", fins, rating) * correction("inertia", fins, rating)
    if model == "matched" and not rating.conditions.velocity and tuned > FAR_TUNED:
        notes.append(
            f"its block is tuned to still air, with {tuned:.0f} times the fins' Forchheimer drag; "
            "for moving air, convert again with --velocity"
        )
    return block, tuple(f"{body.name}: {note}" for note in notes)


def _coefficient(fins: Fins, rating: SinkRating) -> float:
    """Between the fins and the air around them, on the local temperatures; a known resistance scales it."""
    exchange = rating.exchange
    way = exchange.passage or passage(fins, 0)
    if way is None:
        return rating.carried / fins.wetted_area
    shrouded = way.area / fins.wetted_area if exchange.regime == "ducted" else 1.0
    needed = min(filling(rating), FULLEST)
    modelled = min(filling(rating) * rating.modelled / rating.conductance, FULLEST)
    return way.coefficient(exchange.velocity, rating.air) * shrouded * math.log1p(-needed) / math.log1p(-modelled)


def _notes(body: Body, rating: SinkRating, model: BlockModel) -> list[str]:
    assert body.fins
    exchange, notes = rating.exchange, []
    if model == "paper":
        notes.append("the paper's block has no drag, so its air flow and the temperatures downstream are wrong")
        if exchange.forced:
            notes.append("the paper's k_e does not suit forced flow; use --block matched")
    if model == "matched" and (reasons := unchecked(body.fins, rating)):
        notes.append(f"the matched block is not proven here ({'; '.join(reasons)}); use --block two-temperature")
    if exchange.turbulent and model == "paper":
        notes.append(
            "the flow between its fins is past the laminar limit; a turbulent case needs --block two-temperature"
        )
    if body.known_resistance and (filling(rating) > FULLEST or exchange.passage is None):
        notes.append(
            "no block with these fins' drag reaches the given resistance in this air, so it will run hotter"
        )
    elif model != "paper" and not 0.8 < rating.conductance / rating.modelled < 1.25:
        notes.append(f"its fins would give {1 / rating.modelled:.3g} K/W, unlike the given value; try --calibrate")
    elif body.fins.type in ("radial", "irregular"):
        notes.append(
            f"its {body.fins.type} fins count as plate channels, which no run has checked; try --calibrate"
        )
    return notes
